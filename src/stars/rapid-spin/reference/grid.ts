// The reference's grid, and Poisson's equation on it. Lengths are in the equator's coordinate radius r_e. The radial coordinate
// is s = r inside r_e, and 2 − 1/r outside. Each field is a sum of the even Gegenbauer polynomials in cos θ that suit its Laplacian.

import { GAUSS_NODES, GAUSS_WEIGHTS, solvePositiveDefinite } from "../../../physics/numerics.js";

/** The fields ν = ln N, ω/Ω, b = NB − 1 and ζ = ln NA, and the dimensions of the flat Laplacian that each obeys. */
export const [NU, DRAG, B, ZETA] = [0, 1, 2, 3];
const DIMENSIONS = [3, 5, 4, 2];
export const FIELDS = DIMENSIONS.length;

/** Where a cell's two sources lie, as a share of its width. */
export const SOURCE_POINTS = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];

export type GridSize = readonly [innerCells: number, outerCells: number, modes: number, rays: number];

export function radiusOf(s: number): number {
  return s <= 1 ? s : 1 / (2 - s);
}

/** Each mode of each field at an angle, as [mode][field], and its derivative in θ. Every mode is 1 on the axis. */
export function modesAt(theta: number, modes: number): { values: Float64Array; turns: Float64Array } {
  const [values, turns] = [0, 1].map(() => new Float64Array(modes * FIELDS));
  const [x, sine] = [Math.cos(theta), Math.sin(theta)];
  for (const [field, d] of DIMENSIONS.entries()) {
    let [before, now, slopeBefore, slope] = [1, x, 0, 1];
    values[field] = 1;
    for (let l = 1; l < 2 * modes - 2; l++) {
      const [up, back] = [(2 * l + d - 2) / (l + d - 2), l / (l + d - 2)];
      [slopeBefore, slope] = [slope, up * (now + x * slope) - back * slopeBefore];
      [before, now] = [now, up * x * now - back * before];
      if (l % 2 === 0) continue;
      values[((l + 1) / 2) * FIELDS + field] = now;
      turns[((l + 1) / 2) * FIELDS + field] = -sine * slope;
    }
  }
  return { values, turns };
}

/** The Gauss–Legendre rule on [0, 1]. */
function gaussRule(count: number): { nodes: number[]; weights: number[] } {
  const [nodes, weights]: number[][] = [[], []];
  for (let i = 0; i < count; i++) {
    let [x, slope] = [-Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)), 0];
    for (let turn = 0; turn < 6; turn++) {
      let [before, now] = [1, x];
      for (let l = 1; l < count; l++) [before, now] = [now, ((2 * l + 1) * x * now - l * before) / (l + 1)];
      slope = (count * (x * now - before)) / (x * x - 1);
      x -= now / slope;
    }
    nodes.push((x + 1) / 2);
    weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return { nodes, weights };
}

export interface Ray {
  readonly sine: number;
  readonly values: Float64Array;
  readonly turns: Float64Array;
  /** What a function's value on this ray adds to each of its modes. */
  readonly shares: Float64Array;
}

/** The modes are fitted to the rays by least squares, in the measure in which they are orthogonal. */
function raysOf(modes: number, count: number): Ray[] {
  const { nodes, weights } = gaussRule(count);
  const rays = nodes.map((node) => ({
    sine: Math.sin((node * Math.PI) / 2),
    ...modesAt((node * Math.PI) / 2, modes),
    shares: new Float64Array(modes * FIELDS),
  }));
  for (const [field, d] of DIMENSIONS.entries()) {
    const basis = rays.map(({ values }) => Array.from({ length: modes }, (_, l) => values[l * FIELDS + field]));
    const weighted = basis.map((onRay, j) => onRay.map((value) => value * weights[j] * rays[j].sine ** (d - 2)));
    const overlaps = basis[0].map((_, l) =>
      basis[0].map((_, m) => basis.reduce((sum, onRay, j) => sum + onRay[l] * weighted[j][m], 0)),
    );
    for (const [j, fit] of solvePositiveDefinite(overlaps, weighted).entries())
      for (const [l, share] of fit.entries()) rays[j].shares[l * FIELDS + field] = share;
  }
  return rays;
}

