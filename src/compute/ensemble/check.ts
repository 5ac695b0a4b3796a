// One draw, solved again with the CPU reference.

import { errorIn, isPromised, tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE, type Difference } from "../../physics/accuracy/sample-check.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { quantityNames } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import { heaviest } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { summarise } from "../../physics/search/summary.js";
import { NEAR_END } from "../../physics/search/tuning.js";
import type { Accuracy } from "../../physics/star.js";
import { ALONG_CURVE, CURVE_WORDS, MASS, QUANTITIES, RADIUS } from "../../physics/star.js";
import type { Observations } from "../likelihood/observations.js";
import { LOG_LIKELIHOOD, logLikelihoodsOf } from "../likelihood/weigh.js";
import { columnsAtMass, type SummarySettings } from "./columns.js";
import { HEAVIEST, type Outcome, outcomeOf } from "./outcome.js";

/** What the GPU's ln L may differ by, where the observations are too wide to feel the stars' own errors. */
const LOG_LIKELIHOOD_LIMIT = 0.05;

/** Sharp observations magnify the errors that the accuracy allows a star, so what those would do to ln L is allowed too. */
function likelihoodDifference(
  observations: Observations,
  found: Outcome,
  expected: Outcome,
  accuracy: Accuracy,
): Difference[] {
  const summed = (stars: Pick<Outcome, "track">): number =>
    logLikelihoodsOf(observations, stars).reduce((sum, term) => sum + term, 0);
  const reference = summed(expected);
  const allowances = ALONG_CURVE.map((quantity, word) => {
    const shifted = [-1, 1].map((sign) => {
      const factor = 1 + sign * tolerance(accuracy, QUANTITIES[quantity], observations.massPrior.low);
      return summed({
        track: Array.from(expected.track, (value, at) => (at % CURVE_WORDS === word ? value * factor : value)),
      });
    });
    return Math.max(...shifted.map((value) => Math.abs(value - reference)));
  });
  const limit = allowances.reduce((sum, allowance) => sum + allowance, LOG_LIKELIHOOD_LIMIT);
  // A dip in mass on the threshold of parting two branches may be counted either way.
  if (!Number.isFinite(limit) || found.branches !== expected.branches) return [];
  return [{ column: LOG_LIKELIHOOD, error: Math.abs(summed(found) - reference), limit, isPromised: true }];
}

export function differencesFromCpu(
  eos: StellarMatter,
  found: Outcome,
  settings: SummarySettings,
  accuracy: Accuracy,
  observations?: Observations,
): Difference[] {
  const { masses, trackFrom } = settings;
  const quantities = quantityNames(settings);
  const summary = searchOnCpu(
    eos,
    summarise(eos.layers, { masses, curve: 0, trackFrom }, null),
    settings,
    CHECK_TOLERANCE,
  );
  const expected = outcomeOf(summary);
  const ends = summary.branches.flatMap((branch) => [branch.samples[0].mass, heaviest(branch).mass]);
  const differences = columnsAtMass(settings)
    .filter(({ mass }) => found.value(mass, MASS) > 0 || expected.value(mass, MASS) > 0)
    .filter(({ mass }) => ends.every((end) => relativeError(end, masses[mass]) > NEAR_END))
    .map(({ name, mass, quantity }) => ({
      column: name,
      error: errorIn(quantities[quantity], found.value(mass, quantity), expected.value(mass, quantity)),
      limit: tolerance(accuracy, quantities[quantity], masses[mass]),
      isPromised: isPromised(masses[mass], expected.value(mass, RADIUS), true),
    }));
  const maximum = found.value(HEAVIEST, MASS);
  const error = relativeError(maximum, expected.value(HEAVIEST, MASS));
  return [
    ...differences,
    ...(observations?.terms.length ? likelihoodDifference(observations, found, expected, accuracy) : []),
    { column: "max_mass_msun", error, limit: tolerance(accuracy, quantities[MASS], maximum), isPromised: true },
  ];
}
