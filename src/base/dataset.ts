// Results as columns, in batches. Solvers and run folders make datasets; writers and figures take them.

import type { AdapterDescription } from "./adapter.js";
import type { StreamOptions } from "./common-options.js";
import { InputError, suggestion } from "./errors.js";
import { appendRuns, expandRuns, type TextRuns } from "./text-runs.js";

/** The version of the layout of .json, .npz and .h5 results. */
export const FORMAT_VERSION = 1;

export interface ColumnSpec {
  readonly name: string;
  /** `exact` is a float64 that came from the user, and that text formats print with every digit. */
  readonly type: "text" | "uint8" | "float32" | "float64" | "exact";
  /** Present where each row holds this many values, one after another. */
  readonly width?: number;
}

/** A missing number is NaN here and in binary formats, and an empty cell in CSV. */
export type Column = string[] | Numbers;
export type Numbers = Uint8Array | Float32Array | Float64Array;

export interface Batch {
  readonly rows: number;
  readonly columns: Record<string, Column>;
}

/** A batch as it passes between threads and into files: its text is in runs, so nothing in it is one object a row. */
export interface Block {
  readonly rows: number;
  readonly numbers: Record<string, Numbers>;
  readonly texts: Record<string, TextRuns>;
}

/** An EOS or a file that a result rests on. The hash is of its content, and of how that was read. */
export interface Input {
  readonly name: string;
  readonly hash: string;
  /** For a model's base: the options of tables that it was read with, where any were given. */
  readonly reading?: Readonly<Record<string, unknown>>;
}

