// LORENE's tables.

import { borneOut } from "./fixed.js";
import { filledColumns, type SheetFormat } from "./format.js";
import { DYN, GRAM } from "./units.js";

/**
 * Comments around a row count, then index, n_B (fm⁻³), ε (g/cm³) and p (dyn/cm²), as LORENE's Eos_tabul::read_table
 * takes them (C++/Source/Eos/eos_tabul.C). Its "rho" is the energy density. The index need not be in order.
 */
export const lorene: SheetFormat = {
  name: "a LORENE table",
  readingOf: (sheet) =>
    filledColumns(sheet) === 4 && sheet.columns[0].every(Number.isInteger)
      ? borneOut(sheet, { pressure: 3, density: 2, baryons: 1, units: [DYN, GRAM] })
      : undefined,
};
