// What is reported of one EOS: its heaviest stable star, and its stars of given masses.

import { LEVELS } from "../accuracy/levels.js";
import { checkedStars, UNRESOLVED } from "../accuracy/steps.js";
import type { Layers } from "../eos/layers.js";
import { logSpaced, relativeError } from "../numerics.js";
import type { Accuracy } from "../star.js";
import { starOfMass } from "./at-mass.js";
import {
  areBranchesInDoubt,
  type Branch,
  endingOn,
  endOf,
  hasMass,
  heaviest,
  locateExtremum,
  REFERENCE_NOISE,
  stableBranches,
} from "./branches.js";
import type { Probe, Search } from "./probes.js";
import { scan } from "./scan.js";
import {
  CAREFUL_REFINEMENT,
  CURVE_FROM,
  NEAR_END,
  PLAIN_RISE,
  PROMINENCE,
  STEEPEST_CENTRE,
  STENCIL_REFINEMENT,
} from "./tuning.js";

export interface Summary {
  readonly status: string;
  readonly branches: readonly Branch[];
  /** The heaviest stable star. Where the EOS ends on a stable branch, there may be a heavier one beyond. */
  readonly heaviest: Probe | null;
  /** For each mass, the stable star of lowest central pressure. Null if there is none. */
  readonly atMasses: readonly (Probe | null)[];
  readonly curve: readonly (Probe | null)[];
  /** The stars that a likelihood is integrated along, and the ends of the branches. */
  readonly track: readonly (Probe | null)[];
}

export const NO_STABLE_STAR = "no_stable_star";
export const ENDS_EARLY = "eos_ends_before_maximum";
/** What a search in float32 gives for a draw that only float64 can decide. No user sees it. */
export const NEEDS_REFERENCE = "needs_reference";

/** Below this central log-enthalpy, the error of the GPU's cells can look like a least mass. */
const ROUGH_ENTHALPY = 1e-4;

/** A turning point is found from differences of masses, which the `fast` step is too rough for. */
const LONGEST_SCAN_STEP = 0.85 * LEVELS.standard.step;
/** The scan reaches this ratio below the lightest mass that is wanted. */
const BELOW_LIGHTEST = 1.02;

/** The stars of a likelihood's track: some 3% apart in h, which leaves errors of 1e-3 in ln L. */
export const TRACK_POINTS = 49;

export interface SummaryTargets {
  readonly masses: readonly number[];
  readonly curve: number;
  /** The lightest mass of the track, if there is one. */
  readonly trackFrom?: number;
  /** Whether the central pressure at each mass is held to the accuracy, as the radius is. */
  readonly holdsCentres?: true;
}

/** What a summary's scan goes by, on the host and in the kernels. */
export function scanSettings(
  { masses, curve, trackFrom = Infinity }: SummaryTargets,
  accuracy: Accuracy | null,
): { scanStep: number; lowestMass: number; flat: number } {
  return {
    scanStep: Math.min(LONGEST_SCAN_STEP, LEVELS[accuracy ?? "standard"].step),
    lowestMass: Math.min(...masses, trackFrom, curve > 0 ? CURVE_FROM : Infinity) / BELOW_LIGHTEST,
    flat: accuracy ? Math.min(PROMINENCE, LEVELS[accuracy].structure) / 3 : 1e-8,
  };
}

function isPlain(branches: readonly Branch[]): boolean {
  return (
    branches.length === 1 &&
    branches[0].endsAtMaximum &&
    heaviest(branches[0]).mass > PLAIN_RISE * branches[0].samples[0].mass
  );
}

/** Along a branch, or on its nearer end. */
function enthalpyNear(samples: readonly Probe[], mass: number): number {
  const above = samples.findIndex((star) => star.mass > mass);
  if (above <= 0) return (samples.at(above) as Probe).enthalpy;
  const [a, b] = [samples[above - 1], samples[above]];
  return a.enthalpy + ((b.enthalpy - a.enthalpy) * (mass - a.mass)) / (b.mass - a.mass);
}

