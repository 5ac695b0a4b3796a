// A file of a model's parameters: one row a draw.

import { type Content, contentOf, isWord, labelsIn, notANumber, rangeOf, type Sheet } from "../containers/sheet.js";
import type { Source } from "../containers/source.js";
import { isComment, isNumeric, withoutTrailingEmpties } from "../containers/text/cells.js";
import type { TextFile } from "../containers/text/decode.js";
import {
  type Excerpt,
  excerptOf,
  headOf,
  indexSheet,
  type LongSheet,
  readExcerpt,
} from "../containers/text/long-sheet.js";
import { readSheet, type TextSheet } from "../containers/text/sheet.js";
import type { Column, ColumnSpec } from "../dataset.js";
import type { ModelSpec } from "../eos/spec.js";
import { InputError, lineError } from "../errors.js";
import { intervalOf } from "../physics/numerics.js";
import type { Draws } from "./draws.js";
import { columnDraws, givenDraws } from "./model-draws.js";
import { MOST_HELD_ROWS, type Reader, wholeText } from "./text-source.js";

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

/** A column of the file, and its name in the result. */
export interface FileColumn extends ColumnSpec {
  readonly index: number;
}

function sheetOf(file: TextFile, parameters: readonly string[]): TextSheet {
  const sheet = readSheet(file, MOST_HELD_ROWS);
  // Under a header of one name, a comma is a decimal mark.
  const isOneColumn = sheet.columns.length === 2 && sheet.delimiter === "," && !headerOf(sheet, parameters);
  return isOneColumn ? readSheet(file, MOST_HELD_ROWS, [";"]) : sheet;
}

/** In the file's order. Those in `parameters` take that spelling, and are numbers. */
function layoutOf(sheet: Sheet, parameters: readonly string[], contents: readonly Content[]): FileColumn[] {
  const header = headerOf(sheet, parameters);
  if (!header) {
    throw new InputError(
      `${sheet.name}: no line above the rows names their ${sheet.columns.length} columns. Add a header, such as ${parameters.join(",")}.`,
    );
  }
  const stray = sheet.preamble.find(
    ({ line, text }) => line > header.line && !isComment(text) && (sheet.columns.length === 1 || /\d[.,]\d/.test(text)),
  );
  if (stray)
    throw lineError(
      sheet.name,
      stray.line,
      `"${stray.text.slice(0, 60)}" is below the header, but is no row of numbers. Mend it, or start it with # to skip it.`,
    );
  const layout: FileColumn[] = [];
  contents.forEach(({ words, labels, anything }, index) => {
    const written = header.names[index] ?? "";
    const parameter = parameters.find((name) => plain(name) === plain(written));
    const name = parameter ?? (written || `column_${index + 1}`);
    if (layout.some((column) => column.name === name))
      throw lineError(sheet.name, header.line, `two columns are named "${name}". Rename one.`);
    if (name === "__proto__") throw lineError(sheet.name, header.line, `"${name}" cannot name a column. Rename it.`);
    // A gap or a NaN among numbers costs only its own row. A word makes the column text.
    if (written || anything) layout.push({ name, index, type: !parameter && (words || labels) ? "text" : "exact" });
  });
  return layout;
}

function columnsIn(sheet: Sheet, layout: readonly FileColumn[]): Record<string, Column> {
  return Object.fromEntries(
    layout.map(({ name, index, type }) => [name, type === "text" ? sheet.text(index) : sheet.columns[index]]),
  );
}

/** `start` and `end` are counted within the excerpt. */
export function columnsInExcerpt(slice: {
  excerpt: Excerpt;
  layout: readonly FileColumn[];
  start: number;
  end: number;
}): Record<string, Column> {
  return columnsIn(rangeOf(readExcerpt(slice.excerpt), slice.start, slice.end), slice.layout);
}

function wordyParameter(layout: readonly FileColumn[], contents: readonly Content[]): FileColumn | undefined {
  return layout.find(({ index, type }) => type !== "text" && contents[index].words);
}

function streamedDraws(spec: ModelSpec, long: LongSheet, layout: readonly FileColumn[]): Draws {
  const firstRows = [0];
  for (const { rows } of long.stretches) firstRows.push(firstRows[firstRows.length - 1] + rows);
  const schema = layout.map(({ name, type }) => ({ name, type }));
  const source = { name: long.layout.source.name, hash: long.hash };
  return columnDraws(spec, source, schema, firstRows[long.stretches.length], (start, end) => {
    const first = intervalOf(firstRows, start);
    const excerpt = excerptOf(long, first, intervalOf(firstRows, end - 1) + 1);
    return { excerpt, layout, start: start - firstRows[first], end: end - firstRows[first] };
  });
}

export async function fileDraws(spec: ModelSpec, source: Source, reader: Reader): Promise<Draws> {
  const parameters = spec.model.parameters.map(({ name }) => name);
  const head = headOf(source, (file) => sheetOf(file, parameters));
  const long = head && (await indexSheet(source, head, reader.threads));
  if (long) {
    const layout = layoutOf(head, parameters, long.contents);
    if (!wordyParameter(layout, long.contents)) return streamedDraws(spec, long, layout);
  }
  const { file, hash } = wholeText(source, reader);
  const sheet = sheetOf(file, parameters);
  const contents = sheet.columns.map((_, column) => contentOf(sheet, column));
  const layout = layoutOf(sheet, parameters, contents);
  const wordy = wordyParameter(layout, contents);
  if (wordy) throw notANumber(sheet, wordy.index, sheet.text(wordy.index).findIndex(isWord), wordy.name);
  return givenDraws(spec, { name: source.name, hash }, columnsIn(sheet, layout));
}
