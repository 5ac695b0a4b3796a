// Finds the dark central enthalpy at which a star has a given dark share of its mass.

import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { BEYOND_FLOAT32 } from "../../physics/star.js";
import { baryonsDiffer, DARK_MASS, MASS_OF_BARYONS } from "./reference.js";

export const NO_SUCH_FRACTION = "no_such_fraction";

/** The dark central log-enthalpy, and the kernel's step. The answer is TWO_FLUID_QUANTITIES, the baryons' mass and two magnifications of an error in h; or a status. */
export type DarkSearch<T> = Generator<readonly [enthalpy: number, step: number], T, number[] | string>;

/** TWO_FLUID_QUANTITIES, and the dark central log-enthalpy. */
export interface DarkStar {
  readonly values: number[];
  readonly enthalpy: number;
}

/** A dark central log-enthalpy: one that is known to be near the star's, or else the highest at which the search may begin. */
type SearchStart = { readonly near: number } | { readonly below: number };

/** The search climbs by at most this in ln h. After a climb has had to be shortened, each next one may be longer by the second number. */
const [LONGEST_CLIMB, CLIMB_GROWTH] = [0.6, 1.5];
/** One climb may change the baryons' mass and radius by at most this factor. */
const MOST_CHANGE = 1.5;
/** A core with less than this share of its greatest mass has collapsed. A smaller fall may be the kernel's error. */
const COLLAPSED_BELOW = 0.99;
/** Enough to climb through the range in which the baryons are a giant envelope. */
const MOST_TRIALS = 200;
/** Over a shorter climb than this, a fall of the share may be the solver's noise. */
const SHORTEST_CLIMB = 1e-3;
/** d ln M/d ln h of a small core is 3 for fermions, and less for stiffer or self-gravitating matter. */
const [USUAL_SLOPE, LEAST_SLOPE] = [3, 0.5];

/** The narrowest bracket in ln h, in units of what the share is wanted to. */
const FINEST_BRACKET = 3e-3;
/** The error that `starWithinLeap` may always make. For the widest halos, the reference's dark mass leaps by up to 1e-3 between neighbouring h. */
const HARMLESS_ERROR = 5e-7;

interface Trial {
  /** ln h, and by how much ln(M_dark/M_baryons) exceeds what is wanted. */
  readonly at: number;
  readonly excess: number;
  readonly found: number[] | string;
}

/**
 * A wide halo's mass may leap over the share from one float32 to the next, or with the reference's choice of steps. Either acts as a
 * shift of the dark central h, so the star lies on the line between the two, to the square of the leap.
 */
function starWithinLeap(below: Trial, above: Trial, within: number): DarkStar | string {
  const [low, high, leap] = [below.found, above.found, above.excess - below.excess];
  if (typeof low === "string") return low;
  if (typeof high === "string") return high;
  if (!((leap * leap) / 8 < Math.max(within, HARMLESS_ERROR))) return STATUSES[BEYOND_FLOAT32];
  const between = (from: number, to: number): number => from * (to / from) ** (-below.excess / leap);
  return {
    values: low.map((value, i) => between(value, high[i])),
    enthalpy: between(Math.exp(below.at), Math.exp(above.at)),
  };
}

/** Whether both stars were solved, and their baryons differ too much for one climb. */
function areFarApart(a: number[] | string, b: number[] | string): boolean {
  return typeof a !== "string" && typeof b !== "string" && baryonsDiffer(a, b, MOST_CHANGE);
}

/** Solves the star at a given ln h of the dark centre. */
type TrialAt = (at: number) => DarkSearch<Trial>;

/** Halves the dark central log-enthalpy, from `most`, until the baryons are much as they are alone. Up to that trial, the share rises steadily. */
function* trialWithLightCore(trial: TrialAt, most: number, step: number): DarkSearch<Trial> {
  const alone = yield [0, step];
  for (let enthalpy = most; ; enthalpy /= 2) {
    const tried = yield* trial(Math.log(enthalpy));
    if (!areFarApart(alone, tried.found)) return tried;
  }
}

/**
 * A golden-section search for the greatest share, from three trials of which the middle one has most. If a trial reaches the share that is
 * wanted, gives a lower trial and that one.
 */
