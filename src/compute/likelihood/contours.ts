// Contour lines that enclose given percentages of a density, or of weighted samples.

import { contours } from "d3-contour";
import { effectiveCount, weightedQuantiles } from "../../base/weighted-samples.js";
import { type Density, logDensity } from "./density/density.js";
import { standardised } from "./density/estimate.js";
import { type Axis, eachCell, histogram, interpolate, levelHolding, sizeOf, widthOf } from "./density/lattice.js";

/** For each level, its closed lines. */
export type Contours = number[][][][];

/** One variable of some samples, with the cells in which they are counted. */
export interface Variable {
  readonly values: Float64Array;
  readonly axis: Axis;
}

/** The cells of an axis, and the fewest over which its counts are smoothed. */
const [CELLS, LEAST_SMOOTHING] = [64, 0.8];
/** The smoothing is this many times as wide as Scott's rule gives, since that rule leaves an outer contour wavy. */
const WIDENING = 1.25;
/** In standard deviations of the smoothing. */
const KERNEL_REACH = 3.5;
/** A closed line of fewer points surrounds a stray sample or two. */
const LEAST_RING = 12;
/** A variable's axis spans all but this share of the weight on either side, and a margin more if any samples lie there. */
const [LEFT_OUT, MARGIN] = [0.001, 0.1];

/** The closed lines at this height of values on a grid, whose first axis is drawn upward. */
function ringsAt([up, across]: readonly Axis[], values: Float64Array, height: number): number[][][] {
  const { coordinates } = contours().size([across.cells, up.cells]).contour(Array.from(values), height);
  return coordinates
    .flat()
    .map((ring) => ring.map(([x, y]) => [across.low + x * widthOf(across), up.low + y * widthOf(up)]));
}

/** Of a density in two variables, the first of which is drawn upward. */
export function contoursOfDensity(density: Density, levels: readonly number[]): Contours {
  const axes = density.axes.map(({ low, high, cells }, d) => {
    const [from, to] = [low, high].map((end) => density.means[d] + end * density.deviations[d]);
    return { low: from, high: to, cells };
  });
  const values = new Float64Array(sizeOf(axes));
  eachCell(axes, (point, cell) => {
    values[cell] = Math.exp(logDensity(density, point));
  });
  return levels.map((level) => ringsAt(axes, values, levelHolding(values, level / 100)));
}

/** Undefined if the values do not vary. */
export function variableOf(values: Float64Array, weights: Float64Array): Variable | undefined {
  const [least, most] = weightedQuantiles(
    values,
    weights.map(() => 1),
    [0, 1],
  );
  const [low, high] = weightedQuantiles(values, weights, [LEFT_OUT, 1 - LEFT_OUT]);
  const margin = MARGIN * (high - low) || most - least;
  const axis = { low: Math.max(least, low - margin), high: Math.min(most, high + margin), cells: CELLS };
  return axis.high > axis.low ? { values, axis } : undefined;
}

/** The shortest range that holds 38% of the weight. For a Gaussian that is its standard deviation, and for several modes about that of one. */
function narrowestDeviation(values: Float64Array, weights: Float64Array): number {
  const everySecondPercent = weightedQuantiles(
    values,
    weights,
    Array.from({ length: 51 }, (_, i) => i / 50),
  );
  return Math.min(...everySecondPercent.slice(19).map((high, i) => high - everySecondPercent[i]));
}

function correlationOf(variables: readonly Variable[], weights: Float64Array): number {
  const known = weights.map((weight, row) =>
    variables.every(({ values }) => Number.isFinite(values[row])) ? weight : 0,
  );
  const columns = variables.map(({ values }) => values.map((value, row) => (known[row] > 0 ? value : 0)));
  const precision = standardised(columns, known)?.moments.precision;
  return precision ? -precision[1] / precision[0] : 0;
}

/**
 * The weight in each cell of one or two variables, smoothed by a Gaussian that is tilted as the samples are, and as wide as Scott's rule says.
 * Each cell is an average over those around it that exist, so that nothing is lost at a prior's edge.
 */
export function smoothedCounts(variables: readonly Variable[], weights: Float64Array): Float64Array {
  const factor = WIDENING * effectiveCount(weights) ** (-1 / (4 + variables.length));
  const inCells = variables.map(
    ({ values, axis }) => factor * Math.min(CELLS / 2, narrowestDeviation(values, weights) / widthOf(axis)),
  );
  const [up, across, rows] = variables.length > 1 ? [...inCells, CELLS] : [0, inCells[0], 1];
  // The Gaussian's covariance, in cells.
  const [a, c] = [up, across].map((width) => width ** 2 + LEAST_SMOOTHING ** 2);
  const b = rows > 1 ? correlationOf(variables, weights) * up * across : 0;
  const counts = histogram(
    variables.map(({ axis }) => axis),
    variables.map(({ values }) => values),
    weights,
  );
  const [sums, room] = [counts.map(() => 0), counts.map(() => 0)];
  for (let i = 1 - rows; i < rows; i++)
    for (let j = 1 - CELLS; j < CELLS; j++) {
      const squared = (c * i * i - 2 * b * i * j + a * j * j) / (a * c - b * b);
      if (squared > KERNEL_REACH ** 2) continue;
      const share = Math.exp(-squared / 2);
      for (let row = Math.max(0, -i); row < Math.min(rows, rows - i); row++)
        for (let cell = row * CELLS + Math.max(0, -j); cell < row * CELLS + Math.min(CELLS, CELLS - j); cell++) {
          sums[cell] += share * counts[cell + i * CELLS + j];
          room[cell] += share;
        }
    }
  return sums.map((sum, cell) => sum / room[cell]);
}

/** Each line holds its percentage of the samples themselves, so the smoothing does not widen it. */
export function contoursOfSamples(
  up: Variable,
  across: Variable,
  weights: Float64Array,
  levels: readonly number[],
): Contours {
  const [axes, counts] = [[up.axis, across.axis], smoothedCounts([up, across], weights)];
  const lattice = Float32Array.from(counts);
  const heights = up.values.map((value, row) => interpolate(axes, lattice, Float64Array.of(value, across.values[row])));
  const shares = levels.map((level) => 1 - level / 100);
  return weightedQuantiles(heights, weights, shares).map((height) =>
    ringsAt(axes, counts, height).filter(({ length }) => length >= LEAST_RING),
  );
}
