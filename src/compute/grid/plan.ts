// From a grid's options to each EOS's sequence of central values.

import type { Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, pick, type SettingsOf, settingsOf } from "../../base/options/option.js";
import { spell, spellList } from "../../base/options/spelling.js";
import { listOf, positive, whole, wrongValue } from "../../base/options/types.js";
import { CENTRAL_OPTIONS, centralValueAt, checkCentralValue, logPressureOf } from "../../physics/eos/central-values.js";
import { END_OPTIONS, type EndSettings, endedMatter, endSettings, endsAcausal } from "../../physics/eos/ending.js";
import type { Eos } from "../../physics/eos/eos.js";
import { causalEnthalpy, enthalpyAt } from "../../physics/eos/layers.js";
import { centre } from "../../physics/extras/centre.js";
import {
  AT_MAX,
  extraSettings,
  KEPLER,
  QUANTITY_OPTIONS,
  type QuantitySettings,
} from "../../physics/extras/quantities.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { type Accuracy, BARYON_MASS, QUANTITIES } from "../../physics/star.js";
import { type ChosenKind, KIND_OPTIONS, kindNamed, planOfKind } from "../../stars/index.js";
import type { VariantSolver } from "../../stars/kind.js";

export const SEQUENCE_OPTIONS = inGroup("Stars", {
  stars: {
    type: whole(1, 1e10),
    help: "the stars for each EOS, evenly spaced in the logarithm of the central value",
    default: 200,
  },
  from: { type: positive, help: "the lowest central value", otherwise: "that of about 0.1 Msun" },
  to: { type: positive, help: "the highest central value", otherwise: "just past the maximum mass" },
  at: { type: listOf(positive), help: "a list of central values, in place of a range" },
  ...CENTRAL_OPTIONS,
});

const GRID_END_OPTIONS = inGroup("Results", {
  end: {
    ...END_OPTIONS.end,
    whyIdle: (given: EndSettings) =>
      endsAcausal(given) ? undefined : "with last-row, since a grid has no heaviest star",
  },
});

export const GRID_OPTIONS = { ...SEQUENCE_OPTIONS, ...GRID_END_OPTIONS, ...QUANTITY_OPTIONS, ...KIND_OPTIONS };
export type GridOptions = OptionsOf<typeof GRID_OPTIONS>;
export type GridSettings = SettingsOf<typeof SEQUENCE_OPTIONS> &
  QuantitySettings &
  EndSettings & { readonly kind: ChosenKind };

export function gridSettings(options: GridOptions): GridSettings {
  // The kind is checked first, since the other checks may advise an extra that it refuses.
  const kind = planOfKind(options);
  const { stars, from, to, at, central, observables } = settingsOf(GRID_OPTIONS, {
    ...pick(GRID_OPTIONS, options),
    ...pick(GRID_OPTIONS, { observables: kind.observables, stars: kind.choosesStars && 1 }),
  });
  const [ofRange] = Object.keys(pick(SEQUENCE_OPTIONS, options));
  if (kind.choosesStars && ofRange)
    throw new InputError(`${spell(kind.choosesStars)} chooses the stars itself: leave out ${spell(ofRange)}.`);
  if (at && (options.stars ?? from ?? to) !== undefined)
    throw new InputError(
      `${spell("at")} lists the stars itself: leave out ${spellList(["stars", "from", "to"], "and")}.`,
    );
  if (extraSettings(options).extra?.includes(AT_MAX))
    throw new InputError(
      `${spell("extra", [AT_MAX])} is for a summary or an ensemble, since a grid has no column for its heaviest star. Drop it.`,
    );
  if (extraSettings(options).extra?.includes(KEPLER))
    throw new InputError(
      `${spell("extra", [KEPLER])} is for a summary or an ensemble. In its place, ${spell("keplerFraction", 1)} gives a grid of Kepler stars.`,
    );
  if (at?.length === 0) throw wrongValue("at", "at least one central value", at);
  if (from !== undefined && to !== undefined && (from > to || (from === to && stars !== 1)))
    throw new InputError(`${spell("from", from)} is not below ${spell("to", to)}. Give the lower value first.`);
  return {
    stars: at?.length ?? stars,
    from,
    to,
    at,
    central,
    observables,
    ...extraSettings(options),
    ...endSettings(settingsOf(END_OPTIONS, options)),
    kind,
  };
}

