// The density of weighted samples, or of values on a grid. Each starts from the Gaussian that fits within the edges.

import { InputError } from "../../../base/errors.js";
import { effectiveCount } from "../../../base/weighted-samples.js";
import { intervalOf } from "../../../physics/numerics.js";
import { type Density, type DensityAxis, logStart } from "./density.js";
import { fittedWithin, type Gaussian, gaussianOf, logGaussian } from "./gaussian.js";
import { eachCell, histogram, sizeOf, widthOf } from "./lattice.js";
import { bestSmoothing, corrected, normalised } from "./smoothing.js";

/** The edges that a variable is known to have. */
export type Limits = readonly [number, number];
export const POSITIVE: Limits = [0, Infinity];
export const UNLIMITED: Limits = [-Infinity, Infinity];

/** Along each axis, in one, two and three dimensions. */
const CELLS = [0, 256, 112, 40];
/** In standard deviations: how far the lattice reaches at most, and how far beyond the last sample. */
const [REACH, MARGIN] = [7, 0.7];
/** Samples that crowd this near to their extreme, so many of them, have met an edge of the observers' prior. */
const [EDGE_DEPTH, EDGE_SAMPLES] = [0.05, 12];
/** Where a grid is 0, the density is this share of the Gaussian's. */
const EMPTY_NODE = 1e-6;

/** Samples, counted from their means in standard deviations, with weights that sum to their effective number. */
export interface Standardised extends Pick<Density, "means" | "deviations"> {
  readonly samples: readonly Float64Array[];
  readonly weights: Float64Array;
  readonly count: number;
  readonly moments: Gaussian;
}

/** Null if the samples span fewer dimensions than they have columns. */
export function standardised(columns: readonly Float64Array[], given: Float64Array): Standardised | null {
  const count = effectiveCount(given);
  const weights = normalised(given, count);
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, value, row) => sum + value * weights[row], 0) / count;
  const means = columns.map(meanOf);
  const deviations = columns.map((values, d) => Math.sqrt(meanOf(values.map((value) => (value - means[d]) ** 2))));
  if (deviations.some((deviation, d) => !(deviation > 1e-12 * Math.abs(means[d])))) return null;
  const samples = columns.map((values, d) => values.map((value) => (value - means[d]) / deviations[d]));
  const x = new Float64Array(columns.length);
  const moments = gaussianOf(columns.length, (visit) =>
    weights.forEach((weight, row) => {
      for (let d = 0; d < x.length; d++) x[d] = samples[d][row];
      visit(x, weight);
    }),
  );
  return moments && { means, deviations, samples, weights, count, moments };
}

