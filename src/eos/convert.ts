import { checkChoice } from "../errors.js";
import { BARYON_PER_FM3, C_CGS, DYN_PER_CM2, G_PER_CM3, MEV_PER_FM3, PER_M2 } from "../physics/units.js";
import type { Eos } from "./eos.js";
import { functionsOf, innermost, type Layer, type Layers, lawEnergy, logPressureAt } from "./layers.js";

export const TABLE_FORMATS = ["csv", "lal", "rns"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export interface EosRow {
  readonly pressure: number;
  readonly energy: number;
  readonly enthalpy: number;
  readonly restMass: number;
}

/** Models are written from this log-enthalpy, which leaves out under a millimetre of the star, up to that one. */
const MODEL_ENTHALPIES = [1e-9, 2];

function logPressuresOf(layer: Layer, low: number, high: number): number[] {
  const { law } = layer;
  if (law.kind === "joined")
    return law.layers.flatMap((inner) =>
      logPressuresOf(inner, Math.max(low, inner.logPLow), Math.min(high, inner.logPHigh)),
    );
  if (!(low < high)) return [];
  if (law.kind === "table") return [low, ...law.logP.filter((logP) => low + 1e-7 < logP && logP < high - 1e-7), high];
  // Dense where the matter carries the star's mass, and sparse in the thin crust.
  const values = [high];
  for (let logP = high; logP > low; ) {
    const step = Math.exp(logP) > 1e-3 * lawEnergy(law, logP) ? 0.02 : 0.2;
    logP = logP - 1.5 * step > low ? logP - step : low;
    values.push(logP);
  }
  return values.reverse();
}

function writtenRange(layers: Layers): [number, number] {
  const top = innermost(layers);
  return [
    layers[0].logPLow > -Infinity ? layers[0].logPLow : logPressureAt(layers, MODEL_ENTHALPIES[0]),
    top.law.kind === "table" ? top.logPHigh : logPressureAt(layers, MODEL_ENTHALPIES[1]),
  ];
}

/** A table's own rows, as repaired, or a model sampled finely. A jump is two rows at one pressure. In km⁻². */
export function rowsOf({ layers, restMassScale }: Eos): EosRow[] {
  const [low, high] = writtenRange(layers);
  const rows = layers.flatMap((layer) =>
    logPressuresOf(layer, Math.max(low, layer.logPLow), Math.min(high, layer.logPHigh)).map((logP): EosRow => {
      const [pressure, energy] = [Math.exp(logP), lawEnergy(layer.law, logP)];
      const enthalpy = layer.enthalpyLow + functionsOf(layer.law).gain(layer.law, logP);
      return { pressure, energy, enthalpy, restMass: restMassScale * (energy + pressure) * Math.exp(-enthalpy) };
    }),
  );
  return rows.filter(
    (row, i) => i === 0 || row.pressure > rows[i - 1].pressure || row.energy > rows[i - 1].energy * (1 + 1e-9),
  );
}

/** The text of the EOS as a table that isotov, LALSuite or RNS reads. */
export function convertEos(eos: Eos, format: TableFormat): string {
  checkChoice("the table format", format, TABLE_FORMATS);
  const rows = rowsOf(eos);
  const lines = (separator: string, cells: (row: EosRow) => number[]): string =>
    rows
      .map(
        (row) =>
          `${cells(row)
            .map((value) => value.toExponential(15))
            .join(separator)}\n`,
      )
      .join("");
  if (format === "lal") return lines("\t", (row) => [row.pressure / PER_M2, row.energy / PER_M2]);
  if (format === "csv") {
    return `p_mev_fm3,eps_mev_fm3,n_b_fm3\n${lines(",", (row) => [row.pressure / MEV_PER_FM3, row.energy / MEV_PER_FM3, row.restMass / BARYON_PER_FM3])}`;
  }
  // RNS takes the logarithm of the enthalpy, so its tables begin with 1 cm²/s² in place of 0.
  const cells = (row: EosRow): number[] => [
    row.energy / G_PER_CM3,
    row.pressure / DYN_PER_CM2,
    1 + row.enthalpy * C_CGS ** 2,
    (row.restMass / BARYON_PER_FM3) * 1e39,
  ];
  return `${rows.length}\n${lines(" ", cells)}`;
}
