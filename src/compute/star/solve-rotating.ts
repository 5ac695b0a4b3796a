// Solves one rapidly rotating star, in float64 on the CPU.

import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, pick, settingsOfCall } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Eos } from "../../physics/eos/eos.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { centresOfMass, NO_SUCH_MASS, stableStarsOf } from "../../stars/rapid-spin/at-mass.js";
import { type ReferenceSolution, rotatingStar } from "../../stars/rapid-spin/reference/solve.js";
import { labelOfSpin, rapidSpinsIn, spinOf } from "../../stars/rapid-spin/spins.js";
import { AT_KEPLER_LIMIT, SHEDS_MASS, type Spin } from "../../stars/rapid-spin/star.js";
import { checkSurface } from "../../stars/rapid-spin/surface.js";
import { SPIN_OPTIONS, type SpinOptions } from "../../stars/spin-options.js";
import { nameOfMass, noSuchMass, oneOfTwins, STAR_CHOICE_OPTIONS, type WantedMass, wantedOf } from "./choose.js";
import { restMassFactor } from "./mass-per-baryon.js";
import { RotatingProfile } from "./rotating-profile.js";
import { provenanceOfStar, warningsOfStar } from "./solve.js";

const { baryonMass: _, ...OF_SPIN } = SPIN_OPTIONS;
export const ROTATING_STAR_OPTIONS = { ...inGroup("Spin", OF_SPIN), ...STAR_CHOICE_OPTIONS };
export type RotatingStarOptions = OptionsOf<typeof ROTATING_STAR_OPTIONS>;

/** Undefined if the options give no spin. A front passes its user's `rotation`, so that the same flags never give a grid other stars. */
export function spinOfStar(options: SpinOptions): Spin | undefined {
  const { option, measure, values } = rapidSpinsIn(pick(OF_SPIN, options)) ?? {};
  if (!option || !measure || !values) return undefined;
  if (values.length > 1)
    throw new InputError(`${spell(option)} takes one value for one star, and several only in a grid.`);
  if (option === "spin" && options.rotation !== "rapid")
    throw new InputError(
      `slow spin gives only a mass and a radius, and no interior. Add ${spell("rotation", "rapid")}.`,
    );
  return spinOf(measure, values[0]);
}

function failure(who: string, status: string): InputError {
  const advice =
    status === UNRESOLVED
      ? "no grid resolves this star. Choose a heavier one, or a slower spin"
      : "this star has no surface. Choose another central value";
  return new InputError(`${who}: ${advice}.`);
}

function starAt(eos: Eos, spin: Spin, enthalpy: number, who: string): ReferenceSolution {
  const found = rotatingStar(eos, enthalpy, spin, "full");
  if (typeof found === "string") throw failure(who, found);
  const { sheds, spin_hz, axis_ratio } = found.star;
  if (sheds)
    throw new InputError(
      `${who}: this star sheds mass at ${spin_hz.toFixed(1)} Hz, where its axis ratio is ${axis_ratio.toFixed(4)}. ${spell("keplerFraction", AT_KEPLER_LIMIT.value)} gives that star.`,
    );
  if (!found.isResolved) throw failure(who, UNRESOLVED);
  return found;
}

function starOfMass(
  eos: Eos,
  spin: Spin,
  wanted: WantedMass,
  branch: number | undefined,
  who: string,
): ReferenceSolution {
  const found = centresOfMass(eos, spin, wanted.column, wanted.value, "full");
  if (typeof found !== "string")
    return oneOfTwins(
      eos,
      wanted,
      found.map((one) => ({ ...one, radius: one.star.radius_km })),
      branch,
    );
  if (found === SHEDS_MASS)
    throw new InputError(
      `${who}: a star of ${nameOfMass(wanted)} sheds mass before it turns so fast. ${spell("keplerFraction", AT_KEPLER_LIMIT.value)} gives the fastest.`,
    );
  if (found !== NO_SUCH_MASS) throw failure(who, found);
  const ranges = stableStarsOf(eos, spin, wanted.value)
    .map((stars) => stars.flatMap(({ star }) => (star.sheds ? [] : star[wanted.column])))
    .flatMap((masses) => (masses.length > 0 ? [[Math.min(...masses), Math.max(...masses)]] : []));
  throw noSuchMass(
    who,
    wanted,
    ranges,
    landmarksOf(eos).branches.at(-1)?.endsAtMaximum ? "the heaviest stable star's" : "the mass at which it ends",
  );
}

/** One rigidly rotating star's interior and exterior. Its spin is one of `spin`, `keplerFraction` and `axisRatio`. */
export function solveRotatingStar(eos: Eos, options: RotatingStarOptions): RotatingProfile {
  const { branch } = settingsOfCall("solveRotatingStar", ROTATING_STAR_OPTIONS, options);
  const spin = spinOfStar({ rotation: "rapid", ...pick(OF_SPIN, options) });
  if (!spin) throw new InputError(`say how fast the star turns, as with ${spell("spin", 716)}.`);
  checkSurface(eos);
  const [wanted, who] = [wantedOf(eos, options), `${eos.name}, ${labelOfSpin(spin)}`];
  const solved =
    typeof wanted === "number" ? starAt(eos, spin, wanted, who) : starOfMass(eos, spin, wanted, branch, who);
  const provenance = provenanceOfStar(eos, { ...options, rotation: "rapid" });
  return new RotatingProfile(
    eos,
    solved,
    provenance,
    warningsOfStar(eos, options, solved.solution.centralEnthalpy),
    restMassFactor(eos, options),
  );
}
