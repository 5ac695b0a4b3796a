// Tables and crusts are resampled into cells on the host, once each, however many EOSs share them.

import type { TableLaw } from "../eos/laws/table.js";
import { functionsOf, innermost, type JoinedLaw, lawEnergy } from "../eos/layers.js";
import { FOUR_PI } from "../physics/numerics.js";
import { type Cells, cellStart, cutIntoCells, SURFACE_OCTAVE } from "./cells.js";

export interface ResampledPhase {
  readonly cells: Cells;
  readonly texels: Float32Array;
}

const CELL_BITS = 6;
/** Below this log-enthalpy, the crust is too light for its corners to matter. */
const LEAST_CORNER_ENTHALPY = 0.02;
/**
 * A corner is where ln ε strays from a straight line by more than `sharp`, within a share `reach` of h on either side.
 * The wide window finds strong kinks, and the narrow one small jumps in the core.
 */
const WINDOWS = [
  { reach: 0.05, sharp: 0.04, from: LEAST_CORNER_ENTHALPY },
  { reach: 0.002, sharp: 0.0015, from: 2 * LEAST_CORNER_ENTHALPY },
];

/**
 * The rows, between `low` and `high`, at which a table turns so sharply that the kernel should land on them: above
 * all the two ends of a phase transition that is written as a steep ramp.
 */
function corners(law: TableLaw, enthalpyLow: number, low: number, high: number, depth: number): number[] {
  const { gains, logEnergy } = law;
  const along = (row: number, gain: number): number =>
    logEnergy[row] + ((logEnergy[row + 1] - logEnergy[row]) * (gain - gains[row])) / (gains[row + 1] - gains[row]);
  let sharpest = -1;
  let worst = 1;
  for (const window of depth > 0 ? WINDOWS : []) {
    for (let row = low + 1, before = low, after = low; row < high; row++) {
      const reach = window.reach * (enthalpyLow + gains[row]);
      if (enthalpyLow + gains[row] < window.from) continue;
      while (gains[before + 1] <= gains[row] - reach) before++;
      while (after < high && gains[after] < gains[row] + reach) after++;
      const left = Math.min(reach, gains[row] - gains[before]);
      const right = Math.min(reach, gains[after] - gains[row]);
      const turn =
        (logEnergy[row] - along(before, gains[row] - left)) / left -
        (along(after - 1, gains[row] + right) - logEnergy[row]) / right;
      const stray = Math.abs(turn) / (1 / left + 1 / right) / window.sharp;
      if (stray > worst) [sharpest, worst] = [row, stray];
    }
  }
  if (sharpest < 0) return [];
  return [
    ...corners(law, enthalpyLow, low, sharpest, depth - 1),
    sharpest,
    ...corners(law, enthalpyLow, sharpest, high, depth - 1),
  ];
}

function fillCells(law: TableLaw | JoinedLaw, cells: Cells): Float32Array {
  const texels = new Float32Array(4 * cells.count);
  let u = 1;
  let p = 0;
  let slope = 0;
  for (let edge = 0; edge <= cells.count; edge++) {
    const nextU = cellStart(edge, cells.bits);
    const logP = functionsOf(law).logPressure(law, cells.gainLow + (nextU - 1) / cells.scale, Infinity);
    const nextP = FOUR_PI * Math.exp(logP);
    const nextSlope = (nextP + FOUR_PI * lawEnergy(law, logP)) / cells.scale;
    if (edge > 0) {
      const width = nextU - u;
      const mean = Math.min(nextSlope, Math.max(slope, (nextP - p) / width));
      const cubic = (slope + nextSlope - 2 * mean) / width;
      texels[4 * edge - 4] = p;
      texels[4 * edge - 3] = slope;
      texels[4 * edge - 2] = (mean - slope) / width - cubic;
      texels[4 * edge - 1] = cubic / width;
    }
    u = nextU;
    p = nextP;
    slope = nextSlope;
  }
  return texels;
}

const cache = new WeakMap<TableLaw | JoinedLaw, ResampledPhase[]>();

/** The phases of a whole law that begins at this log-enthalpy. */
export function resample(law: TableLaw | JoinedLaw, enthalpyLow: number): ResampledPhase[] {
  const known = cache.get(law);
  if (known) return known;
  const edges =
    law.kind === "joined"
      ? [0, innermost(law.layers).enthalpyHigh]
      : [0, ...corners(law, enthalpyLow, 0, law.gains.length - 1, 6), law.gains.length - 1].map(
          (row) => law.gains[row],
        );
  const phases = edges.slice(1).map((gainHigh, i) => {
    const octave = Math.min(Math.max(SURFACE_OCTAVE, (enthalpyLow + edges[i]) / 4), 4 * (gainHigh - edges[i]));
    const logEnergyAt = (gain: number): number =>
      Math.log(lawEnergy(law, functionsOf(law).logPressure(law, gain, Infinity)));
    // Towards the surface ε falls by many orders, but to no effect on the star.
    const softness =
      enthalpyLow + edges[i] < LEAST_CORNER_ENTHALPY
        ? 0
        : (logEnergyAt(gainHigh) - logEnergyAt(edges[i])) / (gainHigh - edges[i]);
    const cells = cutIntoCells(edges[i], gainHigh, octave, CELL_BITS, softness);
    return { cells, texels: fillCells(law, cells) };
  });
  cache.set(law, phases);
  return phases;
}
