// From a grid's options to each EOS's sequence of central values.

import { checkChoice, checkCount, InputError } from "../../base/errors.js";
import {
  CENTRALS,
  type Central,
  centralValueAt,
  checkCentralValue,
  logPressureOf,
} from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { causalLimit, enthalpyAt } from "../../physics/eos/layers.js";
import { type ExtraOptions, extraSettings } from "../../physics/extras/quantities.js";
import { heaviest } from "../../physics/search/branches.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { OBSERVABLES, type Observables } from "../../physics/star.js";

export interface GridOptions extends ExtraOptions {
  /** Stars for each EOS, evenly spaced in the logarithm of the central value. Default 200. */
  readonly stars?: number;
  /** Default: a star of about 0.1 M☉. */
  readonly from?: number;
  /** Default: just past the last stable star, or the end of the table. */
  readonly to?: number;
  /** Central values, in place of `stars`, `from` and `to`. */
  readonly at?: readonly number[];
  /** What the central values are: MeV/fm³, MeV/fm³, g/cm³, fm⁻³, or a pure number. Default `pressure`. */
  readonly central?: Central;
  /** Default `tidal`. */
  readonly observables?: Observables;
}

export type GridSettings = GridOptions & Required<Pick<GridOptions, "stars" | "central" | "observables">>;

const MOST_STARS = 1e10;

export function gridSettings({
  stars,
  from,
  to,
  at,
  central = "pressure",
  observables = "tidal",
  ...extras
}: GridOptions): GridSettings {
  if (at && (stars ?? from ?? to) !== undefined) {
    throw new InputError("--at lists the stars itself: leave out --stars, --from and --to.");
  }
  for (const value of [from, to, ...(at ?? [])]) {
    if (value !== undefined && !(value > 0 && value < Infinity))
      throw new InputError(`a central value must be a positive number, not ${value}.`);
  }
  if (from !== undefined && to !== undefined && (from > to || (from === to && stars !== 1))) {
    throw new InputError(`--from ${from} is not below --to ${to}. Give the lower value first.`);
  }
  return {
    stars: checkCount("the number of stars", at?.length ?? stars ?? 200, 1, MOST_STARS),
    from,
    to,
    at: at && Array.from(at),
    central: checkChoice("the central value", central, CENTRALS),
    observables: checkChoice("the set of observables", observables, OBSERVABLES),
    ...extraSettings(extras),
  };
}

/** One EOS's share of a grid. */
export interface Sequence {
  readonly eos: Eos;
  /** The first and the last central value, unless they are listed. */
  readonly low: number;
  readonly high: number;
  /** Closed ranges of central log-enthalpy. */
  readonly stable: readonly (readonly [number, number])[];
  readonly causalUpTo: number;
  /** Whether the EOS runs out while its stars are still stable. */
  readonly endsEarly: boolean;
}

export function planSequence(eos: Eos, { stars, from, to, at, central }: GridSettings): Sequence {
  const named = at ?? [from, to].filter((value) => value !== undefined);
  const ends = named.length > 0 ? [Math.min, Math.max].map((pick) => named.reduce((a, b) => pick(a, b))) : [];
  for (const value of ends) checkCentralValue(eos, central, value);
  const [lowest, highest] = ends.map((value) => enthalpyAt(eos.layers, logPressureOf(eos, central, value)));
  const { branches, range } = landmarksOf(eos, ends.length > 0 ? [lowest, highest] : undefined);
  const low = from ?? centralValueAt(eos, central, range[0]);
  const high = to ?? centralValueAt(eos, central, range[1]);
  if (!at && stars > 1 && !(low < high * (1 - 1e-12))) {
    throw new InputError(
      `${eos.name}: the range from ${Number(low.toPrecision(6))} to ${Number(high.toPrecision(6))} is empty. Give both --from and --to, the lower first.`,
    );
  }
  const limit = causalLimit(eos.layers);
  return {
    eos,
    low,
    high,
    stable: branches.map((branch) => [
      branch.startsAtMinimum ? branch.samples[0].enthalpy : 0,
      branch.endsAtMaximum ? heaviest(branch).enthalpy * (1 + 1e-12) : Infinity,
    ]),
    causalUpTo: limit < Infinity ? enthalpyAt(eos.layers, limit) : Infinity,
    endsEarly: branches.at(-1)?.endsAtMaximum === false,
  };
}

/** The central value of one of a sequence's stars. */
export function valueAt({ low, high }: Sequence, { stars, at }: GridSettings, index: number): number {
  if (at) return at[index];
  return index > 0 && index === stars - 1
    ? high
    : low * Math.exp(index * (Math.log(high / low) / Math.max(1, stars - 1)));
}
