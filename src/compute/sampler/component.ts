// One Gaussian of a mixture, fitted to weighted points.

import { EigenvalueDecomposition } from "ml-matrix";
import { effectiveCount } from "../../base/weighted-samples.js";

export type Point = Float64Array;

/** Points one after another, in one array. */
export function joinedPoints(points: readonly Point[]): Float64Array {
  const joined = new Float64Array(points.length * points[0].length);
  for (let row = 0; row < points.length; row++) joined.set(points[row], row * points[0].length);
  return joined;
}

/** Views of the points in such an array. */
export function pointsIn(joined: Float64Array, size: number): Point[] {
  return Array.from({ length: joined.length / size }, (_, row) => joined.subarray(row * size, (row + 1) * size));
}

/** Every parameter has a standard normal prior. */
export function logPrior(point: Point): number {
  let sum = (-point.length / 2) * Math.log(2 * Math.PI);
  for (let i = 0; i < point.length; i++) sum -= (point[i] * point[i]) / 2;
  return sum;
}

export interface Component {
  /** The share of the points' weight that it holds. */
  readonly weight: number;
  readonly mean: Float64Array;
  /** The lower triangle L of the covariance L Lᵀ, row by row, and ln det L. */
  readonly factor: Float64Array;
  readonly logSize: number;
}

/** L⁻¹ (point − mean) is put in `out`. Gives its squared length. */
export function whiten({ mean, factor }: Component, point: Point, out: Float64Array): number {
  let square = 0;
  for (let i = 0, at = 0; i < mean.length; i++) {
    let rest = point[i] - mean[i];
    for (let j = 0; j < i; j++) rest -= factor[at++] * out[j];
    out[i] = rest / factor[at++];
    square += out[i] * out[i];
  }
  return square;
}

/** L times a vector. */
export function coloured(
  { factor }: Component,
  white: Float64Array,
  out: Point = new Float64Array(white.length),
): Point {
  for (let i = 0, at = 0; i < white.length; i++) {
    let sum = 0;
    for (let j = 0; j <= i; j++) sum += factor[at++] * white[j];
    out[i] = sum;
  }
  return out;
}

/** A point of less than this share of the largest weight is left out of a covariance. */
const NEGLIGIBLE = 1e-3;

/** Successive states of a chain are alike, so points count for about this share of their number. */
const INDEPENDENT_SHARE = 0.5;

/**
 * A component differs from the whole in few directions. Where the whole has unit variances, this sets to 1 each of a covariance's
 * eigenvalues that the noise of so many points explains (Marchenko and Pastur 1967). `triangle` is the lower one, row by row.
 */
function denoise(triangle: Float64Array, size: number, points: number): void {
  const entry = (i: number, j: number): number =>
    triangle[(Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)];
  const matrix = Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const noise = Math.min(0.7, Math.sqrt(size / (INDEPENDENT_SHARE * points)));
  for (const [k, value] of realEigenvalues.entries()) {
    if (Math.abs(Math.sqrt(value) - 1) > noise || !(value > 0)) continue;
    const vector = eigenvectorMatrix.getColumn(k);
    for (let i = 0, at = 0; i < size; i++)
      for (let j = 0; j <= i; j++) triangle[at++] += (1 - value) * vector[i] * vector[j];
  }
}

/** From the coordinates in which `whole` is a unit Gaussian, back to the points' own. */
export function unwhitened(whole: Component, part: Component): Component {
  const size = whole.mean.length;
  const factor = new Float64Array(part.factor.length);
  const start = (row: number): number => (row * (row + 1)) / 2;
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++)
      for (let k = j; k <= i; k++) factor[start(i) + j] += whole.factor[start(i) + k] * part.factor[start(k) + j];
  const mean = coloured(whole, part.mean).map((value, i) => value + whole.mean[i]);
  return { weight: part.weight, mean, factor, logSize: whole.logSize + part.logSize };
}

/** The weights sum to its share. `isPart` says that the points are whitened, and that it is one of several components. */
export function componentOf(points: readonly Point[], weights: Float64Array, isPart = false): Component {
  const size = points[0].length;
  const least = NEGLIGIBLE * weights.reduce((most, weight) => Math.max(most, weight));
  const rows = [...points.keys()].filter((row) => weights[row] > least);
  const weight = rows.reduce((sum, row) => sum + weights[row], 0);
  const [mean, offset, factor] = [size, size, (size * (size + 1)) / 2].map((length) => new Float64Array(length));
  for (const row of rows) for (let i = 0; i < size; i++) mean[i] += (weights[row] / weight) * points[row][i];
  for (const row of rows) {
    for (let i = 0, at = 0; i < size; i++) {
      offset[i] = points[row][i] - mean[i];
      const scaled = (weights[row] / weight) * offset[i];
      for (let j = 0; j <= i; j++) factor[at++] += scaled * offset[j];
    }
  }
  if (isPart) denoise(factor, size, effectiveCount(weights));
  // Cholesky's method, in place. Each pivot is kept above the rounding of its variance.
  let logSize = 0;
  for (let i = 0, row = 0; i < size; row += ++i) {
    for (let j = 0, other = 0; j <= i; other += ++j) {
      let rest = factor[row + j];
      for (let k = 0; k < j; k++) rest -= factor[row + k] * factor[other + k];
      factor[row + j] = j < i ? rest / factor[other + j] : Math.sqrt(Math.max(rest, 1e-12 * factor[row + j], 1e-24));
    }
    logSize += Math.log(factor[row + i]);
  }
  return { weight, mean, factor, logSize };
}
