// The star of a given mass on a stable branch.

import { LEVELS, target } from "../accuracy/levels.js";
import { disagreement } from "../accuracy/steps.js";
import { relativeError } from "../numerics.js";
import { type Accuracy, QUANTITIES, RADIUS } from "../star.js";
import type { Probe, Search } from "./probes.js";
import {
  FLOAT32_ERROR,
  HALVING_GAIN,
  MASS_MARGIN,
  NEAR_END,
  SHORTEST_STEP,
  STEEPNESS_MARGIN,
  STEEPNESS_NEAR_END,
  USABLE_SHARE,
} from "./tuning.js";

/** The secant method in h, kept inside the branch by bisection. */
function* converge(
  samples: readonly Probe[],
  mass: number,
  guess: number,
  slope: number,
  step: number,
  within: number,
): Search<Probe> {
  let low = samples[0].enthalpy;
  let high = samples[samples.length - 1].enthalpy;
  let [star] = yield { enthalpies: [guess], step, structureOnly: false };
  for (
    let round = 0;
    round < 60 && Math.abs(star.mass / mass - 1) > within && high > low * (1 + within / 10);
    round++
  ) {
    if (star.mass < mass) low = star.enthalpy;
    else high = star.enthalpy;
    const next = star.enthalpy + (mass - star.mass) / slope;
    const previous = star;
    [star] = yield {
      enthalpies: [low < next && next < high && round < 10 ? next : (low + high) / 2],
      step,
      structureOnly: false,
    };
    slope = (star.mass - previous.mass) / (star.enthalpy - previous.enthalpy);
  }
  return star;
}

/**
 * `samples` run along one branch, and their masses span `mass`. Null if float32 cannot give the radius at this mass to
 * the accuracy. With `accuracy` null, the solver controls its own error.
 */
export function* starOfMass(
  samples: readonly Probe[],
  mass: number,
  accuracy: Accuracy | null,
  minErrorAmplification = 0,
): Search<Probe | null> {
  const above = Math.max(
    1,
    samples.findIndex((star) => star.mass >= mass),
  );
  const [a, b] = [samples[above - 1], samples[above]];
  const slope = (b.mass - a.mass) / (b.enthalpy - a.enthalpy);
  let guess = a.enthalpy + Math.min(1, Math.max(0, (mass - a.mass) / (b.mass - a.mass))) * (b.enthalpy - a.enthalpy);
  if (!accuracy) {
    const star = yield* converge(samples, mass, guess, slope, LEVELS.standard.step, 1e-11);
    return star.status === 0 ? star : null;
  }

  // An error in M at a given h is an error in R at a given M, this many times larger.
  const nearEnd = [samples[0], samples[samples.length - 1]].some((end) => relativeError(end.mass, mass) < NEAR_END);
  const steepness = STEEPNESS_MARGIN * Math.abs(Math.log(b.radius / a.radius) / Math.log(b.mass / a.mass));
  const errorAmplification = Math.max(
    minErrorAmplification,
    1 + (nearEnd ? Math.min(STEEPNESS_NEAR_END, steepness) : steepness),
  );
  const allowed = target(accuracy, QUANTITIES[RADIUS], mass);
  for (let step = LEVELS[accuracy].step / 2; step > SHORTEST_STEP; step /= 2) {
    const star = yield* converge(
      samples,
      mass,
      guess,
      slope,
      step,
      Math.max(allowed / (MASS_MARGIN * errorAmplification), FLOAT32_ERROR / 3),
    );
    const [rough] = yield { enthalpies: [star.enthalpy], step: 2 * step, structureOnly: false };
    const massError =
      relativeError(rough.mass, star.mass) / HALVING_GAIN + relativeError(star.mass, mass) + FLOAT32_ERROR;
    if (disagreement(rough, star, accuracy) / HALVING_GAIN + (errorAmplification * massError) / allowed < USABLE_SHARE)
      return star;
    if (star.status !== 0) break;
    guess = star.enthalpy;
  }
  return null;
}
