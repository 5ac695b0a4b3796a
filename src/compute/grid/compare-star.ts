// Compares one star from the GPU with the float64 reference's, for the sample check and for `validate`.

import { errorIn, isPromised, tolerance } from "../../physics/accuracy/levels.js";
import type { Difference } from "../../physics/accuracy/sample-check.js";
import { type Accuracy, MASS, RADIUS } from "../../physics/star.js";
import type { VariantSolver } from "../../stars/kind.js";

/** The limits go by the reference's star, so that a wrong kernel cannot widen its own. */
export function differencesOf(
  solver: Pick<VariantSolver, "quantities" | "judge">,
  found: readonly number[],
  expected: readonly number[],
  accuracy: Accuracy,
  isStable = false,
): Difference[] {
  return solver.quantities.map((column, i) => ({
    column,
    error: found[i] === expected[i] ? 0 : errorIn(column, found[i], expected[i]),
    limit: tolerance(accuracy, column, expected[MASS]),
    ...solver.judge?.(i, found, expected),
    isPromised: isPromised(expected[MASS], expected[RADIUS], isStable),
  }));
}