function* bracketAtPeak(trial: TrialAt, around: Trial[]): DarkSearch<[Trial, Trial] | undefined> {
  let [low, peak, high] = around;
  while (peak.excess < 0 && high.at - low.at > 1e-2) {
    const isHigher = high.at - peak.at > peak.at - low.at;
    const next = yield* trial(peak.at + 0.382 * ((isHigher ? high : low).at - peak.at));
    if (next.excess > peak.excess) [low, peak, high] = isHigher ? [peak, next, high] : [low, next, peak];
    else [low, high] = isHigher ? [low, next] : [next, high];
  }
  return peak.excess < 0 ? undefined : [low, peak];
}

/**
 * The star of lowest dark central pressure that has this share, to within `within` in its logarithm. The search gives up where
 * the share and the dark mass both fall, for the core has then collapsed.
 */
export function* starOfFraction(
  fraction: number,
  highest: number,
  start: SearchStart,
  step: number,
  within: number,
): DarkSearch<DarkStar | string> {
  function* trial(at: number): DarkSearch<Trial> {
    const found = yield [Math.exp(at), step];
    // A star fails where its halo is too wide, or where its core is too faint.
    const ofFailure = found === STATUSES[BEYOND_FLOAT32] ? -Infinity : Infinity;
    const excess =
      typeof found === "string" ? ofFailure : excessOver(fraction, found[DARK_MASS], found[MASS_OF_BARYONS]);
    return { at, excess, found };
  }
  const top = Math.log(highest);
  let latest = yield* "near" in start ? trial(Math.log(start.near)) : trialWithLightCore(trial, start.below, step);
  let [below, above, before]: (Trial | undefined)[] = [];
  let [longestClimb, heaviestCore] = [LONGEST_CLIMB, 0];
  for (let round = 0; round < MOST_TRIALS && !(Math.abs(latest.excess) <= within); round++) {
    if (!above && below && latest.at - below.at > SHORTEST_CLIMB) {
      if (areFarApart(below.found, latest.found)) {
        longestClimb = (latest.at - below.at) / 2;
        latest = yield* trial(below.at + longestClimb);
        continue;
      }
      if (latest.excess < below.excess) {
        if (typeof latest.found === "string") return latest.found;
        // If the share has only now passed a greatest value, it may have reached what is wanted on the way.
        const low: Trial = before ?? { at: below.at - LONGEST_CLIMB, excess: -Infinity, found: NO_SUCH_FRACTION };
        const bracket: [Trial, Trial] | undefined =
          low.excess <= below.excess ? yield* bracketAtPeak(trial, [low, below, latest]) : undefined;
        if (bracket) [below, latest] = bracket;
        else if (latest.found[DARK_MASS] < COLLAPSED_BELOW * heaviestCore) return NO_SUCH_FRACTION;
      }
    }
    longestClimb = Math.min(LONGEST_CLIMB, CLIMB_GROWTH * longestClimb);
    if (latest.excess < 0 && typeof latest.found !== "string")
      heaviestCore = Math.max(heaviestCore, latest.found[DARK_MASS]);
    const previous = latest.excess < 0 ? (below ?? above) : (above ?? below);
    if (latest.excess < 0) [before, below] = [below, latest];
    else above = latest;
    const secant = previous ? (latest.excess - previous.excess) / (latest.at - previous.at) : USUAL_SLOPE;
    let next = latest.at - latest.excess / (Number.isFinite(secant) ? Math.max(LEAST_SLOPE, secant) : USUAL_SLOPE);
    if (below && above) {
      if (above.at - below.at < within * FINEST_BRACKET) return starWithinLeap(below, above, within);
      if (!(below.at < next && next < above.at) || round % 6 === 5) next = (below.at + above.at) / 2;
    } else if (below?.at === top) return NO_SUCH_FRACTION;
    else next = Math.min(top, latest.at + Math.min(longestClimb, Math.max(-4, next - latest.at)));
    latest = yield* trial(next);
  }
  if (typeof latest.found === "string") return latest.found;
  return Math.abs(latest.excess) <= within ? { values: latest.found, enthalpy: Math.exp(latest.at) } : UNRESOLVED;
}

/** By how much ln(M_dark/M_baryons) exceeds that of this share. */
export function excessOver(fraction: number, darkMass: number, massOfBaryons: number): number {
  return Math.log(((1 - fraction) * darkMass) / (fraction * massOfBaryons));
}
