// What is reported of one EOS: its heaviest stable star, and its stars of given masses.

import { type Accuracy, LEVELS } from "../accuracy/levels.js";
import { checkedStars, UNRESOLVED } from "../accuracy/steps.js";
import type { Layers } from "../eos/layers.js";
import { logSpaced, relativeError } from "../physics/numerics.js";
import { NEAR_END, starOfMass } from "../search/at-mass.js";
import { type Branch, endOf, hasMass, locateExtremum, stableBranches } from "../search/branches.js";
import type { Probe, Search } from "../search/probes.js";
import { survey } from "../search/scan.js";
import { endingOn, heaviest } from "../search/stable-range.js";

export interface Summary {
  readonly status: string;
  readonly branches: readonly Branch[];
  /** The heaviest stable star. Where the EOS ends on a stable branch, there may be a heavier one beyond. */
  readonly heaviest: Probe | null;
  /** For each mass, the stable star of lowest central pressure. Null if there is none. */
  readonly atMasses: readonly (Probe | null)[];
  readonly curve: readonly (Probe | null)[];
}

export const ENDS_EARLY = "eos_ends_before_maximum";

/** A dip in mass smaller than this does not part two branches. */
const PROMINENCE = 1e-4;
/** In M☉ and km: the heaviest star of a branch of neutron stars is beyond the first, and within the second. */
const LIGHTEST_BRANCH = 0.15;
const WIDEST_BRANCH = 100;
/** The curve starts near this mass, in M☉. */
const CURVE_FROM = 0.3;

/** Under a crust, the sequence has turns near its least mass that are no branches of neutron stars. */
function notable(layers: Layers, samples: readonly Probe[], onGpu: boolean): Branch[] {
  const hasCrust = layers[0].law.kind === "joined" || layers[0].law.kind === "table";
  return stableBranches(samples, PROMINENCE, onGpu ? PROMINENCE / 2 : 1e-7).filter(
    (branch) => !hasCrust || (heaviest(branch).mass > LIGHTEST_BRANCH && heaviest(branch).radius < WIDEST_BRANCH),
  );
}

/** Only the stars at the branch's ends and beside the masses. Thousands of searches wait at once, and the rest would weigh. */
function thinned(branch: Branch, masses: readonly number[]): Branch {
  const { samples } = branch;
  const kept = [0, 1, 2, samples.length - 3, samples.length - 2, samples.length - 1];
  for (const mass of masses) {
    const above = samples.findIndex((star) => star.mass >= mass);
    kept.push(above - 1, above);
  }
  return {
    ...branch,
    samples: kept
      .sort((a, b) => a - b)
      .filter((i, at) => samples[i] && i !== kept[at - 1])
      .map((i) => samples[i]),
  };
}

function isPlain(branches: readonly Branch[]): boolean {
  return (
    branches.length === 1 &&
    branches[0].endsAtMaximum &&
    heaviest(branches[0]).mass > 1.05 * branches[0].samples[0].mass
  );
}

export function failedSummary(status: string): Summary {
  return { status, branches: [], heaviest: null, atMasses: [], curve: [] };
}

/** With `accuracy` null, the solver controls its own error. */
export function* summarise(
  layers: Layers,
  masses: readonly number[],
  curvePoints: number,
  accuracy: Accuracy | null,
): Search<Summary> {
  // A turning point is found from differences of masses, which the `fast` step is too rough for.
  const surveyStep = Math.min(0.85 * LEVELS.standard.step, LEVELS[accuracy ?? "standard"].step);
  const lowestMass = Math.min(...masses, curvePoints > 0 ? CURVE_FROM : Infinity) / 1.02;
  const dense = accuracy !== null;
  const flat = accuracy ? Math.min(PROMINENCE, LEVELS[accuracy].structure) / 3 : 1e-8;
  let branches = notable(layers, yield* survey(layers, { step: surveyStep, dense, lowestMass }), dense);
  // Anything but one plain branch may be the survey's own error, and is looked at again with shorter steps.
  if (accuracy && !isPlain(branches))
    branches = notable(layers, yield* survey(layers, { step: surveyStep / 2.5, dense, lowestMass }), dense);
  if (branches.length === 0) return failedSummary("no_stable_star");
  branches = branches.map((branch) => thinned(branch, curvePoints > 0 ? [...masses, CURVE_FROM] : masses));

  for (let i = 0; i < branches.length; i++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      const near = endOf(branches[i], sign);
      // The light end of a branch matters only to a mass near it.
      if (sign < 0 && !masses.some((mass) => relativeError(near.mass, mass) < NEAR_END)) continue;
      const turns = sign > 0 ? branches[i].endsAtMaximum : branches[i].startsAtMinimum;
      const enthalpy = turns ? yield* locateExtremum(layers, branches[i], sign, surveyStep / 2, flat) : near.enthalpy;
      const [end] = yield* checkedStars([enthalpy], accuracy);
      if (end?.status !== 0) return failedSummary(UNRESOLVED);
      branches[i] = endingOn(branches[i], end, sign);
    }
  }

  let status = branches[branches.length - 1].endsAtMaximum ? "ok" : ENDS_EARLY;
  const atMasses: (Probe | null)[] = [];
  for (const mass of masses) {
    const branch = branches.find((candidate) => hasMass(candidate, mass));
    const star = branch ? yield* starOfMass(branch.samples, mass, accuracy) : null;
    // Below a branch whose light end was not found, a star may exist all the same.
    if (branch ? !star : !branches[0].startsAtMinimum && mass < branches[0].samples[0].mass) status = UNRESOLVED;
    atMasses.push(star);
  }

  let curve: (Probe | null)[] = [];
  if (curvePoints > 0) {
    const { samples } = branches[0];
    const from = samples[Math.max(0, samples.findIndex((star) => star.mass > CURVE_FROM) - 1)];
    curve = yield* checkedStars(
      logSpaced(from.enthalpy, heaviest(branches[branches.length - 1]).enthalpy, curvePoints),
      accuracy,
    );
  }
  const top = branches.map(heaviest).reduce((best, star) => (star.mass > best.mass ? star : best));
  return { status, branches, heaviest: top, atMasses, curve };
}
