// Many EOSs in one table, told apart by an id column, as non-parametric posteriors are published.

import { InputError } from "../../base/errors.js";
import { MOST_HELD_ROWS } from "../../base/limits.js";
import { spell } from "../../base/options/spelling.js";
import { sha256 } from "../../base/platform/hash.js";
import type { Source } from "../../base/source.js";
import { columnNamed, headerOf } from "../names.js";
import { rowsOf, type Sheet } from "../sheet.js";
import { inferReading } from "../tables/formats/delimited.js";
import { type Reading, type ReadOptions, tableFrom } from "../tables/formats/format.js";
import type { CheckedOptions } from "../tables/table.js";
import { excerptOf, headOf, indexSheet, readExcerpt } from "../text/long-sheet.js";
import { readSheet } from "../text/sheet.js";
import { type Draws, whileUnchanged } from "./draws.js";
import type { Listeners } from "./options.js";
import { orMessage, type TableLocation, tableDraws } from "./table-draws.js";
import { type Reader, wholeText } from "./text-source.js";

const ID_NAMES = ["id", "eos", "eos_id", "draw", "draw_id", "sample", "sample_id", "model", "name", "label"];
/** One reading serves the whole file. It is taken from the first of this many EOSs that allows only one. */
const TRIALS = 20;

export function hasIdColumn(sheet: Sheet): boolean {
  const names = headerOf(sheet, ID_NAMES)?.names ?? [];
  return ID_NAMES.some((name) => columnNamed(names, name) >= 0);
}

function idColumnOf(sheet: Sheet, idColumn: string | undefined): number {
  const wanted = idColumn ? [idColumn] : ID_NAMES;
  const names = headerOf(sheet, wanted)?.names ?? [];
  const found = [...new Set(wanted.map((name) => columnNamed(names, name)))].filter((column) => column >= 0);
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1 ? "several columns could tell the EOSs apart" : `no column is named ${wanted.join(" or ")}`;
  throw new InputError(
    `${sheet.name}: ${problem}${names.length > 0 ? `; it has ${names.join(", ")}` : ""}. Name the right one with ${spell("idColumn")}, or give a single table to "isotov summary".`,
  );
}

function sharedReading(count: number, sheetOf: (index: number) => Sheet, options: ReadOptions): Reading {
  let firstError: unknown;
  for (let trial = 0; trial < Math.min(TRIALS, count); trial++) {
    try {
      return inferReading(sheetOf(trial), options);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
}

function drawsOf(
  file: { name: string; hash: string; idColumn?: string },
  ids: readonly string[],
  placeOf: (name: string, index: number) => TableLocation,
  options: CheckedOptions,
  listeners: Listeners,
): Draws {
  const { name, hash, idColumn } = file;
  const request = { command: "ensemble", inputs: [{ name, hash: sha256(hash, options.key) }], options: { idColumn } };
  return tableDraws(request, ids, (index) => placeOf(`${name}, EOS ${ids[index]}`, index), options, listeners);
}

export function heldTableDraws(
  sheet: Sheet,
  hash: string,
  idColumn: string | undefined,
  options: CheckedOptions,
  listeners: Listeners,
): Draws {
  const groups = new Map<string, number[]>();
  sheet.text(idColumnOf(sheet, idColumn)).forEach((id, row) => {
    if (!groups.get(id)?.push(row)) groups.set(id, [row]);
  });
  const members = [...groups.values()];
  const reading = sharedReading(members.length, (index) => rowsOf(sheet, members[index]), options);
  const placeOf = (name: string, index: number): TableLocation => {
    const table = orMessage(() => tableFrom(rowsOf(sheet, members[index]), reading, "one long table"));
    return typeof table === "string" ? { name, error: table } : { name, hash, table };
  };
  return drawsOf({ name: sheet.name, hash, idColumn }, [...groups.keys()], placeOf, options, listeners);
}

export async function longTableDraws(
  source: Source,
  idColumn: string | undefined,
  options: CheckedOptions,
  reader: Reader & Listeners,
): Promise<Draws> {
  const head = headOf(source, (file) => readSheet(file, MOST_HELD_ROWS));
  const long = head && (await indexSheet(source, head, reader.threads, idColumnOf(head, idColumn)));
  const ids = long?.rowRanges.map(({ id }) => id) ?? [];
  // Where the rows of an EOS lie apart, the file has to be held.
  if (long && new Set(ids).size === ids.length) {
    const { hash } = long;
    const reading = sharedReading(ids.length, (index) => readExcerpt(excerptOf(long, index, index + 1)), options);
    const placeOf = (name: string, index: number): TableLocation => ({
      name,
      hash,
      excerpt: excerptOf(long, index, index + 1),
      reading,
    });
    return whileUnchanged(source, drawsOf({ name: source.name, hash, idColumn }, ids, placeOf, options, reader));
  }
  const { file, hash } = wholeText(source, reader);
  return heldTableDraws(readSheet(file, MOST_HELD_ROWS), hash, idColumn, options, reader);
}
