// Many EOSs in one text table, told apart by an id column, as non-parametric posteriors are published.

import type { TextFile } from "../../containers/text/decode.js";
import { readSheet, type Sheet } from "../../containers/text/sheet.js";
import { columnNamed, headerOf, MOST_ENSEMBLE_ROWS } from "../../ensemble/parameter-file.js";
import { InputError } from "../../errors.js";
import { inferReading } from "./delimited.js";
import { type RawTable, type Reading, type ReadOptions, tableFrom } from "./format.js";

const ID_NAMES = ["id", "eos", "eos_id", "draw", "draw_id", "sample", "sample_id", "model", "name", "label"];
/** One reading serves the whole file. It is taken from the first of this many EOSs that allows only one. */
const TRIALS = 20;

export interface LongTable {
  /** In order of first appearance. */
  readonly ids: readonly string[];
  table(index: number): RawTable;
}

export function readLongTable(file: TextFile, idColumn: string | undefined, options: ReadOptions): LongTable {
  const sheet = readSheet(file, MOST_ENSEMBLE_ROWS);
  const wanted = idColumn ? [idColumn] : ID_NAMES;
  const names = headerOf(sheet, wanted)?.names ?? [];
  const found = [...new Set(wanted.map((name) => columnNamed(names, name)))].filter((column) => column >= 0);
  if (found.length !== 1) {
    const problem =
      found.length > 1 ? "several columns could tell the EOSs apart" : `no column is named ${wanted.join(" or ")}`;
    throw new InputError(
      `${file.name}: ${problem}${names.length > 0 ? `; it has ${names.join(", ")}` : ""}. Name the right one with --id-column.`,
    );
  }
  const groups = new Map<string, number[]>();
  sheet.text(found[0]).forEach((id, row) => {
    if (!groups.get(id)?.push(row)) groups.set(id, [row]);
  });
  const members = [...groups.values()];
  const texts = new Map<number, string[]>();
  const part = (rows: readonly number[]): Sheet => ({
    ...sheet,
    lines: Uint32Array.from(rows, (row) => sheet.lines[row]),
    columns: sheet.columns.map((column) => new Float64Array(rows.map((row) => column[row]))),
    text(column) {
      const cells = texts.get(column) ?? sheet.text(column);
      texts.set(column, cells);
      return rows.map((row) => cells[row]);
    },
  });

  let reading: Reading | undefined;
  let firstError: unknown;
  for (let trial = 0; !reading && trial < Math.min(TRIALS, members.length); trial++) {
    try {
      reading = inferReading(part(members[trial]), options);
    } catch (error) {
      firstError ??= error;
    }
  }
  if (!reading) throw firstError;
  const chosen = reading;
  return { ids: [...groups.keys()], table: (index) => tableFrom(part(members[index]), chosen, "one long table") };
}
