// A text table as a sheet, with the line that each row came from.

import { lineError, unlessRefused } from "../../base/errors.js";
import { checkCells } from "../../base/limits.js";
import { type Mark, parseLocalNumber, parseNumber } from "../../base/numbers.js";
import type { Line, Sheet } from "../sheet.js";
import { DELIMITERS, type Delimiter, isNumeric, MOST_COLUMNS, type Shape, splitCells } from "./cells.js";
import { TextFile } from "./decode.js";
import { plainRows } from "./plain.js";
import { eachRow, sniff } from "./rows.js";

/** The first cell that shows each decimal mark, and the first row that was left out as a total. */
export type Marks = Partial<Record<Mark | "doubtful" | "total", Line>>;

export interface TextSheet extends Sheet {
  readonly shape: Shape;
  readonly marks: Marks;
}

const LINE_FEED = 10;
const MOST_HEADER_LINES = 50;
const MOST_SHARED_CELLS = 100_000;
const CELLS_ABOVE_LAST = 10;

function grown<T extends Float64Array | Uint32Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** A last number with no line break after it, which lacks the exponent or the digits of those above, was cut. */
function seemsCut(last: string, above: readonly string[]): boolean {
  const exponent = (cell: string): number => /\d\.?[eEdD]([+-]?\d+)$/.exec(cell)?.[1].length ?? 0;
  const digits = (cell: string): number => cell.replace(/^[+-]/, "").length;
  if (above.length < 2 || !isNumeric(last)) return false;
  const shorter =
    above.every((cell) => exponent(cell) > exponent(last)) &&
    Math.abs(Math.log10(parseNumber(last) / parseNumber(above[above.length - 1]))) > 2;
  return (
    shorter ||
    (above.length > 8 &&
      above.every((cell) => digits(cell) === digits(above[0]) && exponent(cell) > 0) &&
      digits(last) < digits(above[0]))
  );
}

function cellsOf(file: TextFile, shape: Shape, above: readonly Line[] | undefined, column: number): string[] {
  // Repeated cells share one string, which also lets go of the decoded file that each is a slice of.
  const known = new Map<string, string>();
  const cells: string[] = [];
  eachRow(file, shape, above, (row) => {
    const cell = row[column] ?? "";
    if (!known.has(cell) && known.size < MOST_SHARED_CELLS) known.set(cell, cell);
    cells.push(known.get(cell) ?? cell);
  });
  return cells;
}

function carefulRows(file: TextFile, shape: Shape, above: readonly Line[] | undefined, mostRows: number): TextSheet {
  let lines = new Uint32Array(256);
  let columns = Array.from({ length: shape.width }, () => new Float64Array(lines.length));
  const hasLabels = columns.map(() => false);
  const marks: Marks = {};
  const lastCells: string[] = [];
  let rows = 0;
  const addRow = (cells: string[], line: number, ended: boolean): void => {
    if (rows === mostRows)
      throw lineError(file.name, line, `there are over ${mostRows} rows, the limit. Thin the table out.`);
    if (rows === lines.length) {
      checkCells(file.name, rows + 1, shape.width, mostRows);
      [lines, columns] = [grown(lines), columns.map(grown)];
    }
    for (let i = 0; i < shape.width; i++) {
      const text = cells[i] ?? "";
      let value = parseNumber(text);
      if (Number.isNaN(value) && /^[-+−.,\d]/.test(text)) {
        const local = parseLocalNumber(text);
        value = local.value;
        if (!Number.isNaN(value) && (local.mark || local.doubtful)) marks[local.mark ?? "doubtful"] ??= { line, text };
      } else if (!Number.isNaN(value)) {
        if (text.includes(".")) marks.point ??= { line, text };
        else hasLabels[i] ||= /^(0\d+|\d{16,})$/.test(text);
      }
      columns[i][rows] = value;
    }
    const last = cells[cells.length - 1];
    if (!ended && seemsCut(last, lastCells)) {
      throw lineError(
        file.name,
        line,
        `the last number, "${last}", seems cut short. Copy the file again, or end it with a line break if it is whole.`,
      );
    }
    if (lastCells.push(last) > CELLS_ABOVE_LAST) lastCells.shift();
    lines[rows++] = line;
  };
  const preamble = eachRow(file, shape, above, addRow, (row) => {
    marks.total ??= row;
  });
  const texts: string[][] = [];
  return {
    name: file.name,
    delimiter: shape.delimiter,
    shape,
    marks,
    preamble,
    lines: lines.subarray(0, rows),
    columns: columns.map((column) => column.subarray(0, rows)),
    hasLabels,
    text(column) {
      texts[column] ??= cellsOf(file, shape, above, column);
      return texts[column];
    },
  };
}

