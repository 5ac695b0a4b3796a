// Finding a sheet's columns by their names.

import { labelsIn, type Sheet, unguarded } from "./sheet.js";
import { isComment, isNumeric, withoutTrailingEmpties } from "./text/cells.js";

/** Letter case, spaces, underscores, a unit in brackets and the base of log10 do not tell names apart. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/^\s*log_?(?:10)?\s*[([]/i, "log")
    .replace(/[([/].*/, "")
    .replace(/[\s_)\]{}$\\-]/g, "")
    .replace(/[γΓ]/, "gamma")
    .toLowerCase()
    .replace(/^log10/, "log");
}

/** The line above the rows that names the most of `wanted`; of equals, one that is no comment, then the nearest. */
export function headerOf(sheet: Sheet, wanted: readonly string[]): { line: number; names: string[] } | undefined {
  const filled = sheet.columns.findLastIndex((column) => column.some((value) => !Number.isNaN(value))) + 1;
  const known = new Set(wanted.map(plainName));
  const score = (names: readonly string[]): number =>
    new Set(names.map(plainName).filter((name) => known.has(name))).size;
  return sheet.preamble
    .flatMap((above) =>
      labelsIn(sheet, above)
        .map(withoutTrailingEmpties)
        .filter((names) => names.length >= filled && names.length <= sheet.columns.length && !names.every(isNumeric))
        .map((names) => unguarded(sheet, names))
        .map((names) => ({ line: above.line, names, rank: 2 * score(names) + Number(!isComment(above.text)) })),
    )
    .sort((a, b) => b.rank - a.rank || b.line - a.line)[0];
}

export function columnNamed(names: readonly string[], wanted: string): number {
  return names.findIndex((name) => plainName(name) === plainName(wanted));
}
