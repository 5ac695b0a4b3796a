// What an ensemble reports, and under which names.

import type { Column, ColumnSpec } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { OptionsOf, OptionType } from "../../base/options/option.js";
import { inGroup, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { listOf, objectWith, positive, whole } from "../../base/options/types.js";
import type { QuantitySettings } from "../../physics/extras/quantities.js";
import {
  extraOfColumn,
  extraSettings,
  INTEGRATED_EXTRAS,
  matterExtrasOf,
  QUANTITY_OPTIONS,
  quantityNames,
} from "../../physics/extras/quantities.js";
import type { SummaryTargets } from "../../physics/search/summary.js";
import { MOST_MASSES } from "../../physics/search/tuning.js";
import { ALONG_CURVE, OBSERVABLES, QUANTITIES } from "../../physics/star.js";
import type { Observations } from "../likelihood/observations.js";

/** 0 keeps no curve. */
const curveLength: OptionType<number> = {
  ...whole(2, 1000),
  read: (value, option) => (value === 0 ? 0 : whole(2, 1000).read(value, option)),
};

export const SUMMARY_OPTIONS = inGroup("Results", {
  masses: {
    type: listOf(positive, MOST_MASSES),
    help: "give the radius and Lambda at these masses",
    unit: "Msun",
    default: [1.4],
  },
  curve: { type: curveLength, help: "also keep this many stars along each EOS's curve of M, R and Lambda" },
  ...QUANTITY_OPTIONS,
  observations: {
    type: objectWith<Observations>("terms", "what loadObservations gives"),
    help: "adds `log_likelihood`, and a column for each observation",
  },
});
export type SummaryOptions = OptionsOf<typeof SUMMARY_OPTIONS>;

/** Beside these are `eos` or the parameters, and for each mass such columns as `radius_km_at_1.4` and `lambda_at_1.4`. */
export interface SummaryColumns extends Record<string, Column> {
  max_mass_msun: Float64Array;
  radius_km_at_max: Float64Array;
  p_c_mev_fm3_at_max: Float64Array;
  branches: Uint8Array;
  causal: Uint8Array;
  status: string[];
}

export type SummarySettings = QuantitySettings & SummaryTargets;

/** The options, with whatever makes a column that is bounded. */
function withBounded(options: SummaryOptions): SummaryOptions {
  const { masses, observables, extra = [], observations } = settingsOf(SUMMARY_OPTIONS, options);
  const bounded = (observations?.bounds ?? []).map(
    ({ column }) => /^(.*?)(?:_at_([\d.]+))?$/s.exec(column) as string[],
  );
  const atMass = bounded.filter(([, name, mass]) => AT_MASS.includes(name) && Number(mass) > 0);
  const needed = atMass.map(([, name]) => OBSERVABLES.findIndex((set) => quantityNames(set).includes(name)));
  const given = OBSERVABLES.indexOf(observables);
  const extras = bounded.flatMap(([, name]) => extraOfColumn(name) ?? []);
  return {
    ...options,
    masses: [...masses, ...atMass.map(([, , mass]) => Number(mass))],
    observables: OBSERVABLES[Math.max(given, ...needed)],
    extra: extras.length > 0 ? [...extra, ...extras] : extra,
  };
}

/** The track begins this ratio below the prior's lightest mass, as its start is only interpolated. */
const BELOW_PRIOR = 1.04;

export function summarySettings(options: SummaryOptions): SummarySettings {
  const widened = withBounded(options);
  const { masses, observables, curve = 0, observations } = settingsOf(SUMMARY_OPTIONS, widened);
  const tidal = observations?.terms.find(({ needsTides }) => needsTides);
  if (observables === "mr" && tidal)
    throw new InputError(`the likelihood of ${spell(tidal.option)} needs Lambda. Drop ${spell("observables", "mr")}.`);
  return {
    masses: [...new Set(masses)],
    observables,
    curve,
    ...extraSettings(widened),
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
