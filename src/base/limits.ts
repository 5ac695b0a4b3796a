// What no container may exceed. Each is far above real use, and is checked before the memory or the time is spent.

import { InputError } from "./errors.js";

/** Of one table, packed or unpacked: the largest real ones have a few megabytes and some 20,000 rows. */
export const MOST_TABLE_BYTES = 256 * 2 ** 20;
export const MOST_TABLE_ROWS = 2_000_000;
/** Of a file of many tables or draws that cannot be streamed. */
export const MOST_HELD_BYTES = 2000 * 2 ** 20;
export const MOST_HELD_ROWS = 50_000_000;
/** What a pipe or a packed file may put in the temporary folder. */
export const MOST_STREAMED_BYTES = 2 ** 35;
/** Files, arrays or tables in one container. */
export const MOST_MEMBERS = 2_000_000;
/** Containers within containers. gzip does not count, unless it holds gzip. */
export const MOST_NESTING = 3;
/** Beyond the size of one table, no real data packs better than this. */
const MOST_PACKING = 100;

export function tooLarge(name: string, limit: number, how = "is"): InputError {
  return new InputError(
    `${name}: it ${how} over the limit of ${Math.round(limit / 2 ** 20)} MiB. Check that it is the right file, or thin it out.`,
  );
}

export function checkPacking(name: string, unpacked: number, packed: number): void {
  if (unpacked > Math.max(MOST_TABLE_BYTES, MOST_PACKING * packed))
    throw new InputError(
      `${name}: it unpacks to over ${MOST_TABLE_BYTES / 2 ** 20} MiB and over ${MOST_PACKING} times its size, the limit. If it is the right file, unpack it first.`,
    );
}

/** Checked before a table is built, since a few bytes of a file can stand for any number of empty cells. */
export function checkCells(name: string, rows: number, columns: number, mostRows: number): void {
  const most = (mostRows > MOST_TABLE_ROWS ? MOST_HELD_BYTES : MOST_TABLE_BYTES) / Float64Array.BYTES_PER_ELEMENT;
  if (rows * columns > most)
    throw new InputError(
      `${name}: its ${rows} rows of ${columns} columns are too large a table, as the limit is ${Math.floor(most / 1e6)} million cells. Save only the rows and columns that are needed.`,
    );
}

export function checkMembers(name: string, count: number): void {
  if (count > MOST_MEMBERS)
    throw new InputError(`${name}: it has over ${MOST_MEMBERS} members, the limit. Split it into several files.`);
}

export function checkNesting(name: string, depth: number): void {
  if (depth > MOST_NESTING)
    throw new InputError(`${name}: it is packed over ${MOST_NESTING} deep, the limit. Unpack the outer file.`);
}
