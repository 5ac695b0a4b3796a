// The EOSs of an ensemble. They are made a batch at a time, on the thread that solves them, so that memory does not
// grow with their number: each kind of draws has a plan, sent to a thread once, and a slice for each batch.

import type { Column, ColumnSpec, Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { checkUnchanged } from "../../base/platform/sources.js";
import type { Source } from "../../base/source.js";
import type { Eos, StellarMatter } from "../../physics/eos/eos.js";

/** The status of a table that could not be read. */
export const UNREADABLE = "unreadable";
/** Each table is larger than a model's draw, and so is the texture of a batch. */
export const TABLES_PER_BATCH = 256;
/** Of the tables that share a kind of warning, so many are named, and have its effect measured. */
export const NAMED_TABLES = 3;

export interface Drawn {
  /** An EOS that cannot be made is the status of its row. */
  readonly matter: readonly (StellarMatter | string)[];
  readonly columns: Record<string, Column>;
  /** For `Draws.hear`. */
  readonly heard?: unknown;
}

const MAKERS = {
  listed: async () => () => (slice: Drawn) => slice,
  model: async () => (await import("./model-draws.js")).modelMaker,
  tables: async () => (await import("./table-draws.js")).tableMaker,
};

/** Plain data, from which any thread can make the draws. */
export interface Maker {
  readonly kind: keyof typeof MAKERS;
  readonly plan?: unknown;
}

export async function openMaker({ kind, plan }: Maker): Promise<(slice: unknown) => Drawn | Promise<Drawn>> {
  return ((await MAKERS[kind]()) as (plan: unknown) => (slice: unknown) => Drawn | Promise<Drawn>)(plan);
}

export interface Draws {
  readonly count: number;
  /** The columns that say which EOS a row is of. */
  readonly schema: readonly ColumnSpec[];
  readonly request: Request;
  /** The most in one batch. */
  readonly batchRows: number;
  /** A small job checks one row in so many. One check costs what hundreds of a model's draws do. */
  readonly rowsPerCheck: number;
  /** The rows to check, in place of those. */
  readonly checked?: readonly number[];
  readonly maker: Maker;
  /** It may be a promise. */
  slice(start: number, end: number): unknown;
  /** Hears, in order, what the maker had to tell of each batch. */
  hear?(heard: unknown): void;
  /** As `Job.identify`. */
  identify?(threads: number): Promise<void>;
}

/** For draws that read `file` as they go: no batch is given out if that has changed since it was opened. */
export function whileUnchanged(file: Source, draws: Draws): Draws {
  return {
    ...draws,
    hear(heard) {
      checkUnchanged(file);
      draws.hear?.(heard);
    },
  };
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
    slice: (start, end): Drawn => ({
      matter: list.slice(start, end).map((eos) => ("status" in eos ? eos.status : eos)),
      columns: { eos: list.slice(start, end).map(({ name }) => name) },
    }),
  };
}
