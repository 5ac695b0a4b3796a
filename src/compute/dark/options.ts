// The options that give a grid's stars a second fluid.

import type { Request } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import type { OptionsOf, OptionType } from "../../base/options/option.js";
import { inGroup, pick, settingsOf } from "../../base/options/option.js";
import { spell, spellList } from "../../base/options/spelling.js";
import { listOf, notNegative, objectWith, text } from "../../base/options/types.js";
import type { TableArrays } from "../../input/tables/arrays.js";
import type { Fluid } from "../../physics/dark/fluid.js";
import { enthalpyOfPressure, highestEnthalpyOf, particlesNamed, pressureOf } from "../../physics/dark/fluid.js";
import type { DarkTarget } from "../../physics/dark/search.js";
import type { Eos } from "../../physics/eos/eos.js";
import { OPTIONS_OF_EXTRAS } from "../../physics/extras/quantities.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import type { GridOptions, GridSettings } from "../grid/plan.js";
import { gridSettings } from "../grid/plan.js";

const nameOrEos: OptionType<string | Eos> = {
  ...text("eos", "fluid"),
  read: (value, option) =>
    typeof value === "string"
      ? value
      : objectWith<Eos>("layers", "a model of dark particles, or an EOS").read(value, option),
};

export const DARK_OPTIONS = inGroup("Dark matter", {
  dark: {
    type: nameOrEos,
    help: "a second fluid: fermion:m=1000,y=0.01 or boson:m=400,y=0.05, with m in MeV and y in 1/MeV; or any EOS",
  },
  darkAt: {
    type: listOf(notNegative),
    help: "its central pressures, each of which makes a sequence",
    unit: "MeV/fm^3",
  },
  darkFraction: {
    type: listOf(notNegative),
    help: "or its shares of the gravitational mass, each of which makes a sequence",
  },
});
export type DarkOptions = OptionsOf<typeof DARK_OPTIONS>;

export interface DarkSettings {
  readonly fluid: Fluid;
  /** Which option gives the sequences, and its values. */
  readonly by: "darkAt" | "darkFraction";
  readonly values: readonly number[];
}

/** The checked options of a grid. `dark` is undefined for one fluid. */
export function gridAndDarkSettings(options: DarkOptions & GridOptions): {
  settings: GridSettings;
  dark?: DarkSettings;
} {
  // The dark options are checked first, since the grid's own check may advise an extra that two fluids refuse.
  const dark = darkSettings(options);
  return { settings: gridSettings(options), dark };
}

function darkSettings(options: DarkOptions & GridOptions): DarkSettings | undefined {
  const { dark, darkAt, darkFraction } = settingsOf(DARK_OPTIONS, options);
  const [by, values] = darkAt ? (["darkAt", darkAt] as const) : (["darkFraction", darkFraction] as const);
  if (dark === undefined && !values) return undefined;
  if (dark === undefined)
    throw new InputError(
      `${spell(by)} is for a second fluid. Name that, as in ${spell("dark", "fermion:m=1000,y=0")}.`,
    );
  if (!values?.length || (darkAt && darkFraction))
    throw new InputError(
      `${spell("dark")} needs one of ${spellList(["darkAt", "darkFraction"], "and")}, to say how much of it each star has.`,
    );
  const refused = [
    options.spin && spell("spin"),
    options.extra?.length && spell("extra"),
    ...Object.keys(pick(OPTIONS_OF_EXTRAS, options)).map((name) => spell(name)),
    options.observables === "all" && spell("observables", "all"),
  ].find(Boolean);
  if (refused)
    throw new InputError(
      `${refused} is for stars of one fluid: two turn and vibrate separately, and have a centre and a sound speed each. Drop it, or ${spell("dark")}.`,
    );
  const fluid = typeof dark === "string" ? particlesNamed(dark) : dark;
  if (!fluid)
    throw new InputError(`${spell("dark")} takes fermion:… or boson:… by name, and any other EOS as loadEos gives it.`);
  const most = darkAt ? pressureOf(fluid, highestEnthalpyOf(fluid)) : 1;
  const least = darkAt && "layers" in fluid ? Math.exp(fluid.layers[0].logPLow) / MEV_PER_FM3 : 0;
  const outside = values.find((value) => !(value < most) || (value > 0 && value <= least));
  if (outside !== undefined)
    throw new InputError(
      darkAt
        ? `${fluid.name}: a central pressure of ${outside} MeV/fm^3 is outside this fluid, which runs from ${Number(least.toPrecision(4))} to ${Number(most.toPrecision(4))}. Choose a value inside.`
        : `${spell(by)} takes shares below 1, as 0.05 for 5%, not ${outside}.`,
    );
  return { fluid, by, values };
}

/** The options, with a second fluid that is named as a table or a fit read. */
export async function withDarkLoaded<Options extends DarkOptions>(
  options: Options,
  load: (name: string | TableArrays) => Promise<Eos>,
): Promise<Options> {
  const { dark } = options;
  // Python gives a table as arrays.
  if (typeof dark === "object" && "eps" in dark)
    return { ...options, dark: await load(dark as unknown as TableArrays) };
  if (typeof dark !== "string" || particlesNamed(dark)) return options;
  try {
    return { ...options, dark: await load(dark) };
  } catch (error) {
    const hint = dark.includes(":") && suggestion(dark.split(":")[0], ["fermion", "boson"]);
    throw hint && error instanceof InputError
      ? new InputError(`"${dark}" is no model of dark particles.${hint}`)
      : error;
  }
}

/** What a search wants, for one of the values. */
export function targetOf({ fluid, by }: DarkSettings, value: number): DarkTarget {
  const highest = highestEnthalpyOf(fluid);
  return by === "darkAt" || value === 0
    ? { highest, enthalpy: enthalpyOfPressure(fluid, value) }
    : { highest, fraction: value };
}

/** For provenance. */
export function requestOfDark({ fluid, by, values }: DarkSettings): Pick<Request, "inputs" | "options"> {
  return {
    inputs: "hash" in fluid ? [{ name: fluid.name, hash: fluid.hash }] : [],
    options: { dark: fluid.name, [by]: values },
  };
}
