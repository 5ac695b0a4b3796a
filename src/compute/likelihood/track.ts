// An EOS's stable stars within the prior on a star's mass, and integrals along them.

import { FAR_LINE, NEAR_LINE } from "../../physics/likelihood-tuning.js";
import { intervalOf } from "../../physics/numerics.js";
import { CURVE_WORDS } from "../../physics/star.js";
import {
  type Density,
  distanceBetween,
  distanceFromMean,
  logDensity,
  longestStep,
  nearestShare,
} from "./density/density.js";

/** Uniform, in M☉. Without `high`, up to each EOS's heaviest stable star. */
export interface MassPrior {
  readonly low: number;
  readonly high?: number;
}

/** The stars of one stable branch, in rising mass. */
export interface Branch {
  readonly mass: number[];
  readonly radius: number[];
  readonly logLambda: number[];
}

/** A range of mass on one branch, in which each star has this prior density. Twins share theirs equally. */
export interface MassInterval {
  readonly branch: Branch;
  readonly low: number;
  readonly high: number;
  readonly logPrior: number;
}

export function valueAt(branch: Branch, values: readonly number[], mass: number): number {
  const i = intervalOf(branch.mass, mass);
  return values[i] + ((values[i + 1] - values[i]) * (mass - branch.mass[i])) / (branch.mass[i + 1] - branch.mass[i]);
}

export function lambdaAt(branch: Branch, mass: number): number {
  return Math.exp(valueAt(branch, branch.logLambda, mass));
}

function insert(values: number[], place: number, value: number): void {
  if (place === values.length) values.push(value);
  else values.splice(place, 0, value);
}

function branchesOf(track: ArrayLike<number>): Branch[] {
  const branches: Branch[] = [];
  for (let at = 0; at < track.length; at += CURVE_WORDS) {
    const mass = track[at];
    const index = track[at + CURVE_WORDS - 1] - 1;
    if (!(index >= 0)) continue;
    branches[index] ??= { mass: [], radius: [], logLambda: [] };
    const branch = branches[index];
    let place = branch.mass.length;
    while (place > 0 && branch.mass[place - 1] > mass) place--;
    if (place > 0 && branch.mass[place - 1] === mass) continue;
    insert(branch.mass, place, mass);
    insert(branch.radius, place, track[at + 1]);
    insert(branch.logLambda, place, Math.log(track[at + 2]));
  }
  return branches.filter(({ mass }) => mass.length > 1);
}

/** `track` is an outcome's. */
export function massIntervalsOf(track: ArrayLike<number>, prior: MassPrior): MassInterval[] {
  const branches = branchesOf(track);
  const ends = branches.flatMap(({ mass }) => [mass[0], mass[mass.length - 1]]);
  const { low, high = Math.max(...ends) } = prior;
  const edges = [low, ...ends.filter((mass) => low < mass && mass < high).sort((a, b) => a - b), high];
  return edges.slice(1).flatMap((to, i) => {
    const twins = branches.filter(({ mass }) => mass[0] <= edges[i] && edges[i] < to && to <= mass[mass.length - 1]);
    return twins.map((branch) => ({
      branch,
      low: edges[i],
      high: to,
      logPrior: -Math.log((high - low) * twins.length),
    }));
  });
}

/** A term this much below the largest, in the logarithm, adds nothing. */
const NEGLIGIBLE = 30;

/** A sum of terms that are given by their logarithms. */
export class LogSum {
  private largest = -Infinity;
  private sum = 0;

  add(logTerm: number): void {
    if (logTerm <= this.largest) {
      if (logTerm > this.largest - NEGLIGIBLE) this.sum += Math.exp(logTerm - this.largest);
    } else {
      this.sum = this.sum * Math.exp(this.largest - logTerm) + 1;
      this.largest = logTerm;
    }
  }

  /** Adds the mean of a density along a straight line, times a weight, and times any factor that varies along it. */
  addLine(
    density: Density,
    from: readonly number[],
    to: readonly number[],
    logWeight: number,
    logFactor?: (point: readonly number[]) => number,
  ): void {
    const length = distanceBetween(density, from, to);
    const nearest = nearestShare(density, from, to) || 0;
    const isFar = distanceFromMean(density, from, to, Math.max(0, Math.min(1, nearest))) > FAR_LINE;
    // A line may be far longer than the samples are wide, as when a mass is known to 1e-5.
    const counted = Math.min(1, (2 * NEAR_LINE) / length);
    const first = Math.max(0, Math.min(1 - counted, nearest - counted / 2));
    const steps = isFar ? 1 : Math.ceil((counted * length) / longestStep(density)) || 1;
    const point = from.slice();
    const each = logWeight + Math.log(counted / steps);
    for (let step = 0.5; step < steps; step++) {
      const share = first + (counted * step) / steps;
      for (let d = 0; d < point.length; d++) point[d] = from[d] + (to[d] - from[d]) * share;
      this.add(each + logDensity(density, point) + (logFactor?.(point) ?? 0));
    }
  }

  get value(): number {
    return this.largest + Math.log(this.sum);
  }
}
