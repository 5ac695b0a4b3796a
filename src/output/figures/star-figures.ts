// Figures of one star, or of one EOS.

import type { ComparisonColumns } from "../../compute/star/compare.js";
import type { ProfileColumns, ProfilePoint } from "../../compute/star/profile.js";
import type { Eos } from "../../physics/eos/eos.js";
import { soundSpeedSquaredAt } from "../../physics/eos/layers.js";
import { rowsOf } from "../../physics/eos/rows.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../physics/units.js";
import type { Figure, Series } from "./figure.js";
import { MASS_AXIS, shortName } from "./sequence-figures.js";

export function profileFigure(name: string, columns: ProfileColumns): Figure {
  const surface = columns.inside.lastIndexOf(1);
  const series = (label: string, column: Exclude<keyof ProfilePoint, "inside">): Series => ({
    name: label,
    points: [...columns.r_iso_km].map((r, row) => [r, columns[column][row]]),
  });
  const x = { label: "Isotropic radius (km)" };
  return {
    title: `${shortName(name)}: ${columns.mass_msun[surface].toFixed(3)} M☉, areal radius ${columns.r_areal_km[surface].toFixed(2)} km`,
    panels: [
      {
        x,
        y: { label: "MeV/fm³" },
        series: [series("energy density", "eps_mev_fm3"), series("pressure", "p_mev_fm3")],
      },
      { x, y: MASS_AXIS, series: [series("enclosed mass", "mass_msun")] },
      { x, y: { label: "Metric" }, series: [series("lapse", "lapse"), series("conformal factor", "conformal_factor")] },
    ],
  };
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
  const y = { label: "Pressure (MeV/fm³)", log: true };
  const energy = { label: "Energy density (MeV/fm³)", log: true };
  const core = sound.filter(([density]) => density > sound[sound.length - 1][0] / 1000);
  const light: Series = { style: "dashed", points: [core[0], core[core.length - 1]].map(([density]) => [density, 1]) };
  return {
    panels: [
      { x: energy, y, series: [{ name, points: pressure }] },
      { x: { label: "Baryon density (fm⁻³)", log: true }, y, series: [{ name, points: baryons }] },
      { x: energy, y: { label: "Sound speed squared (c²)" }, series: [{ name, points: core }, light] },
    ],
  };
}

export function comparisonFigure(columns: ComparisonColumns): Figure {
  const series = (values: Float64Array): Series[] =>
    [...new Set(columns.formulation)].map((name) => ({
      name,
      points: [...values.keys()]
        .filter((row) => columns.formulation[row] === name)
        .map((row) => [columns.eps_c_mev_fm3[row], Math.abs(values[row])]),
    }));
  const x = { label: "Central energy density (MeV/fm³)" };
  return {
    panels: [
      { x, y: { label: "Relative difference in mass", log: true }, series: series(columns.mass_difference) },
      { x, y: { label: "Evaluations", log: true }, series: series(columns.evaluations) },
      { x, y: { label: "Seconds a star", log: true }, series: series(columns.seconds) },
    ],
  };
}
