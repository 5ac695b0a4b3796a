// Values on a regular grid of cells in a few dimensions. The last axis runs fastest.

export interface Axis {
  readonly low: number;
  readonly high: number;
  readonly cells: number;
}

export function sizeOf(axes: readonly Axis[]): number {
  return axes.reduce((size, { cells }) => size * cells, 1);
}

export function widthOf({ low, high, cells }: Axis): number {
  return (high - low) / cells;
}

/** Calls `visit` with the centre of each cell, in order. */
export function eachCell(axes: readonly Axis[], visit: (point: Float64Array, cell: number) => void): void {
  const point = Float64Array.from(axes, (axis) => axis.low + 0.5 * widthOf(axis));
  const places = axes.map(() => 0);
  for (let cell = 0, size = sizeOf(axes); cell < size; cell++) {
    visit(point, cell);
    for (let d = axes.length - 1; d >= 0; d--) {
      places[d] = (places[d] + 1) % axes[d].cells;
      point[d] = axes[d].low + (places[d] + 0.5) * widthOf(axes[d]);
      if (places[d] > 0) break;
    }
  }
}

/** The weight in each cell. What lies outside is left out. */
export function histogram(
  axes: readonly Axis[],
  columns: readonly ArrayLike<number>[],
  weights: ArrayLike<number>,
): Float64Array {
  const counts = new Float64Array(sizeOf(axes));
  for (let row = 0; row < weights.length; row++) {
    let cell = 0;
    for (let d = 0; d < axes.length; d++) {
      const { low, high, cells } = axes[d];
      const value = columns[d][row];
      cell =
        value >= low && value <= high
          ? cell * cells + Math.min(cells - 1, Math.floor((value - low) / widthOf(axes[d])))
          : Number.NaN;
    }
    if (cell >= 0) counts[cell] += weights[row];
  }
  return counts;
}

const KERNEL_REACH = 4;

/**
 * Blurs along the first axis, which then becomes the last. Estimating a density spends most of its time here, so four neighbouring
 * lines are summed at once. `kernel` runs from −reach to reach.
 */
function blurredAndTurned(from: Float64Array, cells: number, kernel: Float64Array): Float64Array {
  const [lines, reach] = [from.length / cells, kernel.length >> 1];
  const to = new Float64Array(from.length);
  for (let next = 0; next < lines; next += 4) {
    const line = Math.max(0, Math.min(next, lines - 4));
    const apart = lines < 4 ? 0 : 1;
    for (let cell = 0; cell < cells; cell++) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      const first = Math.max(0, cell - reach);
      const end = Math.min(cells, cell + reach + 1) - cell + reach;
      for (let tap = first - cell + reach, at = first * lines + line; tap < end; tap++, at += lines) {
        const weight = kernel[tap];
        a += weight * from[at];
        b += weight * from[at + apart];
        c += weight * from[at + 2 * apart];
        d += weight * from[at + 3 * apart];
      }
      to[line * cells + cell] = a;
      to[(line + apart) * cells + cell] = b;
      to[(line + 2 * apart) * cells + cell] = c;
      to[(line + 3 * apart) * cells + cell] = d;
    }
  }
  return to;
}

/** Each value becomes the sum of those around it, under a Gaussian whose peak is 1. `widths` are in the axes' units. */
export function blurred(axes: readonly Axis[], values: Float64Array, widths: readonly number[]): Float64Array {
  return axes.reduce((from, axis, d) => {
    const width = widths[d] / widthOf(axis);
    const reach = Math.min(axis.cells - 1, Math.ceil(KERNEL_REACH * width));
    const kernel = Float64Array.from({ length: 2 * reach + 1 }, (_, tap) =>
      Math.exp(-0.5 * ((tap - reach) / width) ** 2),
    );
    return blurredAndTurned(from, axis.cells, kernel);
  }, values);
}

const shares = new Float64Array(3);

function alongLast(values: Float32Array, at: number, share: number): number {
  return values[at] + share * (values[at + 1] - values[at]);
}

function acrossLastTwo(values: Float32Array, at: number, stride: number, outer: number, inner: number): number {
  const near = alongLast(values, at, inner);
  return near + outer * (alongLast(values, at + stride, inner) - near);
}

/** In up to three dimensions: linear between the cells' centres, and constant beyond them. */
export function interpolate(axes: readonly Axis[], values: Float32Array, point: Float64Array): number {
  let first = 0;
  for (let d = 0; d < axes.length; d++) {
    const { low, high, cells } = axes[d];
    const place = Math.min(cells - 1, Math.max(0, ((point[d] - low) * cells) / (high - low) - 0.5));
    const cell = Math.min(cells - 2, Math.floor(place));
    shares[d] = place - cell;
    first = first * cells + cell;
  }
  if (axes.length === 1) return alongLast(values, first, shares[0]);
  if (axes.length === 2) return acrossLastTwo(values, first, axes[1].cells, shares[0], shares[1]);
  const row = axes[2].cells;
  const near = acrossLastTwo(values, first, row, shares[1], shares[2]);
  return near + shares[0] * (acrossLastTwo(values, first + row * axes[1].cells, row, shares[1], shares[2]) - near);
}

/** The value above which this share of the total lies. */
export function levelHolding(values: Float64Array, share: number): number {
  const sorted = values.toSorted().reverse();
  let left = share * sorted.reduce((sum, value) => sum + value, 0);
  for (const value of sorted) {
    left -= value;
    if (left <= 0) return value;
  }
  return 0;
}
