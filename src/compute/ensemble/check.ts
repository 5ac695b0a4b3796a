// One draw, solved again with the CPU reference.

import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { errorIn, isPromised, tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE, type Difference } from "../../physics/accuracy/sample-check.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import { endsBefore, stateAtDensity } from "../../physics/eos/at-density.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost, largeJumps, logPressureAt } from "../../physics/eos/layers.js";
import { AT_MAX, quantityNames } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import { hasMass, heaviest } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { type Summary, summarise } from "../../physics/search/summary.js";
import { NEAR_END, STEEPEST_CENTRE, STEEPNESS_MARGIN } from "../../physics/search/tuning.js";
import { type Accuracy, ALONG_CURVE, CURVE_WORDS, LAMBDA, MASS, QUANTITIES, RADIUS } from "../../physics/star.js";
import { requestedQuantities } from "../../stars/index.js";
import type { Observations } from "../likelihood/observations.js";
import { logLikelihoodsOf, termsOf } from "../likelihood/weigh.js";
import { centreColumns, densityColumns, type SummarySettings, starColumns } from "./columns.js";
import { HostMatter } from "./host-matter.js";
import { type FoundMatter, HEAVIEST, type Outcome, outcomeOf } from "./outcome.js";

/** What the GPU's ln L may differ by, where the observations are too wide to feel the errors of the stars and the matter. */
const LOG_LIKELIHOOD_LIMIT = 0.05;
/**
 * This far below the ln L of a draw that meets the observations, a draw has no weight, and the steep tail of a density makes its
 * integral depend on where the track's stars lie. Beyond there, ln L may also differ by this share.
 */
const [FAR_TAIL, SHARE_IN_TAIL] = [15, 0.01];
/** float32 places a density to this share. Beside a jump or a kink, the matter changes far more than that within it. */
const DENSITY_ROUNDING = 2e-6;

function scaled(matter: FoundMatter, factor: number): FoundMatter {
  const scale = <State extends { pressure: number }>(state: State): State => ({
    ...state,
    pressure: factor * state.pressure,
  });
  return {
    isCausal: true,
    centre: (star) => scale(matter.centre(star)),
    probed: (place) => scale(matter.probed(place)),
  };
}

/** Sharp observations magnify the errors that the accuracy allows, so what those would do to ln L is allowed too. */
function likelihoodDifference(
  observations: Observations,
  found: Outcome,
  expected: Outcome,
  matter: FoundMatter,
  accuracy: Accuracy,
): Difference[] {
  const summed = (outcome: Pick<Outcome, "track">, own = matter): number =>
    logLikelihoodsOf(observations, { outcome, matter: own }).reduce((sum, term) => sum + term, 0);
  const reference = summed(expected);
  const allowance = (quantity: number, shifted: (factor: number) => number): number =>
    Math.max(
      ...[-1, 1].map((sign) =>
        Math.abs(shifted(1 + sign * tolerance(accuracy, QUANTITIES[quantity], observations.massPrior.low)) - reference),
      ),
    );
  const allowances = [
    ...ALONG_CURVE.map((quantity, word) =>
      allowance(quantity, (factor) =>
        summed({
          track: Array.from(expected.track, (value, at) => (at % CURVE_WORDS === word ? value * factor : value)),
        }),
      ),
    ),
    allowance(RADIUS, (factor) => summed(expected, scaled(matter, factor))),
  ];
  const shortfall = termsOf(observations).reduce(
    (sum, { term, data }) => sum + (term.ofColumn ? 0 : (term.usualBest?.(data) ?? 0)),
    -reference,
  );
  const limit = allowances.reduce(
    (sum, one) => sum + one,
    LOG_LIKELIHOOD_LIMIT + SHARE_IN_TAIL * Math.max(0, shortfall - FAR_TAIL),
  );
  // A dip in mass on the threshold of parting two branches may be counted either way.
  if (!Number.isFinite(limit) || found.branches !== expected.branches) return [];
  return [{ column: LOG_LIKELIHOOD, error: Math.abs(summed(found) - reference), limit, isPromised: true }];
}

function densityDifferences(
  eos: StellarMatter,
  found: FoundMatter,
  settings: SummarySettings,
  accuracy: Accuracy,
): Difference[] {
  return densityColumns(settings).flatMap(({ density, place, columns }) => {
    const state = found.probed(place);
    const around = [-1, 1].map((sign) => stateAtDensity(eos, density * (1 + sign * DENSITY_ROUNDING)));
    if (around.some((one) => endsBefore(one, density * (1 - DENSITY_ROUNDING)))) return [];
    return columns.map(([column, part]) => {
      const [low, high] = around.map((one) => one[part]).sort((a, b) => a - b);
      const nearest = Math.min(high, Math.max(low, state[part]));
      const limit = tolerance(accuracy, QUANTITIES[part === "cs2" ? LAMBDA : RADIUS], Infinity);
      return {
        column,
        error: nearest === state[part] ? 0 : relativeError(state[part], nearest),
        limit,
        isPromised: true,
      };
    });
  });
}

