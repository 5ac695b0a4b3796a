// The two layouts that XLALSimNeutronStarEOSFromFileChoiceDirtyPT documents, in LALSuite's
// lalsimulation/lib/LALSimNeutronStarEOSTabular.c.

import { filledColumns, type SheetFormat } from "./format.js";
import { isIndex } from "./header.js";
import { DYN, GRAM, INVERSE_M2 } from "./units.js";

/** p and ε, in m⁻². */
export const lalTwoColumns: SheetFormat = {
  name: "a LALSuite table",
  reading: { pressure: 0, density: 1, units: [INVERSE_M2, INVERSE_M2] },
  hasShape: (sheet) => filledColumns(sheet) === 2,
};

/** Index, n_B (fm⁻³), ε (g/cm³), p (dyn/cm²), μ_B, μ_e, log-enthalpy, lepton fraction, c_s². */
export const lalNineColumns: SheetFormat = {
  name: "a nine-column LALSuite table",
  reading: { pressure: 3, density: 2, baryons: 1, units: [DYN, GRAM] },
  hasShape: (sheet) => filledColumns(sheet) === 9 && isIndex(sheet.columns[0]),
};
