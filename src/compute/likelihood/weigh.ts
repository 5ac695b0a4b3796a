// The likelihood of each draw of a batch, on whichever thread solved it.

import { type Column, type ColumnSpec, checkNumberColumn, type Numbers } from "../../base/dataset.js";
import { spell } from "../../base/options/spelling.js";
import { UNREADABLE } from "../../input/draws/draws.js";
import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import { type FoundMatter, HEAVIEST, type Outcome } from "../ensemble/outcome.js";
import { columnsObserved, densitiesOf, type Observations, termNamed } from "./observations.js";
import type { LikelihoodTerm } from "./term.js";
import { type MassInterval, massIntervalsOf } from "./track.js";

/** The columns that the observations add to these. */
export function likelihoodSchema({ terms, bounds }: Observations, others: readonly ColumnSpec[]): ColumnSpec[] {
  const own = terms.map(({ column }): ColumnSpec => ({ name: column, type: "float64" }));
  const check = (option: string, column: string | undefined, specs: readonly ColumnSpec[]): void => {
    const known = specs.flatMap(({ name, type, width }) => (type === "text" || width ? [] : [name]));
    if (column !== undefined) checkNumberColumn(`${spell(option)} names`, column, known, ["max_cs2"]);
  };
  for (const { column } of bounds) check("bounds", column, [...others, ...own]);
  for (const { kind, data, option } of terms) check(option, termNamed(kind).ofColumn?.column(data), others);
  return [...own, { name: LOG_LIKELIHOOD, type: "float64" }];
}

export interface WeighedDraw {
  readonly outcome: Pick<Outcome, "track" | "logLikelihood">;
  /** Undefined for a draw that is no EOS. */
  readonly matter?: FoundMatter;
}

/** Each observation's kind, and the place of its first density among those that are probed. */
const resolved = new WeakMap<Observations, { term: LikelihoodTerm; data: unknown; firstDensity: number }[]>();

export function termsOf(observations: Observations): { term: LikelihoodTerm; data: unknown; firstDensity: number }[] {
  let densities = 0;
  const terms =
    resolved.get(observations) ??
    observations.terms.map((one) => {
      const firstDensity = densities;
      densities += densitiesOf(one).length;
      return { term: termNamed(one.kind), data: one.data, firstDensity };
    });
  resolved.set(observations, terms);
  return terms;
}

/** ln L of each observation: the kernels', where they have found it, and else the host's. Without `cellOf`, that of a column is 0. */
export function logLikelihoodsOf(
  observations: Observations,
  { outcome, matter }: WeighedDraw,
  cellOf?: (column: string) => number,
): number[] {
  let intervals: MassInterval[] | undefined;
  return termsOf(observations).map(({ term: { logLikelihood, ofMatter, ofColumn }, data, firstDensity }, i) => {
    const found = outcome.logLikelihood?.(i);
    if (found !== undefined) return found;
    if (ofMatter)
      return matter
        ? ofMatter.logLikelihood(data, (index) => matter.probed(firstDensity + index), matter.centre(HEAVIEST))
        : -Infinity;
    if (ofColumn) return cellOf ? ofColumn.logLikelihood(data, cellOf(ofColumn.column(data))) : 0;
    intervals ??= massIntervalsOf(outcome.track, observations.massPrior);
    return logLikelihood?.(data, intervals) as number;
  });
}

export function remarksOfTerms(observations: Observations, matter: FoundMatter): (string | undefined)[] {
  return termsOf(observations).map(({ term, data, firstDensity }) =>
    term.ofMatter?.remark?.(data, (index) => matter.probed(firstDensity + index)),
  );
}

export function isWithinBounds(bounds: Observations["bounds"], columns: Record<string, Column>, row: number): boolean {
  return bounds.every(({ column, low, high }) => {
    const value = (columns[column] as Numbers)[row];
    return low <= value && value <= high;
  });
}

/** Whether an unresolved row has one of these cells empty. Such a cell may be of a star that exists. */
export function hasUnknownCell(names: readonly string[], columns: Record<string, Column>, row: number): boolean {
  return columns.status?.[row] === UNRESOLVED && names.some((name) => Number.isNaN(columns[name]?.[row]));
}

/** Fills the columns of `likelihoodSchema`. A draw that could not be read or solved keeps NaN, as its likelihood is unknown. */
export function weigh(
  observations: Observations,
  draws: readonly (WeighedDraw & { outcome: Outcome })[],
  all: Record<string, Column>,
): void {
  const { terms, bounds } = observations;
  const columns = all as Record<string, Numbers>;
  const observed = columnsObserved(observations).filter((column) => !column.startsWith(LOG_LIKELIHOOD));
  draws.forEach((draw, row) => {
    const { status, branches } = draw.outcome;
    if (status === UNREADABLE || (status === UNRESOLVED && branches === 0)) return;
    if (hasUnknownCell(observed, all, row)) return;
    let sum = 0;
    logLikelihoodsOf(observations, draw, (column) => columns[column][row]).forEach((value, i) => {
      columns[terms[i].column][row] = value;
      sum += value;
    });
    columns[LOG_LIKELIHOOD][row] = isWithinBounds(bounds, all, row) && branches > 0 ? sum : -Infinity;
  });
}
