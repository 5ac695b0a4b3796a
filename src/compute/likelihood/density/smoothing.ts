// Corrects a first guess at a density by the ratio of the smoothed samples to itself, smoothed alike (after Hjort and Glad 1995). So
// it neither widens the samples nor leaks over an edge. The smoothing is as wide as one half of the samples allows in predicting the other.

import { type Axis, blurred, widthOf } from "./lattice.js";

/** In standard deviations. */
const SMOOTHINGS = [1.5, 0.8, 0.5, 0.35, 0.25, 0.18, 0.12];
const CORRECTIONS = 2;
/** A narrower smoothing must predict the samples better by this, in their summed logarithm, which noise does not. */
const CLEAR_GAIN = 8;
/** Where less than this much of a sample is near, the first guess is left as it is. */
const SPARSE = 0.5;
/** Samples that want a smoothing this narrow have modes or ridges, and each axis is then tried alone, in steps of this factor. */
const [NARROW, FACTOR] = [0.25, 1.6];
/** Widths that differ among the axes must gain this much more for each sample. */
const UNEQUAL_GAIN = 0.03;

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < values.length; cell++) sum += values[cell];
  return sum;
}

export function normalised(values: Float64Array, total = 1): Float64Array {
  const scaled = values.slice();
  const factor = total / sumOf(values);
  for (let cell = 0; cell < scaled.length; cell++) scaled[cell] *= factor;
  return scaled;
}

/** Each cell's share. `counts` are in effective samples. */
export function corrected(
  axes: readonly Axis[],
  start: Float64Array,
  counts: Float64Array,
  widths: readonly number[],
): Float64Array {
  const seen = blurred(axes, counts, widths);
  const estimate = normalised(start, sumOf(counts));
  for (let round = 0; round < CORRECTIONS; round++) {
    const expected = blurred(axes, estimate, widths);
    for (let cell = 0; cell < estimate.length; cell++)
      estimate[cell] *= (seen[cell] + SPARSE) / (expected[cell] + SPARSE);
  }
  return normalised(estimate);
}

/** `score` is the sum, over the samples, of ln of their cell's share as the other half predicts it. */
export interface Smoothing {
  readonly widths: readonly number[];
  readonly score: number;
}

export function bestSmoothing(
  axes: readonly Axis[],
  start: Float64Array,
  halves: readonly Float64Array[],
  count: number,
): Smoothing {
  const tried = (widths: readonly number[]): Smoothing => {
    let score = 0;
    for (const [half, counts] of halves.entries()) {
      const shares = corrected(axes, start, counts, widths);
      const seen = halves[1 - half];
      for (let cell = 0; cell < seen.length; cell++)
        if (seen[cell] > 0) score += seen[cell] * Math.log(shares[cell] || Number.MIN_VALUE);
    }
    return { widths, score };
  };
  let equal: Smoothing = { widths: axes.map(() => SMOOTHINGS[0]), score: -Infinity };
  for (const width of SMOOTHINGS) {
    const next = tried(axes.map(() => width));
    if (next.score > equal.score + CLEAR_GAIN) equal = next;
    else if (next.score < equal.score - CLEAR_GAIN) break;
  }
  if (equal.widths[0] > NARROW) return equal;
  let best = equal;
  for (const factor of [1 / FACTOR, FACTOR, 1 / FACTOR])
    for (const [d, axis] of axes.entries())
      for (let width = best.widths[d] * factor; width > widthOf(axis) / 3 && width < SMOOTHINGS[0]; width *= factor) {
        const next = tried(best.widths.with(d, width));
        if (next.score < best.score + (factor < 1 ? CLEAR_GAIN : 0)) break;
        best = next;
      }
  return best.score > equal.score + CLEAR_GAIN + UNEQUAL_GAIN * count ? best : equal;
}
