import { isComment, isNumeric, withoutTrailingEmpties } from "../containers/text/cells.js";
import type { TextFile } from "../containers/text/decode.js";
import { labelsIn, notANumber, readSheet, type Sheet } from "../containers/text/sheet.js";
import { InputError, lineError } from "../errors.js";

export const MOST_ENSEMBLE_ROWS = 50_000_000;

/** Letter case, spaces, underscores and a unit in brackets do not tell names apart. */
function plain(name: string): string {
  return name
    .replace(/[([].*/, "")
    .replace(/[\s_-]/g, "")
    .replace(/[γΓ]/, "gamma")
    .toLowerCase();
}

/** The line above the rows that names the most of `wanted`; of equals, one that is no comment, then the nearest. */
export function headerOf(sheet: Sheet, wanted: readonly string[]): { line: number; names: string[] } | undefined {
  const filled = sheet.columns.findLastIndex((column) => column.some((value) => !Number.isNaN(value))) + 1;
  const score = (names: readonly string[]): number =>
    wanted.filter((name) => names.some((cell) => plain(cell) === plain(name))).length;
  return sheet.preamble
    .flatMap((above) =>
      labelsIn(sheet, above)
        .map(withoutTrailingEmpties)
        .filter((names) => names.length >= filled && names.length <= sheet.columns.length && !names.every(isNumeric))
        .map((names) => ({ line: above.line, names, rank: 2 * score(names) + Number(!isComment(above.text)) })),
    )
    .sort((a, b) => b.rank - a.rank || b.line - a.line)[0];
}

export function columnNamed(names: readonly string[], wanted: string): number {
  return names.findIndex((name) => plain(name) === plain(wanted));
}

/** The columns of a file of draws, in its order. Those in `parameters` take that spelling, and must be numbers. */
export function readParameters(file: TextFile, parameters: readonly string[]): Record<string, Float64Array | string[]> {
  let sheet = readSheet(file, MOST_ENSEMBLE_ROWS);
  // Under a header of one name, a comma is a decimal mark.
  if (sheet.columns.length === 2 && sheet.delimiter === "," && !headerOf(sheet, parameters))
    sheet = readSheet(file, MOST_ENSEMBLE_ROWS, [";"]);
  const header = headerOf(sheet, parameters);
  if (!header) {
    throw new InputError(
      `${file.name}: no line above the rows names their ${sheet.columns.length} columns. Add a header, such as ${parameters.join(",")}.`,
    );
  }
  const stray = sheet.preamble.find(
    ({ line, text }) => line > header.line && !isComment(text) && (sheet.columns.length === 1 || /\d[.,]\d/.test(text)),
  );
  if (stray)
    throw lineError(
      file.name,
      stray.line,
      `"${stray.text.slice(0, 60)}" is below the header, but is no row of numbers. Mend it, or start it with # to skip it.`,
    );
  const columns = new Map<string, Float64Array | string[]>();
  sheet.columns.forEach((values, index) => {
    const written = header.names[index] ?? "";
    const parameter = parameters.find((name) => plain(name) === plain(written));
    const name = parameter ?? (written || `column_${index + 1}`);
    if (columns.has(name)) throw lineError(file.name, header.line, `two columns are named "${name}". Rename one.`);
    if (name === "__proto__") throw lineError(file.name, header.line, `"${name}" cannot name a column. Rename it.`);
    const cells =
      sheet.hasLabels[index] || values.some((value) => !Number.isFinite(value)) ? sheet.text(index) : undefined;
    if (!written && cells?.every((cell) => cell === "")) return;
    // A gap or a NaN among numbers costs only its own row. A word makes the column text, or is an error in a parameter.
    const word = cells?.findIndex((cell) => cell !== "" && !isNumeric(cell)) ?? -1;
    if (parameter && word >= 0) throw notANumber(sheet, index, word, name);
    columns.set(name, !parameter && cells && (word >= 0 || sheet.hasLabels[index]) ? cells : values);
  });
  return Object.fromEntries(columns);
}
