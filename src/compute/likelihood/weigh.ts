// The likelihood of each draw of a batch, on whichever thread solved it.

import type { Column, ColumnSpec, Numbers } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { UNREADABLE } from "../../input/draws/draws.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Outcome } from "../ensemble/outcome.js";
import type { Observations } from "./observations.js";
import { termNamed } from "./observations.js";
import type { MassInterval } from "./track.js";
import { massIntervalsOf } from "./track.js";

export const LOG_LIKELIHOOD = "log_likelihood";

/** The columns that the observations add to these. */
export function likelihoodSchema({ terms, bounds }: Observations, others: readonly ColumnSpec[]): ColumnSpec[] {
  const own = terms.map(({ column }): ColumnSpec => ({ name: column, type: "float64" }));
  const known = [...others, ...own].flatMap(({ name, type, width }) => (type === "text" || width ? [] : [name]));
  for (const { column } of bounds.filter((bound) => !known.includes(bound.column)))
    throw new InputError(
      `${spell("bounds")} names "${column}", which is no column of numbers.${suggestion(column, [...known, "max_cs2"])} There are ${known.join(", ")}.`,
    );
  return [...own, { name: LOG_LIKELIHOOD, type: "float64" }];
}

/** ln L of each observation: the kernels', where they have found it, and else from the stars of the track. */
export function logLikelihoodsOf(
  { terms, massPrior }: Observations,
  outcome: Pick<Outcome, "track" | "logLikelihood">,
): number[] {
  let intervals: MassInterval[] | undefined;
  return terms.map(({ kind, data }, i) => {
    const found = outcome.logLikelihood?.(i);
    if (found !== undefined) return found;
    intervals ??= massIntervalsOf(outcome.track, massPrior);
    return termNamed(kind).logLikelihood(data, intervals);
  });
}

/** Fills those columns. A draw that could not be read or solved keeps NaN, as its likelihood is unknown. */
export function weigh(observations: Observations, outcomes: readonly Outcome[], all: Record<string, Column>): void {
  const { terms, bounds } = observations;
  const columns = all as Record<string, Numbers>;
  outcomes.forEach((outcome, row) => {
    const { status, branches } = outcome;
    if (status === UNREADABLE || (status === UNRESOLVED && branches === 0)) return;
    let sum = 0;
    for (const [i, value] of logLikelihoodsOf(observations, outcome).entries()) {
      columns[terms[i].column][row] = value;
      sum += value;
    }
    const isInside = bounds.every(
      ({ column, low, high }) => low <= columns[column][row] && columns[column][row] <= high,
    );
    columns[LOG_LIKELIHOOD][row] = isInside && branches > 0 ? sum : -Infinity;
  });
}
