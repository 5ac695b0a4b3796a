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
  /** Whether the star is one whose accuracy is promised. No other stops a run. */
  readonly isPromised: boolean;
}

export interface SampleCheck {
  /** How many rows have been checked. */
  readonly rows: number;
  /** The difference that came nearest to its limit. */
  readonly worst?: Difference;
  /** Whether a star that is promised no accuracy has missed it. */
  readonly hasWarned?: true;
}

/** One row against the CPU, and how to name it. */
export interface CheckedRow {
  readonly differences: readonly Difference[];
  readonly where: string;
}

/**
 * The rows of a grid's batch to solve again: those of `sampled` that have a star. If the batch has failures, and no sampled row has
 * a star, the middle one of its solved rows is checked. A grid in which most stars fail would otherwise give the others unchecked.
 */
export function rowsToCheck(sampled: readonly number[], rows: number, failures: ReadonlyMap<number, string>): number[] {
  const withStar = sampled.filter((row) => !failures.has(row));
  if (withStar.length > 0 || failures.size === 0 || failures.size === rows) return withStar;
  const solved: number[] = [];
  for (let row = 0; row < rows; row++) if (!failures.has(row)) solved.push(row);
  return [solved[solved.length >> 1]];
}

function excess({ column, error, limit }: Difference, where: string): string {
  return `the GPU and the CPU reference differ by ${error.toExponential(1)} in ${column} for ${where}, where the accuracy allows ${limit.toExponential(0)}`;
}

/** The check with one more row. Throws if that row is outside the accuracy that it is promised. */
export function extendCheck(
  check: SampleCheck,
  { differences, where }: CheckedRow,
  warn: (message: string) => void,
): SampleCheck {
  const loose = differences.find(({ isPromised, error, limit }) => !isPromised && error > limit);
  if (loose && !check.hasWarned)
    warn(
      `${excess(loose, where)} elsewhere. No accuracy is promised below 0.15 Msun, or between white dwarfs and neutron stars; there, use ${spell("backend", "cpu")}`,
    );
  const worst = [
    ...differences.filter(({ isPromised, error, limit }) => isPromised || error <= limit),
    ...(check.worst ? [check.worst] : []),
  ]
    .sort((a, b) => b.error / b.limit - a.error / a.limit)
    .at(0);
  if (worst && worst.error > worst.limit)
    throw new ValidationError(`${excess(worst, where)}. Run "isotov doctor", or use ${spell("backend", "cpu")}.`);
  return { rows: check.rows + 1, worst, ...((loose || check.hasWarned) && { hasWarned: true }) };
}