/** The rows from this byte and line on, if they are plain. */
function plainSheet(
  file: TextFile,
  shape: Shape,
  preamble: readonly Line[],
  start: number,
  line: number,
): (TextSheet & { hasWords: boolean }) | null {
  const { name, bytes } = file;
  const { delimiter, width } = shape;
  const body = bytes.subarray(start);
  const rows = file.encoding.startsWith("utf-16") ? null : plainRows(body, line, delimiter, width);
  if (!rows) return null;
  if (bytes.at(-1) !== LINE_FEED) {
    const lastCells = lastLines(body, CELLS_ABOVE_LAST + 1).map((text) => splitCells(text, delimiter).at(-1) ?? "");
    if (seemsCut(lastCells.at(-1) ?? "", lastCells.slice(0, -1))) return null;
  }
  const texts: string[][] = [];
  const text = (column: number): string[] => {
    texts[column] ??= plainRows(body, line, delimiter, width, column)?.cells ?? [];
    return texts[column];
  };
  return { ...rows, name, delimiter, shape, preamble, marks: rows.hasPoint ? { point: { line, text: "" } } : {}, text };
}

function lastLines(bytes: Uint8Array, count: number): string[] {
  let start = bytes.length;
  for (let i = 0; i <= count && start > 0; i++) start = Math.max(0, bytes.lastIndexOf(LINE_FEED, start - 1));
  return new TextDecoder().decode(bytes.subarray(start)).trim().split(/\s*\n/).slice(-count);
}

/** A file of a few lines of header, and then nothing but plain numbers. No other reading of it could do better. */
function plainFile(file: TextFile, delimiters: readonly Delimiter[]): TextSheet | null {
  const { name, bytes } = file;
  const [last] = lastLines(bytes, 1);
  const parts = (candidate: Delimiter): boolean => {
    const cells = splitCells(last, candidate);
    return cells.length > 1 && cells.every((cell) => !Number.isNaN(parseNumber(cell)));
  };
  const delimiter = delimiters.find(parts);
  if (!delimiter) return null;
  const { length: width } = splitCells(last, delimiter);
  const shape = { delimiter, width, filled: width, numbers: width };
  for (let start = 0, line = 1; line < MOST_HEADER_LINES && width <= MOST_COLUMNS; line++) {
    const end = bytes.indexOf(LINE_FEED, start) + 1;
    if (end === 0) return null;
    const row = plainRows(bytes.subarray(start, end), line, delimiter, width);
    if (row?.lines.length === 1 && !row.hasWords) {
      let rowsAbove = 0;
      const preamble =
        start > 0 ? eachRow(new TextFile(name, bytes.subarray(0, start)), shape, undefined, () => rowsAbove++) : [];
      const sheet = rowsAbove === 0 ? plainSheet(file, shape, preamble, start, line) : null;
      return sheet && !sheet.hasWords && sheet.lines.length > line ? sheet : null;
    }
    start = end;
  }
  return null;
}

/** A later part of a file, whose decimal marks are not checked. */
export function readRows(file: TextFile, shape: Shape, preamble: readonly Line[]): TextSheet {
  return plainSheet(file, shape, preamble, 0, file.firstLine) ?? carefulRows(file, shape, preamble, Infinity);
}

export function checkMarks(name: string, marks: Marks): void {
  const comma = marks.comma ?? marks.doubtful;
  if (comma && marks.point) {
    throw lineError(
      name,
      comma.line,
      `"${comma.text}" has a comma, but line ${marks.point.line} has a decimal point. Use one decimal mark, and no thousands separators.`,
    );
  }
  if (marks.doubtful && !marks.comma) {
    throw lineError(
      name,
      marks.doubtful.line,
      `the comma in "${marks.doubtful.text}" may mark decimals or thousands. Write it with a decimal point, or with none.`,
    );
  }
}

export function readSheet(file: TextFile, mostRows: number, delimiters: readonly Delimiter[] = DELIMITERS): TextSheet {
  const plain = unlessRefused(() => plainFile(file, delimiters));
  if (plain && plain.lines.length <= mostRows) return plain;
  const sheet = carefulRows(file, sniff(file, delimiters), undefined, mostRows);
  checkMarks(file.name, sheet.marks);
  return sheet;
}
