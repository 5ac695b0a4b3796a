// Prints results as CSV or JSON.

import type { Block, Column, ColumnSpec, Provenance } from "../base/dataset.js";
import { guardedText } from "../base/spreadsheet-text.js";
import { expandRuns } from "../base/text-runs.js";
import { TextBuffer, ZERO } from "./text-buffer.js";

/** JSON has no infinity, but its readers take a number too large for a float as one. */
export const MINUS_INFINITY = { csv: "-inf", json: "-1e999" };
const encoder = new TextEncoder();
const ROWS_AT_ONCE = 1024;

function csvCell(text: string): string {
  const inert = guardedText(text);
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One value of each row, and what stands before it. */
class Field {
  readonly prefix: Uint8Array;
  /** Nine digits give back a float32 exactly, and thirteen are well beyond the CPU's accuracy. 0 is every digit. */
  readonly digits: 0 | 9 | 13;
  /** The rows at hand, widened to one array type, which keeps the printing loop on the compiler's fast path. */
  readonly numbers = new Float64Array(ROWS_AT_ONCE);
  texts: readonly string[] | null = null;
  decade = 0;
  lastText = "";
  lastBytes: Uint8Array;

  constructor(
    readonly spec: ColumnSpec,
    readonly index: number,
    prefix: string,
    readonly quote: (text: string) => string,
  ) {
    this.prefix = encoder.encode(prefix);
    this.digits = spec.type === "exact" ? 0 : spec.type === "float64" ? 13 : 9;
    this.lastBytes = encoder.encode(quote(""));
  }

  load(column: Column, start: number, count: number): void {
    const { width } = this.spec;
    if (Array.isArray(column)) this.texts = column;
    else if (!width) this.numbers.set(column.subarray(start, start + count));
    else for (let row = 0; row < count; row++) this.numbers[row] = column[(start + row) * width + this.index];
  }
}

function print(
  buffer: TextBuffer,
  fields: readonly Field[],
  start: number,
  count: number,
  end: Uint8Array,
  [gap, minusInfinity]: readonly Uint8Array[],
): void {
  const room = fields.reduce((sum, field) => sum + field.prefix.length + 32, end.length);
  for (let row = 0; row < count; row++) {
    buffer.reserve(room);
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const value = field.numbers[row];
      if (field.prefix.length === 1) buffer.putByte(field.prefix[0]);
      else buffer.put(field.prefix);
      if (field.texts !== null) {
        if (field.texts[start + row] !== field.lastText) {
          field.lastText = field.texts[start + row];
          field.lastBytes = encoder.encode(field.quote(field.lastText));
        }
        buffer.reserve(field.lastBytes.length + room);
        buffer.put(field.lastBytes);
      } else if (!Number.isFinite(value)) {
        buffer.put(value === -Infinity ? minusInfinity : gap);
      } else if (value === 0 || value === 1) {
        buffer.putByte(value === 0 ? ZERO : ZERO + 1);
      } else if (field.digits === 0) {
        buffer.putString(String(value));
      } else {
        field.decade = buffer.putNumber(field.numbers, row, field.digits, field.decade);
      }
    }
    buffer.put(end);
  }
}

export interface Printing {
  readonly format: "csv" | "json";
  readonly schema: readonly ColumnSpec[];
}

/** A column of several values becomes name_0, name_1, … */
function csvFields(schema: readonly ColumnSpec[]): Field[] {
  return schema.flatMap((spec, i) =>
    Array.from({ length: spec.width ?? 1 }, (_, index) => new Field(spec, index, i + index > 0 ? "," : "", csvCell)),
  );
}

function closing(spec: ColumnSpec | undefined): string {
  return spec?.width ? "]" : "";
}

/** Each row begins with the comma that parts it from the one before. */
function jsonFields(schema: readonly ColumnSpec[]): Field[] {
  return schema.flatMap((spec, i) => {
    const opening = `${i === 0 ? ",\n{" : `${closing(schema[i - 1])},`}${JSON.stringify(spec.name)}:${spec.width ? "[" : ""}`;
    return Array.from(
      { length: spec.width ?? 1 },
      (_, index) => new Field(spec, index, index === 0 ? opening : ",", JSON.stringify),
    );
  });
}

const buffer = new TextBuffer();

/** A missing number is an empty cell in CSV, and null in JSON. */
export function printBlock({ rows, numbers, texts }: Block, { format, schema }: Printing): Uint8Array {
  const fields = format === "csv" ? csvFields(schema) : jsonFields(schema);
  const words = format === "csv" ? ["\n", ""] : [`${closing(schema.at(-1))}}`, "null"];
  const [end, ...gaps] = [...words, MINUS_INFINITY[format]].map((text) => encoder.encode(text));
  const columns = fields.map(({ spec }) => (spec.type === "text" ? expandRuns(texts[spec.name]) : numbers[spec.name]));
  for (let start = 0; start < rows; start += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, rows - start);
    for (const [i, field] of fields.entries()) field.load(columns[i], start, count);
    print(buffer, fields, start, count, end, gaps);
  }
  return buffer.take().slice();
}

/** A whole document around its printed blocks: a header row and data, or {"rows": […], "provenance": {…}}. */
export async function* documentOf(
  { format, schema }: Printing,
  blocks: AsyncIterable<{ printed?: Uint8Array }>,
  provenance: () => Provenance,
): AsyncIterable<Uint8Array> {
  const names = csvFields(schema).map(({ spec, index }) => csvCell(spec.width ? `${spec.name}_${index}` : spec.name));
  let started = false;
  for await (const { printed = new Uint8Array() } of blocks) {
    // Held back so that a run that fails at once prints nothing.
    if (!started) yield encoder.encode(format === "csv" ? `${names.join(",")}\n` : '{"rows":[');
    yield started || format === "csv" ? printed : printed.subarray(1);
    started = true;
  }
  if (format === "json")
    yield encoder.encode(`${started ? "" : '{"rows":['}\n],\n"provenance":${JSON.stringify(provenance())}}\n`);
}
