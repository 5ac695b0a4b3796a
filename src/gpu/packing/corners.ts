// Finds where a table bends so sharply that the kernel must end a step there.

import type { TableLaw } from "../../physics/eos/laws/table.js";
import { intervalOf } from "../../physics/numerics.js";

/** Below this log-enthalpy, the crust is too light for its corners to matter. */
export const LEAST_CORNER_ENTHALPY = 0.02;
/**
 * A corner is where ln ε strays from a straight line by more than `sharp`, within a share `reach` of h on either side.
 * The wide window finds strong kinks, and the narrow one small jumps in the core.
 */
const WINDOWS = [
  { reach: 0.05, sharp: 0.04, from: LEAST_CORNER_ENTHALPY },
  { reach: 0.002, sharp: 0.0015, from: 2 * LEAST_CORNER_ENTHALPY },
];
/** A table is split at its sharpest corner, and each part again, this many times over. */
const MOST_DEPTH = 6;

/** For each row, the sum of the sizes of the changes in d ln ε/dh up to it. */
function turningOf({ enthalpyRises, logEnergy }: TableLaw): Float64Array {
  const turning = new Float64Array(enthalpyRises.length);
  let below = (logEnergy[1] - logEnergy[0]) / (enthalpyRises[1] - enthalpyRises[0]);
  for (let row = 1; row < enthalpyRises.length - 1; row++) {
    const above = (logEnergy[row + 1] - logEnergy[row]) / (enthalpyRises[row + 1] - enthalpyRises[row]);
    turning[row] = turning[row - 1] + Math.abs(above - below);
    below = above;
  }
  return turning;
}

function logEnergyAt({ enthalpyRises, logEnergy }: TableLaw, row: number, enthalpyRise: number): number {
  return (
    logEnergy[row] +
    ((logEnergy[row + 1] - logEnergy[row]) * (enthalpyRise - enthalpyRises[row])) /
      (enthalpyRises[row + 1] - enthalpyRises[row])
  );
}

/** The row between `low` and `high` that strays most beyond what its windows allow, or −1. */
function sharpestRow(law: TableLaw, turning: Float64Array, enthalpyLow: number, low: number, high: number): number {
  const { enthalpyRises, logEnergy } = law;
  let sharpest = -1;
  let worst = 1;
  for (const { reach: share, sharp, from } of WINDOWS) {
    const first = Math.max(low + 1, intervalOf(enthalpyRises, from - enthalpyLow) + 1);
    for (let row = first, before = low, after = low; row < high; row++) {
      const reach = share * (enthalpyLow + enthalpyRises[row]);
      while (enthalpyRises[before + 1] <= enthalpyRises[row] - reach) before++;
      while (after < high && enthalpyRises[after] < enthalpyRises[row] + reach) after++;
      // Most rows are ruled out by this bound.
      if ((turning[after - 1] - turning[before]) * reach < 2 * worst * sharp) continue;
      const left = Math.min(reach, enthalpyRises[row] - enthalpyRises[before]);
      const right = Math.min(reach, enthalpyRises[after] - enthalpyRises[row]);
      const turn =
        (logEnergy[row] - logEnergyAt(law, before, enthalpyRises[row] - left)) / left -
        (logEnergyAt(law, after - 1, enthalpyRises[row] + right) - logEnergy[row]) / right;
      const stray = Math.abs(turn) / (1 / left + 1 / right) / sharp;
      if (stray > worst) {
        sharpest = row;
        worst = stray;
      }
    }
  }
  return sharpest;
}

/**
 * The rows at which a table turns so sharply that the kernel should land on them: above all the two ends of a phase
 * transition that is written as a steep ramp.
 */
export function corners(law: TableLaw, enthalpyLow: number): number[] {
  const turning = turningOf(law);
  const between = (low: number, high: number, depth: number): number[] => {
    const row = depth > 0 ? sharpestRow(law, turning, enthalpyLow, low, high) : -1;
    return row < 0 ? [] : [...between(low, row, depth - 1), row, ...between(row, high, depth - 1)];
  };
  return between(0, law.enthalpyRises.length - 1, MOST_DEPTH);
}

/** A formula's phase ends once d ln ε/d ln p has grown by the factor MOST_SOFTENING, unless less than the share LEAST_WIDTH of h is left. */
const [MOST_SOFTENING, LEAST_WIDTH] = [1.5, 1e-4];

/**
 * The rows that cut a softening formula into ever narrower phases. Where its sound speed falls to nothing, ε goes as the
 * square root of what is left of h, which even cells and steps follow badly.
 */
export function softenings({ enthalpyRises, slopes }: TableLaw, enthalpyLow: number): number[] {
  const rows: number[] = [];
  const last = enthalpyRises.length - 1;
  for (let row = 1, least = Infinity; slopes && row < last; row++) {
    const enthalpy = enthalpyLow + enthalpyRises[row];
    if (enthalpyRises[last] - enthalpyRises[row] < LEAST_WIDTH * enthalpy) break;
    least = Math.min(least, slopes[row]);
    if (slopes[row] < MOST_SOFTENING * least || enthalpy < LEAST_CORNER_ENTHALPY) continue;
    rows.push(row);
    least = slopes[row];
  }
  return rows;
}
