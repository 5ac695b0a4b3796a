// Which quantities are wanted of each star.

import { checkChoice, InputError, suggestion } from "../../base/errors.js";
import { type Observables, QUANTITIES } from "../star.js";
import { CONVERSIONS, type Conversion, type IntegratedExtra, type MatterExtra } from "./extra.js";
import { loveExtra } from "./love.js";
import { quadrupole } from "./quadrupole.js";
import { radialMode } from "./radial-mode.js";
import { soundSpeed } from "./sound-speed.js";

/** In the order of their columns. */
export const INTEGRATED_EXTRAS: readonly IntegratedExtra[] = [loveExtra(3), loveExtra(4), quadrupole, radialMode];
const OF_MATTER: readonly MatterExtra[] = [soundSpeed];
export const EXTRAS = [...INTEGRATED_EXTRAS, ...OF_MATTER].map(({ name }) => name);

export interface ExtraOptions {
  /** Further columns: any of `k3`, `k4`, `quadrupole`, `radial-mode` and `sound-speed`. */
  readonly extra?: readonly string[];
  /** How fast matter changes its phase at a jump, for the radial mode. Default `rapid`. */
  readonly conversion?: Conversion;
}

/** Empty where no extra is asked for, so that such a run can still resume a run folder of 0.1.0. */
export function extraSettings({ extra = [], conversion }: ExtraOptions): ExtraOptions {
  if (!Array.isArray(extra)) throw new InputError(`the extras must be a list, such as ["k3", "quadrupole"].`);
  const names = extra.map((name) => String(name).trim().toLowerCase().replaceAll("_", "-"));
  for (const name of names.filter((other) => !EXTRAS.includes(other)))
    throw new InputError(`there is no extra "${name}".${suggestion(name, EXTRAS)} There are ${EXTRAS.join(", ")}.`);
  const hasMode = names.includes(radialMode.name);
  if (conversion !== undefined && !hasMode)
    throw new InputError("--conversion is for the radial mode. Add --extra radial-mode.");
  if (names.length === 0) return {};
  return {
    extra: EXTRAS.filter((name) => names.includes(name)),
    conversion: hasMode ? checkChoice("the conversion", conversion ?? "rapid", CONVERSIONS) : undefined,
  };
}

/** A set of observables; or checked settings, which may have extras. */
export type Quantities = Observables | (ExtraOptions & { readonly observables: Observables });

export function partsOfQuantities(wanted: Quantities): {
  observables: Observables;
  integratedExtras: string[];
  conversion?: Conversion;
} {
  if (typeof wanted === "string") return { observables: wanted, integratedExtras: [] };
  const { observables, extra, conversion } = wanted;
  return {
    observables,
    conversion,
    integratedExtras: INTEGRATED_EXTRAS.flatMap(({ name }) => (extra?.includes(name) ? [name] : [])),
  };
}

/** No more of the settings than a solver needs, as a command takes them to another thread. */
export function requestedQuantities({ observables, extra, conversion }: Exclude<Quantities, string>): Quantities {
  return extra ? { observables, extra, conversion } : observables;
}

/** The names of what a solver gives for each star, in its order. */
export function quantityNames(wanted: Quantities): readonly string[] {
  const { observables, integratedExtras } = partsOfQuantities(wanted);
  const usual = QUANTITIES.slice(0, { mr: 4, tidal: 6, all: 9 }[observables]);
  return [
    ...usual,
    ...INTEGRATED_EXTRAS.flatMap(({ name, column }) => (integratedExtras.includes(name) ? [column] : [])),
  ];
}

export function matterExtrasOf({ extra }: ExtraOptions): MatterExtra[] {
  return OF_MATTER.filter(({ name }) => extra?.includes(name));
}

/** Its name in `--extra`. */
export function extraOfColumn(column: string): string | undefined {
  return [...INTEGRATED_EXTRAS, ...OF_MATTER].find((extra) => extra.column === column)?.name;
}
