// Finds one star of two fluids to the accuracy, at a dark central enthalpy or at a dark share of the mass. A search yields the star
// that it wants next, so that it is blind to the solver, and thousands share each dispatch.

import { LEVELS, target } from "../accuracy/levels.js";
import { UNRESOLVED } from "../accuracy/steps.js";
import { STATUSES } from "../extras/quantities.js";
import { relativeError } from "../numerics.js";
import { SETTLED, SHORTEST_STEP } from "../search/tuning.js";
import type { Accuracy } from "../star.js";
import { BEYOND_FLOAT32, LAMBDA, MASS, NO_SURFACE, RADIUS } from "../star.js";
import type { Fluid } from "./fluid.js";
import { DARK_MASS, DARK_RADIUS, TWO_FLUID_QUANTITIES, twoFluidStar } from "./reference.js";

export const NO_SUCH_FRACTION = "no_such_fraction";

/** The dark central log-enthalpy, and the kernel's step. The answer is TWO_FLUID_QUANTITIES and then two gains; or a status. */
export type DarkSearch<T> = Generator<readonly [enthalpy: number, step: number], T, number[] | string>;

/** TWO_FLUID_QUANTITIES, and the dark central log-enthalpy. */
export interface DarkStar {
  readonly values: number[];
  readonly enthalpy: number;
}

/** What is wanted of the dark fluid, which has matter up to the log-enthalpy `highest`. */
export type DarkTarget = { readonly highest: number } & ({ readonly enthalpy: number } | { readonly fraction: number });

/** After the quantities come the factors by which an error in h is magnified at the baryons' surface, and at the dark fluid's. */
const [BARYON_GAIN, DARK_GAIN] = [DARK_RADIUS + 1, DARK_RADIUS + 2];
/** The share of h by which rounding and the cells may move a surface. */
const ENTHALPY_ERROR = 1e-6;
/** The search for a share begins below this h, where the dark mass still rises with it, and climbs by at most this in ln h. */
const [FIRST_ENTHALPY, LONGEST_CLIMB] = [0.05, 0.6];
/** d ln M/d ln h of a small core is 3 for fermions, and less for stiffer or self-gravitating matter. */
const [USUAL_SLOPE, LEAST_SLOPE] = [3, 0.5];

/** In units of what the share is wanted to: the narrowest bracket in ln h, and how far off the share may be once that is reached. */
const [FINEST_BRACKET, ROUGHEST] = [3e-3, 4];

interface Trial {
  /** ln h, and by how much ln(M_dark/M_baryons) exceeds what is wanted. */
  readonly at: number;
  readonly excess: number;
  readonly found: number[] | string;
}

