import type { Batch, Column, ColumnSpec, Dataset, StreamOptions } from "../../dataset.js";
import { TextBuffer, ZERO } from "./text-buffer.js";

const encoder = new TextEncoder();
const ROWS_AT_ONCE = 1024;

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function csvCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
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
  gap: Uint8Array,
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
        buffer.put(gap);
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

function* printRows(
  buffer: TextBuffer,
  batch: Batch,
  fields: readonly Field[],
  rowEnd: string,
  missing: string,
): Iterable<Uint8Array> {
  for (let start = 0; start < batch.rows; start += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, batch.rows - start);
    for (const field of fields) field.load(batch.columns[field.spec.name], start, count);
    print(buffer, fields, start, count, encoder.encode(rowEnd), encoder.encode(missing));
    yield buffer.take();
  }
}

/** One header row, then data. A column of several values becomes name_0, name_1, … Each chunk is good until the next. */
export async function* csvChunks(dataset: Dataset, options?: StreamOptions): AsyncIterable<Uint8Array> {
  const fields = dataset.schema.flatMap((spec, i) =>
    Array.from({ length: spec.width ?? 1 }, (_, index) => new Field(spec, index, i + index > 0 ? "," : "", csvCell)),
  );
  let header = `${fields.map(({ spec, index }) => csvCell(spec.width ? `${spec.name}_${index}` : spec.name)).join(",")}\n`;
  const buffer = new TextBuffer();
  for await (const batch of dataset.batches(options)) {
    // Held back so that a run that fails at once prints nothing.
    if (header) yield encoder.encode(header);
    header = "";
    yield* printRows(buffer, batch, fields, "\n", "");
  }
}

/** {"rows": [one object a row], "provenance": {…}}. A missing number is null. */
export async function* jsonChunks(dataset: Dataset, options?: StreamOptions): AsyncIterable<Uint8Array> {
  const { schema } = dataset;
  const closing = (i: number): string => (schema[i]?.width ? "]" : "");
  const fields = schema.flatMap((spec, i) => {
    const opening = `${i === 0 ? ",\n{" : `${closing(i - 1)},`}${JSON.stringify(spec.name)}:${spec.width ? "[" : ""}`;
    return Array.from(
      { length: spec.width ?? 1 },
      (_, index) => new Field(spec, index, index === 0 ? opening : ",", JSON.stringify),
    );
  });
  const buffer = new TextBuffer();
  let started = false;
  for await (const batch of dataset.batches(options)) {
    for (const chunk of printRows(buffer, batch, fields, `${closing(schema.length - 1)}}`, "null")) {
      if (!started) yield encoder.encode('{"rows":[');
      yield started ? chunk : chunk.subarray(1);
      started = true;
    }
  }
  yield encoder.encode(`\n],\n"provenance":${JSON.stringify(dataset.provenance())}}\n`);
}
