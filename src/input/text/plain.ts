// Rows as programs write them, read straight from their bytes, several times faster than rows that need care.

import { type Delimiter, isErrorCell, isTotal } from "./cells.js";

const [TAB, LINE_FEED, RETURN, SPACE, HASH, PLUS, MINUS, POINT, ZERO, NINE, UNDERSCORE, LOWER_A, LOWER_E, LOWER_Z] =
  Array.from("\t\n\r #+-.09_aez", (character) => character.charCodeAt(0));
const LOWER_CASE = 32;
const UTF8 = new TextDecoder();
const TOTAL_INITIALS = Array.from("st", (character) => character.charCodeAt(0));
/** A whole number below this, times or over such a power of ten, is rounded once, and so rightly (Clinger 1990). */
const EXACT_WHOLE = 2 ** 53;
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** A whole number of this many digits is a label. */
const LABEL_DIGITS = 16;

export interface PlainRows {
  readonly lines: Uint32Array;
  readonly columns: Float64Array[];
  readonly hasLabels: boolean[];
  readonly hasPoint: boolean;
  readonly hasWords: boolean;
  /** The cells of the column that was asked for. */
  readonly cells: string[];
}

function isLetter(code: number): boolean {
  return ((code | LOWER_CASE) >= LOWER_A && (code | LOWER_CASE) <= LOWER_Z) || code === UNDERSCORE;
}

function isInWord(code: number): boolean {
  return isLetter(code) || (code >= ZERO && code <= NINE) || code === POINT || code === PLUS || code === MINUS;
}

class Scanner {
  at = 0;
  hasPoint = false;
  /** Whether the last number was a label. */
  isLabel = false;
  private decoded: string | undefined;

  constructor(private readonly bytes: Uint8Array) {}

  /** One character a byte, as a cell holds none but ASCII. */
  get text(): string {
    this.decoded ??= UTF8.decode(this.bytes);
    if (this.decoded.length < this.bytes.length) this.decoded = new TextDecoder("latin1").decode(this.bytes);
    return this.decoded;
  }

  /** NaN if no number stands here. */
  number(): number {
    const { bytes } = this;
    const start = this.at;
    let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    const first = at;
    let whole = 0;
    let point = -1;
    for (let code = bytes[at]; ; code = bytes[++at]) {
      if (code >= ZERO && code <= NINE) whole = 10 * whole + (code - ZERO);
      else if (code === POINT && point < 0) point = at;
      else break;
    }
    if (at === (point < 0 ? first : first + 1)) return Number.NaN;
    let power = point < 0 ? 0 : point + 1 - at;
    this.hasPoint ||= point >= 0;
    this.isLabel =
      point < 0 && first === start && (at - first >= LABEL_DIGITS || (at - first > 1 && bytes[first] === ZERO));
    if ((bytes[at] | LOWER_CASE) === LOWER_E) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const digits = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= NINE; at++) exponent = 10 * exponent + (bytes[at] - ZERO);
      if (at === digits) return Number.NaN;
      power += sign * exponent;
      this.isLabel = false;
    }
    this.at = at;
    if (whole >= EXACT_WHOLE || Math.abs(power) >= EXACT_POWERS.length) return Number(this.text.slice(start, at));
    return (bytes[start] === MINUS ? -1 : 1) * (power < 0 ? whole / EXACT_POWERS[-power] : whole * EXACT_POWERS[power]);
  }

  /** Whether it has passed any. */
  skipSpaces(tabsToo: boolean): boolean {
    const start = this.at;
    while (this.bytes[this.at] === SPACE || (tabsToo && this.bytes[this.at] === TAB)) this.at++;
    return this.at > start;
  }
}

function countLines(bytes: Uint8Array): number {
  let count = 1;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  return count;
}

/**
 * Null unless every line is empty, a comment, or `width` cells that are numbers or words, and not all words.
 * `firstLine` is the number of the first line.
 */
export function plainRows(
  given: Uint8Array,
  firstLine: number,
  delimiter: Delimiter,
  width: number,
  textOf = -1,
): PlainRows | null {
  // A last line feed keeps every loop inside the bytes.
  const bytes = new Uint8Array(given.length + 1).fill(LINE_FEED, -1);
  bytes.set(given);
  // Each cell takes two bytes at least, however many of the lines are empty.
  const room = Math.min(countLines(given), Math.ceil(bytes.length / (2 * width)) + 1);
  const scanner = new Scanner(bytes);
  const lines = new Uint32Array(room);
  const columns = Array.from({ length: width }, () => new Float64Array(room));
  const hasLabels = columns.map(() => false);
  const cells: string[] = [];
  const separator = delimiter.charCodeAt(0);
  const spaced = separator === SPACE;
  let hasWords = false;
  let rows = 0;
  for (let line = firstLine; scanner.at < bytes.length; line++, scanner.at++) {
    scanner.skipSpaces(spaced);
    if (bytes[scanner.at] === HASH) {
      const start = scanner.at;
      while (bytes[scanner.at] >= SPACE || bytes[scanner.at] === TAB) scanner.at++;
      if (isErrorCell(scanner.text.slice(start, scanner.at))) return null;
    } else if (bytes[scanner.at] > RETURN) {
      let words = 0;
      for (let column = 0; column < width; column++) {
        const start = scanner.at;
        if (isLetter(bytes[start])) {
          while (isInWord(bytes[scanner.at])) scanner.at++;
          const mayBeTotal = column === 0 && TOTAL_INITIALS.includes(bytes[start] | LOWER_CASE);
          if (mayBeTotal && isTotal(scanner.text.slice(start, scanner.at))) return null;
          columns[column][rows] = Number.NaN;
          words++;
        } else {
          const value = scanner.number();
          if (Number.isNaN(value)) return null;
          columns[column][rows] = value;
          if (scanner.isLabel) hasLabels[column] = true;
        }
        if (column === textOf) {
          // A copy, as a slice would keep the whole text alive.
          const last = cells[rows - 1];
          cells.push(
            last?.length === scanner.at - start && scanner.text.startsWith(last, start)
              ? last
              : [...scanner.text.slice(start, scanner.at)].join(""),
          );
        }
        const parted = scanner.skipSpaces(spaced);
        if (column === width - 1 || (spaced && parted)) continue;
        if (bytes[scanner.at++] !== separator) return null;
        scanner.skipSpaces(false);
      }
      if (words === width) return null;
      hasWords ||= words > 0;
      lines[rows++] = line;
    }
    if (bytes[scanner.at] === RETURN) scanner.at++;
    if (bytes[scanner.at] !== LINE_FEED) return null;
  }
  const { hasPoint } = scanner;
  return {
    lines: lines.subarray(0, rows),
    columns: columns.map((column) => column.subarray(0, rows)),
    hasLabels,
    hasPoint,
    hasWords,
    cells,
  };
}
