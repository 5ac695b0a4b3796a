// The eos.table that CompOSE's program writes: T (MeV), n_B (fm⁻³) and Y_q, then the quantities that were asked for, with no
// header. p (MeV/fm³) is the first that it offers. The manual is arXiv:2203.03209.

import { InputError } from "../../../base/errors.js";
import { candidateReadings } from "./candidates.js";
import { COLD } from "./compose.js";
import { cluesOf } from "./delimited.js";
import type { SheetFormat } from "./format.js";
import { readHeader } from "./header.js";
import { ColumnPair } from "./plausibility.js";
import { MEV, NUMBER_DENSITIES } from "./units.js";

const [PER_FM3] = NUMBER_DENSITIES;
const BARE = { pressure: 3, density: 1, units: [MEV, PER_FM3], lacksEnergy: true } as const;

export const composeTable: SheetFormat = {
  name: "CompOSE's eos.table",
  readingOf(sheet, options) {
    const [temperature, , charge] = sheet.columns;
    const hasShape =
      sheet.columns.length >= 4 &&
      !options.columns &&
      temperature.every((value) => value === temperature[0]) &&
      charge.every((value) => value >= 0 && value <= 1) &&
      readHeader(sheet).columns.every(({ role }) => !role);
    if (!hasShape || !ColumnPair.of(sheet, BARE).isNuclear(BARE.units)) return undefined;
    const known = [{}, { role: "n", unit: PER_FM3 }, {}, { role: "p", unit: MEV }] as const;
    // Several energies may have been asked for, and any that obeys the first law will do.
    const proven = candidateReadings(cluesOf(sheet, {}, known)).readings.find((reading) => reading.proven);
    const isNamed = /\.table(\.gz)?$/.test(sheet.name);
    if (isNamed && temperature[0] > COLD)
      throw new InputError(
        `${sheet.name}: its first column gives a temperature of ${temperature[0]} MeV. Use a cold table.`,
      );
    return proven ?? (isNamed ? BARE : undefined);
  },
};
