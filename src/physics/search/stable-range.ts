// The stable branches of one EOS, from the CPU reference. Grids take their `stable` flags and their default range from
// here, so neither depends on float32 noise, on the backend, or on how the grid is cut into batches and shards.

import type { StellarMatter } from "../eos/eos.js";
import { innermost, type Layers } from "../eos/layers.js";
import type { Quantities } from "../modification.js";
import { starOfMass } from "./at-mass.js";
import {
  type Branch,
  branchesBetweenTurns,
  endingOn,
  heaviest,
  locateExtremum,
  REFERENCE_NOISE,
  stableBranches,
} from "./branches.js";
import { type Probe, type Search, searchOnCpu } from "./probes.js";
import { scan, widened } from "./scan.js";

export interface Landmarks {
  /** In order of central pressure. Their end samples lie on the turning points. */
  readonly branches: readonly Branch[];
  /** Closed ranges of central log-enthalpy in which stars are stable: the branches less any dip that is too small to part one, and white dwarfs. */
  readonly stable: readonly (readonly [number, number])[];
  /** The central log-enthalpies of about 0.1 M☉, and just past the end of the last stable branch. */
  readonly range: readonly [number, number];
}

const LIGHTEST = 0.1;
const PAST_MAXIMUM = 1.05;
const ABOVE_MINIMUM = 1.05;
const TOLERANCE = 1e-8;
/** The reference solver takes no step from its caller. */
const ANY_STEP = 0.1;

function* findLandmarks(layers: Layers, lowestMass: number, cover?: readonly [number, number]): Search<Landmarks> {
  const usual = yield* scan(layers, { step: ANY_STEP, lowestMass });
  const samples = cover ? yield* widened(layers, usual, cover, ANY_STEP) : usual;
  const counted = stableBranches(layers, samples, REFERENCE_NOISE);
  const segments = branchesBetweenTurns(samples, 20 * TOLERANCE, REFERENCE_NOISE);
  const pieces = segments.filter(
    (piece) =>
      isOfDwarfs(piece) ||
      counted.some(({ samples: own }) => piece.samples.slice(1).some((star) => own.slice(1).includes(star))),
  );
  const located = yield* withEndsLocated(layers, pieces);
  const isSame =
    pieces.length === counted.length && pieces.every((piece, i) => piece.samples.length === counted[i].samples.length);
  const branches = isSame ? located : yield* withEndsLocated(layers, counted);
  const stable = located.map((piece): [number, number] => [
    piece.startsAtMinimum ? piece.samples[0].enthalpy : 0,
    piece.endsAtMaximum ? heaviest(piece).enthalpy * (1 + 1e-12) : Infinity,
  ]);
  // Matter that makes no neutron star still gets a sequence, of whatever stars it does make.
  return {
    branches,
    stable,
    range: yield* defaultRange(layers, usual, located.length > 0 ? located : yield* withEndsLocated(layers, segments)),
  };
}

/** No white dwarf's centre is denser. The giants of a warm table lie beyond. */
const DWARF_ENTHALPY = 0.015;

function isOfDwarfs(branch: Branch): boolean {
  return heaviest(branch).enthalpy < DWARF_ENTHALPY;
}

function* withEndsLocated(layers: Layers, found: readonly Branch[]): Search<Branch[]> {
  const branches: Branch[] = [];
  for (let branch of found) {
    for (const sign of [-1, 1]) {
      if (!(sign > 0 ? branch.endsAtMaximum : branch.startsAtMinimum)) continue;
      const enthalpies = [yield* locateExtremum(layers, branch, sign, ANY_STEP, 10 * TOLERANCE)];
      branch = endingOn(branch, (yield { enthalpies, step: ANY_STEP, structureOnly: true })[0], sign);
    }
    branches.push(branch);
  }
  return branches;
}

/** It goes by the usual scan alone, so that it does not depend on how far stability was wanted. */
function* defaultRange(layers: Layers, usual: readonly Probe[], found: readonly Branch[]): Search<[number, number]> {
  const highest = innermost(layers).enthalpyHigh;
  const isUsual = ({ enthalpy }: Probe): boolean =>
    usual[0].enthalpy <= enthalpy && enthalpy <= usual[usual.length - 1].enthalpy;
  const branches = found
    .map((branch) => ({ ...branch, samples: branch.samples.filter(isUsual) }))
    .filter(({ samples }) => samples.length > 1);
  if (branches.length === 0) return [usual[0]?.enthalpy ?? highest / 10, Math.min(highest, 1)];

  const first = (branches.find((branch) => heaviest(branch).mass > LIGHTEST) ?? branches[0]).samples;
  // A branch that never gets down to 0.1 M☉ starts a little above its minimum, where radii run to hundreds of km.
  const lightest = Math.min(
    Math.max(LIGHTEST, ABOVE_MINIMUM * first[0].mass),
    (first[0].mass + first[first.length - 1].mass) / 2,
  );
  const start = (yield* starOfMass(first, lightest, null)) ?? first[0];
  return [start.enthalpy, Math.min(highest, PAST_MAXIMUM * heaviest(branches[branches.length - 1]).enthalpy)];
}

/** `cover` is a range of central log-enthalpy whose stability is wanted, beyond the usual one. */
export function landmarksOf(
  eos: StellarMatter,
  cover?: readonly [number, number],
  lowestMass = LIGHTEST,
  quantities: Quantities = "mr",
): Landmarks {
  return searchOnCpu(eos, findLandmarks(eos.layers, Math.min(LIGHTEST, lowestMass), cover), quantities, TOLERANCE);
}
