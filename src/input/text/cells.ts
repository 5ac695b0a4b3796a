// How the lines of a text table divide into cells.

import Papa from "papaparse";
import { parseLocalNumber, parseNumber } from "../../base/numbers.js";

/** In order of preference. " " stands for any run of white space. */
export const DELIMITERS = [";", "\t", "|", " ", ","] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export const MOST_COLUMNS = 500;

/** What stands for a spreadsheet's formula that was never computed. */
export const UNCOMPUTED = "#UNCOMPUTED!";
export const UNCOMPUTED_REMEDY = "Open the file in a spreadsheet program, and save it again.";

/** Whether it begins as a cell whose formula failed. That is a fault in a row, and no comment. */
export function isErrorCell(text: string): boolean {
  return /^[\s"]*#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE|SPILL|CALC|UNCOMPUTED)!)/.test(text);
}

export function isComment(text: string): boolean {
  return /^[\s"]*(#|%|!|\/\/)/.test(text) && !isErrorCell(text);
}

export function isBlank(text: string): boolean {
  return /^([\s,;|"]*|```\w*)$/.test(text) || /^[\s|+:]*[-=_*]{3}[-=_*\s|+:]*$/.test(text);
}

/** Whether a row begins as the sum that a spreadsheet puts under its columns. */
export function isTotal(text: string): boolean {
  return /^[\s,;|"]*((grand )?totals?|sum):?"?\s*([,;|\t]|\s[-+\d.]|$)/i.test(text);
}

export function splitCells(text: string, delimiter: Delimiter): string[] {
  if (text.includes('"')) {
    const spaced = delimiter === " " ? text.trim().replaceAll("\t", " ") : text;
    const cells = (Papa.parse<string[]>(spaced, { delimiter, newline: "\r" }).data[0] ?? []).map((cell) =>
      cell.trim().replace(/^"(.*)"$/s, "$1"),
    );
    return delimiter === " " ? cells.filter(Boolean) : cells;
  }
  const remark = text.indexOf("#");
  // A remark may follow a row's last number.
  const body =
    remark > 0 && /^[^a-z]?[\d.]\s*\s$|[\s,;][-+\d.eEdD]+\s+$/.test(text.slice(Math.max(0, remark - 80), remark))
      ? text.slice(0, remark)
      : text;
  return delimiter === " " ? body.trim().split(/\s+/) : body.split(delimiter).map((cell) => cell.trim());
}

export function isNumeric(cell: string): boolean {
  return (
    !Number.isNaN(parseNumber(cell)) ||
    !Number.isNaN(parseLocalNumber(cell).value) ||
    /^[+-]?(nan|inf(inity)?)$/i.test(cell)
  );
}

export function withoutTrailingEmpties(cells: readonly string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

export interface Shape {
  readonly delimiter: Delimiter;
  /** The usual count of cells in a row, without and with empty ones at the end. */
  readonly filled: number;
  readonly width: number;
  /** The usual count of numbers in a row. */
  readonly numbers: number;
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Whether every line has the same number of tabs, and no cell between them is several numbers. Spaces are then part of names. */
function isPartedByTabs(sample: readonly string[]): boolean {
  const rows = sample.map((text) => splitCells(text, "\t"));
  const holdsNumbers = (cell: string): boolean =>
    /[\s,;|]/.test(cell) && !isNumeric(cell) && cell.split(/[\s,;|]+/).filter(isNumeric).length > 1;
  const isName = (cell: string): boolean => /^\p{L}/u.test(cell) && !/\d[.,]\d/.test(cell);
  return rows.every(
    (cells) =>
      cells.length > 1 &&
      cells.length === rows[0].length &&
      cells.every((cell) => !holdsNumbers(cell) && (!/\s/.test(cell) || isName(cell))),
  );
}

/** The delimiter that finds the most numbers in rows of one length. */
export function shapeOf(sample: readonly string[], delimiters: readonly Delimiter[]): Shape {
  const tried = isPartedByTabs(sample) ? delimiters.filter((delimiter) => delimiter !== " ") : delimiters;
  const candidates = tried.map((delimiter) => {
    const rows = sample
      .map((text) => splitCells(text, delimiter))
      .map((cells) => ({
        width: cells.length,
        filled: withoutTrailingEmpties(cells).length,
        numbers: cells.filter(isNumeric).length,
      }))
      .filter((row) => row.numbers > 0);
    const width = commonest(rows.map((row) => row.width));
    const alike = rows.filter((row) => row.width === width);
    const shape = {
      delimiter,
      width,
      filled: commonest(alike.map((row) => row.filled)),
      numbers: commonest(alike.map((row) => row.numbers)),
    };
    return { shape, score: alike.reduce((sum, row) => sum + row.numbers, 0) };
  });
  return candidates.reduce((best, candidate) => (candidate.score > best.score ? candidate : best)).shape;
}
