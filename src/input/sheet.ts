// A table as columns of numbers, whatever held it. It knows no physics.

import { type InputError, lineError } from "../base/errors.js";
import { parseNumber } from "../base/numbers.js";
import { unguardedText } from "../base/spreadsheet-text.js";
import { type Delimiter, isNumeric, splitCells, UNCOMPUTED, UNCOMPUTED_REMEDY } from "./text/cells.js";

export interface Line {
  readonly line: number;
  readonly text: string;
}

/**
 * A table of a user's file, before anyone knows what it means: columns of numbers, and the lines above them. Text, spreadsheets
 * and arrays all become one, so that the readers of EOSs, parameters and samples need not know the container. Each row
 * remembers its line, for messages.
 */
export interface Sheet {
  readonly name: string;
  readonly delimiter: Delimiter;
  /** Titles, comments and headers above the first row. */
  readonly preamble: readonly Line[];
  /** The line of each row. */
  readonly lines: Uint32Array;
  /** What `lines` count, where there is no text: rows, from 0. */
  readonly counts?: "row";
  /** NaN where a cell is not a number. */
  readonly columns: readonly Float64Array[];
  /** Whether a column holds whole numbers that a float would respell, such as 007. */
  readonly hasLabels: readonly boolean[];
  /** The cells of a column as they were written. It reads the file again. */
  text(column: number): string[];
}

/** Columns that never were text. Their labels, if they have any, stand as a header. */
export function sheetOfColumns(
  name: string,
  labels: readonly string[],
  columns: readonly (Float64Array | string[])[],
): Sheet {
  const lines = new Uint32Array(columns[0]?.length ?? 0);
  for (let row = 0; row < lines.length; row++) lines[row] = row;
  return {
    name,
    delimiter: "\t",
    preamble:
      labels.length > 0 ? [{ line: 0, text: labels.map((label) => label.replaceAll("\t", " ")).join("\t") }] : [],
    lines,
    counts: "row",
    columns: columns.map((values) => (Array.isArray(values) ? Float64Array.from(values, parseNumber) : values)),
    hasLabels: columns.map((values) => Array.isArray(values)),
    text: (column) => Array.from(columns[column] as ArrayLike<number | string>, String),
  };
}

/** Cells or names of a sheet, without the apostrophe that guards them in a text file. */
export function unguarded({ counts }: Sheet, texts: string[]): string[] {
  return counts === "row" ? texts : texts.map(unguardedText);
}

/** A column that must hold a finite number in every row. */
export function numbersOf(sheet: Sheet, column: number, what: string): Float64Array {
  const values = sheet.columns[column];
  for (let row = 0; row < values.length; row++)
    if (!Number.isFinite(values[row])) throw notANumber(sheet, column, row, what);
  return values;
}

export function mendRow(counts: Sheet["counts"]): string {
  return counts ? "Mend the row, or leave it out." : "Mend it, or start the line with # to skip it.";
}

export function notANumber(sheet: Sheet, column: number, row: number, what: string): InputError {
  const cell = sheet.text(column)[row].slice(0, 40);
  if (cell === UNCOMPUTED)
    return lineError(
      sheet.name,
      sheet.lines[row],
      `column ${column + 1} (${what}) has a formula that was never computed. ${UNCOMPUTED_REMEDY}`,
    );
  const problem = cell ? `"${cell}" is not a finite number` : "the cell is empty";
  return lineError(
    sheet.name,
    sheet.lines[row],
    `${problem} (column ${column + 1}, ${what}). ${mendRow(sheet.counts)}`,
    sheet.counts,
  );
}

/** The ways in which a line above the rows may divide into one label a column. */
export function labelsIn(sheet: Sheet, { text }: Line): string[][] {
  if (sheet.counts) return [text.split("\t")];
  const bare = text.replace(/^\s*("?)\s*(?:[#%!]+|\/\/) */, "$1");
  const bodies = [bare, bare.replace(/^[^:,;\t]*:\s*/, "")];
  const outsideBrackets = (body: string, separator: string): string[] =>
    body.split(new RegExp(`${separator}(?![^([]{0,80}[)\\]])`)).map((cell) => cell.trim());
  return bodies
    .filter((body) => body.length < 5000)
    .flatMap((body) => [
      ...(sheet.delimiter === " " ? [] : [splitCells(body, sheet.delimiter)]),
      ...[",", ";", "\\t", "\\s{2}\\s*"].map((separator) => outsideBrackets(body.trim(), separator)),
      outsideBrackets(body.trim(), "\\s+(?![\\s([])"),
      splitCells(body, " "),
    ]);
}

/** What a column holds beside numbers. A gap or a NaN is neither a word nor a label. */
export interface Content {
  readonly words: boolean;
  readonly labels: boolean;
  readonly anything: boolean;
}

export function isWord(cell: string): boolean {
  return cell !== "" && !isNumeric(cell);
}

/** A column's numbers, in which an infinity that is written as a word is one, and not a gap. */
export function withInfinities(sheet: Sheet, column: number): Float64Array {
  const values = sheet.columns[column];
  if (sheet.counts || !values.some(Number.isNaN)) return values;
  const cells = sheet.text(column);
  return values.map((value, row) =>
    /^-inf/i.test(cells[row]) ? -Infinity : /^\+?inf/i.test(cells[row]) ? Infinity : value,
  );
}

export function contentOf(sheet: Sheet, column: number): Content {
  const cells = sheet.columns[column].every(Number.isFinite) ? undefined : sheet.text(column);
  return {
    words: cells?.some(isWord) ?? false,
    labels: sheet.hasLabels[column],
    anything: cells?.some(Boolean) ?? true,
  };
}

/** These rows of a sheet. */
export function rowsOf(sheet: Sheet, rows: readonly number[]): Sheet {
  return {
    ...sheet,
    lines: new Uint32Array(rows.map((row) => sheet.lines[row])),
    columns: sheet.columns.map((column) => new Float64Array(rows.map((row) => column[row]))),
    text(column) {
      const cells = sheet.text(column);
      return rows.map((row) => cells[row]);
    },
  };
}

/** The rows from `start` up to `end`, with no copy. */
export function rangeOf(sheet: Sheet, start: number, end: number): Sheet {
  return {
    ...sheet,
    lines: sheet.lines.subarray(start, end),
    columns: sheet.columns.map((column) => column.subarray(start, end)),
    text: (column) => sheet.text(column).slice(start, end),
  };
}
