// Uniform nuclear matter as an EOS: its formula is sampled, with exact slopes, as finely as a cubic needs, and laid on the SLy crust.

import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../units.js";
import type { MatterState } from "../at-density.js";
import { SLY_CRUST } from "../crust.js";
import { tableLaw } from "../laws/table.js";
import { addLayer, energyAt, type Layers, lastLogPressure, layersBelow } from "../layers.js";
import type { Formula } from "./formula.js";
import type { Foundation, Reach } from "./model.js";

/** In units of n_sat: where such matter begins, and where it ends at the latest. */
export const FIRST_DENSITY = 0.5;
const LAST_DENSITY = 20;
/** Between two rows, in ln n. */
const [LONGEST_STEP, SHORTEST_STEP] = [0.08, 5e-4];
/** A step is cut until its `roughness` is below this. */
const ROUGHNESS = 2e-5;
/** Below this c_s², the pressure has all but stopped rising. */
const LEAST_CS2 = 1e-4;
/** Far past the maximum mass. */
const LARGEST_RATIO = 10;
/** The SLy crust ends at this energy density, or at half the model's first pressure if that is sooner. A power law bridges the rest. */
const CRUST_END = lastLogPressure(SLY_CRUST, (logP) => energyAt(SLY_CRUST, logP) < 45 * MEV_PER_FM3);

export const CRUST_FOUNDATION: Foundation = { layers: SLY_CRUST, join: () => CRUST_END };

/** d ln ε/d ln p */
function slopeOf({ pressure, energy, cs2 }: MatterState): number {
  return pressure / (energy * cs2);
}

/** The cubic term of ln ε between two rows. The interpolant's error is a small share of it. */
function roughness(a: MatterState, b: MatterState): number {
  return Math.abs((slopeOf(a) + slopeOf(b)) * Math.log(b.pressure / a.pressure) - 2 * Math.log(b.energy / a.energy));
}

function rises({ pressure, energy, cs2 }: MatterState): boolean {
  return pressure > 0 && energy > 0 && cs2 > LEAST_CS2;
}

/**
 * The rows from `first` on. `advance` gives the matter a `step` in ln n beyond the last row, or undefined if there is none; `lastStep` led
 * to that row.
 */
export function sampleCore<Row extends MatterState>(
  first: Row,
  advance: (rows: readonly Row[], step: number, lastStep: number) => Row | undefined,
  reach: Reach,
): Row[] {
  const rows = [first];
  const end = (LAST_DENSITY / FIRST_DENSITY) * first.density;
  let [step, lastStep] = [LONGEST_STEP / 4, Number.NaN];
  for (let last = first; rises(last); last = rows[rows.length - 1]) {
    const isPast =
      last.pressure > (reach.pressure ?? Infinity) ||
      last.energy > (reach.energy ?? Infinity) ||
      last.density > (reach.density ?? Infinity);
    if ((isPast && rows.length > 1) || last.density > end || last.pressure > LARGEST_RATIO * last.energy) break;
    const next = advance(rows, step, lastStep);
    const isSound = next && rises(next) && next.pressure > last.pressure && next.energy > last.energy;
    const factor = isSound ? Math.min(2, 0.85 * Math.cbrt(ROUGHNESS / roughness(last, next))) : 0.3;
    if (isSound && (factor > 0.8 || step <= SHORTEST_STEP)) {
      rows.push(next);
      lastStep = step;
    } else if (step <= SHORTEST_STEP) break;
    step = Math.min(LONGEST_STEP, Math.max(SHORTEST_STEP, step * Math.max(0.3, factor)));
  }
  return rows;
}

/** `formula` is what the rows sample. */
export function coreOnCrust(rows: readonly MatterState[], formula: Formula): Layers | string {
  if (rows.length < 2 || !(rows[0].energy > 46))
    return `the ${formula.model}'s pressure is not positive and rising where it joins its crust`;
  const [pressure, energy] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.forEach((row, i) => {
    pressure[i] = row.pressure * MEV_PER_FM3;
    energy[i] = row.energy * MEV_PER_FM3;
  });
  const core = tableLaw(pressure, energy, "pchip", {
    slopes: rows.map(slopeOf),
    formula,
    restMassLow: rows[0].density * BARYON_PER_FM3,
  });
  const cut = Math.min(CRUST_END, core.logP[0] - Math.LN2);
  const layers = layersBelow(SLY_CRUST, cut);
  const ends = [
    Float64Array.of(Math.exp(cut), pressure[0]),
    Float64Array.of(energyAt(SLY_CRUST, cut), energy[0]),
  ] as const;
  addLayer(layers, tableLaw(...ends, "loglinear", {}), core.logP[0]);
  addLayer(layers, core, core.logP[rows.length - 1]);
  return layers;
}