/** The star of lowest dark central pressure that has this share, to within `within` in its logarithm. */
function* starOfFraction(
  fraction: number,
  highest: number,
  from: number,
  step: number,
  within: number,
): DarkSearch<DarkStar | string> {
  const wanted = Math.log(fraction / (1 - fraction));
  function* trial(at: number): DarkSearch<Trial> {
    const found = yield [Math.exp(at), step];
    // A star fails where its halo is too wide, or where its core is too faint.
    const ofFailure = found === STATUSES[BEYOND_FLOAT32] ? -Infinity : Infinity;
    const excess =
      typeof found === "string"
        ? ofFailure
        : Math.log(found[DARK_MASS] / Math.max(0, found[MASS] - found[DARK_MASS])) - wanted;
    return { at, excess, found };
  }
  const top = Math.log(highest);
  let latest = yield* trial(Math.log(from));
  let [below, above, before]: (Trial | undefined)[] = [];
  for (let round = 0; round < 80 && !(Math.abs(latest.excess) <= within); round++) {
    if (!above && below && latest.excess < below.excess) {
      // The share has passed its greatest value. It may have reached what is wanted on the way.
      let low: Trial = before ?? { at: below.at - LONGEST_CLIMB, excess: -Infinity, found: NO_SUCH_FRACTION };
      let peak: Trial = below;
      let high: Trial = latest;
      while (peak.excess < 0 && high.at - low.at > 1e-2) {
        const isHigher = high.at - peak.at > peak.at - low.at;
        const next = yield* trial(peak.at + 0.382 * ((isHigher ? high : low).at - peak.at));
        if (next.excess > peak.excess) [low, peak, high] = isHigher ? [peak, next, high] : [low, next, peak];
        else [low, high] = isHigher ? [low, next] : [next, high];
      }
      if (peak.excess < 0) return NO_SUCH_FRACTION;
      [below, latest] = [low, peak];
    }
    const previous = latest.excess < 0 ? (below ?? above) : (above ?? below);
    if (latest.excess < 0) [before, below] = [below, latest];
    else above = latest;
    const secant = previous ? (latest.excess - previous.excess) / (latest.at - previous.at) : USUAL_SLOPE;
    let next = latest.at - latest.excess / (Number.isFinite(secant) ? Math.max(LEAST_SLOPE, secant) : USUAL_SLOPE);
    if (below && above) {
      if (above.at - below.at < within * FINEST_BRACKET) {
        // A wide halo's mass changes by more than `within` from one float32 to the next.
        const { at, excess, found } = above.excess < -below.excess ? above : below;
        if (typeof found === "string") return found;
        return Math.abs(excess) < ROUGHEST * within
          ? { values: found, enthalpy: Math.exp(at) }
          : STATUSES[BEYOND_FLOAT32];
      }
      if (!(below.at < next && next < above.at) || round % 6 === 5) next = (below.at + above.at) / 2;
    } else if (below?.at === top) return NO_SUCH_FRACTION;
    else next = Math.min(top, latest.at + Math.min(LONGEST_CLIMB, Math.max(-4, next - latest.at)));
    latest = yield* trial(next);
  }
  if (typeof latest.found === "string") return latest.found;
  return Math.abs(latest.excess) <= within ? { values: latest.found, enthalpy: Math.exp(latest.at) } : UNRESOLVED;
}

/** The step is halved until two in a row agree. With `accuracy` null, the solver controls its own error, and is asked to `tolerance`. */
export function* darkStar(
  baryonEnthalpy: number,
  wanted: DarkTarget,
  accuracy: Accuracy | null,
  tolerance = 1e-8,
): DarkSearch<DarkStar | string> {
  const { step: longest, structure } = LEVELS[accuracy ?? "standard"];
  let rough: DarkStar | undefined;
  for (let step = longest; step > SHORTEST_STEP; step /= 2) {
    let fine: DarkStar | string;
    if ("enthalpy" in wanted) {
      const values = yield [wanted.enthalpy, step];
      fine = typeof values === "string" ? values : { values, enthalpy: wanted.enthalpy };
    } else {
      const from = rough?.enthalpy ?? Math.min(FIRST_ENTHALPY, baryonEnthalpy / 2, wanted.highest);
      fine = yield* starOfFraction(wanted.fraction, wanted.highest, from, step, accuracy ? structure / 8 : tolerance);
    }
    if (!accuracy || typeof fine === "string") return fine;
    const { values } = fine;
    const allowed = (quantity: number): number => target(accuracy, TWO_FLUID_QUANTITIES[quantity], values[MASS]);
    // At a given share, the search makes up for an error in the dark fluid's h.
    const gain = Math.max(values[BARYON_GAIN], "enthalpy" in wanted ? values[DARK_GAIN] : 0);
    if (gain * ENTHALPY_ERROR > allowed(RADIUS)) return STATUSES[BEYOND_FLOAT32];
    const before = rough?.values;
    const agrees = (_: string, quantity: number): boolean =>
      relativeError(before?.[quantity] as number, values[quantity]) < SETTLED * allowed(quantity);
    if (
      rough &&
      TWO_FLUID_QUANTITIES.every(agrees) &&
      relativeError(rough.enthalpy, fine.enthalpy) < allowed(LAMBDA) / 2
    )
      return fine;
    rough = fine;
  }
  return UNRESOLVED;
}

/** Runs one search with the float64 reference. */
export function darkStarOnCpu(
  fluids: readonly [Fluid, Fluid],
  baryonEnthalpy: number,
  wanted: DarkTarget,
  tolerance: number,
): DarkStar | string {
  const search = darkStar(baryonEnthalpy, wanted, null, 100 * tolerance);
  let turn = search.next();
  while (!turn.done)
    turn = search.next(
      twoFluidStar(fluids, [baryonEnthalpy, turn.value[0]], tolerance)?.values ?? STATUSES[NO_SURFACE],
    );
  return turn.value;
}
