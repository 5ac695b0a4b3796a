// An EOS as rows again.

import { G_PER_CM3 } from "../units.js";
import type { Eos } from "./eos.js";
import {
  energyAt,
  functionsOf,
  innermost,
  type Layer,
  type Layers,
  lastLogPressure,
  lawEnergy,
  logPressureAt,
} from "./layers.js";

export interface EosRow {
  readonly pressure: number;
  readonly energy: number;
  readonly enthalpy: number;
  readonly restMass: number;
}

/** A table of baryons with a denser row is refused, since its units must be wrong. */
export const DENSEST_ROW = 1e20 * G_PER_CM3;
/** The range of log-enthalpy in which models are written. Its lower end leaves out under a millimetre of the star. */
const MODEL_ENTHALPIES = [1e-9, 2];

/** Below the Γ of any piece of the crust. */
const SOFT_INDEX = 0.6;

function logPressuresOf(layer: Layer, low: number, high: number): number[] {
  const { law } = layer;
  if (law.kind === "joined")
    return law.layers.flatMap((inner) =>
      logPressuresOf(inner, Math.max(low, inner.logPLow), Math.min(high, inner.logPHigh)),
    );
  if (!(low < high)) return [];
  if (law.kind !== "table") return sampledBetween(layer, low, high);
  const own = [low, ...law.logP.filter((logP) => low + 1e-7 < logP && logP < high - 1e-7), high];
  // A reader knows neither a formula's slopes, nor that two rows are joined by a power law, as those of a crust's bridge are.
  if (!law.isSmooth && law.logP.length > 2) return own;
  return [low, ...own.slice(1).flatMap((to, i) => sampledBetween(layer, own[i], to).slice(1))];
}

function sampledBetween({ law }: Layer, low: number, high: number): number[] {
  // Dense where the matter carries the star's mass, and sparse in the thin crust.
  const values = [high];
  // A polytrope that is all but a jump gets a row for each such step in its density.
  const share = law.kind === "polytrope" && law.gamma < SOFT_INDEX ? law.gamma : 1;
  for (let logP = high; logP > low; ) {
    const step = share * (Math.exp(logP) > 1e-3 * lawEnergy(law, logP) ? 0.02 : 0.2);
    logP = logP - 1.5 * step > low ? logP - step : low;
    values.push(logP);
  }
  return values.reverse();
}

export function writtenRange(layers: Layers): [number, number] {
  const top = innermost(layers);
  const lastReadable = lastLogPressure(layers, (logP) => energyAt(layers, logP) < 0.99 * DENSEST_ROW);
  return [
    layers[0].logPLow > -Infinity ? layers[0].logPLow : logPressureAt(layers, MODEL_ENTHALPIES[0]),
    top.law.kind === "table" ? top.logPHigh : Math.min(logPressureAt(layers, MODEL_ENTHALPIES[1]), lastReadable),
  ];
}

export function rowIn({ restMassScale }: Eos, layer: Layer, logP: number): EosRow {
  const [pressure, energy] = [Math.exp(logP), lawEnergy(layer.law, logP)];
  const enthalpy = layer.enthalpyLow + functionsOf(layer.law).enthalpyRise(layer.law, logP);
  return { pressure, energy, enthalpy, restMass: restMassScale * (energy + pressure) * Math.exp(-enthalpy) };
}

/** A table's own rows, as repaired, or a model sampled finely. A jump is two rows at one pressure. In km⁻². */
export function rowsOf(eos: Eos): EosRow[] {
  const { layers } = eos;
  const [low, high] = writtenRange(layers);
  const rows = layers.flatMap((layer) =>
    logPressuresOf(layer, Math.max(low, layer.logPLow), Math.min(high, layer.logPHigh)).map((logP) =>
      rowIn(eos, layer, logP),
    ),
  );
  return rows.filter(
    (row, i) => i === 0 || row.pressure > rows[i - 1].pressure || row.energy > rows[i - 1].energy * (1 + 1e-9),
  );
}

/** In ln p: far enough from a jump to have the matter of one side. */
export const INTO_SIDE = 1e-9;

/** The ln p of a row, moved just far enough that on a jump it has the matter of its own side. */
export function withinOwnSide(rows: readonly EosRow[], row: number): number {
  const { pressure } = rows[row];
  return Math.log(pressure) + (row === 0 || rows[row - 1].pressure >= pressure ? INTO_SIDE : -INTO_SIDE);
}
