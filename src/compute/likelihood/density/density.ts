// The density of weighted samples. It starts from the Gaussian that fits them within their edges, and is then corrected by the ratio
// of the smoothed samples to itself, smoothed alike (after Hjort and Glad 1995). So it neither widens the samples nor leaks over an
// edge, however wide the smoothing. That is as wide as one half of the samples allows in predicting the other.

import { InputError } from "../../../base/errors.js";
import { effectiveCount } from "../../../base/weighted-samples.js";
import { fittedWithin, type Gaussian, gaussianOf, logGaussian, quadraticForm } from "./gaussian.js";
import { type Axis, blurred, eachCell, histogram, interpolate, sizeOf, widthOf } from "./lattice.js";

/** Plain data. Inside, each variable is counted from its mean, in standard deviations. */
export interface Density {
  readonly means: readonly number[];
  readonly deviations: readonly number[];
  readonly axes: readonly (Axis & { readonly isEdge: readonly [low: boolean, high: boolean] })[];
  readonly start: Gaussian;
  /** The start's largest logarithm, and the samples' own precision. */
  readonly peak: number;
  readonly precision: readonly number[];
  /** ln of the density over the start, in each cell. */
  readonly corrections: Float32Array;
  readonly smoothing: number;
}

/** Along each axis, in two dimensions and in three. */
const CELLS = [0, 0, 112, 40];
/** In standard deviations: how far the grid reaches at most, and how far beyond the last sample. */
const [REACH, MARGIN] = [7, 0.7];
/** Samples that crowd this near to their extreme, so many of them, have met an edge of the observers' prior. */
const [EDGE_DEPTH, EDGE_SAMPLES] = [0.05, 12];
const SMOOTHINGS = [1.5, 0.8, 0.5, 0.35, 0.25, 0.18, 0.12];
const CORRECTIONS = 2;
/** A narrower smoothing must predict the samples better by this, in their summed logarithm, which noise does not. */
const CLEAR_GAIN = 8;
/** Where less than this much of a sample is near, the start is left as it is. */
const SPARSE = 0.5;
/** Beyond this many standard deviations, the logarithm falls only linearly. */
const TAIL = 6;
/** Beyond an edge it falls by the first times ln(1 + distance/the second), so that hardly any weight lies there. */
const [EDGE_FALL, EDGE_SCALE] = [10, 0.03];

function axisOf(
  values: Float64Array,
  weights: Float64Array,
  limits: readonly number[],
  cells: number,
): Density["axes"][number] {
  const [[low, lowIsEdge], [high, highIsEdge]] = [-1, 1].map((sign, side): [number, boolean] => {
    const extreme = values.reduce(
      (most, value, row) => (weights[row] > 0 ? Math.max(most, sign * value) : most),
      -Infinity,
    );
    const crowd = new Set(values.filter((value, row) => weights[row] > 0 && sign * value > extreme - EDGE_DEPTH));
    const isCrowded = crowd.size >= EDGE_SAMPLES && extreme < REACH;
    const end = Math.min(REACH, extreme + (isCrowded ? EDGE_DEPTH : MARGIN));
    return sign * limits[side] <= end ? [limits[side], true] : [sign * (isCrowded ? extreme : end), isCrowded];
  });
  return { low, high, cells, isEdge: [lowIsEdge, highIsEdge] };
}

function logStart({ start, peak }: Pick<Density, "start" | "peak">, x: ArrayLike<number>): number {
  const fall = peak - logGaussian(start, x);
  return 2 * fall < TAIL * TAIL ? -fall : (TAIL * TAIL) / 2 - TAIL * Math.sqrt(2 * fall);
}

function normalised(values: Float64Array, total = 1): Float64Array {
  const factor = total / values.reduce((sum, value) => sum + value, 0);
  return values.map((value) => value * factor);
}

/** Each cell's share. `counts` are in effective samples. */
function corrected(axes: readonly Axis[], start: Float64Array, counts: Float64Array, smoothing: number): Float64Array {
  const widths = axes.map(() => smoothing);
  const seen = blurred(axes, counts, widths);
  let estimate = normalised(
    start,
    counts.reduce((sum, count) => sum + count, 0),
  );
  for (let round = 0; round < CORRECTIONS; round++) {
    const expected = blurred(axes, estimate, widths);
    estimate = estimate.map((value, cell) => (value * (seen[cell] + SPARSE)) / (expected[cell] + SPARSE));
  }
  return normalised(estimate);
}

