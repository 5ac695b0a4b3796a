// Tells samples from the points of a grid and from those of a line, whatever the order of the rows.

/** The distinct values of two columns, in rising order, whose rows are the nodes of a grid. */
export type Grid = readonly [Float64Array, Float64Array];

const LEAST_NODES = 5;
/** A file may leave out the nodes where the density is 0. Rounded samples that filled this share would repeat one another. */
const LEAST_FILLED = 0.2;

function distinctPoints(x: Float64Array, y: Float64Array): [number, number][] {
  return [
    ...new Map(Array.from(x, (value, row) => [`${value} ${y[row]}`, [value, y[row]] as [number, number]])).values(),
  ];
}

export function gridOf(x: Float64Array, y: Float64Array): Grid | undefined {
  const [across, up] = [x, y].map((values) => Float64Array.from(new Set(values)).sort());
  const isFilled =
    Math.min(across.length, up.length) >= LEAST_NODES && x.length >= LEAST_FILLED * across.length * up.length;
  return isFilled && distinctPoints(x, y).length === x.length ? [across, up] : undefined;
}

const [MOST_POINTS, MOST_TRIED, NEIGHBOURS] = [5000, 100, 5];
/** Neighbours lie in line if their spread across is less than this share of that along. Of scattered points, one set in 20 does. */
const THIN = 0.2;
const LEAST_IN_LINE = 0.7;

function thinned<T>(items: readonly T[], most: number): T[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, i) => i % stride === 0);
}

function covarianceOf(points: readonly (readonly number[])[]): [xx: number, xy: number, yy: number] {
  const [x, y] = [0, 1].map((d) => points.reduce((sum, point) => sum + point[d], 0) / points.length);
  const sum = (term: (dx: number, dy: number) => number): number =>
    points.reduce((total, point) => total + term(point[0] - x, point[1] - y), 0);
  return [sum((dx) => dx * dx), sum((dx, dy) => dx * dy), sum((_, dy) => dy * dy)];
}

function nthLeast(values: readonly number[], n: number): number {
  let least = new Array<number>(n).fill(Infinity);
  for (const value of values) if (value < least[n - 1]) least = [...least, value].sort((a, b) => a - b).slice(0, n);
  return least[n - 1];
}

/** Whether the points lie along one line or several, such as contours. */
export function tracesLine(x: Float64Array, y: Float64Array): boolean {
  const rows = thinned([...x.keys()], MOST_POINTS);
  const points = distinctPoints(
    Float64Array.from(rows, (row) => x[row]),
    Float64Array.from(rows, (row) => y[row]),
  );
  const [xx, xy, yy] = covarianceOf(points);
  if (points.length < 3 * NEIGHBOURS || !(xx > 0 && yy > 0)) return false;
  // The slope is taken out, so that strongly correlated samples are not taken for a line.
  const rest = yy - (xy * xy) / xx;
  if (rest < 1e-10 * yy) return true;
  const round = points.map(([a, b]) => [a / Math.sqrt(xx), (b - (a * xy) / xx) / Math.sqrt(rest)]);
  const tried = thinned([...points.keys()], MOST_TRIED);
  const inLine = tried.filter((centre) => {
    const distances = round.map((point) => (point[0] - round[centre][0]) ** 2 + (point[1] - round[centre][1]) ** 2);
    const reach = nthLeast(distances, NEIGHBOURS);
    const near = [...points.keys()].filter((i) => distances[i] <= reach);
    // Samples with few digits line up along an axis.
    if ([0, 1].some((d) => near.every((i) => points[i][d] === points[centre][d]))) return false;
    const [a, b, c] = covarianceOf(near.map((i) => round[i]));
    return a * c - b * b < (THIN * (a + c)) ** 2;
  });
  return inLine.length > LEAST_IN_LINE * tried.length;
}

/** Whether the last row comes back to the first. */
export function isClosed(x: Float64Array, y: Float64Array): boolean {
  return [x, y].every((values) => {
    const sorted = values.toSorted();
    return Math.abs(values[0] - values[values.length - 1]) < 0.1 * (sorted[sorted.length - 1] - sorted[0]);
  });
}

/** Whether `values` go as a high power of R/M, as a tidal deformability does and no weight. */
export function followsCompactness(values: Float64Array, mass: Float64Array, radius: Float64Array): boolean {
  const points = Array.from(values, (value, row) => [Math.log(radius[row] / mass[row]), Math.log(value)]);
  const [xx, xy, yy] = covarianceOf(points.filter((point) => point.every(Number.isFinite)));
  return xy > 0.95 * Math.sqrt(xx * yy) && xy > 3 * xx && xy < 10 * xx;
}