/** |d ln p/d ln M| of the stable star of this mass, from the scan. */
function steepnessOfCentre({ layers }: StellarMatter, { branches }: Summary, mass: number): number {
  const samples = branches.find((branch) => hasMass(branch, mass))?.samples ?? [];
  const above = samples.findIndex((star) => star.mass > mass);
  if (above < 1) return Infinity;
  const [a, b] = [samples[above - 1], samples[above]];
  return (logPressureAt(layers, b.enthalpy) - logPressureAt(layers, a.enthalpy)) / Math.log(b.mass / a.mass);
}

export function differencesFromCpu(
  eos: StellarMatter,
  found: Outcome,
  settings: SummarySettings,
  accuracy: Accuracy,
  observations?: Observations,
): Difference[] {
  const { masses, trackFrom, probed } = settings;
  const quantities = quantityNames(settings);
  const wanted = requestedQuantities(settings);
  const summary = searchOnCpu(
    eos,
    summarise(eos.layers, { masses, curve: 0, trackFrom }, null),
    wanted,
    CHECK_TOLERANCE,
  );
  const expected = outcomeOf(summary);
  const ends = summary.branches.flatMap((branch) => [branch.samples[0].mass, heaviest(branch).mass]);
  // A star that only the reference has is an error, unless the row's status says that stars are left out.
  const isCompared = ({ star }: { star: number }): boolean =>
    (found.value(star, MASS) > 0 || (expected.value(star, MASS) > 0 && !found.lacksStars)) &&
    (star === HEAVIEST || ends.every((end) => relativeError(end, masses[star]) > NEAR_END));
  // M is flat at its maximum, so the heaviest star is compared with the reference's of the same centre.
  const ownHeaviest = { enthalpy: (star: number): number => (star === HEAVIEST ? found : expected).enthalpy(star) };
  const [matter, foundMatter] = [
    new HostMatter(eos, ownHeaviest, probed),
    found.matter ?? new HostMatter(eos, found, probed),
  ];
  const ofHeaviest = Math.min(found.enthalpy(HEAVIEST), innermost(eos.layers).enthalpyHigh);
  const atMax = settings.extra?.includes(AT_MAX) ? referenceStar(eos, ofHeaviest, wanted, CHECK_TOLERANCE).values : [];
  const maximum = found.value(HEAVIEST, MASS);
  const judged = (column: string, star: number, quantity: string, error: number, widening = 1): Difference => ({
    column,
    error,
    limit: widening * tolerance(accuracy, quantity, masses[star] ?? maximum),
    isPromised: isPromised(masses[star] ?? maximum, expected.value(star, RADIUS), true),
  });
  const ofStars = starColumns(settings)
    .filter(isCompared)
    .map(({ name, star, part }) => {
      const reference = star === HEAVIEST ? atMax[part] : expected.value(star, part);
      return judged(name, star, quantities[part], errorIn(quantities[part], found.value(star, part), reference));
    });
  // Beside a jump, rounding decides on which side the heaviest star's centre lies.
  const isOnJump = largeJumps(eos.layers).some((jump) => relativeError(jump, found.enthalpy(HEAVIEST)) < 1e-5);
  const ofCentres = centreColumns(settings)
    .filter((column) => isCompared(column) && !(isOnJump && column.star === HEAVIEST))
    .map(({ name, star, part }) => {
      const steepness = star === HEAVIEST ? 0 : STEEPNESS_MARGIN * steepnessOfCentre(eos, summary, masses[star]);
      return judged(
        name,
        star,
        quantities[RADIUS],
        relativeError(foundMatter.centre(star)[part], matter.centre(star)[part]),
        Math.max(1, steepness / STEEPEST_CENTRE),
      );
    });

  const ofMaximum = judged(
    "max_mass_msun",
    HEAVIEST,
    quantities[MASS],
    relativeError(maximum, expected.value(HEAVIEST, MASS)),
  );
  return [
    ...ofStars,
    ...ofCentres,
    ...(found.matter ? densityDifferences(eos, found.matter, settings, accuracy) : []),
    ...(observations?.terms.length ? likelihoodDifference(observations, found, expected, matter, accuracy) : []),
    { ...ofMaximum, isPromised: true },
  ];
}
