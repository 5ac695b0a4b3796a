// A text table as columns of numbers, with the line that each row came from. It knows no physics.

import { InputError, lineError } from "../../errors.js";
import {
  DELIMITERS,
  type Delimiter,
  isBlank,
  isComment,
  isNumeric,
  type Shape,
  shapeOf,
  splitCells,
  withoutTrailingEmpties,
} from "./cells.js";
import type { TextFile } from "./decode.js";
import { type Mark, parseLocalNumber, parseNumber } from "./numbers.js";

export interface Line {
  readonly line: number;
  readonly text: string;
}

export interface Sheet {
  readonly name: string;
  readonly delimiter: Delimiter;
  /** Titles, comments and headers above the first row. */
  readonly preamble: readonly Line[];
  /** The line of each row. */
  readonly lines: Uint32Array;
  /** NaN where a cell is not a number. */
  readonly columns: readonly Float64Array[];
  /** Whether a column holds whole numbers that a float would respell, such as 007. */
  readonly hasLabels: readonly boolean[];
  /** The cells of a column as they were written. It reads the file again. */
  text(column: number): string[];
}

const SAMPLE_LINES = 300;
const MOST_COLUMNS = 500;
const MOST_PREAMBLE_LINES = 1000;

function sniff(file: TextFile, delimiters: readonly Delimiter[]): Shape {
  const sample: string[] = [];
  file.eachLine((text) => {
    if (!isComment(text) && !isBlank(text) && /\d/.test(text)) sample.push(text);
    return sample.length < SAMPLE_LINES;
  });
  const shape = shapeOf(sample, delimiters);
  if (shape.numbers === 0)
    throw new InputError(`${file.name}: it has no rows of numbers. Check that it is the right file.`);
  if (shape.width > MOST_COLUMNS)
    throw new InputError(`${file.name}: it has over ${MOST_COLUMNS} columns. Write one row a line.`);
  return shape;
}

/** A damaged first row must not pass for a title, so a line that has a row's shape needs only one number to be one. */
function startsRows(cells: readonly string[], shape: Shape): boolean {
  const numbers = cells.filter(isNumeric);
  if (numbers.length === 0) return false;
  if (numbers.length >= shape.numbers && cells.length >= shape.filled) return true;
  if (cells.length > shape.width) return false;
  if (shape.delimiter !== " " && cells.length >= shape.filled && cells.filter(Boolean).length > 1) return true;
  // Between spaces, the words of a title are cells too, and may hold a year or a version.
  return (
    numbers.some((cell) => /\d[eEdD][+-]?\d|[.,]\d{3}/.test(cell)) || (isNumeric(cells[0]) && /[.,]/.test(cells[0]))
  );
}

/** Calls `visit` with the cells of each row, and returns the lines above the first. */
function eachRow(file: TextFile, shape: Shape, visit: (cells: string[], line: number, ended: boolean) => void): Line[] {
  const preamble: Line[] = [];
  let started = false;
  let open: Line | undefined;
  file.eachLine((part, partLine, ended) => {
    const { text, line } = open ? { text: `${open.text}\n${part}`, line: open.line } : { text: part, line: partLine };
    open = undefined;
    if (isBlank(text)) return;
    // A quoted cell may hold a line break.
    if (
      !isComment(text) &&
      text.length < 10_000 &&
      text.includes('"') &&
      /(^|[,;\t])"([^"]|"")*$/.test(text) &&
      text.split('"').length % 2 === 0
    ) {
      open = { text, line };
      return;
    }
    let cells = isComment(text) ? [] : splitCells(text, shape.delimiter);
    started ||= startsRows(cells, shape);
    if (!started && preamble.length < MOST_PREAMBLE_LINES) preamble.push({ line, text });
    if (!started || cells.length === 0) return;
    if (!isNumeric(cells[0]) && preamble.some((above) => above.text === text)) return;
    if (cells.length !== shape.width && shape.delimiter === "\t" && splitCells(text, " ").length === shape.width)
      cells = splitCells(text, " ");
    // Under white space, a last column of text may be several words.
    if (cells.length > shape.width && shape.delimiter === " " && !isNumeric(cells[shape.width - 1])) {
      cells = [...cells.slice(0, shape.width - 1), cells.slice(shape.width - 1).join(" ")];
    }
    if (
      cells.length < shape.filled ||
      (cells.length > shape.width && withoutTrailingEmpties(cells).length > shape.width)
    ) {
      const cause =
        cells.length < shape.filled && !ended
          ? "The file seems cut short; copy it again."
          : "Mend it, or start it with # to skip it.";
      throw lineError(
        file.name,
        line,
        `"${text.slice(0, 60)}" has ${cells.length} cells where other rows have ${shape.filled}. ${cause}`,
      );
    }
    visit(cells, line, ended);
    return true;
  });
  if (open) throw lineError(file.name, open.line, "a quotation mark is never closed. Close it or remove it.");
  return preamble;
}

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

