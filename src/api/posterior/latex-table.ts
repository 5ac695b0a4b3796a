// The table of one or several posteriors, for a paper: each median with its errors, in LaTeX.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import type { Numbers } from "../../base/dataset.js";
import { type OptionsOf, settingsOfCall } from "../../base/options/option.js";
import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { isSamplersColumn, SAMPLER_COLUMNS } from "../../input/sampler-columns.js";
import { latexOfColumn, latexOfText } from "../../output/latex.js";
import { FIGURE_LEVELS, LEVEL_OPTIONS } from "../../output/levels.js";
import { intervalAt, roundedWithErrors } from "../../output/rounding.js";
import { LABEL_OPTIONS, labelsOf } from "./labels.js";
import type { Posterior } from "./posterior.js";
import { warningsForLevels } from "./remarks.js";
import { logBayesFactor, type Posteriors, posteriorsIn, whyNotComparable } from "./several.js";

export const LATEX_OPTIONS = { ...LEVEL_OPTIONS, ...LABEL_OPTIONS, ...WARNING_OPTIONS };
export type LatexOptions = OptionsOf<typeof LATEX_OPTIONS>;

/** Flags, counts and likelihoods have no place in a paper's table. */
function isInTable(column: string): boolean {
  return !(
    ["branches", "causal", ...SAMPLER_COLUMNS].includes(column) ||
    column.includes(LOG_LIKELIHOOD) ||
    isSamplersColumn(column)
  );
}

const MISSING = "--";

function cellOf({ draws, weights }: Posterior, column: string, level: number): string {
  const { median, below, above } = intervalAt(draws.columns[column] as Numbers, weights, level);
  if (Number.isNaN(median)) return MISSING;
  const { texts, power } = roundedWithErrors(median, [below, above]);
  const [value, minus, plus] = texts;
  return formulaOf(below + above > 0 ? `${value}^{+${plus}}_{-${minus}}` : value, power);
}

function formulaOf(numbers: string, power: number): string {
  return power === 0 ? `$${numbers}$` : `$(${numbers}) \\times 10^{${power}}$`;
}

function withError(value: number, error: number): string {
  if (Number.isNaN(value)) return MISSING;
  const { texts, power } = roundedWithErrors(value, [error], 1);
  return formulaOf(error > 0 ? texts.join(" \\pm ") : texts[0], power);
}

/** The evidences; and where they can be compared, each Bayes factor against the most probable model. */
function evidenceRows(all: readonly Posterior[]): string[][] {
  if (all.every(({ isChain }) => isChain)) return [];
  const evidences = ["$\\ln Z$", ...all.map((one) => withError(one.logEvidence, one.logEvidenceError))];
  if (all.length === 1 || whyNotComparable(all)) return [evidences];
  const best = all.reduce((a, b) => (b.logEvidence > a.logEvidence ? b : a));
  return [evidences, ["$\\ln B$", ...all.map((one) => withError(...logBayesFactor(one, best)))]];
}

/** A `tabular` that needs no package. It has a column for each posterior and level, and a row for each quantity. */
export function latexTable(posteriors: Posteriors, options: LatexOptions = {}): string {
  const all = posteriorsIn(posteriors);
  const settings = settingsOfCall("latexTable", LATEX_OPTIONS, options);
  const levels = settings.levels ?? all[0].levels ?? FIGURE_LEVELS;
  for (const warning of warningsForLevels(all, levels)) settings.onWarning?.(warning);
  // By their labels, since two models may mean different things by one name.
  const quantities = all.map(
    ({ columns: { quantity } }) =>
      new Map(quantity.filter(isInTable).map((column) => [latexOfColumn(column, quantity), column])),
  );
  const isShared = (label: string): number => Number(quantities.every((own) => own.has(label)));
  const labels = [...new Set(quantities.flatMap((own) => [...own.keys()]))].sort((a, b) => isShared(a) - isShared(b));
  const body = labels.map((label) => [
    label,
    ...all.flatMap((found, i) => {
      const column = quantities[i].get(label);
      return levels.map((level) => (column ? cellOf(found, column, level) : MISSING));
    }),
  ]);
  const spanning = ([first, ...cells]: readonly string[]): string[] => [
    first,
    ...cells.map((cell) => (levels.length > 1 ? `\\multicolumn{${levels.length}}{c}{${cell}}` : cell)),
  ];
  const names = labelsOf(all, settings.labels).map(latexOfText);
  const heading = [
    ...(all.length > 1 || settings.labels ? [spanning(["", ...names])] : []),
    ["Quantity", ...all.flatMap(() => levels.map((level) => `${level}\\%`))],
  ];
  const sections = [heading, body, evidenceRows(all).map(spanning)].filter((rows) => rows.length > 0);
  return [
    "% Medians, with their distances to the ends of the central intervals. From isotov.",
    "{\\renewcommand{\\arraystretch}{1.35}",
    `\\begin{tabular}{l${"c".repeat(all.length * levels.length)}}`,
    ...sections.flatMap((rows) => ["\\hline", ...rows.map((cells) => `${cells.join(" & ")} \\\\`)]),
    "\\hline",
    "\\end{tabular}}",
    "",
  ].join("\n");
}
