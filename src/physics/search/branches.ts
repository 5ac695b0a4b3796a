// Stability from the turning points of a sequence (Bardeen, Thorne and Meltzer 1966). At each extremum of M one radial
// mode changes: it turns unstable where the curve of M against R bends counterclockwise, and stable where clockwise.

import { innermost, type Layers, largeJumps, makesDwarfs } from "../eos/layers.js";
import type { Probe, Search } from "./probes.js";
import {
  DOUBTFUL_END_SLOPE,
  LIGHTEST_BRANCH,
  NUCLEAR_ENTHALPY,
  PROMINENCE,
  PROMINENCE_DOUBT,
  SMOOTH_FOURTH,
  SMOOTH_THIRD,
  STENCIL,
  STENCIL_SHRINK,
  STENCILS_IN_A_SEGMENT,
  WIDEST_BRANCH,
} from "./tuning.js";

/** The share of the mass by which the float64 reference may err, with room to spare. */
export const REFERENCE_NOISE = 1e-7;

export interface Branch {
  /** The scan's stars along it, from the lightest to the heaviest. */
  readonly samples: Probe[];
  /** Whether each end is a turning point, and not merely where the scan or the EOS stops. */
  readonly startsAtMinimum: boolean;
  readonly endsAtMaximum: boolean;
  /** For the light end and the heavy one, the distance in ln h to the nearest other turning point. */
  readonly room: readonly [number, number];
}

/** The indices of the ends, and of the extrema between them that stand out by more than `prominence` of the mass. */
export function turningPoints(samples: readonly Pick<Probe, "mass">[], prominence: number, noise: number): number[] {
  const turns = [0];
  let direction = Math.sign(samples[1].mass - samples[0].mass) || 1;
  let extreme = 0;
  for (let i = 1; i < samples.length; i++) {
    const advance = direction * (samples[i].mass / samples[extreme].mass - 1);
    if (advance > 0) {
      extreme = i;
    } else if (advance < -prominence) {
      turns.push(extreme);
      direction = -direction;
      extreme = i;
    }
  }
  // A maximum just before the end of the EOS has no room to stand out, and need only be above the solver's noise.
  if (direction > 0 && samples[samples.length - 1].mass < samples[extreme].mass * (1 - noise)) turns.push(extreme);
  turns.push(samples.length - 1);
  return turns;
}

function bendsCounterclockwise(samples: readonly Probe[], i: number): boolean {
  const [before, at, after] = [samples[i - 1], samples[i], samples[i + 1]];
  return (at.radius - before.radius) * (after.mass - at.mass) > (at.mass - before.mass) * (after.radius - at.radius);
}

/** Whether float32 may have got the stable branches wrong: one barely stands out, or the mass barely rises where the EOS ends. */
export function areBranchesInDoubt(layers: Layers, samples: readonly Probe[]): boolean {
  const [fine, coarse] = [1 / PROMINENCE_DOUBT, PROMINENCE_DOUBT].map((factor) =>
    stableBranches(layers, samples, PROMINENCE / 2, factor * PROMINENCE),
  );
  if (fine.length !== coarse.length) return true;
  if (coarse.at(-1)?.endsAtMaximum !== false) return false;
  const [before, last] = samples.slice(-2);
  return Math.log(last.mass / before.mass) < DOUBTFUL_END_SLOPE * Math.log(last.enthalpy / before.enthalpy);
}

/** Under a crust, the sequence has turns near its least mass that are no branches of neutron stars. A white dwarf's matter is no crust. */
export function hasCrust(layers: Layers): boolean {
  return (layers[0].law.kind === "joined" || layers[0].law.kind === "table") && !makesDwarfs(layers);
}

/**
 * The stable branches of an EOS, for every command. Under a crust, only those of neutron stars count, and not the white dwarfs
 * or the giants of lower central pressure. `noise` is the solver's relative error in mass.
 */
export function stableBranches(
  layers: Layers,
  samples: readonly Probe[],
  noise: number,
  prominence = PROMINENCE,
): Branch[] {
  return branchesBetweenTurns(samples, prominence, noise).filter(
    (branch) =>
      !hasCrust(layers) || (heaviest(branch).mass > LIGHTEST_BRANCH && heaviest(branch).radius < WIDEST_BRANCH),
  );
}

