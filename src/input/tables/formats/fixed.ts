// The test that a table is of a format whose columns and units are fixed.

import type { Sheet } from "../../sheet.js";
import { announcedRows, type Reading } from "./format.js";
import { readHeader } from "./header.js";
import { ColumnPair, STATED_SLACK } from "./plausibility.js";

/** For a format whose columns and units are fixed: its reading, if the header allows it and the numbers bear it out. */
export function borneOut(sheet: Sheet, reading: Reading): Reading | undefined {
  const { columns } = readHeader(sheet);
  const [pressure, density] = [columns[reading.pressure], columns[reading.density]];
  const contradicted =
    (pressure.role ?? "p") !== "p" ||
    (density.role !== undefined &&
      density.role !== "eps" &&
      !(density.role === "density" && reading.baryons !== undefined)) ||
    [pressure, density].some(
      (hint, i) =>
        hint.strangeUnit || hint.base !== undefined || (hint.unit && hint.unit.size !== reading.units[i].size),
    );
  if (contradicted) return undefined;
  const pair = ColumnPair.of(sheet, reading);
  // Only a row count, or the first law, shows that a density in g/cm³ is that of energy and not of rest mass.
  const proven =
    reading.baryons === undefined ||
    announcedRows(sheet) !== undefined ||
    pair.obeysFirstLaw(reading.units, sheet.columns[reading.baryons]);
  return proven && pair.isNuclear(reading.units, STATED_SLACK) ? reading : undefined;
}
