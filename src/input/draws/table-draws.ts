// Draws that are tables. Each is read, hashed and repaired on the thread that solves it.

import type { Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { Eos } from "../../physics/eos/eos.js";
import { type Arrays, eosOfArrays } from "../tables/arrays.js";
import { type RawTable, type Reading, tableFrom } from "../tables/formats/format.js";
import { hashOf, readBundle, readPart, readRawTable, type TablePart } from "../tables/read-table.js";
import { type CheckedOptions, tableEos } from "../tables/table.js";
import { type Excerpt, readExcerpt } from "../text/long-sheet.js";
import { type DrawBatch, type Draws, NAMED_TABLES, TABLES_PER_BATCH, UNREADABLE } from "./draws.js";
import type { Listeners } from "./options.js";

/** Where one table is: in a file of its own, in a container, in some rows of a long one, or here. */
export type TableLocation = { readonly name: string } & (
  | { readonly path: string }
  | { readonly hash: string; readonly part: TablePart }
  | { readonly hash: string; readonly excerpt: Excerpt; readonly reading: Reading }
  | { readonly hash: string; readonly table: RawTable }
  | { readonly hash: string; readonly arrays: Arrays }
  | { readonly error: string }
);

export interface Slice {
  readonly start: number;
  readonly ids: string[];
  readonly places: readonly TableLocation[];
}

function messageOfRefusal(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

export function orMessage<T>(make: () => T): T | string {
  try {
    return make();
  } catch (error) {
    return messageOfRefusal(error);
  }
}

async function eosAt(place: TableLocation, options: CheckedOptions, hashes: string[]): Promise<Eos> {
  if ("error" in place) throw new InputError(place.error);
  if ("path" in place) {
    const bundle = orMessage(() => readBundle(place.path));
    const hash = hashOf(typeof bundle === "string" ? new Map() : bundle, options);
    hashes.push(hash);
    if (typeof bundle === "string") throw new InputError(bundle);
    return tableEos(place.name, hash, await readRawTable(place.name, bundle, options), options);
  }
  if ("part" in place)
    return tableEos(place.name, place.hash, await readPart(place.name, place.part, options), options);
  if ("arrays" in place) return eosOfArrays(place.name, place.hash, place.arrays, options);
  const table = "table" in place ? place.table : tableFrom(readExcerpt(place.excerpt), place.reading, "one long table");
  return tableEos(place.name, place.hash, table, options);
}

export function tableMaker({
  options,
  whole,
}: {
  options: CheckedOptions;
  whole: boolean;
}): (slice: Slice) => Promise<DrawBatch> {
  return async ({ start, ids, places }) => {
    const hashes: string[] = [];
    const measured: string[] = [];
    const isMeasured = (kind: string): boolean =>
      measured.filter((one) => one === kind).length < NAMED_TABLES && measured.push(kind) > 0;
    const made: (Eos | string)[] = [];
    for (const place of places)
      made.push(await eosAt(place, { ...options, isMeasured }, hashes).catch(messageOfRefusal));
    const tables = made.map((eos) =>
      whole || typeof eos === "string"
        ? eos
        : { name: eos.name, notes: eos.notes, warnings: eos.warnings, warningKinds: eos.warningKinds },
    );
    const diagnostics = { start, hashes, tables };
    return {
      matterOf: (row) => (typeof made[row] === "string" ? UNREADABLE : made[row]),
      columns: { eos: ids },
      diagnostics,
    };
  };
}

export function drawsOfSlices(
  request: Request,
  count: number,
  slice: (start: number, end: number) => Slice | Promise<Slice>,
  options: CheckedOptions,
  { onTable, onRemarks }: Listeners,
): Draws {
  return {
    count,
    schema: [{ name: "eos", type: "text" }],
    request,
    batchRows: TABLES_PER_BATCH,
    rowsPerCheck: 1,
    maker: { kind: "tables", plan: { options, whole: onTable !== undefined } },
    slice,
    report({ tables }) {
      for (const reported of tables) {
        const table = typeof reported === "string" ? new InputError(reported) : reported;
        onTable?.(table as Eos | InputError);
        onRemarks?.(table);
      }
    },
  };
}

export function tableDraws(
  request: Request,
  ids: readonly string[],
  placeOf: (index: number) => TableLocation,
  options: CheckedOptions,
  listeners: Listeners,
): Draws {
  const slice = (start: number, end: number): Slice => ({
    start,
    ids: ids.slice(start, end),
    places: Array.from({ length: end - start }, (_, i) => placeOf(start + i)),
  });
  return drawsOfSlices(request, ids.length, slice, options, listeners);
}
