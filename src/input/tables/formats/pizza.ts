// The tables of Pizza and WhiskyTHC.

import { filledColumns, type SheetFormat } from "./format.js";
import { KILOGRAM, PASCAL } from "./units.js";

/**
 * Lines of `key = value`, then ρ (kg/m³), the specific internal energy and p (Pa), among others: the cold tables of
 * Kastaun's Pizza code and of WhiskyTHC, as PyCompOSE writes them (compose/eos.py).
 */
export const pizza: SheetFormat = {
  name: "a Pizza table",
  readingOf: (sheet) =>
    sheet.preamble.some(({ text }) => /^\W*(type\W*=\W*tabulated|isentropic\W*=)/.test(text)) &&
    filledColumns(sheet) >= 3
      ? { pressure: 2, density: 0, units: [PASCAL, KILOGRAM], energy: { column: 1, form: "specific" } }
      : undefined,
};
