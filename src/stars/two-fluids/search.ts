// Finds one star of two fluids to the accuracy, at a dark central enthalpy or at a dark share of the mass.

import { LEVELS, target } from "../../physics/accuracy/levels.js";
import { disagreement, UNRESOLVED } from "../../physics/accuracy/steps.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import { runAlone } from "../../physics/search/drivers.js";
import { SETTLED, SHORTEST_STEP } from "../../physics/search/tuning.js";
import { type Accuracy, BEYOND_FLOAT32, MASS, NO_SURFACE, OK, RADIUS } from "../../physics/star.js";
import type { Fluid } from "./fluid.js";
import { MASS_OF_BARYONS, TWO_FLUID_QUANTITIES, twoFluidStar } from "./reference.js";
import { type DarkSearch, type DarkStar, NO_SUCH_FRACTION, starOfFraction } from "./share.js";

/** What is wanted of the dark fluid, which has matter up to the log-enthalpy `highest`. */
export type DarkTarget = { readonly highest: number } & ({ readonly enthalpy: number } | { readonly fraction: number });

/** Last in the kernel's answer come the factors by which an error in h is magnified at the baryons' surface, and at the dark fluid's. */
export const [BARYON_MAGNIFICATION, DARK_MAGNIFICATION] = [MASS_OF_BARYONS + 1, MASS_OF_BARYONS + 2];
/** The share of h by which rounding and the cells may move a surface: up to 1.8e-6 at the shortest steps, with room for the step's own error. */
const ENTHALPY_ERROR = 2.5e-6;
/** The search for a share begins below this h, where the dark mass still rises with it. */
const FIRST_ENTHALPY = 0.05;
/** At a given share, the search makes up for an error in the dark fluid's h. But beyond this magnification, h in the halo is too small for the texture's cells. */
const MOST_MAGNIFICATION_AT_A_SHARE = 1e4;

/** How far a kernel's star may miss the share that is wanted, in ln(M_dark/M_baryons). */
export function excessAllowed(accuracy: Accuracy): number {
  return LEVELS[accuracy].structure / 8;
}

/** Whether rounding leaves a star's surfaces within `allowed`. */
export function isResolved(
  darkTarget: DarkTarget,
  baryonMagnification: number,
  darkMagnification: number,
  allowed: number,
): boolean {
  const mostMagnification = allowed / ENTHALPY_ERROR;
  return (
    baryonMagnification <= mostMagnification &&
    darkMagnification <= ("enthalpy" in darkTarget ? mostMagnification : MOST_MAGNIFICATION_AT_A_SHARE)
  );
}

/** One star at one step. The search for a share begins at the dark log-enthalpy `from`, if one is known, and may miss by `within` in ln(M_dark/M_baryons). */
export function* starAtStep(
  baryonEnthalpy: number,
  darkTarget: DarkTarget,
  step: number,
  within: number,
  from?: number,
): DarkSearch<DarkStar | string> {
  if ("fraction" in darkTarget) {
    const start =
      from === undefined ? { below: Math.min(FIRST_ENTHALPY, baryonEnthalpy / 2, darkTarget.highest) } : { near: from };
    return yield* starOfFraction(darkTarget.fraction, darkTarget.highest, start, step, within);
  }
  const values = yield [darkTarget.enthalpy, step];
  return typeof values === "string" ? values : { values, enthalpy: darkTarget.enthalpy };
}

/** A star from the kernel, or its status if float32 cannot place its surfaces. */
export function ifResolved(star: DarkStar | string, darkTarget: DarkTarget, accuracy: Accuracy): DarkStar | string {
  if (typeof star === "string") return star;
  const { values } = star;
  const allowed = target(accuracy, TWO_FLUID_QUANTITIES[RADIUS], values[MASS]);
  return isResolved(darkTarget, values[BARYON_MAGNIFICATION], values[DARK_MAGNIFICATION], allowed)
    ? star
    : STATUSES[BEYOND_FLOAT32];
}

/** One star from the kernel, whose step is halved until two in a row agree. */
export function* checkedDarkStar(
  baryonEnthalpy: number,
  darkTarget: DarkTarget,
  accuracy: Accuracy,
): DarkSearch<DarkStar | string> {
  const within = excessAllowed(accuracy);
  let rough: DarkStar | undefined;
  for (let step = LEVELS[accuracy].step; step > SHORTEST_STEP; step /= 2) {
    const found: DarkStar | string = yield* starAtStep(baryonEnthalpy, darkTarget, step, within, rough?.enthalpy);
    // At a longer step, the error of a small core's mass can look like its collapse.
    if (found === NO_SUCH_FRACTION && step > LEVELS.standard.step) continue;
    const fine = ifResolved(found, darkTarget, accuracy);
    if (typeof fine === "string") return fine;

    const [before, after] = [rough, fine].map((star) => ({
      status: OK,
      quantities: TWO_FLUID_QUANTITIES,
      values: star?.values ?? [],
    }));
    const isSame =
      rough && relativeError(rough.enthalpy, fine.enthalpy) < target(accuracy, "lambda", fine.values[MASS]) / 2;
    if (isSame && disagreement(before, after, accuracy) < SETTLED) return fine;
    rough = fine;
  }
  return UNRESOLVED;
}

/** Runs one search with the float64 reference. */
export function darkStarOnCpu(
  fluids: readonly [Fluid, Fluid],
  baryonEnthalpy: number,
  darkTarget: DarkTarget,
  tolerance: number,
): DarkStar | string {
  // The reference chooses its own steps.
  const search = starAtStep(baryonEnthalpy, darkTarget, Number.NaN, 100 * tolerance);
  const found = runAlone(
    search,
    ([dark]) => twoFluidStar(fluids, [baryonEnthalpy, dark], tolerance)?.values ?? STATUSES[NO_SURFACE],
  );
  return found === STATUSES[BEYOND_FLOAT32] ? UNRESOLVED : found;
}