function bestSmoothing(axes: readonly Axis[], start: Float64Array, halves: readonly Float64Array[]): number {
  let best = { smoothing: SMOOTHINGS[0], score: -Infinity };
  for (const smoothing of SMOOTHINGS) {
    let score = 0;
    for (const [half, counts] of halves.entries()) {
      const shares = corrected(axes, start, counts, smoothing);
      score += halves[1 - half].reduce(
        (sum, count, cell) => (count > 0 ? sum + count * Math.log(shares[cell] || Number.MIN_VALUE) : sum),
        0,
      );
    }
    if (score > best.score + CLEAR_GAIN) best = { smoothing, score };
    else if (score < best.score - CLEAR_GAIN) break;
  }
  return best.smoothing;
}

/** `limits` are the edges that each variable is known to have. Null if the samples span fewer dimensions than they have columns. */
export function estimateDensity(
  columns: readonly Float64Array[],
  given: Float64Array,
  limits: readonly (readonly [number, number])[],
): Density | null {
  const count = effectiveCount(given);
  const weights = normalised(given, count);
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, value, row) => sum + value * weights[row], 0) / count;
  const means = columns.map(meanOf);
  const deviations = columns.map((values, d) => Math.sqrt(meanOf(values.map((value) => (value - means[d]) ** 2))));
  if (deviations.some((deviation, d) => !(deviation > 1e-9 * Math.abs(means[d])))) return null;
  const scaled = (value: number, d: number): number => (value - means[d]) / deviations[d];
  const samples = columns.map((values, d) => values.map((value) => scaled(value, d)));
  const x = new Float64Array(columns.length);
  const moments = gaussianOf(columns.length, (visit) =>
    weights.forEach((weight, row) => {
      for (let d = 0; d < x.length; d++) x[d] = samples[d][row];
      visit(x, weight);
    }),
  );
  if (!moments) return null;
  const axes = samples.map((values, d) =>
    axisOf(
      values,
      weights,
      limits[d].map((limit) => scaled(limit, d)),
      CELLS[columns.length],
    ),
  );
  const shape = {
    start: axes.some(({ isEdge }) => isEdge.includes(true)) ? fittedWithin(axes, moments) : moments,
    peak: -Infinity,
  };
  eachCell(axes, (point) => {
    shape.peak = Math.max(shape.peak, logGaussian(shape.start, point));
  });
  const start = new Float64Array(sizeOf(axes));
  eachCell(axes, (point, cell) => {
    start[cell] = Math.max(1e-300, Math.exp(logStart(shape, point)));
  });
  // A sample's half goes by its digits, so that its copies share it, and the order of the rows is of no account.
  const halfOf = (row: number): number => Math.floor(Math.abs(columns[1][row]) * 7919.123) % 2;
  const halves = [0, 1].map((half) =>
    histogram(
      axes,
      samples,
      weights.map((weight, row) => (halfOf(row) === half ? weight : 0)),
    ),
  );
  const smoothing = bestSmoothing(axes, start, halves);
  const shares = corrected(
    axes,
    start,
    halves[0].map((weight, cell) => weight + halves[1][cell]),
    smoothing,
  );
  const volume = axes.reduce((product, axis, d) => product * widthOf(axis) * deviations[d], 1);
  const corrections = Float32Array.from(shares, (share, cell) =>
    Math.log((share || Number.MIN_VALUE) / start[cell] / volume),
  );
  return { means, deviations, axes, ...shape, precision: moments.precision, corrections, smoothing };
}

const scratch = CELLS.map((_, dimensions) => new Float64Array(dimensions));

/** Finite everywhere, and falling away from the samples. */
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

/** `estimateDensity` for the samples of a file, which is refused if they have no density. */
export function densityOfFile(name: string, ...given: Parameters<typeof estimateDensity>): Density {
  const density = estimateDensity(...given);
  if (!density)
    throw new InputError(
      `${name}: a column is constant, or follows from the others, so the samples have no density. Check the columns.`,
    );
  return density;
}
