// The EOSs of an ensemble. They are made a batch at a time, on the thread that solves them, so that memory does not
// grow with their number: each kind of draws has a plan, sent to a thread once, and a slice for each batch.

import type { Column, ColumnSpec, Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { checkUnchanged } from "../../base/platform/sources.js";
import type { Source } from "../../base/source.js";
import type { Eos, StellarMatter } from "../../physics/eos/eos.js";
import type { ModelShader } from "../../physics/eos/models/model.js";

/** The status of a table that could not be read. */
export const UNREADABLE = "unreadable";
/** Each table is larger than a model's draw, and so is the texture of a batch. */
export const TABLES_PER_BATCH = 256;
/** For each kind of warning, this many tables are named, and the effect on their stars is measured. */
export const NAMED_TABLES = 3;

/** What was understood of one table, and what is odd in it. */
export type Remarks = Pick<Eos, "name" | "notes" | "warnings" | "warningKinds">;

/** What the main thread is told of one batch of tables. */
export interface TableDiagnostics {
  readonly start: number;
  /** Of the tables that have files of their own. */
  readonly hashes: string[];
  /** An error's message, where there is no table. */
  readonly tables: (Remarks | string)[];
}

/** The draws of a model that has a shader, as parameters. */
export interface ModelDraws {
  readonly shader: ModelShader;
  readonly base: StellarMatter;
  readonly parameterCount: number;
  /** In the model's order. They hold until the next call. */
  valuesOf(row: number): Float64Array;
}

/** One batch of EOSs, with the columns that tell them apart. */
export interface DrawBatch {
  /** An EOS that cannot be made is the status of its row. A model's is built only when it is asked for. */
  matterOf(row: number): StellarMatter | string;
  readonly model?: ModelDraws;
  readonly columns: Record<string, Column>;
  readonly diagnostics?: TableDiagnostics;
}

/** Some rows of a result: their places in it, their columns, and the matter that the model in hand makes of each. */
export interface StoredRows extends Pick<DrawBatch, "columns" | "matterOf"> {
  readonly rows: readonly number[];
}

/** Plain data, from which any thread can make the draws. */
export interface DrawMaker {
  readonly kind: "listed" | "model" | "tables" | "withColumns";
  readonly plan?: unknown;
}

/**
 * The EOSs of an ensemble, as a recipe: none of them exists until its batch is solved. The main thread cuts a slice for each
 * batch, such as some rows of parameters, and the thread that solves the batch makes the EOSs from it. Get one from `loadDraws`.
 */
export interface Draws {
  readonly count: number;
  /** The columns that say which EOS a row is of. */
  readonly schema: readonly ColumnSpec[];
  readonly request: Request;
  /** The most draws in one batch. */
  readonly batchRows: number;
  /** A small job checks one row in this many, since one check on the CPU costs as much as hundreds of draws on the GPU. */
  readonly rowsPerCheck: number;
  /** The rows to check, where the caller chooses them itself. */
  readonly checked?: readonly number[];
  readonly maker: DrawMaker;
  /** For draws that are an earlier result's: some of its rows, and the column that its `log_likelihood` has become. */
  readonly earlier?: { readonly stored: StoredRows; readonly likelihoodColumn?: string };
  /** The maker's input for these rows, or a promise of it. */
  slice(start: number, end: number): unknown;
  /** Called for each batch, in order. */
  report?(diagnostics: TableDiagnostics): void;
  /** As `Job.identify`. */
  identify?(threads: number): Promise<void>;
}

/** For draws that read `file` as they go: no batch is given out if that has changed since it was opened. */
export function whileUnchanged(file: Source, draws: Draws): Draws {
  return {
    ...draws,
    report(diagnostics) {
      checkUnchanged(file);
      draws.report?.(diagnostics);
    },
  };
}

/** The same draws with further columns, such as the parameters from which a user's function made them. */
export function withColumns(draws: Draws, columns: Readonly<Record<string, Float64Array>>): Draws {
  return {
    ...draws,
    schema: [...draws.schema, ...Object.keys(columns).map((name): ColumnSpec => ({ name, type: "exact" }))],
    maker: { kind: "withColumns", plan: draws.maker },
    slice: async (start, end) => ({
      inner: await draws.slice(start, end),
      columns: Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values.slice(start, end)])),
    }),
  };
}

export interface ListedSlice extends Pick<DrawBatch, "columns"> {
  readonly matter: readonly (StellarMatter | string)[];
}

/** One row for each of these. An entry that is no EOS keeps its row, with the reason as its status. */
export function eosDraws(list: readonly (Eos | { name: string; status: string })[]): Draws {
  if (list.length === 0) throw new InputError("no EOS was given.");
  const inputs = list.map((eos) => ({ name: eos.name, hash: "hash" in eos ? eos.hash : "" }));
  return {
    count: list.length,
    schema: [{ name: "eos", type: "text" }],
    request: { command: "summary", inputs, options: {} },
    batchRows: TABLES_PER_BATCH,
    rowsPerCheck: 1,
    maker: { kind: "listed" },
    slice: (start, end): ListedSlice => ({
      matter: list.slice(start, end).map((eos) => ("status" in eos ? eos.status : eos)),
      columns: { eos: list.slice(start, end).map(({ name }) => name) },
    }),
  };
}
