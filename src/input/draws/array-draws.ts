// Tables in arrays: this process's, or another's, which lends them a batch at a time.

import type { Request } from "../../base/dataset.js";
import { runningSha256 } from "../../base/platform/hash.js";
import { type Arrays, hashedPartsOf, hashOfArrays, splitArrays, type TableArrays } from "../tables/arrays.js";
import type { CheckedOptions } from "../tables/table.js";
import { type Draws, TABLES_PER_BATCH } from "./draws.js";
import type { Listeners } from "./options.js";
import { drawsOfSlices, type Slice, type TableLocation, tableDraws } from "./table-draws.js";

export interface LentTables {
  readonly count: number;
  /** The tables from `start` up to `end`, with their names. One such call is made at a time. */
  borrow(start: number, end: number): Promise<TableArrays>;
}

const NAME = "the arrays";

function requestOf(input: { name: string; hash: string }): Request {
  return { command: "ensemble", inputs: [input], options: {} };
}

function placeOf(name: string, hash: string, arrays: Arrays): TableLocation {
  return { name: `table ${name}`, hash, arrays };
}

export function arrayDraws(given: TableArrays, options: CheckedOptions, listeners: Listeners): Draws {
  const { tables, names } = splitArrays(given);
  const hash = hashOfArrays(tables, options);
  const copyOf = (index: number): TableLocation => {
    // A view would take its whole array to the other thread.
    const { p, eps, n, units } = tables[index];
    return placeOf(names[index], hash, { p: p.slice(), eps: eps.slice(), n: n?.slice(), units });
  };
  return tableDraws(requestOf({ name: NAME, hash }), names, copyOf, options, listeners);
}

/** The hash is that of `arrayDraws`, and is known once every table has been seen. */
export function lentDraws({ count, borrow }: LentTables, options: CheckedOptions, listeners: Listeners): Draws {
  const input = { name: NAME, hash: "" };
  const hash = runningSha256();
  let hashed = 0;
  const slice = async (start: number, end: number): Promise<Slice> => {
    const { tables, names } = splitArrays(await borrow(start, end));
    if (start === hashed) {
      for (const part of tables.flatMap(hashedPartsOf)) hash.add(part);
      hashed = end;
      if (hashed === count) {
        hash.add(options.key);
        input.hash = hash.end();
      }
    }
    return { start, ids: [...names], places: tables.map((arrays, i) => placeOf(names[i], "", arrays)) };
  };
  return {
    ...drawsOfSlices(requestOf(input), count, slice, options, listeners),
    async identify() {
      while (hashed < count) await slice(hashed, Math.min(count, hashed + TABLES_PER_BATCH));
    },
  };
}
