// The lists of table formats.

import { lineError } from "../../../base/errors.js";
import type { Sheet } from "../../sheet.js";
import { composeTable } from "./compose-table.js";
import { inferReading } from "./delimited.js";
import {
  checkAnnouncedRows,
  type RawTable,
  type ReadOptions,
  type SheetFormat,
  type TreeFormat,
  tableFrom,
} from "./format.js";
import { lalNineColumns, lalTwoColumns } from "./lalsuite.js";
import { lorene } from "./lorene.js";
import { pizza } from "./pizza.js";
import { reprimand } from "./reprimand.js";
import { rns } from "./rns.js";

/** Tried in order. What none of them fits is read by its header, the flags and physics. */
const FORMATS: readonly SheetFormat[] = [pizza, composeTable, lalTwoColumns, lalNineColumns, rns, lorene];
export const TREE_FORMATS: readonly TreeFormat[] = [reprimand];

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
  for (const { name, readingOf } of FORMATS) {
    const reading = readingOf(sheet, options);
    if (reading) return tableFrom(sheet, reading, name);
  }
  return tableFrom(sheet, inferReading(sheet, options), sheet.counts ? "arrays" : "delimited text");
}
