// Fits a mixture of Gaussians to weighted points. It starts from one, and splits each in two for as long as that predicts points
// which had no part in the fit.

import { effectiveCount } from "../../base/weighted-samples.js";
import { normalised } from "../likelihood/density/smoothing.js";
import { type Component, componentOf, type Point, unwhitened, whiten } from "./component.js";

export interface WeightedPoints {
  readonly points: readonly Point[];
  /** They sum to 1. */
  readonly weights: Float64Array;
}

const MOST_COMPONENTS = 16;
const ROUNDS = 6;
/** In the mean logarithm of the density: what a larger mixture must gain. */
const CLEAR_GAIN = 0.05;

/** Each component's share of each point's weight, and the mean logarithm of the mixture's density, but for a constant. */
function sharesOf(
  mixture: readonly Component[],
  { points, weights }: WeightedPoints,
): { shares: Float64Array[]; score: number } {
  const shares = mixture.map(() => new Float64Array(points.length));
  const [white, logs] = [new Float64Array(points[0].length), new Float64Array(mixture.length)];
  const peaks = mixture.map(({ weight, logSize }) => Math.log(weight) - logSize);
  let score = 0;
  for (let row = 0; row < points.length; row++) {
    let [best, sum] = [-Infinity, 0];
    for (let k = 0; k < logs.length; k++) {
      logs[k] = peaks[k] - whiten(mixture[k], points[row], white) / 2;
      best = Math.max(best, logs[k]);
    }
    for (let k = 0; k < logs.length; k++) {
      logs[k] = Math.exp(logs[k] - best);
      sum += logs[k];
    }
    for (let k = 0; k < logs.length; k++) shares[k][row] = (weights[row] * logs[k]) / sum;
    score += weights[row] * (best + Math.log(sum));
  }
  return { shares, score };
}

/** Expectation and maximisation. A component that too few points hold is dropped. */
function refined(first: readonly Float64Array[], data: WeightedPoints, rounds: number): Component[] {
  const least = 2 * data.points[0].length + 20;
  for (let shares = first, round = 1; ; round++) {
    const mixture = shares.flatMap((weights) =>
      effectiveCount(weights) >= least ? componentOf(data.points, weights, true) : [],
    );
    if (round === rounds || mixture.length < 2) return mixture;
    shares = sharesOf(mixture, data).shares;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The skewness and the excess kurtosis of values whose variance is 1. */
function shapeOf(values: Float64Array, weights: Float64Array): [number, number] {
  let [third, fourth] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const cube = weights[row] * values[row] * values[row] * values[row];
    third += cube;
    fourth += cube * values[row];
  }
  return [third, fourth - 3];
}

/** The mean and the variance of values are made 0 and 1. */
function toUnitVariance(values: Float64Array, weights: Float64Array): Float64Array {
  const mean = dot(values, weights);
  const offsets = values.map((value) => value - mean);
  const deviation = Math.sqrt(
    dot(
      weights,
      offsets.map((value) => value * value),
    ),
  );
  return offsets.map((value) => value / deviation);
}

/** The sum of the vectors, each times its strength. */
function sumOver(vectors: readonly Point[], strengthOf: (row: number) => number): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let row = 0; row < vectors.length; row++) {
    const strength = strengthOf(row);
    for (let i = 0; i < sum.length; i++) sum[i] += strength * vectors[row][i];
  }
  return sum;
}

/**
 * Two ways to place points across a component. The first is its least Gaussian direction, which parts two modes (Hyvärinen 1999).
 * The second is the direction on whose square the first depends most, which cuts a curved ridge across its length.
 */
function cutsOf(component: Component, points: readonly Point[], shares: Float64Array): Float64Array[] {
  const rows = [...points.keys()].filter((row) => shares[row] > 1e-3 / points.length);
  const weights = normalised(Float64Array.from(rows, (row) => shares[row]));
  const whites = rows.map((row) => {
    const white = new Float64Array(points[row].length);
    whiten(component, points[row], white);
    return white;
  });
  const along = (direction: Float64Array): Float64Array =>
    toUnitVariance(
      Float64Array.from(whites, (white) => dot(white, direction)),
      weights,
    );
  const axes = Array.from(component.mean, (_, i) =>
    toUnitVariance(
      Float64Array.from(whites, (white) => white[i]),
      weights,
    ),
  );
  const oddness = axes
    .map((values) => shapeOf(values, weights))
    .map(([skewness, kurtosis]) => skewness ** 2 + Math.min(0, kurtosis) ** 2);
  let odd: Float64Array = component.mean.map((_, i) => Number(oddness[i] === Math.max(...oddness)));
  for (let round = 0; round < ROUNDS; round++) {
    const y = along(odd);
    const [skewness, kurtosis] = shapeOf(y, weights);
    odd = sumOver(
      whites,
      (row) => weights[row] * (3 * skewness * y[row] ** 2 + Math.min(-0.01, kurtosis) * y[row] * (y[row] ** 2 - 3)),
    );
  }
  const across = along(odd);
  let lengthwise: Float64Array = odd.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    const y = along(lengthwise);
    const next = sumOver(whites, (row) => weights[row] * across[row] * y[row]);
    const share = dot(next, odd) / dot(odd, odd);
    lengthwise = next.map((value, i) => value - share * odd[i]);
  }
  return [across, along(lengthwise)].map((values) => {
    const all = new Float64Array(points.length);
    for (const [i, row] of rows.entries()) all[row] = values[i];
    return all;
  });
}

/** The points that are held out choose how many components there are. All of them give those their last shape. */
export function fitMixture({ points, weights }: WeightedPoints, isHeldOut: (row: number) => boolean): Component[] {
  const whole = componentOf(points, weights);
  const whites = points.map((point) => {
    const white = new Float64Array(point.length);
    whiten(whole, point, white);
    return white;
  });
  const partOf = (holds: (row: number) => boolean): WeightedPoints => ({
    points: whites.filter((_, row) => holds(row)),
    weights: normalised(weights.filter((_, row) => holds(row))),
  });
  const [fitted, heldOut, all] = [partOf((row) => !isHeldOut(row)), partOf(isHeldOut), partOf(() => true)];
  let best = refined([fitted.weights], fitted, 1);
  let score = best.length > 0 ? sharesOf(best, heldOut).score : Infinity;
  while (best.length > 0 && 2 * best.length <= MOST_COMPONENTS) {
    const [before, { shares }] = [score, sharesOf(best, fitted)];
    const cuts = best.map((component, k) => cutsOf(component, fitted.points, shares[k]));
    for (const way of [0, 1]) {
      const halves = shares.flatMap((own, k) =>
        [-1, 1].map((side) => own.map((share, row) => (side * cuts[k][way][row] > 0 ? share : 0))),
      );
      const trial = refined(halves, fitted, ROUNDS);
      const trialScore = trial.length > 0 ? sharesOf(trial, heldOut).score : -Infinity;
      if (trialScore > Math.max(score, before + CLEAR_GAIN)) [best, score] = [trial, trialScore];
    }
    if (score === before) break;
  }
  const last = best.length > 1 ? refined(sharesOf(best, all).shares, all, 2) : [];
  return last.length > 1 ? last.map((part) => unwhitened(whole, part)) : [whole];
}
