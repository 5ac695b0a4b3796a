// A density in a few dimensions: a Gaussian, times corrections on a lattice. It is finite everywhere, and falls away from its samples.

import { EDGE_FALL, EDGE_SCALE, TAIL } from "../../../physics/likelihood-tuning.js";
import { type Gaussian, logGaussian, quadraticForm } from "./gaussian.js";
import { type Axis, interpolate } from "./lattice.js";

export type DensityAxis = Axis & { readonly isEdge: readonly [low: boolean, high: boolean] };

/** Plain data. Inside, each variable is counted from its mean, in standard deviations. */
export interface Density {
  readonly means: readonly number[];
  readonly deviations: readonly number[];
  readonly axes: readonly DensityAxis[];
  readonly start: Gaussian;
  /** The start's largest logarithm, and the samples' own precision. */
  readonly peak: number;
  readonly precision: readonly number[];
  /** ln of the density over the start, in each cell. */
  readonly corrections: Float32Array;
  /** The width of its finest features. */
  readonly smoothing: number;
}

/** In standard deviations of the samples, and in widths of the smoothing: the longest step of an integral along a line. */
const [LONGEST_STEP, STEP_IN_SMOOTHINGS] = [0.35, 2];

export function longestStep({ smoothing }: Density): number {
  return Math.min(LONGEST_STEP, STEP_IN_SMOOTHINGS * smoothing);
}

export function logStart({ start, peak }: Pick<Density, "start" | "peak">, x: ArrayLike<number>): number {
  const fall = peak - logGaussian(start, x);
  return 2 * fall < TAIL * TAIL ? -fall : (TAIL * TAIL) / 2 - TAIL * Math.sqrt(2 * fall);
}

const scratch = [0, 1, 2, 3].map((dimensions) => new Float64Array(dimensions));

export function logDensity(density: Density, point: ArrayLike<number>): number {
  const { means, deviations, axes } = density;
  const x = scratch[axes.length];
  let beyondEdges = 0;
  for (let d = 0; d < x.length; d++) {
    const { low, high, isEdge } = axes[d];
    const value = (point[d] - means[d]) / deviations[d];
    x[d] = value < low && isEdge[0] ? low : value > high && isEdge[1] ? high : value;
    if (x[d] !== value) beyondEdges += EDGE_FALL * Math.log1p(Math.abs(value - x[d]) / EDGE_SCALE);
  }
  return logStart(density, x) + interpolate(axes, density.corrections, x) - beyondEdges;
}

/** In standard deviations of the samples, along that line. */
export function distanceBetween(
  { deviations, precision }: Density,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
): number {
  const x = scratch[deviations.length];
  for (let d = 0; d < x.length; d++) x[d] = (to[d] - from[d]) / deviations[d];
  return Math.sqrt(quadraticForm(precision, x));
}

/** In standard deviations of the samples: how far from their mean a line is, at this share of its way. */
export function distanceFromMean(
  density: Density,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  share: number,
): number {
  const { means, deviations, precision } = density;
  const x = scratch[deviations.length];
  for (let d = 0; d < x.length; d++) x[d] = (from[d] + share * (to[d] - from[d]) - means[d]) / deviations[d];
  return Math.sqrt(quadraticForm(precision, x));
}

/** The share of the way from one point to another at which their line comes nearest to the samples' mean. */
export function nearestShare(
  { means, deviations, precision }: Density,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
): number {
  let [toMean, length] = [0, 0];
  for (let i = 0, at = 0; i < means.length; i++)
    for (let j = 0; j < means.length; j++) {
      const along = ((to[i] - from[i]) * precision[at++]) / (deviations[i] * deviations[j]);
      toMean += along * (means[j] - from[j]);
      length += along * (to[j] - from[j]);
    }
  return toMean / length;
}
