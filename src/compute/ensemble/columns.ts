// What an ensemble reports, and under which names.

import type { Column, ColumnSpec } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, type OptionType, pick, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { listOf, objectWith, positive, whole } from "../../base/options/types.js";
import type { MatterState } from "../../physics/eos/at-density.js";
import { END_OPTIONS, type EndSettings, endSettings } from "../../physics/eos/ending.js";
import { CENTRE_COLUMNS, centre } from "../../physics/extras/centre.js";
import type { MatterExtra, SummaryExtra } from "../../physics/extras/extra.js";
import { SUMMARY_EXTRAS } from "../../physics/extras/index.js";
import {
  AT_MAX,
  columnsOfExtras,
  extraOfColumn,
  extraSettings,
  INTEGRATED_EXTRAS,
  KEPLER,
  matterExtrasOf,
  QUANTITY_OPTIONS,
  type QuantitySettings,
  quantityNames,
  summaryExtrasOf,
} from "../../physics/extras/quantities.js";
import type { SummaryTargets } from "../../physics/search/summary.js";
import { MOST_MASSES } from "../../physics/search/tuning.js";
import { ALONG_CURVE, OBSERVABLES, QUANTITIES } from "../../physics/star.js";
import { ENSEMBLE_KIND_OPTIONS, planOfKind } from "../../stars/index.js";
import { columnsObserved, densitiesOf, needsTrack, type Observations, termNamed } from "../likelihood/observations.js";
import { HEAVIEST } from "./outcome.js";

const MOST_DENSITIES = 200;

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
  densities: {
    type: listOf(positive, MOST_DENSITIES),
    help: "give p, eps and the squared sound speed at these baryon densities",
    unit: "fm^-3",
  },
  ...END_OPTIONS,
  ...QUANTITY_OPTIONS,
  ...ENSEMBLE_KIND_OPTIONS,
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

export interface SummarySettings extends QuantitySettings, SummaryTargets, EndSettings {
  readonly densities?: readonly number[];
  /** Every density at which the matter is wanted: those of the observations, in their order, and then `densities`. */
  readonly probed?: readonly number[];
}

/** The columns at a density, and which part of the matter each is. */
const DENSITY_COLUMNS = { p_mev_fm3: "pressure", eps_mev_fm3: "energy", cs2: "cs2" } as const;

/** The options, with whatever makes a column that is bounded or measured. */
function withObserved(options: SummaryOptions): SummaryOptions {
  const { observations, ...given } = settingsOf(SUMMARY_OPTIONS, options);
  const [masses, densities, extra] = [[...given.masses], [...(given.densities ?? [])], [...(given.extra ?? [])]];
  let observables = OBSERVABLES.indexOf(given.observables);
  for (const column of observations ? columnsObserved(observations) : []) {
    const [, name, ofDensity, place] = /^(.*?)(?:_at_(n_)?([\d.]+|max))?$/s.exec(column) as string[];
    const [isOfStar, isOfCentre] = [AT_MASS.includes(name), name in CENTRE_COLUMNS];
    const owner = ofDensity && SUMMARY_EXTRAS.find(({ densityColumns }) => densityColumns.includes(name));
    if (ofDensity && (owner || name in DENSITY_COLUMNS) && Number(place) > 0) densities.push(Number(place));
    if (owner) extra.push(owner.name);
    if (ofDensity || USUAL_AT_MAX.includes(column)) continue;
    if ([...KEPLER_AT_MAX, KEPLER_AT_MASS].includes(name)) extra.push(KEPLER);
    if ((isOfStar || isOfCentre || name === KEPLER_AT_MASS) && Number(place) > 0) masses.push(Number(place));
    if (isOfStar && place === "max") extra.push(AT_MAX);
    if (isOfStar && place)
      observables = Math.max(
        observables,
        OBSERVABLES.findIndex((set) => quantityNames(set).includes(name)),
      );
    extra.push(...(isOfCentre ? [centre.name] : [extraOfColumn(name) ?? []].flat()));
  }
  return { ...options, masses, densities, observables: OBSERVABLES[observables], extra };
}

/** The track begins this ratio below the prior's lightest mass, as its start is only interpolated. */
const BELOW_PRIOR = 1.04;

export function summarySettings(options: SummaryOptions): SummarySettings {
  const widened = withObserved(options);
  const { masses, observables, curve = 0, observations, extra } = settingsOf(SUMMARY_OPTIONS, widened);
  const densities = [...new Set(widened.densities?.map(tidy))];
  const dense = densities.find((density) => density > DENSEST);
  if (dense)
    throw new InputError(
      `${spell("densities")} are in fm^-3, where saturation is 0.16, and no EOS reaches ${dense}. Convert them.`,
    );
  const probed = [...(observations?.terms.flatMap(densitiesOf) ?? []), ...densities];
  const { request, variants } = planOfKind(pick(SUMMARY_OPTIONS, widened));
  const ofKind = request.options;
  const [kindOption] = Object.keys(ofKind);
  if (variants.length > 1)
    throw new InputError(`${spell(kindOption)} takes one value here, and several only in a grid. Run each by itself.`);
  if (kindOption && extra?.includes(KEPLER))
    throw new InputError(
      `the stars of ${spell("extra", [KEPLER])} turn at their own Kepler limit, so it cannot go with ${spell(kindOption)}. Drop one of them.`,
    );
  if (kindOption && observations?.terms.length)
    throw new InputError(
      `the likelihoods are for static stars, so ${spell(observations.terms[0].option)} cannot go with ${spell(kindOption)}. Drop one of them.`,
    );
  const tidal = observations?.terms.find(({ needsTides }) => needsTides);
  if (observables === "mr" && tidal)
    throw new InputError(`the likelihood of ${spell(tidal.option)} needs Lambda. Drop ${spell("observables", "mr")}.`);
  return {
    masses: [...new Set(masses.map(tidy))],
    observables,
    curve,
    ...extraSettings(widened),
    ...endSettings(settingsOf(END_OPTIONS, options)),
    ...ofKind,
    ...(densities.length > 0 && { densities }),
    ...(probed.length > 0 && { probed }),
    ...(extra?.includes(centre.name) && { holdsCentres: true }),
    ...(observations?.terms.some(({ kind }) => needsTrack(kind)) && {
      trackFrom: observations.massPrior.low / BELOW_PRIOR,
    }),
  };
}

