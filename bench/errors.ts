// The stars that every solver is timed on, and each solver's error against the float64 reference.

import { logSpaced, relativeError } from "../src/physics/numerics.js";

/** The benchmark's central pressures, in MeV/fm³. */
export const RANGE = { from: 35, to: 600 };
export const PRESSURES = logSpaced(RANGE.from, RANGE.to, 200);

/** M, R and Λ, each for every one of PRESSURES. */
export type Solution = readonly ArrayLike<number>[];

/** The worst relative errors in M, R and Λ. */
export function worstErrors(found: Solution, expected: Solution): number[] {
  return expected.map((column, i) =>
    Math.max(...Array.from(column, (value, star) => relativeError(found[i][star], value))),
  );
}

export const GOALS = { standard: [1e-4, 1e-4, 1e-3], "1e-6": [1e-6, 1e-6, 1e-4] };

export function meets(errors: readonly number[], goal: keyof typeof GOALS): boolean {
  return errors.every((error, i) => error <= GOALS[goal][i]);
}
