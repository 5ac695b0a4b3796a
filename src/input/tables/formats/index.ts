// The lists of table formats.

import { lineError, unlessRefused } from "../../../base/errors.js";
import type { Sheet } from "../../sheet.js";
import { composeArrays } from "./compose-arrays.js";
import { composeTable } from "./compose-table.js";
import { inferReading } from "./delimited.js";
import {
  checkAnnouncedRows,
  type RawTable,
  type ReadOptions,
  type SheetFormat,
  type TreeFormat,
  tableFrom,
  withFixedLayout,
} from "./format.js";
import { readHeader } from "./header.js";
import { lalNineColumns, lalTwoColumns } from "./lalsuite.js";
import { lorene } from "./lorene.js";
import { refuseOtherSheet } from "./other-kinds.js";
import { pizza } from "./pizza.js";
import { reprimand } from "./reprimand.js";
import { rns } from "./rns.js";

/** Tried in order. What none of them fits is read by its header, the flags and physics. */
const FORMATS: readonly SheetFormat[] = [pizza, composeTable, lalTwoColumns, lalNineColumns, rns, lorene];
export const TREE_FORMATS: readonly TreeFormat[] = [reprimand, composeArrays];

function readTable(sheet: Sheet, options: ReadOptions): RawTable {
  for (const { name, readingOf } of FORMATS) {
    const reading = readingOf(sheet, options);
    if (reading) return withFixedLayout(tableFrom(sheet, reading, name), options);
  }
  return tableFrom(sheet, inferReading(sheet, options), sheet.counts ? "arrays" : "delimited text");
}

function isMonotonic(values: Float64Array): boolean {
  const direction = values[values.length - 1] - values[0];
  for (let row = 1; row < values.length; row++) if (direction * (values[row] - values[row - 1]) < 0) return false;
  return true;
}

export function tableInSheet(sheet: Sheet, options: ReadOptions): RawTable {
  checkAnnouncedRows(sheet);
  if (sheet.lines.length < 2 || sheet.columns.length < 2) {
    throw lineError(
      sheet.name,
      sheet.lines[0] ?? 1,
      "a table needs at least two rows, each with a pressure and a density. Check that the file is whole.",
      sheet.counts,
    );
  }
  const table = unlessRefused(() => readTable(sheet, options));
  // Other kinds of file are looked for only where something is amiss, which spares the thousands of sound tables of an ensemble.
  if (!table || !isMonotonic(table.pressure) || !isMonotonic(table.density))
    refuseOtherSheet(
      sheet,
      readHeader(sheet).columns.some(({ role }) => role === "p"),
    );
  return table ?? readTable(sheet, options);
}