function axisOf(values: Float64Array, weights: Float64Array, limits: readonly number[], cells: number): DensityAxis {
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

function cellVolume(axes: readonly DensityAxis[], deviations: readonly number[]): number {
  return axes.reduce((product, axis, d) => product * widthOf(axis) * deviations[d], 1);
}

/** `sharesOf` gives each cell's share, from the Gaussian's values in the cells. */
function densityOn<Found extends { readonly shares: Float64Array; readonly smoothing: number }>(
  axes: readonly DensityAxis[],
  { means, deviations, moments }: Standardised,
  sharesOf: (start: Float64Array) => Found,
): Density & Omit<Found, "shares"> {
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
  const { shares, ...rest } = sharesOf(start);
  const volume = cellVolume(axes, deviations);
  const corrections = Float32Array.from(shares, (share, cell) =>
    Math.log((share || Number.MIN_VALUE) / start[cell] / volume),
  );
  return { means, deviations, axes, ...shape, precision: moments.precision, corrections, ...rest } as Density &
    Omit<Found, "shares">;
}

/** `score` is the mean ln of the density at samples that had no part in it. Null as for `standardised`. */
export function estimateDensity(
  columns: readonly Float64Array[],
  given: Float64Array,
  limits: readonly Limits[],
): (Density & { readonly score: number }) | null {
  const found = standardised(columns, given);
  if (!found) return null;
  const { means, deviations, samples, weights, count } = found;
  const axes = samples.map((values, d) =>
    axisOf(
      values,
      weights,
      limits[d].map((limit) => (limit - means[d]) / deviations[d]),
      CELLS[columns.length],
    ),
  );
  // A sample's half goes by its digits, so that its copies share it, and the order of the rows is of no account.
  const digits = (deviations[1] ?? 0) > 0.01 ? columns[1] : samples[samples.length - 1];
  const halfOf = (row: number): number => Math.floor(Math.abs(digits[row]) * 7919.123) % 2;
  const halves = [0, 1].map((half) =>
    histogram(
      axes,
      samples,
      weights.map((weight, row) => (halfOf(row) === half ? weight : 0)),
    ),
  );
  return densityOn(axes, found, (start) => {
    const { widths, score } = bestSmoothing(axes, start, halves, count);
    return {
      shares: corrected(
        axes,
        start,
        halves[0].map((weight, cell) => weight + halves[1][cell]),
        widths,
      ),
      smoothing: Math.min(...widths),
      score: score / count - Math.log(cellVolume(axes, deviations)),
    };
  });
}

/** Linear between the nodes of a grid in two dimensions. `columns` say at which node each of `values` is; a missing node is 0. */
export function densityOnGrid(
  nodes: readonly Float64Array[],
  columns: readonly Float64Array[],
  values: Float64Array,
): Density | null {
  const places = columns.map((column, d) => {
    const placeOf = new Map(Array.from(nodes[d], (node, i) => [node, i]));
    return Array.from(column, (node) => placeOf.get(node) as number);
  });
  const reachOf = (d: number, i: number): number => (nodes[d][i + 1] ?? nodes[d][i]) - (nodes[d][i - 1] ?? nodes[d][i]);
  const found = standardised(
    columns,
    values.map((value, row) => value * reachOf(0, places[0][row]) * reachOf(1, places[1][row])),
  );
  if (!found) return null;
  const scaled = nodes.map((own, d) => own.map((node) => (node - found.means[d]) / found.deviations[d]));
  const axes = scaled.map((own): DensityAxis => {
    const [low, high] = [own[0], own[own.length - 1]];
    return {
      low: Math.max(low, -REACH),
      high: Math.min(high, REACH),
      cells: 2 * CELLS[2],
      isEdge: [low > -REACH, high < REACH],
    };
  });
  const width = nodes[1].length;
  const matrix = new Float64Array(nodes[0].length * width);
  for (const [row, value] of values.entries()) matrix[places[0][row] * width + places[1][row]] = value;
  return densityOn(axes, found, (start) => {
    const shares = new Float64Array(start.length);
    eachCell(axes, (point, cell) => {
      const [i, j] = scaled.map((own, d) => intervalOf(own, point[d]));
      const [s, t] = [i, j].map((at, d) => (point[d] - scaled[d][at]) / (scaled[d][at + 1] - scaled[d][at]));
      const along = (at: number): number => (1 - t) * matrix[at] + t * matrix[at + 1];
      shares[cell] = (1 - s) * along(i * width + j) + s * along((i + 1) * width + j) + EMPTY_NODE * start[cell];
    });
    return { shares: normalised(shares), smoothing: Math.max(...axes.map(widthOf)) };
  });
}

/** Refuses the file of this name if it gave no density. */
export function orRefuse<T>(name: string, density: T | null): T {
  if (!density)
    throw new InputError(
      `${name}: a column is constant, or follows from the others, so the samples have no density. Check the columns.`,
    );
  return density;
}

/** In two dimensions. As any density does, it falls only exponentially beyond TAIL standard deviations. */
export function gaussianDensity(means: readonly number[], deviations: readonly number[], correlation: number): Density {
  const rest = 1 - correlation ** 2;
  const precision = [1, -correlation, -correlation, 1].map((value) => value / rest);
  const axis: DensityAxis = { low: -REACH, high: REACH, cells: CELLS[2], isEdge: [false, false] };
  const corrections = new Float32Array(CELLS[2] ** 2).fill(
    -Math.log(2 * Math.PI * deviations[0] * deviations[1] * Math.sqrt(rest)),
  );
  return {
    means,
    deviations,
    axes: [axis, axis],
    start: { slope: [0, 0], precision },
    peak: 0,
    precision,
    corrections,
    smoothing: 1,
  };
}
