// Every GPU run solves a few of its stars again with the CPU reference.

import { ValidationError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";

/** Enough for the reference to tell a wrong GPU result from a right one. */
export const CHECK_TOLERANCE = 1e-8;

/** A relative difference between the GPU and the CPU, and the most that the accuracy allows. */
export interface Difference {
  readonly column: string;
  readonly error: number;
  readonly limit: number;
}

export interface SampleCheck {
  /** How many rows have been checked. */
  readonly rows: number;
  /** The difference that came nearest to its limit. */
  readonly worst?: Difference;
}

/** One row against the CPU, and how to name it. */
export interface CheckedRow {
  readonly differences: readonly Difference[];
  readonly where: string;
}

/** The check with one more row. Throws if that row is outside the accuracy. */
export function extendCheck(check: SampleCheck, { differences, where }: CheckedRow): SampleCheck {
  const worst = differences.reduce(
    (a, b) => (b.error / b.limit > a.error / a.limit ? b : a),
    check.worst ?? differences[0],
  );
  if (worst.error > worst.limit) {
    throw new ValidationError(
      `the GPU and the CPU reference differ by ${worst.error.toExponential(1)} in ${worst.column} for ${where}, where the ` +
        `accuracy allows ${worst.limit.toExponential(0)}. Run "isotov doctor", or use ${spell("backend", "cpu")}.`,
    );
  }
  return { rows: check.rows + 1, worst };
}