/** What was asked for: all that decides the rows of a result. src/compute/recipe.ts sorts it by its meaning. */
export interface Request {
  readonly command: string;
  readonly inputs: readonly Input[];
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Provenance extends Request {
  readonly format_version: number;
  readonly isotov_version: string;
  readonly adapters: readonly (AdapterDescription & {
    readonly runtime?: string;
    readonly shard?: string;
    readonly isotov_version?: string;
  })[];
}

/**
 * A table of results that is read in batches, and may be too large to hold: a job that is still to be solved, a finished run
 * folder, or a result in memory. Its columns and its number of rows are known beforehand, which lets a writer lay out its file.
 */
export interface Dataset {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  batches(options?: StreamOptions): AsyncIterable<Batch>;
  /** Complete once the batches have been read, since a solver may change adapter on the way. */
  provenance(): Provenance;
  /** For a grid that is still to be solved: another of the same EOSs, with these options, to draw behind it. */
  backdrop?(options: object): Dataset;
}

/** A whole result in memory. Every number is in a Float64Array, and every flag in a Uint8Array. */
export interface Result<Columns = Record<string, Column>> {
  readonly rows: number;
  readonly columns: Columns;
  readonly provenance: Provenance;
}

export function newColumn({ type, width = 1 }: ColumnSpec, rows: number): Column {
  if (type === "text") return new Array<string>(rows).fill("");
  if (type === "uint8") return new Uint8Array(rows * width);
  return new (type === "float32" ? Float32Array : Float64Array)(rows * width).fill(Number.NaN);
}

/** The values in the array type that the spec names. */
export function castColumn<T extends Column>(spec: ColumnSpec, values: T): T | Numbers {
  if (Array.isArray(values) || values instanceof Uint8Array) return values;
  const Type = spec.type === "float32" ? Float32Array : Float64Array;
  return values instanceof Type ? values : new Type(values as ArrayLike<number>);
}

async function joinBatches(schema: readonly ColumnSpec[], rows: number, batches: AsyncIterable<Batch>): Promise<Batch> {
  const columns = Object.fromEntries(schema.map((spec) => [spec.name, newColumn(spec, rows)]));
  let start = 0;
  for await (const batch of batches) {
    for (const { name, width = 1 } of schema) {
      const target = columns[name];
      const source = batch.columns[name];
      if (Array.isArray(target)) for (let row = 0; row < batch.rows; row++) target[start + row] = source[row] as string;
      else target.set(source as ArrayLike<number>, start * width);
    }
    start += batch.rows;
  }
  return { rows, columns };
}

export async function collect<Columns = Record<string, Column>>(
  dataset: Dataset,
  options?: StreamOptions,
): Promise<Result<Columns>> {
  const schema = dataset.schema.map(
    (spec): ColumnSpec => (spec.type === "float32" ? { ...spec, type: "float64" } : spec),
  );
  const { rows, columns } = await joinBatches(schema, dataset.rows, dataset.batches(options));
  return { rows, columns: columns as Columns, provenance: dataset.provenance() };
}

/** A result in memory, as something to write or draw. */
export function asDataset(result: Result<object>): Dataset {
  const columns = result.columns as Record<string, Column>;
  const schema = Object.entries(columns).map(([name, values]): ColumnSpec => {
    const type = Array.isArray(values)
      ? "text"
      : values instanceof Uint8Array
        ? "uint8"
        : values instanceof Float32Array
          ? "float32"
          : "float64";
    return values.length > result.rows ? { name, type, width: values.length / result.rows } : { name, type };
  });
  return {
    schema,
    rows: result.rows,
    provenance: () => result.provenance,
    async *batches() {
      yield { rows: result.rows, columns };
    },
  };
}

/** A copy of these rows of a batch. */
export function blockOf(schema: readonly ColumnSpec[], { rows, columns }: Batch, start = 0, end = rows): Block {
  const block: Block = { rows: end - start, numbers: {}, texts: {} };
  for (const { name, width = 1 } of schema) {
    const values = columns[name].slice(start * width, end * width);
    if (Array.isArray(values)) block.texts[name] = appendRuns([], values);
    else block.numbers[name] = values;
  }
  return block;
}

export function batchOf(schema: readonly ColumnSpec[], { rows, numbers, texts }: Block): Batch {
  const columns = schema.map(({ name, type }) => [name, type === "text" ? expandRuns(texts[name]) : numbers[name]]);
  return { rows, columns: Object.fromEntries(columns) };
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Columns from rows: strings make text, booleans flags, and numbers floats. */
export function columnsFrom(rows: readonly object[]): Record<string, Column> {
  const column = (name: string, first: unknown): Column => {
    const values = rows.map((row) => (row as Record<string, unknown>)[name]);
    if (typeof first === "string") return values as string[];
    return typeof first === "boolean" ? Uint8Array.from(values, Number) : Float64Array.from(values, Number);
  };
  return Object.fromEntries(Object.entries(rows[0] ?? {}).map(([name, first]) => [name, column(name, first)]));
}

/** These rows of each column, in this order. */
export function chosenRowsOf({ rows, columns }: Batch, chosen: readonly number[]): Record<string, Column> {
  const pick = (values: Column): Column => {
    if (Array.isArray(values)) return chosen.map((row) => values[row]);
    const width = values.length / rows;
    const picked = new (values instanceof Uint8Array ? Uint8Array : Float64Array)(chosen.length * width);
    for (const [i, row] of chosen.entries()) picked.set(values.subarray(row * width, (row + 1) * width), i * width);
    return picked;
  };
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, pick(values)]));
}

/** One batch after another, with the columns that all of them have. */
export function joinedRows(batches: readonly Batch[]): Batch {
  const widthIn = ({ rows, columns }: Batch, name: string): number => columns[name]?.length / rows;
  const shared = Object.entries(batches[0].columns).filter(([name]) =>
    batches.every((batch) => widthIn(batch, name) === widthIn(batches[0], name)),
  );
  const entries = shared.map(([name, first]) => {
    const all = batches.flatMap(({ columns }) => Array.from<number | string>(columns[name]));
    return [
      name,
      Array.isArray(first)
        ? all
        : first instanceof Uint8Array
          ? new Uint8Array(all as number[])
          : new Float64Array(all as number[]),
    ];
  });
  return { rows: batches.reduce((sum, { rows }) => sum + rows, 0), columns: Object.fromEntries(entries) };
}

/** The names of the columns that have one number a row. */
export function numberColumnsOf({ rows, columns }: Batch): string[] {
  return Object.keys(columns).filter((name) => !Array.isArray(columns[name]) && columns[name].length === rows);
}

/** `subject` begins the message, as in "--bounds names". `alsoNear` are other words that the user may have meant. */
export function checkNumberColumn(
  subject: string,
  column: string,
  known: readonly string[],
  alsoNear: readonly string[] = [],
): void {
  if (!known.includes(column))
    throw new InputError(
      `${subject} "${column}", which is no column of numbers.${suggestion(column, [...known, ...alsoNear])} There are ${known.join(", ")}.`,
    );
}
