// The option `levels`: the central intervals of a table, and those of the bands and contours of a figure.

import type { OptionTable, OptionType } from "../base/options/option.js";
import { finite, listOf, wrongValue } from "../base/options/types.js";

/** In percent, where none are given. A table has levels of its own. */
export const FIGURE_LEVELS = [68, 95];
/** More could not be told apart in a figure. */
const MOST_LEVELS = 3;
const list = listOf(finite, MOST_LEVELS);

/** In rising order, and each once. One number alone will do. */
const percentages: OptionType<readonly number[]> = {
  ...list,
  read(value, option) {
    const levels = list.read(typeof value === "number" ? [value] : value, option);
    if (levels.length === 0 || levels.some((level) => !(level > 1 && level < 100)))
      throw wrongValue(option, "percentages above 1 and below 100, such as 68 and 95", value);
    return [...new Set(levels)].sort((a, b) => a - b);
  },
};

export const LEVEL_OPTIONS = {
  levels: {
    type: percentages,
    help: "the central intervals of the table, the bands and the contours",
    unit: "percent",
    otherwise: `${FIGURE_LEVELS} in figures and in LaTeX, and 68,90 in other tables`,
    group: "Output",
  },
} as const satisfies OptionTable;

/** The shares below the two ends of a central interval. */
export function endsOfLevel(level: number): [low: number, high: number] {
  return [(100 - level) / 200, (100 + level) / 200];
}

/** As in q05, q16 and q97.5. */
function quantileColumn(share: number): string {
  const percent = Number((100 * share).toFixed(10));
  return `q${percent < 10 ? "0" : ""}${percent}`;
}

/** The share of each column of quantiles, in rising order: the lower ends, `middle`, and the upper ends. */
export function quantileColumns(
  levels: readonly number[],
  middle: Record<string, number> = {},
): Record<string, number> {
  const entries = levels.flatMap(endsOfLevel).map((share): [string, number] => [quantileColumn(share), share]);
  return Object.fromEntries([...entries, ...Object.entries(middle)].sort((a, b) => a[1] - b[1]));
}
