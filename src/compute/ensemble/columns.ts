// What an ensemble reports, and under which names.

import type { Column, ColumnSpec } from "../../base/dataset.js";
import { checkChoice, checkCount, InputError } from "../../base/errors.js";
import {
  type ExtraOptions,
  extraOfColumn,
  extraSettings,
  INTEGRATED_EXTRAS,
  matterExtrasOf,
  quantityNames,
} from "../../physics/extras/quantities.js";
import type { SummaryTargets } from "../../physics/search/summary.js";
import { ALONG_CURVE, OBSERVABLES, type Observables, QUANTITIES } from "../../physics/star.js";
import type { Observations } from "../likelihood/observations.js";

export interface SummaryOptions extends ExtraOptions {
  /** In M☉. Default [1.4]. */
  readonly masses?: readonly number[];
  /** Default `tidal`. */
  readonly observables?: Observables;
  /** Also keep this many stars along each EOS's curve. */
  readonly curve?: number;
  /** From `loadObservations`. They add `log_likelihood`, and a column for each. */
  readonly observations?: Observations;
}

/** Beside these are `eos` or the parameters, and for each mass such columns as `radius_km_at_1.4` and `lambda_at_1.4`. */
export interface SummaryColumns extends Record<string, Column> {
  max_mass_msun: Float64Array;
  radius_km_at_max: Float64Array;
  p_c_mev_fm3_at_max: Float64Array;
  branches: Uint8Array;
  causal: Uint8Array;
  status: string[];
}

export type SummarySettings = ExtraOptions & SummaryTargets & { readonly observables: Observables };

/** The options, with whatever makes a column that is bounded. */
function withBounded({
  masses = [1.4],
  observables = "tidal",
  extra = [],
  ...rest
}: SummaryOptions): SummaryOptions & Pick<SummaryTargets, "masses"> {
  const bounded = (rest.observations?.bounds ?? []).map(
    ({ column }) => /^(.*?)(?:_at_([\d.]+))?$/s.exec(column) as string[],
  );
  const atMass = bounded.filter(([, name, mass]) => AT_MASS.includes(name) && Number(mass) > 0);
  const needed = atMass.map(([, name]) => OBSERVABLES.findIndex((set) => quantityNames(set).includes(name)));
  const given = OBSERVABLES.indexOf(checkChoice("the set of observables", observables, OBSERVABLES));
  const extras = bounded.flatMap(([, name]) => extraOfColumn(name) ?? []);
  return {
    ...rest,
    masses: [...masses, ...atMass.map(([, , mass]) => Number(mass))],
    observables: OBSERVABLES[Math.max(given, ...needed)],
    extra: extras.length > 0 ? [...extra, ...extras] : extra,
  };
}

/** The track begins this ratio below the prior's lightest mass, as its start is only interpolated. */
const BELOW_PRIOR = 1.04;

export function summarySettings(options: SummaryOptions): SummarySettings {
  const { masses, observables = "tidal", curve = 0, observations, ...extras } = withBounded(options);
  if (observables === "mr" && observations?.terms.some(({ needsTides }) => needsTides))
    throw new InputError("a binary's likelihood needs Lambda. Drop --observables mr.");
  if (masses.length > 1000 || !masses.every((mass) => mass > 0 && mass < Infinity)) {
    throw new InputError("the masses must be up to 1000 positive numbers, such as 1.2,1.4,2.");
  }
  return {
    masses: [...new Set(masses)],
    observables,
    curve: curve === 0 ? 0 : checkCount("the number of stars on a curve", curve, 2, 1000),
    ...extraSettings(extras),
    ...(observations?.terms.length ? { trackFrom: observations.massPrior.low / BELOW_PRIOR } : {}),
  };
}

const AT_MASS = [
  "radius_km",
  "lambda",
  "baryon_mass_msun",
  "inertia_1e45_g_cm2",
  "redshift",
  ...INTEGRATED_EXTRAS.map(({ column }) => column),
];

/** `mass` is an index of the masses asked for, and `quantity` one of the solver's quantities. */
export function columnsAtMass(settings: SummarySettings): { name: string; mass: number; quantity: number }[] {
  const computed = [...quantityNames(settings).entries()].filter(([, name]) => AT_MASS.includes(name));
  return settings.masses.flatMap((value, mass) =>
    computed.map(([quantity, name]) => ({ name: `${name}_at_${value}`, mass, quantity })),
  );
}

export function curveColumns({ curve, observables }: SummarySettings): string[] {
  const computed = ALONG_CURVE.filter((quantity) => curve > 0 && quantity < quantityNames(observables).length);
  return computed.map((quantity) => `curve_${QUANTITIES[quantity]}`);
}

export function resultSchema(settings: SummarySettings, type: "float32" | "float64"): ColumnSpec[] {
  const width = settings.curve;
  return [
    { name: "max_mass_msun", type },
    { name: "radius_km_at_max", type },
    { name: "p_c_mev_fm3_at_max", type },
    { name: "branches", type: "uint8" },
    { name: "causal", type: "uint8" },
    { name: "status", type: "text" },
    ...columnsAtMass(settings).map(({ name }) => ({ name, type })),
    ...matterExtrasOf(settings).map(({ column }) => ({ name: column, type })),
    ...curveColumns(settings).map((name) => ({ name, type, width })),
    ...(width > 0 ? [{ name: "curve_stable", type: "uint8", width } as const] : []),
  ];
}