/** The segments with no unstable mode, between the turns that stand out by `prominence`. */
export function branchesBetweenTurns(samples: readonly Probe[], prominence: number, noise: number): Branch[] {
  if (samples.length < 2) return [];
  const turns = turningPoints(samples, prominence, noise);
  const segments = turns.slice(1).map((_, i) => i);
  const rises = (i: number): boolean => samples[turns[i + 1]].mass > samples[turns[i]].mass;
  const change = (turn: number): number => (bendsCounterclockwise(samples, turns[turn]) ? 1 : -1);
  const length = (i: number): number =>
    i < 0 || i >= segments.length ? Infinity : Math.log(samples[turns[i + 1]].enthalpy / samples[turns[i]].enthalpy);
  const candidates = segments.filter((i) => rises(i) && (turns[i] === 0 || change(i) < 0));
  const anchor = candidates.find((i) => samples[turns[i + 1]].enthalpy > NUCLEAR_ENTHALPY) ?? candidates[0];
  if (anchor === undefined) return [];

  // The count of unstable modes is 0 on the anchor. Whichever way a stable segment ends, one mode turns unstable.
  const modes = segments.map(() => 0);
  for (let i = anchor + 1; i < modes.length; i++) modes[i] = Math.abs(modes[i - 1] + change(i));
  for (let i = anchor - 1; i >= 0; i--) modes[i] = Math.abs(modes[i + 1] - change(i + 1));
  return segments
    .filter((i) => modes[i] === 0 && rises(i))
    .map((i) => ({
      samples: samples.slice(turns[i], turns[i + 1] + 1),
      startsAtMinimum: turns[i] > 0,
      endsAtMaximum: turns[i + 1] < samples.length - 1,
      room: [Math.min(length(i - 1), length(i)), Math.min(length(i), length(i + 1))],
    }));
}

export function endOf({ samples }: Branch, sign: number): Probe {
  return samples[sign > 0 ? samples.length - 1 : 0];
}

/** The branch with one end moved onto this star. */
export function endingOn(branch: Branch, end: Probe, sign: number): Branch {
  const { samples } = branch;
  const inside = (sign > 0 ? samples.slice(0, -1) : samples.slice(1)).filter(
    (star) => sign * (end.enthalpy - star.enthalpy) > 0,
  );
  return inside.length === 0 ? branch : { ...branch, samples: sign > 0 ? [...inside, end] : [end, ...inside] };
}

export function heaviest(branch: Branch): Probe {
  return endOf(branch, 1);
}

export function hasMass(branch: Branch, mass: number): boolean {
  return endOf(branch, -1).mass <= mass && mass <= endOf(branch, 1).mass;
}

/**
 * The central log-enthalpy of the extremum of M at one end of a branch. `sign` is 1 for the maximum. Five stars give a
 * smooth extremum by their derivatives. On a cusp, the stencil shrinks until their masses differ by the share `flat`.
 */
export function* locateExtremum(
  layers: Layers,
  branch: Branch,
  sign: number,
  step: number,
  flat: number,
): Search<number> {
  const near = endOf(branch, sign);
  // The scan looks just above each large jump, so a turn that it finds on one is the cusp itself.
  if (largeJumps(layers).includes(near.enthalpy)) return near.enthalpy;
  const highest = innermost(layers).enthalpyHigh;
  let centre = near.enthalpy;
  let spacing = Math.min(STENCIL, branch.room[sign > 0 ? 1 : 0] / STENCILS_IN_A_SEGMENT);
  for (let round = 0; round < 30 && spacing > 1e-8; round++) {
    const enthalpies = [-2, -1, 0, 1, 2].map((i) => Math.min(highest, centre * Math.exp(i * spacing)));
    const m = (yield { enthalpies, step, structureOnly: true }).map((star) => sign * star.mass);
    const best = m.indexOf(Math.max(...m));
    if (best < 0) break;
    const second = m[1] - 2 * m[2] + m[3];
    const third = (m[4] - m[0]) / 2 - m[3] + m[1];
    const fourth = m[0] - 2 * m[2] + m[4] - 4 * second;
    const smooth =
      Math.abs(third) < -SMOOTH_THIRD * second && Math.abs(fourth) < -SMOOTH_FOURTH * second && enthalpies[4] < highest;
    if (smooth && best > 0 && best < 4) {
      const slope = (m[3] - m[1]) / 2 - third / 6;
      const curvature = second - fourth / 12;
      let t = -slope / curvature;
      for (let pass = 0; pass < 3; pass++) t = -(slope + t * t * (third / 2 + (t * fourth) / 6)) / curvature;
      return centre * Math.exp(Math.min(2, Math.max(-2, t)) * spacing);
    }
    centre = enthalpies[best];
    // With the best star on its edge, the stencil only moves.
    if ((best === 0 || best === 4) && centre < highest) continue;
    if (Math.max(...m) - Math.min(...m) < flat * Math.abs(m[2])) break;
    spacing /= STENCIL_SHRINK;
  }
  return centre;
}
