// Gaussians in a few dimensions, also those that a grid's edges cut off.

import { type Axis, eachCell } from "./lattice.js";

/** ln f = slope · x − x · precision · x/2. Matrices are listed row by row. */
export interface Gaussian {
  readonly slope: readonly number[];
  readonly precision: readonly number[];
}

/** Null unless the matrix is positive definite. */
function inverseOf(matrix: readonly number[]): number[] | null {
  const n = Math.sqrt(matrix.length);
  const result = [...matrix];
  for (let pivot = 0; pivot < n; pivot++) {
    const size = result[pivot * n + pivot];
    if (!(size > 1e-9)) return null;
    result[pivot * n + pivot] = 1;
    for (let j = 0; j < n; j++) result[pivot * n + j] /= size;
    for (let i = 0; i < n; i++) {
      if (i === pivot) continue;
      const factor = result[i * n + pivot];
      result[i * n + pivot] = 0;
      for (let j = 0; j < n; j++) result[i * n + j] -= factor * result[pivot * n + j];
    }
  }
  return result;
}

/** Of a positive definite matrix. */
export function logDeterminant(matrix: readonly number[]): number {
  const n = Math.sqrt(matrix.length);
  const rest = [...matrix];
  let sum = 0;
  for (let pivot = 0; pivot < n; pivot++) {
    const size = rest[pivot * n + pivot];
    sum += Math.log(size);
    for (let i = pivot + 1; i < n; i++)
      for (let j = pivot + 1; j < n; j++) rest[i * n + j] -= (rest[i * n + pivot] * rest[pivot * n + j]) / size;
  }
  return sum;
}

/** x · matrix · x */
export function quadraticForm(matrix: readonly number[], x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0, at = 0; i < x.length; i++) for (let j = 0; j < x.length; j++) sum += x[i] * matrix[at++] * x[j];
  return sum;
}

export function logGaussian({ slope, precision }: Gaussian, x: ArrayLike<number>): number {
  let sum = -quadraticForm(precision, x) / 2;
  for (let i = 0; i < x.length; i++) sum += slope[i] * x[i];
  return sum;
}

/** The Gaussian with the mean and the covariance of the points that `each` visits; null if they span fewer dimensions. */
export function gaussianOf(
  n: number,
  each: (visit: (x: ArrayLike<number>, weight: number) => void) => void,
): Gaussian | null {
  const [first, second] = [new Float64Array(n), new Float64Array(n * n)];
  let total = 0;
  each((x, weight) => {
    total += weight;
    for (let i = 0; i < n; i++) {
      first[i] += weight * x[i];
      for (let j = 0; j < n; j++) second[i * n + j] += weight * x[i] * x[j];
    }
  });
  const mean = Array.from(first, (sum) => sum / total);
  const precision = inverseOf(Array.from(second, (sum, at) => sum / total - mean[Math.floor(at / n)] * mean[at % n]));
  return (
    precision && {
      precision,
      slope: mean.map((_, i) => mean.reduce((sum, value, j) => sum + precision[i * n + j] * value, 0)),
    }
  );
}

const FITTING_ROUNDS = 20;

/** The Gaussian whose part within the grid has the moments of `target`, or comes nearest to that and still falls every way. */
export function fittedWithin(lattice: readonly Axis[], target: Gaussian): Gaussian {
  // A Gaussian is smooth, so in three dimensions an eighth of the cells will do.
  const axes = lattice.map((axis) => (lattice.length > 2 ? { ...axis, cells: axis.cells / 2 } : axis));
  let fit = target;
  for (let round = 0, pace = 1; round < FITTING_ROUNDS; round++) {
    const seen = gaussianOf(axes.length, (visit) => eachCell(axes, (x) => visit(x, Math.exp(logGaussian(fit, x)))));
    if (!seen) break;
    const moved = (part: keyof Gaussian): number[] =>
      fit[part].map((value, i) => value + pace * (target[part][i] - seen[part][i]));
    const next = { slope: moved("slope"), precision: moved("precision") };
    if (inverseOf(next.precision)) fit = next;
    else pace /= 2;
  }
  return fit;
}