/** A Green's function is steep within a cell, so its integral is taken in so many panels. */
const PANELS = 6;

export class Grid {
  readonly inner: number;
  readonly cells: number;
  /** The numbers on a node: one for each mode of each field. */
  readonly width: number;
  readonly nodes: Float64Array;
  readonly rays: readonly Ray[];
  readonly onEquator: Float64Array;
  /** As [cell][source point][mode][field]: what a source adds to the sum from within, and to that from without. */
  private readonly fromWithin: Float64Array;
  private readonly fromWithout: Float64Array;
  /** As [cell][mode][field]: the share of each sum that is left across the cell. */
  private readonly keptWithin: Float64Array;
  private readonly keptWithout: Float64Array;

  constructor(readonly size: GridSize) {
    const [inner, outer, modes, rays] = size;
    [this.inner, this.cells, this.width] = [inner, inner + outer, modes * FIELDS];
    this.nodes = Float64Array.from({ length: this.cells + 1 }, (_, i) =>
      i <= inner ? i / inner : 1 + (i - inner) / outer,
    );
    this.rays = raysOf(modes, rays);
    this.onEquator = modesAt(Math.PI / 2, modes).values;
    [this.fromWithin, this.fromWithout] = [0, 1].map(() => new Float64Array(2 * this.cells * this.width));
    [this.keptWithin, this.keptWithout] = [0, 1].map(() => new Float64Array(this.cells * this.width));
    for (let cell = 0; cell < this.cells; cell++) this.weighCell(cell);
  }

  /** The source is the line through its two values, or outside the star that line over r⁴. */
  private weighCell(cell: number): void {
    const { width, nodes } = this;
    const [start, step] = [nodes[cell], nodes[cell + 1] - nodes[cell]];
    const low = radiusOf(start);
    // Only ν's mode 0 has a slope at infinity, which is r times its sum. So any radius serves there.
    const high = cell + 1 < this.cells ? radiusOf(start + step) : 1;
    const addPowers = (into: Float64Array, at: number, weight: number, ratio: number, shift: number): void => {
      for (const [field, d] of DIMENSIONS.entries()) {
        let term = weight * ratio ** (shift * (d - 2));
        for (let k = field; k < width; k += FIELDS, term *= ratio * ratio) into[at + k] += term;
      }
    };
    addPowers(this.keptWithin, cell * width, 1, low / high, 1);
    if (cell + 1 < this.cells) addPowers(this.keptWithout, cell * width, 1, low / high, 0);
    for (let point = 0; point < PANELS * GAUSS_NODES.length; point++) {
      const t = (Math.floor(point / GAUSS_NODES.length) + GAUSS_NODES[point % GAUSS_NODES.length]) / PANELS;
      const r = radiusOf(start + t * step);
      const measure = (GAUSS_WEIGHTS[point % GAUSS_NODES.length] / PANELS) * step * r * Math.max(1, r) ** 2;
      for (const [g, own] of SOURCE_POINTS.entries()) {
        const line = (t - SOURCE_POINTS[1 - g]) / (own - SOURCE_POINTS[1 - g]);
        const weight = measure * line * (cell < this.inner ? 1 : (radiusOf(start + own * step) / r) ** 4);
        addPowers(this.fromWithin, (2 * cell + g) * width, weight, r / high, 1);
        addPowers(this.fromWithout, (2 * cell + g) * width, weight, low / r, 0);
      }
    }
  }

