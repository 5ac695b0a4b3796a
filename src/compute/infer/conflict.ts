// Tells observations that no EOS of the prior can meet, and which of them are in conflict.

import type { Batch, Numbers } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell, spellList } from "../../base/options/spelling.js";
import { greatestOf } from "../../base/weighted-samples.js";
import { type Observations, termNamed } from "../likelihood/observations.js";

/** In ln L below what an observation could give. They are about 7 and 4.5 standard deviations. */
const [UNMET, STRAINED] = [25, 10];

interface Demand {
  readonly name: string;
  /** How far a draw falls short of it, in ln L. */
  shortfall(columns: Record<string, Numbers>, row: number): number;
}

function nameOf(option: string, given: unknown): string {
  const { file, band, column, mean, sigma } = Object(given);
  return `${spell(option)} ${file ?? band ?? (column ? `${column}=${mean}:${sigma}` : [given].flat().join(":"))}`;
}

/** `best` is the greatest ln L that any of the prior's draws has in a column. */
function demandsOf({ terms, bounds, request }: Observations, best: (column: string) => number): Demand[] {
  const given = request.options.observations as Record<string, unknown> | undefined;
  return [
    ...terms.map(({ kind, option, column, data }): Demand => {
      const reachable = Math.max(termNamed(kind).usualBest?.(data) ?? 0, best(column));
      return { name: nameOf(option, given?.[column]), shortfall: (columns, row) => reachable - columns[column][row] };
    }),
    ...bounds.map(
      ({ column, low, high }): Demand => ({
        name: `${spell("bounds")} ${column}=${[low, high].map((end) => (Number.isFinite(end) ? end : "")).join(":")}`,
        shortfall: (columns, row) => (low <= columns[column][row] && columns[column][row] <= high ? 0 : Infinity),
      }),
    ),
  ];
}

function rowsWithStars({ rows, columns }: Batch): number[] {
  return Array.from({ length: rows }, (_, row) => row).filter((row) => Number(columns.branches[row]) > 0);
}

function demandsOver(observations: Observations, prior: Batch): Demand[] {
  return demandsOf(observations, (column) => greatestOf(prior.columns[column] as Float64Array));
}

/** Of the demands, as few as none of the prior's draws meets together. The `suspects` are never left out. */
function conflictAmong(demands: readonly Demand[], prior: Batch, suspects: readonly Demand[]): InputError {
  const columns = prior.columns as Record<string, Numbers>;
  const rows = rowsWithStars(prior);
  const canBeMet = (some: readonly Demand[]): boolean =>
    rows.some((row) => some.every(({ shortfall }) => shortfall(columns, row) < UNMET));
  let left = demands;
  for (const demand of demands.filter((one) => !suspects.includes(one))) {
    const others = left.filter((one) => one !== demand);
    if (!canBeMet(others)) left = others;
  }
  const names = left.map(({ name }) => name).join(" and ");
  return new InputError(
    `no EOS that was drawn can meet ${names}${left.length > 1 ? " together" : ""}. Check ${left.length > 1 ? "them" : "it"} and ${spell("massPrior")}, or widen ${spell("prior")}.`,
  );
}

/** For a prior of which too few draws have any likelihood to start from. `prior` holds some of them. */
export function tooFewSurvive(
  observations: Observations | undefined,
  prior: Batch,
  kept: number,
  drawn: number,
): InputError {
  if (rowsWithStars(prior).length === 0)
    return new InputError(
      `no draw has a stable star; the status of the first is "${prior.columns.status[0]}". Change ${spell("prior")}.`,
    );
  if (kept === 0 && observations) {
    const demands = demandsOver(observations, prior);
    const columns = prior.columns as Record<string, Numbers>;
    if (rowsWithStars(prior).every((row) => demands.some(({ shortfall }) => !(shortfall(columns, row) < UNMET))))
      return conflictAmong(demands, prior, []);
  }
  return new InputError(
    `only ${kept} of ${drawn} draws from the prior have any likelihood, which is too few to start from. Narrow ${spell("prior")}, ` +
      `or put ${spellList(["measured", "upperLimit"], "or")} in place of narrow ${spell("bounds")}, since a sampler can follow their slopes.`,
  );
}

/** Throws if even the posterior's best draw misses some observation by far. Gives warnings of those that it misses by less. */
export function checkConflicts(observations: Observations, prior: Batch, posterior: Batch): string[] {
  const demands = demandsOver(observations, prior);
  const columns = posterior.columns as Record<string, Numbers>;
  const rows = rowsWithStars(posterior);
  const missedBy = (least: number): Demand[] =>
    demands.filter(({ shortfall }) => !rows.some((row) => shortfall(columns, row) < least));
  if (missedBy(UNMET).length > 0) throw conflictAmong(demands, prior, missedBy(UNMET));
  return missedBy(STRAINED).map(
    ({ name }) =>
      `every sample misses ${name} by over 4 standard deviations, so it is in tension with the model or with other observations. Check it`,
  );
}