export function readSheet(file: TextFile, mostRows: number, delimiters: readonly Delimiter[] = DELIMITERS): Sheet {
  const shape = sniff(file, delimiters);
  let lines = new Uint32Array(256);
  let columns = Array.from({ length: shape.width }, () => new Float64Array(lines.length));
  const hasLabels = columns.map(() => false);
  const marks: Partial<Record<Mark | "doubtful", Line>> = {};
  const lastCells: string[] = [];
  let rows = 0;
  const preamble = eachRow(file, shape, (cells, line, ended) => {
    if (rows === mostRows)
      throw lineError(file.name, line, `there are over ${mostRows} rows, the limit. Thin the table out.`);
    if (rows === lines.length) [lines, columns] = [grown(lines), columns.map(grown)];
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
    if (lastCells.push(last) > 10) lastCells.shift();
    lines[rows++] = line;
  });
  const comma = marks.comma ?? marks.doubtful;
  if (comma && marks.point) {
    throw lineError(
      file.name,
      comma.line,
      `"${comma.text}" has a comma, but line ${marks.point.line} has a decimal point. Use one decimal mark, and no thousands separators.`,
    );
  }
  if (marks.doubtful && !marks.comma) {
    throw lineError(
      file.name,
      marks.doubtful.line,
      `the comma in "${marks.doubtful.text}" may mark decimals or thousands. Write it with a decimal point, or with none.`,
    );
  }
  return {
    name: file.name,
    delimiter: shape.delimiter,
    preamble,
    lines: lines.subarray(0, rows),
    columns: columns.map((column) => column.subarray(0, rows)),
    hasLabels,
    text(column) {
      // Repeated cells share one string, which also lets go of the decoded file that each is a slice of.
      const known = new Map<string, string>();
      const cells: string[] = [];
      eachRow(file, shape, (row) => {
        const cell = row[column] ?? "";
        if (!known.has(cell) && known.size < 100_000) known.set(cell, cell);
        cells.push(known.get(cell) ?? cell);
      });
      return cells;
    },
  };
}

/** A column that must hold a finite number in every row. */
export function numbersOf(sheet: Sheet, column: number, what: string): Float64Array {
  const values = sheet.columns[column];
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw notANumber(sheet, column, bad, what);
  return values;
}

export function notANumber(sheet: Sheet, column: number, row: number, what: string): InputError {
  const cell = sheet.text(column)[row].slice(0, 40);
  const problem = cell ? `"${cell}" is not a finite number` : "the cell is empty";
  return lineError(
    sheet.name,
    sheet.lines[row],
    `${problem} (column ${column + 1}, ${what}). Mend it, or start the line with # to skip it.`,
  );
}

/** The ways in which a line above the rows may divide into one label a column. */
export function labelsIn(sheet: Sheet, { text }: Line): string[][] {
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
