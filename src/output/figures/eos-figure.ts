// The figure of one EOS.

import type { Eos } from "../../physics/eos/eos.js";
import { causalLimit, energyAt, soundSpeedSquaredAt } from "../../physics/eos/layers.js";
import { rowsOf } from "../../physics/eos/rows.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../physics/units.js";
import type { Figure, Series } from "./figure.js";
import { labelOfColumn } from "./labels.js";
import { shortName } from "./sequence-figures.js";

/** The energy density from which sound outruns light, in MeV/fm³; or infinity. */
export function acausalEnergy({ layers }: Eos): number {
  const limit = causalLimit(layers);
  return limit < Infinity ? energyAt(layers, limit) / MEV_PER_FM3 : Infinity;
}

/** p and c_s² against ε, and p against the baryon density, in nuclear units. */
export function matterCurves(eos: Eos): Record<"pressure" | "sound" | "baryons", number[][]> {
  const all = rowsOf(eos);
  const stride = Math.ceil(all.length / 1500);
  const rows = all.filter(
    (row, i) => i % stride === 0 || row.pressure === all[i - 1].pressure || row.pressure === all[i + 1]?.pressure,
  );
  // Halfway between rows, where a jump shows as 0.
  const sound = rows.slice(1).flatMap((row, i) => {
    const before = rows[i];
    if (row.pressure === before.pressure) return [before, row].map((end) => [end.energy / MEV_PER_FM3, 0]);
    return [
      [
        Math.sqrt(row.energy * before.energy) / MEV_PER_FM3,
        soundSpeedSquaredAt(eos.layers, Math.log(row.pressure * before.pressure) / 2),
      ],
    ];
  });
  return {
    pressure: rows.map((row) => [row.energy / MEV_PER_FM3, row.pressure / MEV_PER_FM3]),
    baryons: rows.map((row) => [row.restMass / BARYON_PER_FM3, row.pressure / MEV_PER_FM3]),
    sound,
  };
}

export function eosFigure(eos: Eos): Figure {
  const { pressure, baryons, sound } = matterCurves(eos);
  const name = shortName(eos.name);
  const y = { label: labelOfColumn("p_mev_fm3"), log: true };
  const energy = { label: labelOfColumn("eps_mev_fm3"), log: true };
  const core = sound.filter(([density]) => density > sound[sound.length - 1][0] / 1000);
  const light: Series = { style: "dashed", points: [core[0], core[core.length - 1]].map(([density]) => [density, 1]) };
  return {
    panels: [
      { x: energy, y, series: [{ name, points: pressure }] },
      { x: { label: labelOfColumn("n_fm3"), log: true }, y, series: [{ name, points: baryons }] },
      { x: energy, y: { label: labelOfColumn("cs2") }, series: [{ name, points: core }, light] },
    ],
  };
}
