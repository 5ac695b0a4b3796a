// The options that say how a table is read. They also apply to a table that is the base of a model.

import { inGroup, type OptionsOf, type OptionTable } from "../../base/options/option.js";
import { choice, onOrOff, text, words } from "../../base/options/types.js";
import { INTERPOLATIONS } from "../../physics/eos/laws/table.js";
import { UNIT_SYSTEMS } from "./formats/units.js";

export const TABLE_OPTIONS = inGroup("Tables", {
  interpolation: {
    type: choice(INTERPOLATIONS),
    help: "how ln eps is interpolated in ln p between rows",
    default: "pchip",
  },
  crust: { type: text("eos", "eos"), help: "join a crust below the first row: none, sly, or a table", default: "none" },
  columns: {
    type: words,
    help: "where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net, the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3]",
  },
  units: { type: choice(UNIT_SYSTEMS), help: "the system of units, where the file does not say" },
  crustColumns: { type: words, help: "the columns of the crust's table, where its file does not say" },
  crustUnits: { type: choice(UNIT_SYSTEMS), help: "the units of the crust's table, where its file does not say" },
});
/** Those of `loadEos`. */
export const EOS_OPTIONS = {
  ...TABLE_OPTIONS,
  darkMatter: {
    type: { ...onOrOff, parse: undefined },
    help: "the table is of dark matter, which may be denser than any baryons, and needs no crust",
  },
} as const satisfies OptionTable;

export type EosOptions = OptionsOf<typeof EOS_OPTIONS>;
