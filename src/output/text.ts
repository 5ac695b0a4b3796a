import type { Batch, ColumnSpec, Dataset, StreamOptions } from "../dataset.js";
import { TextBuffer } from "./text-buffer.js";

const encoder = new TextEncoder();
const ROWS_AT_ONCE = 4096;

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function csvCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One value of each row, and what stands before it. */
class Field {
  readonly prefix: Uint8Array;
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
    this.lastBytes = encoder.encode(quote(""));
  }
}

/** Nine digits give back a float32 exactly. Thirteen are well beyond the CPU solver's accuracy. */
function* printRows(
  buffer: TextBuffer,
  batch: Batch,
  fields: readonly Field[],
  rowEnd: string,
  missing: string,
): Iterable<Uint8Array> {
  const [end, gap] = [encoder.encode(rowEnd), encoder.encode(missing)];
  const room = fields.reduce((sum, field) => sum + field.prefix.length + 32, end.length);
  const texts = fields.map(({ spec }) => (spec.type === "text" ? (batch.columns[spec.name] as string[]) : null));
  const numbers = fields.map(({ spec }) => new Float64Array(spec.type === "text" ? 0 : ROWS_AT_ONCE));
  const digits = fields.map(({ spec }) => (spec.type === "exact" ? 0 : spec.type === "float64" ? 13 : 9));
  const print = (start: number, count: number): void => {
    for (let row = 0; row < count; row++) {
      buffer.reserve(room);
      for (let i = 0; i < fields.length; i++) {
        const field = fields[i];
        const text = texts[i];
        buffer.put(field.prefix);
        if (text) {
          if (text[start + row] !== field.lastText) {
            field.lastText = text[start + row];
            field.lastBytes = encoder.encode(field.quote(field.lastText));
          }
          buffer.reserve(field.lastBytes.length + room);
          buffer.put(field.lastBytes);
          continue;
        }
        const value = numbers[i][row];
        const precision = digits[i];
        if (!Number.isFinite(value)) buffer.put(gap);
        else if (precision === 0) buffer.putString(String(value));
        else if (value === 0 || value === 1) buffer.put(value === 0 ? NOUGHT : ONE);
        else field.decade = buffer.putNumber(value, precision, field.decade);
      }
      buffer.put(end);
    }
  };
  for (let start = 0; start < batch.rows; start += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, batch.rows - start);
    // Widened to one array type first, which keeps the loop above on the compiler's fast path.
    fields.forEach(({ spec: { name, width }, index }, i) => {
      const column = batch.columns[name];
      if (Array.isArray(column)) return;
      if (!width) numbers[i].set(column.subarray(start, start + count));
      else for (let row = 0; row < count; row++) numbers[i][row] = column[(start + row) * width + index];
    });
    print(start, count);
    yield buffer.take();
  }
}

const [NOUGHT, ONE] = [encoder.encode("0"), encoder.encode("1")];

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
