// The two layouts that XLALSimNeutronStarEOSFromFileChoiceDirtyPT documents, in LALSuite's
// lalsimulation/lib/LALSimNeutronStarEOSTabular.c.

import { borneOut } from "./fixed.js";
import { filledColumns, type SheetFormat } from "./format.js";
import { isIndex } from "./header.js";
import { DYN, GRAM, INVERSE_M2 } from "./units.js";

/** p and ε, in m⁻². */
export const lalTwoColumns: SheetFormat = {
  name: "a LALSuite table",
  // Two bare columns say so little that the user's word is better.
  readingOf: (sheet, { columns, units }) =>
    filledColumns(sheet) === 2 && !columns && !units
      ? borneOut(sheet, { pressure: 0, density: 1, units: [INVERSE_M2, INVERSE_M2] })
      : undefined,
};

const LEPTONS_EIGHTH = [...new Array<undefined>(7), "lepton"] as const;

/** Index, n_B (fm⁻³), ε (g/cm³), p (dyn/cm²), μ_B, μ_e, log-enthalpy, lepton fraction, c_s². */
export const lalNineColumns: SheetFormat = {
  name: "a nine-column LALSuite table",
  readingOf: (sheet) =>
    filledColumns(sheet) === 9 && isIndex(sheet.columns[0])
      ? borneOut(sheet, { pressure: 3, density: 2, baryons: 1, units: [DYN, GRAM], species: LEPTONS_EIGHTH })
      : undefined,
};