export function failedSummary(status: string): Summary {
  return { status, branches: [], heaviest: null, atMasses: [], curve: [], track: [] };
}

/** With `accuracy` null, the solver controls its own error. */
export function* summarise(layers: Layers, targets: SummaryTargets, accuracy: Accuracy | null): Search<Summary> {
  const { masses, curve: curvePoints, trackFrom } = targets;
  const ends: Probe[] = [];
  const { scanStep, lowestMass, flat } = scanSettings(targets, accuracy);
  const dense = accuracy !== null;
  const noise = dense ? PROMINENCE / 2 : REFERENCE_NOISE;
  let scanned = yield* scan(layers, { step: scanStep, dense, lowestMass });
  // Anything but one plain branch may be the scan's own error, and is looked at again with shorter steps.
  if (dense && (!isPlain(stableBranches(layers, scanned, noise)) || areBranchesInDoubt(layers, scanned))) {
    scanned = yield* scan(layers, { step: scanStep / CAREFUL_REFINEMENT, dense, lowestMass });
    if (areBranchesInDoubt(layers, scanned)) return failedSummary(NEEDS_REFERENCE);
  }
  const branches = stableBranches(layers, scanned, noise);
  if (branches.length === 0) return failedSummary(NO_STABLE_STAR);

  for (let i = 0; i < branches.length; i++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      const near = endOf(branches[i], sign);
      // The light end of a branch matters only to a mass near it.
      const isOnTrack = trackFrom !== undefined && (i > 0 || near.mass > trackFrom);
      if (sign < 0 && !isOnTrack && !masses.some((mass) => relativeError(near.mass, mass) < NEAR_END)) continue;
      const turns = sign > 0 ? branches[i].endsAtMaximum : branches[i].startsAtMinimum;
      const enthalpy = turns
        ? yield* locateExtremum(layers, branches[i], sign, scanStep / STENCIL_REFINEMENT, flat)
        : near.enthalpy;
      const [end] = yield* checkedStars([enthalpy], accuracy);
      if (end?.status !== 0) return failedSummary(UNRESOLVED);
      branches[i] = endingOn(branches[i], end, sign);
      ends.push(end);
    }
  }

  let status = branches[branches.length - 1].endsAtMaximum ? "ok" : ENDS_EARLY;
  const atMasses: (Probe | null)[] = [];
  for (const mass of masses) {
    const branch = branches.find((candidate) => hasMass(candidate, mass));
    const star = branch
      ? yield* starOfMass(branch.samples, mass, accuracy, targets.holdsCentres ? STEEPEST_CENTRE : 0)
      : null;
    // Below a branch whose light end was not found, a star may exist all the same.
    if (branch ? !star : !branches[0].startsAtMinimum && mass < branches[0].samples[0].mass) status = UNRESOLVED;
    if (dense && !branch && branches[0].samples[0].enthalpy < ROUGH_ENTHALPY) return failedSummary(NEEDS_REFERENCE);
    atMasses.push(star);
  }

  const { samples } = branches[0];
  const last = heaviest(branches[branches.length - 1]).enthalpy;
  const curveFrom = samples[Math.max(0, samples.findIndex((star) => star.mass > CURVE_FROM) - 1)].enthalpy;
  const curve = curvePoints > 0 ? yield* checkedStars(logSpaced(curveFrom, last, curvePoints), accuracy) : [];
  const track =
    trackFrom === undefined
      ? []
      : [...(yield* checkedStars(logSpaced(enthalpyNear(samples, trackFrom), last, TRACK_POINTS), accuracy)), ...ends];
  const top = branches.map(heaviest).reduce((best, star) => (star.mass > best.mass ? star : best));
  return { status, branches, heaviest: top, atMasses, curve, track };
}
