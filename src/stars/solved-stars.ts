// Puts the columns of solved stars together, from single stars or from parts of a batch.

import type { Floats } from "../physics/star.js";
import type { SolvedStars, StarBatch, VariantSolver } from "./kind.js";

/** The status of a star whose central value no matter has. */
export const INSIDE_JUMP = "inside_density_jump";

export function onCpu(solver: VariantSolver, { eosList, ends, enthalpy }: StarBatch): SolvedStars {
  const values = [...solver.quantities, ...(solver.derived ?? [])].map(() => new Float64Array(enthalpy.length));
  const failures = new Map<number, string>();
  for (let [star, eos] = [0, 0]; star < enthalpy.length; star++) {
    while (star >= ends[eos]) eos++;
    const found = Number.isNaN(enthalpy[star])
      ? { values: [], status: INSIDE_JUMP }
      : solver.reference(eosList[eos], enthalpy[star], false);
    if (found.status !== "ok") failures.set(star, found.status);
    for (const [i, column] of values.entries()) column[star] = failures.has(star) ? Number.NaN : found.values[i];
  }
  return { values, failures };
}

/** One part after another. */
export function joinedStars(parts: readonly SolvedStars[]): SolvedStars {
  if (parts.length === 1) return parts[0];
  const count = parts.reduce((sum, { values }) => sum + values[0].length, 0);
  const Column = parts.every(({ values }) => values[0] instanceof Float32Array) ? Float32Array : Float64Array;
  const joined = { values: parts[0].values.map((): Floats => new Column(count)), failures: new Map<number, string>() };
  let start = 0;
  for (const { values, failures } of parts) {
    for (const [i, column] of values.entries()) joined.values[i].set(column, start);
    for (const [star, status] of failures) joined.failures.set(start + star, status);
    start += values[0].length;
  }
  return joined;
}