/** In fm⁻³. */
const DENSEST = 100;

/** Without the rounding that a range such as 1, 1.1, 1.2 picks up, which a column's name would show. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

export function dependsOnBaryons(
  { observables, probed, holdsCentres, extra }: SummarySettings,
  observations?: Observations,
): boolean {
  const isOfMatter = observations?.terms.some(({ kind }) => termNamed(kind).ofMatter);
  return Boolean(
    observables === "all" || probed || holdsCentres || isOfMatter || summaryExtrasOf({ extra }).length > 0,
  );
}

const USUAL_AT_MAX = ["radius_km_at_max", "p_c_mev_fm3_at_max"];

const AT_MASS = [
  "radius_km",
  "lambda",
  "baryon_mass_msun",
  "inertia_1e45_g_cm2",
  "redshift",
  ...columnsOfExtras(INTEGRATED_EXTRAS),
];

/** A column for each of `names` at each star. `star` is an index of the masses, or HEAVIEST. */
function atStars<Part>(
  { masses }: SummarySettings,
  names: readonly (readonly [string, Part])[],
  withHeaviest: boolean,
): { name: string; star: number; part: Part }[] {
  const stars = [...masses.entries(), ...(withHeaviest ? [[HEAVIEST, "max"] as const] : [])];
  return stars
    .flatMap(([star, label]) => names.map(([name, part]) => ({ name: `${name}_at_${label}`, star, part })))
    .filter(({ name }) => !USUAL_AT_MAX.includes(name));
}

/** `part` is one of the solver's quantities. */
export function starColumns(settings: SummarySettings): { name: string; star: number; part: number }[] {
  const computed = quantityNames(settings).flatMap((name, quantity) =>
    AT_MASS.includes(name) ? [[name, quantity] as const] : [],
  );
  return atStars(settings, computed, Boolean(settings.extra?.includes(AT_MAX)));
}

export function centreColumns(
  settings: SummarySettings,
): { name: string; star: number; part: "pressure" | "energy" | "density" }[] {
  return atStars(settings, settings.holdsCentres ? Object.entries(CENTRE_COLUMNS) : [], true);
}

/** For each of `densities`: its place among those that are probed, and its columns. */
export function densityColumns({
  densities = [],
  probed = [],
}: SummarySettings): { density: number; place: number; columns: [name: string, part: keyof MatterState][] }[] {
  return densities.map((density, i) => ({
    density,
    place: probed.length - densities.length + i,
    columns: Object.entries(DENSITY_COLUMNS).map(([name, part]) => [`${name}_at_n_${density}`, part]),
  }));
}

/** Those that are of the heaviest star alone. */
export function heaviestExtras(settings: SummarySettings): MatterExtra[] {
  return matterExtrasOf(settings).filter(
    (extra) => extra !== centre && !SUMMARY_EXTRAS.some(({ name }) => name === extra.name),
  );
}

/** In the order of its values. */
export function summaryExtraColumns(
  { columns, densityColumns }: SummaryExtra,
  { densities = [] }: SummarySettings,
): string[] {
  return [...columns, ...densities.flatMap((density) => densityColumns.map((name) => `${name}_at_n_${density}`))];
}

const [KEPLER_AT_MAX, KEPLER_AT_MASS] = [["kepler_max_mass_msun", "kepler_max_spin_hz"], "kepler_hz"];

export function keplerColumns({ extra, masses }: SummarySettings): string[] {
  return extra?.includes(KEPLER) ? [...KEPLER_AT_MAX, ...masses.map((mass) => `${KEPLER_AT_MASS}_at_${mass}`)] : [];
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
    ...[...starColumns(settings), ...centreColumns(settings)].map(({ name }) => ({ name, type })),
    ...heaviestExtras(settings).map(({ column }) => ({ name: column, type })),
    ...densityColumns(settings).flatMap(({ columns }) => columns.map(([name]) => ({ name, type }))),
    ...summaryExtrasOf(settings).flatMap((extra) =>
      summaryExtraColumns(extra, settings).map((name) => ({ name, type })),
    ),
    ...keplerColumns(settings).map((name) => ({ name, type })),
    ...curveColumns(settings).map((name) => ({ name, type, width })),
    ...(width > 0 ? [{ name: "curve_stable", type: "uint8", width } as const] : []),
  ];
}
