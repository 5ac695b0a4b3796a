// Which quantities are wanted of each star: a set of observables, and any extras.

import { InputError, suggestion } from "../../base/errors.js";
import { inGroup, type OptionsOf, type OptionType, optionsOfAll, pick, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { choice, listOf, text } from "../../base/options/types.js";
import { LAMBDA, LAPSE, OBSERVABLES, type Observables, QUANTITIES, REDSHIFT, USUAL_STATUSES } from "../star.js";
import type { IntegratedExtra, MatterExtra, SummaryExtra } from "./extra.js";
import { EXTRAS, SUMMARY_EXTRAS } from "./index.js";

export const ALL_EXTRAS: readonly (IntegratedExtra | MatterExtra)[] = EXTRAS;
export const INTEGRATED_EXTRAS = ALL_EXTRAS.filter((extra) => "reference" in extra);
const MATTER_EXTRAS = ALL_EXTRAS.filter((extra) => "ofMatter" in extra);
/** Gives a summary's heaviest star every column that its other stars have. */
export const AT_MAX = "at-max";
/** Gives a summary columns of its stars at the Kepler limit. */
export const KEPLER = "kepler";
const EXTRA_NAMES = [...new Set([...ALL_EXTRAS, ...SUMMARY_EXTRAS].map(({ name }) => name)), AT_MAX, KEPLER];

type SecondColumn<Extra> = Extra extends { second?: { column: infer Name extends string } }
  ? string extends Name
    ? never
    : Name
  : never;
export type ExtraColumn = (typeof EXTRAS)[number]["column"] | SecondColumn<(typeof EXTRAS)[number]>;

export function columnsOfExtras(extras: readonly Pick<IntegratedExtra, "column" | "second">[]): string[] {
  return extras.flatMap(({ column, second }) => (second ? [column, second.column] : [column]));
}

/** Every outcome of one integration. The index of each is the code that the kernel writes. */
export const STATUSES: readonly string[] = [
  ...USUAL_STATUSES,
  ...INTEGRATED_EXTRAS.flatMap(({ failure }) => failure ?? []),
];

/** In any letter case, and with an underscore for a hyphen. */
const extraName: OptionType<string> = {
  ...choice(EXTRA_NAMES),
  read(value, option) {
    const name = text("name").read(value, option).trim().toLowerCase().replaceAll("_", "-").replace("center", "centre");
    if (EXTRA_NAMES.includes(name)) return name;
    throw new InputError(
      `there is no extra "${name}".${suggestion(name, EXTRA_NAMES)} There are ${EXTRA_NAMES.join(", ")}.`,
    );
  },
};

/** The options that extras bring. */
export const OPTIONS_OF_EXTRAS = optionsOfAll(EXTRAS);

export const QUANTITY_OPTIONS = inGroup("Results", {
  observables: {
    type: choice(OBSERVABLES),
    help: "mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of inertia and redshift",
    default: "tidal",
  },
  extra: { type: listOf(extraName), help: `further columns, of which a grid has neither ${AT_MAX} nor ${KEPLER}` },
  ...OPTIONS_OF_EXTRAS,
});

/** The extras that were asked for, and the settings of those alone. */
export type ExtraSettings = Omit<OptionsOf<typeof QUANTITY_OPTIONS>, "observables">;
export type QuantitySettings = ExtraSettings & { readonly observables: Observables };

/** Empty where no extra is asked for, so that such a run can still resume a run folder of 0.1.0. */
export function extraSettings(options: ExtraSettings): ExtraSettings {
  const { extra: names = [] } = settingsOf(QUANTITY_OPTIONS, options);
  const settings = names.length > 0 ? { extra: EXTRA_NAMES.filter((name) => names.includes(name)) } : {};
  for (const { name, options: own = {} } of INTEGRATED_EXTRAS) {
    const [given] = Object.keys(pick(own, options));
    if (names.includes(name)) Object.assign(settings, settingsOf(own, options));
    else if (given) throw new InputError(`${spell(given)} is for the extra ${name}. Add ${spell("extra", [name])}.`);
  }
  for (const { name, conflictWith } of INTEGRATED_EXTRAS) {
    const conflict = names.includes(name) && conflictWith?.(settings);
    if (conflict) throw new InputError(conflict);
  }
  return settings;
}

export function partsOfQuantities(quantities: Observables | QuantitySettings): {
  observables: Observables;
  integratedExtras: IntegratedExtra[];
  settings: ExtraSettings;
} {
  const settings: QuantitySettings = typeof quantities === "string" ? { observables: quantities } : quantities;
  const integratedExtras = INTEGRATED_EXTRAS.filter(({ name }) => settings.extra?.includes(name));
  return { observables: settings.observables, integratedExtras, settings };
}

/** The option, as it is spelt, that asks for an integrated extra or for other observables than these. For a kind of star that has neither. */
export function responseAskedFor(
  options: OptionsOf<typeof QUANTITY_OPTIONS>,
  allowed: readonly Observables[],
): string | undefined {
  const { observables = allowed[0] } = pick(QUANTITY_OPTIONS, options);
  if (!allowed.includes(observables)) return spell("observables", observables);
  const [extra] = partsOfQuantities({ observables, ...extraSettings(options) }).integratedExtras;
  return extra && spell("extra", [extra.name]);
}

/** The names of what a solver gives for each star, in its order. */
export function quantityNames(quantities: Observables | QuantitySettings): readonly string[] {
  const { observables, integratedExtras } = partsOfQuantities(quantities);
  const last = { mr: LAPSE, tidal: LAMBDA, all: REDSHIFT }[observables];
  return [...QUANTITIES.slice(0, last + 1), ...columnsOfExtras(integratedExtras)];
}

export function matterExtrasOf({ extra }: ExtraSettings): MatterExtra[] {
  return MATTER_EXTRAS.filter(({ name }) => extra?.includes(name));
}

export function summaryExtrasOf({ extra }: ExtraSettings): SummaryExtra[] {
  return SUMMARY_EXTRAS.filter(({ name }) => extra?.includes(name));
}

/** The name of the extra that makes a column. */
export function extraOfColumn(column: string): string | undefined {
  return (
    ALL_EXTRAS.find((extra) => columnsOfExtras([extra]).includes(column)) ??
    SUMMARY_EXTRAS.find(({ columns }) => columns.includes(column))
  )?.name;
}
