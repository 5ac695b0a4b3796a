// The tables of RNS.

import { borneOut } from "./fixed.js";
import { announcedRows, filledColumns, type SheetFormat } from "./format.js";
import { DYN, GRAM } from "./units.js";

/**
 * A row count, then ε (g/cm³), p (dyn/cm²), the log-enthalpy times c² and n_B (cm⁻³), as RNS's own converter writes
 * them (HnG.c in rns-alberta/eos).
 */
export const rns: SheetFormat = {
  name: "an RNS table",
  readingOf: (sheet) =>
    filledColumns(sheet) === 4 && announcedRows(sheet) !== undefined
      ? borneOut(sheet, { pressure: 1, density: 0, baryons: 3, units: [DYN, GRAM] })
      : undefined,
};
