// Writes an EOS as a table for isotov, LALSuite, RNS or LORENE.

import { checkChoice, InputError } from "../base/errors.js";
import { type OptionsOf, type OptionTable, settingsOfCall } from "../base/options/option.js";
import { spell } from "../base/options/spelling.js";
import { whole } from "../base/options/types.js";
import { fractionColumns, fractionsAtPressure } from "../physics/eos/composition.js";
import type { Eos } from "../physics/eos/eos.js";
import { chosenRows, widenedRows } from "../physics/eos/resample.js";
import { type EosRow, rowsOf, withinOwnSide } from "../physics/eos/rows.js";
import { COMPOSITION_OPTIONS } from "../physics/extras/composition.js";
import { BARYON_PER_FM3, C_CGS, DYN_PER_CM2, G_PER_CM3, MEV_PER_FM3, PER_M2 } from "../physics/units.js";

export const TABLE_FORMATS = ["csv", "lal", "rns", "lorene"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** RNS's arrays hold no more rows than these. */
export const RNS_ROWS = 200;

export const CONVERT_OPTIONS = {
  rows: {
    type: whole(20, 1e6),
    help: "the most rows to write, chosen to keep the stars",
    otherwise: `${RNS_ROWS} for RNS; else a table's own`,
  },
  ...COMPOSITION_OPTIONS,
} as const satisfies OptionTable;
export type ConvertOptions = OptionsOf<typeof CONVERT_OPTIONS>;

/** The text of the EOS as a table that isotov, LALSuite, RNS or LORENE reads. */
export function convertEos(eos: Eos, format: TableFormat, options: ConvertOptions = {}): string {
  checkChoice("the table format", format, TABLE_FORMATS);
  const isSmooth = format !== "csv";
  const own = isSmooth ? widenedRows(eos) : rowsOf(eos);
  const { rows: most, extra = [] } = settingsOfCall("convertEos", CONVERT_OPTIONS, options);
  if (extra.length > 0 && format !== "csv")
    throw new InputError(`a table of the format ${format} has no place for ${spell("extra", extra)}. Write it as csv.`);
  const count = most ?? (format === "rns" && own.length > RNS_ROWS ? RNS_ROWS : undefined);
  const rows = count === undefined ? own : chosenRows(eos, count, isSmooth);
  const lines = (separator: string, cells: (row: EosRow, index: number) => number[]): string =>
    rows
      .map(
        (row, index) =>
          `${cells(row, index)
            .map((value) => (Number.isNaN(value) ? "nan" : value.toExponential(15)))
            .join(separator)}\n`,
      )
      .join("");
  if (format === "lal") return lines("\t", (row) => [row.pressure / PER_M2, row.energy / PER_M2]);
  if (format === "csv") {
    const fractionsOn = (row: number): Record<string, number> =>
      extra.length > 0 ? fractionColumns(fractionsAtPressure(eos, withinOwnSide(rows, row))) : {};
    const header = ["p_mev_fm3", "eps_mev_fm3", "n_b_fm3", ...Object.keys(fractionsOn(0))];
    return `${header}\n${lines(",", (row, index) => [row.pressure / MEV_PER_FM3, row.energy / MEV_PER_FM3, row.restMass / BARYON_PER_FM3, ...Object.values(fractionsOn(index))])}`;
  }
  if (format === "lorene") {
    // LORENE skips five lines before the count, and three after it.
    const head = `#\n# A cold EOS, written by isotov\n#\n#\n#\n${rows.length}\n#\n# index, n_B (fm^-3), energy density (g/cm^3), p (dyn/cm^2)\n#\n`;
    const body = lines(" ", (row) => [
      row.restMass / BARYON_PER_FM3,
      row.energy / G_PER_CM3,
      row.pressure / DYN_PER_CM2,
    ]);
    let index = 0;
    return head + body.replace(/^(?=.)/gm, () => `${++index} `);
  }
  // RNS takes the logarithm of the enthalpy, so its tables begin with 1 cm²/s² in place of 0.
  const cells = (row: EosRow): number[] => [
    row.energy / G_PER_CM3,
    row.pressure / DYN_PER_CM2,
    1 + row.enthalpy * C_CGS ** 2,
    (row.restMass / BARYON_PER_FM3) * 1e39,
  ];
  return `${rows.length}\n${lines(" ", cells)}`;
}
