// Which lines of a text table are its rows, and what their cells are.

import { InputError, lineError } from "../../base/errors.js";
import type { Line } from "../sheet.js";
import {
  type Delimiter,
  isBlank,
  isComment,
  isNumeric,
  isTotal,
  MOST_COLUMNS,
  type Shape,
  shapeOf,
  splitCells,
  withoutTrailingEmpties,
} from "./cells.js";
import type { TextFile } from "./decode.js";

const SAMPLE_LINES = 300;
const MOST_PREAMBLE_LINES = 1000;

export function sniff(file: TextFile, delimiters: readonly Delimiter[]): Shape {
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
  // Numbers in a spelling that we do not know are a fault in a row, and no title.
  if (
    cells.length === shape.width &&
    cells.every((cell) => /^[(+−-]*\d*\.\d[^\s\p{L}]*(\p{L}[^\s\p{L}]*)?$/u.test(cell))
  )
    return true;
  if (numbers.length === 0) return false;
  if (numbers.length >= shape.numbers && cells.length >= shape.filled) return true;
  if (cells.length > shape.width) return false;
  if (shape.delimiter !== " " && cells.length >= shape.filled && cells.filter(Boolean).length > 1) return true;
  // Between spaces, the words of a title are cells too, and may hold a year or a version.
  return (
    numbers.some((cell) => /\d[eEdD][+-]?\d|[.,]\d{3}/.test(cell)) || (isNumeric(cells[0]) && /[.,]/.test(cells[0]))
  );
}

type RowVisitor = (cells: string[], line: number, ended: boolean) => void;

/** Visits each row, and returns the lines above the first. Given those lines, the text is a later part of its file. */
export function eachRow(
  file: TextFile,
  shape: Shape,
  above: readonly Line[] | undefined,
  visit: RowVisitor,
  onTotal?: (row: Line) => void,
): Line[] {
  const preamble = [...(above ?? [])];
  let started = above !== undefined;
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
    if (started && isTotal(text)) return void onTotal?.({ line, text });
    let cells = isComment(text) ? [] : splitCells(text, shape.delimiter);
    started ||= startsRows(cells, shape);
    if (!started && preamble.length < MOST_PREAMBLE_LINES) preamble.push({ line, text });
    if (!started || cells.length === 0) return;
    if (!isNumeric(cells[0]) && preamble.some((header) => header.text === text)) return;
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
