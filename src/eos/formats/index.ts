import type { Sheet } from "../../containers/sheet.js";
import { TextFile } from "../../containers/text/decode.js";
import { readSheet } from "../../containers/text/sheet.js";
import type { Bundle } from "../../containers/unpack.js";
import { lineError } from "../../errors.js";
import { readCompose } from "./compose.js";
import { inferReading } from "./delimited.js";
import {
  announcedRows,
  checkAnnouncedRows,
  MOST_TABLE_ROWS,
  type RawTable,
  type ReadOptions,
  type SheetFormat,
  tableFrom,
} from "./format.js";
import { readHeader } from "./header.js";
import { lalNineColumns, lalTwoColumns } from "./lalsuite.js";
import { lorene } from "./lorene.js";
import { ColumnPair, STATED_SLACK } from "./plausibility.js";
import { rns } from "./rns.js";

/** Tried in order. What none of them fits is delimited text. */
const FORMATS: readonly SheetFormat[] = [lalTwoColumns, lalNineColumns, rns, lorene];

function fits(sheet: Sheet, { hasShape, reading }: SheetFormat): boolean {
  if (!hasShape(sheet)) return false;
  const { columns } = readHeader(sheet);
  const [pressure, density] = [columns[reading.pressure], columns[reading.density]];
  const contradicted =
    (pressure.role ?? "p") !== "p" ||
    (density.role !== undefined &&
      density.role !== "eps" &&
      !(density.role === "density" && reading.baryons !== undefined)) ||
    [pressure, density].some((hint, i) => hint.strangeUnit || (hint.unit && hint.unit.size !== reading.units[i].size));
  if (contradicted) return false;
  const pair = ColumnPair.of(sheet, reading);
  // Only a row count, or the first law, shows that a density in g/cm³ is that of energy and not of rest mass.
  const proven =
    reading.baryons === undefined ||
    announcedRows(sheet) !== undefined ||
    pair.obeysFirstLaw(reading.units, reading.baryons);
  return proven && pair.isNuclear(reading.units, STATED_SLACK);
}

export function readRawTable(name: string, bundle: Bundle, options: ReadOptions): RawTable {
  const bytes = bundle.get("");
  if (!bytes) return readCompose(name, bundle);
  const sheet = readSheet(new TextFile(name, bytes), MOST_TABLE_ROWS);
  checkAnnouncedRows(sheet);
  if (sheet.lines.length < 2 || sheet.columns.length < 2) {
    throw lineError(
      name,
      sheet.lines[0] ?? 1,
      "a table needs at least two rows, each with a pressure and a density. Check that the file is whole.",
    );
  }
  const format = FORMATS.find((candidate) => fits(sheet, candidate));
  // Of these formats only the two bare columns say so little that the user's word is better.
  if (format && !(format === lalTwoColumns && (options.columns || options.units)))
    return tableFrom(sheet, format.reading, format.name);
  return tableFrom(sheet, inferReading(sheet, options), "delimited text");
}
