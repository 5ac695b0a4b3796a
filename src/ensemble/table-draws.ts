// Draws that are tables. Each is read, hashed and repaired on the thread that solves it.

import { type Excerpt, readExcerpt } from "../containers/text/long-sheet.js";
import type { Request } from "../dataset.js";
import { type Arrays, eosOfArrays, hashOfArrays, splitArrays, type TableArrays } from "../eos/arrays.js";
import type { Eos } from "../eos/eos.js";
import { type RawTable, type Reading, tableFrom } from "../eos/formats/format.js";
import type { CheckedOptions } from "../eos/load.js";
import { eosIn, hashOf, readBundle } from "../eos/read-table.js";
import { tableEos } from "../eos/table.js";
import { InputError } from "../errors.js";
import { NO_DEVICE } from "../gpu/recovering-device.js";
import { runTasks, workersFor } from "../jobs/pool.js";
import type { Task } from "../jobs/task.js";
import { join } from "../platform/files.js";
import { listFolder } from "../platform/sources.js";
import { type Drawn, type Draws, TABLES_PER_BATCH, UNREADABLE } from "./draws.js";

/** Hashing alone is quick, so this many batches of it repay a worker. */
const HASHED_BATCHES_PER_WORKER = 16;

/** Where one table is: in a file of its own, in some rows of a long one, or here. */
export type Place = { readonly name: string } & (
  | { readonly path: string }
  | { readonly hash: string; readonly excerpt: Excerpt; readonly reading: Reading }
  | { readonly hash: string; readonly table: RawTable }
  | { readonly hash: string; readonly arrays: Arrays }
  | { readonly error: string }
);

export type Remarks = Pick<Eos, "name" | "notes" | "warnings">;

export interface Listeners {
  /** Hears of each table as it is read, or of why it could not be. That table's row has the status `unreadable`. */
  readonly onTable?: (table: Eos | InputError) => void;
  /** The same, but for what was said of the table alone, which costs less. */
  readonly onRemarks?: (table: Remarks | InputError) => void;
}

interface Slice {
  readonly start: number;
  readonly ids: string[];
  readonly places: readonly Place[];
}

interface Heard {
  readonly start: number;
  /** Of the tables that have files of their own. */
  readonly hashes: string[];
  /** An error's message, where there is no table. */
  readonly tables: (Remarks | string)[];
}

export function orMessage<T>(make: () => T): T | string {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function hashAt(path: string, options: CheckedOptions): string {
  const bundle = orMessage(() => readBundle(path));
  return hashOf(typeof bundle === "string" ? new Map() : bundle, options);
}

function eosAt(place: Place, options: CheckedOptions, hashes: string[]): Eos {
  if ("error" in place) throw new InputError(place.error);
  if ("path" in place) {
    const bundle = orMessage(() => readBundle(place.path));
    const hash = hashOf(typeof bundle === "string" ? new Map() : bundle, options);
    hashes.push(hash);
    if (typeof bundle === "string") throw new InputError(bundle);
    return eosIn(place.name, bundle, options, hash);
  }
  if ("arrays" in place) return eosOfArrays(place.name, place.hash, place.arrays, options);
  const table = "table" in place ? place.table : tableFrom(readExcerpt(place.excerpt), place.reading, "one long table");
  return tableEos(place.name, place.hash, table, options);
}

export function tableMaker({ options, whole }: { options: CheckedOptions; whole: boolean }): (slice: Slice) => Drawn {
  return ({ start, ids, places }) => {
    const hashes: string[] = [];
    const made = places.map((place) => orMessage(() => eosAt(place, options, hashes)));
    const tables = made.map((eos) =>
      whole || typeof eos === "string" ? eos : { name: eos.name, notes: eos.notes, warnings: eos.warnings },
    );
    const heard: Heard = { start, hashes, tables };
    return { matter: made.map((eos) => (typeof eos === "string" ? UNREADABLE : eos)), columns: { eos: ids }, heard };
  };
}

export function tableDraws(
  request: Request,
  ids: readonly string[],
  placeOf: (index: number) => Place,
  options: CheckedOptions,
  { onTable, onRemarks }: Listeners,
): Draws {
  return {
    count: ids.length,
    schema: [{ name: "eos", type: "text" }],
    request,
    batchRows: TABLES_PER_BATCH,
    rowsPerCheck: 1,
    maker: { kind: "tables", plan: { options, whole: onTable !== undefined } },
    slice: (start, end): Slice => ({
      start,
      ids: ids.slice(start, end),
      places: Array.from({ length: end - start }, (_, i) => placeOf(start + i)),
    }),
    hear(heard) {
      for (const told of (heard as Heard).tables) {
        const table = typeof told === "string" ? new InputError(told) : told;
        onTable?.(table as Eos | InputError);
        onRemarks?.(table);
      }
    },
  };
}

export function arrayDraws(given: TableArrays, options: CheckedOptions, listeners: Listeners): Draws {
  const { tables, names } = splitArrays(given);
  const hash = hashOfArrays(tables, options);
  const placeOf = (index: number): Place => {
    // A view would take its whole array to the other thread.
    const { p, eps, n, units } = tables[index];
    return { name: `table ${names[index]}`, hash, arrays: { p: p.slice(), eps: eps.slice(), n: n?.slice(), units } };
  };
  return tableDraws(
    { command: "ensemble", inputs: [{ name: "the arrays", hash }], options: {} },
    names,
    placeOf,
    options,
    listeners,
  );
}

export function openTableHashes(options: CheckedOptions): Task<readonly string[], string[]> {
  return (paths) => paths.map((path) => hashAt(path, options));
}

export function folderDraws(folder: string, options: CheckedOptions, listeners: Listeners): Draws {
  const names = listFolder(folder).filter((name) => !/^\.|^(readme|licen[cs]e)/i.test(name));
  if (names.length === 0) throw new InputError(`${folder}: the folder holds no tables.`);
  if (names.includes("eos.thermo"))
    throw new InputError(`${folder} is one CompOSE table. Use "isotov summary" for it.`);
  // Numbers within names count as numbers, so that draw 10 follows draw 9.
  names.sort(new Intl.Collator("en", { numeric: true }).compare);
  const pathOf = (index: number): string => join(folder, names[index]);
  // A hash comes with the table's row, unless it is asked for before.
  const hashes = new Array<string | undefined>(names.length);
  const inputs = names.map((name, index) => ({
    name,
    get hash(): string {
      hashes[index] ??= hashAt(pathOf(index), options);
      return hashes[index];
    },
  }));
  const placeOf = (index: number): Place => ({ name: pathOf(index), path: pathOf(index) });
  const draws = tableDraws({ command: "ensemble", inputs, options: {} }, names, placeOf, options, listeners);
  return {
    ...draws,
    hear(heard) {
      const { start, hashes: found } = heard as Heard;
      found.forEach((hash, i) => {
        hashes[start + i] ??= hash;
        if (hashes[start + i] !== hash)
          throw new InputError(`${pathOf(start + i)}: it changed during the run. Start the run again.`);
      });
      draws.hear?.(heard);
    },
    async identify(threads) {
      const batches: string[][] = [];
      for (let start = 0; start < names.length; start += TABLES_PER_BATCH)
        batches.push(names.slice(start, start + TABLES_PER_BATCH).map((name) => join(folder, name)));
      const workers = workersFor(batches.length, HASHED_BATCHES_PER_WORKER, threads);
      let index = 0;
      for await (const found of runTasks({ name: "tableHashes", plan: options, device: NO_DEVICE }, batches, {
        workers,
      }))
        for (const hash of found) hashes[index++] = hash;
    },
  };
}