  /**
   * Solves Δ_d u = S for each mode of order l, with sources as [cell][source point][mode][field]:
   *
   *     I = ∫₀^r S (r′/r)^{l+d−2} r′dr′      O = ∫_r^∞ S (r/r′)^l r′dr′      u = −(I + O)/(2l + d − 2)
   *
   * `fields` gets, for each node, the values and then the slopes in s.
   */
  poisson(sources: Float64Array, fields: Float64Array): void {
    const { cells, width, nodes, fromWithin, fromWithout, keptWithin, keptWithout } = this;
    const within = new Float64Array(cells + 1);
    fields.fill(0, 0, 2 * (cells + 1) * width);
    for (let k = 0; k < width; k++) {
      const l = 2 * Math.floor(k / FIELDS);
      const power = l + DIMENSIONS[k % FIELDS] - 2;
      if (power === 0) continue;
      for (let cell = 0, at = k; cell < cells; cell++, at += 2 * width)
        within[cell + 1] =
          within[cell] * keptWithin[cell * width + k] +
          fromWithin[at] * sources[at] +
          fromWithin[at + width] * sources[at + width];
      if (k === NU) fields[(2 * cells + 1) * width] = within[cells];
      for (let node = cells - 1, without = 0; node >= 0; node--) {
        const at = 2 * node * width + k;
        without =
          without * keptWithout[node * width + k] +
          fromWithout[at] * sources[at] +
          fromWithout[at + width] * sources[at + width];
        const r = radiusOf(nodes[node]);
        fields[at] = -(within[node] + without) / (power + l);
        if (node > 0) fields[at + width] = ((power * within[node] - l * without) / (power + l)) * (r > 1 ? r : 1 / r);
      }
    }
    // In a plane, mode 0 has a logarithm for its Green's function. It follows instead from A = B on the axis.
    for (let at = 0; at < 2 * cells * width; at += 2 * width) {
      const onAxis = (field: number, slope: number): number => {
        let sum = 0;
        for (let k = field; k < width; k += FIELDS) sum += fields[at + slope * width + k];
        return sum;
      };
      fields[at + ZETA] = Math.log1p(onAxis(B, 0)) - onAxis(ZETA, 0);
      fields[at + width + ZETA] = onAxis(B, 1) / (1 + onAxis(B, 0)) - onAxis(ZETA, 1);
    }
  }

  /** Every mode's value, and its slope in s, from the cubic through the ends of the cell that holds s. */
  interpolate(fields: Float64Array, s: number, values: Float64Array, slopes: Float64Array): void {
    const { width, inner, cells, nodes } = this;
    const cell = Math.min(cells - 1, Math.floor(s < 1 ? s * inner : inner + (s - 1) * (cells - inner)));
    const step = nodes[cell + 1] - nodes[cell];
    const t = (s - nodes[cell]) / step;
    for (let k = 0, at = 2 * cell * width; k < width; k++, at++) {
      const start = fields[at + width];
      const mean = (fields[at + 2 * width] - fields[at]) / step;
      const third = start + fields[at + 3 * width] - 2 * mean;
      const second = mean - start - third;
      values[k] = fields[at] + t * step * (start + t * (second + t * third));
      slopes[k] = start + t * (2 * second + 3 * t * third);
    }
  }
}

const grids = new Map<string, Grid>();

export function gridOf(size: GridSize): Grid {
  if (!grids.has(`${size}`)) grids.set(`${size}`, new Grid(size));
  return grids.get(`${size}`) as Grid;
}

/** The four fields on one ray, from their modes. */
export function sumModes(modes: Float64Array, onRay: Float64Array, out: Float64Array, first = 0): Float64Array {
  let nu = 0;
  let drag = 0;
  let b = 0;
  let zeta = 0;
  for (let k = 0; k < onRay.length; k += FIELDS) {
    nu += modes[first + k] * onRay[k];
    drag += modes[first + k + 1] * onRay[k + 1];
    b += modes[first + k + 2] * onRay[k + 2];
    zeta += modes[first + k + 3] * onRay[k + 3];
  }
  out[NU] = nu;
  out[DRAG] = drag;
  out[B] = b;
  out[ZETA] = zeta;
  return out;
}