/** The solver of each variant, which is made when it is first wanted. */
export function solversOf(settings: GridSettings, accuracy: Accuracy): (variant: number) => VariantSolver {
  const solvers = new Map<number, VariantSolver>();
  const { kind } = settings;
  return (variant) => {
    const solver = solvers.get(variant) ?? kindNamed(kind.name).open(kind.settings, variant, settings, accuracy);
    solvers.set(variant, solver);
    return solver;
  };
}

/** For provenance. */
export function requestOfGrid(
  command: string,
  sequences: readonly Sequence[],
  { kind, ...settings }: GridSettings,
  accuracy: Accuracy,
): Request {
  const eosList = sequences.filter((_, i) => i % kind.variants.length === 0).map(({ eos }) => eos);
  return {
    command,
    inputs: [...eosList.map(({ name, hash }) => ({ name, hash })), ...kind.request.inputs],
    options: { ...settings, accuracy, ...kind.request.options },
  };
}

export function usesBaryonDensity({ observables, central, extra, kind }: GridSettings): boolean {
  const hasColumn = extra?.includes(centre.name) || kind.columns?.includes(QUANTITIES[BARYON_MASS]);
  return observables === "all" || /^(rest-mass|baryon)/.test(central) || Boolean(hasColumn);
}

/** The stars of one EOS and one variant of their kind. */
export interface Sequence {
  readonly eos: Eos;
  readonly variant: number;
  /** The first and the last central value, unless they are listed. */
  readonly low: number;
  readonly high: number;
  /** Closed ranges of central log-enthalpy. */
  readonly stable: readonly (readonly [number, number])[];
  /** The range of central log-enthalpy that holds its stars, and those of the usual sequence. */
  readonly scanned: readonly [number, number];
  readonly causalUpTo: number;
  /** Whether the EOS runs out while its stars are still stable. */
  readonly endsEarly: boolean;
  /** Why it has no star, if its kind was to find one. */
  readonly status?: string;
}

export function labelOfSequence({ eos, variant }: Sequence, { kind }: GridSettings): string {
  return kind.variantColumn ? `${eos.name} with ${kind.variantColumn} = ${variant}` : eos.name;
}

/** One for each variant. */
export function planSequences(whole: Eos, settings: GridSettings, accuracy: Accuracy): Sequence[] {
  const eos = endedMatter(whole, settings);
  if (typeof eos === "string") throw new InputError(`${whole.name}: with ${spell("end", settings.end)}, it is ${eos}.`);
  const solverOf = solversOf(settings, accuracy);
  return settings.kind.variants.map((variant) => planSequence(eos, variant, solverOf(variant), settings));
}

function planSequence(
  eos: Eos,
  variant: number,
  solver: VariantSolver,
  { stars, from, to, at, central }: GridSettings,
): Sequence {
  const only = solver.onlyCentre?.(eos);
  const chosen = typeof only === "number" ? centralValueAt(eos, central, only) : undefined;
  const named = at ?? [from, to, chosen].filter((value) => value !== undefined);
  const ends = named.length > 0 ? [Math.min, Math.max].map((pick) => named.reduce((a, b) => pick(a, b))) : [];
  for (const value of ends) checkCentralValue(eos, central, value);
  const [lowest, highest] = ends.map((value) => enthalpyAt(eos.layers, logPressureOf(eos, central, value)));
  const cover = ends.length > 0 ? ([lowest, highest] as const) : undefined;
  const { branches, stable, range } = solver.landmarks?.(eos, cover) ?? landmarksOf(eos, cover);
  const low = from ?? chosen ?? centralValueAt(eos, central, range[0]);
  const high = to ?? chosen ?? centralValueAt(eos, central, range[1]);
  if (!at && stars > 1 && !(low < high * (1 - 1e-12))) {
    throw new InputError(
      `${eos.name}: the range from ${Number(low.toPrecision(6))} to ${Number(high.toPrecision(6))} is empty. Give both ${spellList(["from", "to"], "and")}, the lower first.`,
    );
  }

  return {
    eos,
    variant,
    low,
    high,
    stable,
    scanned: [Math.min(range[0], lowest ?? Infinity), Math.max(range[1], highest ?? 0)],
    causalUpTo: causalEnthalpy(eos.layers),
    endsEarly: typeof only !== "number" && branches.at(-1)?.endsAtMaximum === false && !eos.isCutAtCausality,
    ...(typeof only === "string" && { status: only }),
  };
}

/** The central value of one of a sequence's stars. */
export function valueAt({ low, high }: Sequence, { stars, at }: GridSettings, index: number): number {
  if (at) return at[index];
  return index > 0 && index === stars - 1
    ? high
    : low * Math.exp(index * (Math.log(high / low) / Math.max(1, stars - 1)));
}
