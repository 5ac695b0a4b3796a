// Small numerical tools: quadrature, bisection, interpolation and comparison.

export const FOUR_PI = 4 * Math.PI;

/** The five-point Gauss–Legendre rule on [0, 1]. */
export const GAUSS_NODES = [
  0.04691007703066802, 0.23076534494715845, 0.5, 0.7692346550528415, 0.953089922969332,
] as const;
export const GAUSS_WEIGHTS = [
  0.11846344252809454, 0.23931433524968324, 0.28444444444444444, 0.23931433524968324, 0.11846344252809454,
] as const;

/** The i with sorted[i] ≤ value < sorted[i + 1], held to the first and the last interval. */
export function intervalOf(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The last point of [low, high] where `holds` is true, if it is true up to some point and false after. */
export function bisect(holds: (x: number) => boolean, low: number, high: number, within = 0): number {
  for (let middle = (low + high) / 2; low < middle && middle < high && high - low > within; middle = (low + high) / 2) {
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The cubic on t in [0, 1] with these end values and end derivatives in t. */
export function hermite(t: number, start: number, startSlope: number, end: number, endSlope: number): number {
  const rise = end - start;
  return start + t * (startSlope + t * (3 * rise - 2 * startSlope - endSlope + t * (startSlope + endSlope - 2 * rise)));
}

/** Solves Ax = b for each b, where A is symmetric and positive definite, so that Gauss's elimination needs no pivots. */
export function solvePositiveDefinite(
  matrix: readonly (readonly number[])[],
  sides: readonly (readonly number[])[],
): number[][] {
  const rows = matrix.map((row, i) => [...row, ...sides.map((side) => side[i])]);
  for (const [i, pivot] of rows.entries())
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (let k = i; k < row.length; k++) row[k] -= factor * pivot[k];
    }
  return sides.map((_, side) => rows.map((row, i) => row[rows.length + side] / row[i]));
}

/** `count` values from `from` to `to`, evenly spaced in the logarithm, with exact ends. */
export function logSpaced(from: number, to: number, count: number): number[] {
  const values = [from];
  for (let i = 1; i < count; i++) values.push(i === count - 1 ? to : from * (to / from) ** (i / (count - 1)));
  return values;
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** |value/expected − 1|, and infinity where either is missing, so that a missing number never passes a comparison. Two zeros agree. */
export function relativeError(value: number, expected: number): number {
  const error = value === 0 && expected === 0 ? 0 : Math.abs(value / expected - 1);
  return Number.isNaN(error) ? Infinity : error;
}
