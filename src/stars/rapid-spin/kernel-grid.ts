// The tables of one grid of shaders/stars/rapid-spin/grid.wgsl. They are the same for every star.

import type { Words } from "../../gpu/packing/records.js";

export interface KernelGrid {
  readonly inner: number;
  readonly outer: number;
  /** The outer cells that its pipeline has room for. */
  readonly mostOuter: number;
  readonly modes: number;
  readonly rays: number;
  /** The change within a sweep at which a star has converged. */
  readonly tolerance: number;
}

/** Of the Laplacians of the four fields. */
const DIMENSIONS = [3, 5, 4, 2];
/** As in the shader. */
const [MOST_RAYS, SLOTS] = [40, 7];

/** The coefficients of cos 2mθ in Gegenbauer's polynomial of order 2l for d dimensions, scaled to 1 on the axis. */
function cosinesOfMode(l: number, d: number): number[] {
  const rising = (k: number): number => (k === 0 ? 1 : (rising(k - 1) * (d / 2 + k - 2)) / k);
  const terms = Array.from({ length: l + 1 }, (_, m) =>
    d === 2 ? Number(m === l) : (m > 0 ? 2 : 1) * rising(l - m) * rising(l + m),
  );
  const onAxis = terms.reduce((sum, term) => sum + term);
  return terms.map((term) => term / onAxis);
}

function conversions({ modes, rays }: KernelGrid): Record<"toModes" | "toCosines", Words> {
  const [toModes, toCosines] = [0, 1].map(() => new Float32Array(4 * modes * modes));
  for (const [field, d] of DIMENSIONS.entries()) {
    const cosines = Array.from({ length: modes }, (_, l) => cosinesOfMode(l, d));
    for (let m = 0; m < modes; m++) {
      // Takes cos 2mθ apart, from its highest mode down.
      const left = cosines[m].map((_, k) => Number(k === m));
      for (let l = m; l >= 0; l--) {
        const share = left[l] / cosines[l][l];
        for (const [k, term] of cosines[l].entries()) left[k] -= share * term;
        toModes[4 * (l * modes + m) + field] = (share * (m > 0 ? 2 : 1)) / rays;
        toCosines[4 * (l * modes + m) + field] = cosines[m][l];
      }
    }
  }
  return { toModes, toCosines };
}

/** They are even in θ, and their weights are Fejér's. */
function raysOf({ rays }: KernelGrid): Words {
  const table = new Float32Array(4 * MOST_RAYS);
  for (let j = 0; j < rays; j++) {
    const theta = ((j + 0.5) * Math.PI) / (2 * rays);
    let weight = 1;
    for (let m = 1; m < rays; m++) weight -= (2 * Math.cos(2 * m * theta)) / (4 * m * m - 1);
    table.set([Math.cos(2 * theta), Math.sin(2 * theta), Math.sin(theta), weight / rays], 4 * j);
  }
  return table;
}

/** ∫ y^power dy. Where that diverges at 0, it is wanted only with a factor of 0. */
function powerIntegral(power: number, low: number, high: number): number {
  if (low === 0 && power <= -1) return 0;
  return power === -1 ? Math.log(high / low) : (high ** (power + 1) - low ** (power + 1)) / (power + 1);
}

/**
 * What each of a cell's two sources adds to ∫ S (r′/r)^power r′dr′. The cell runs from `low` to `high` in y, which is r inside the star and
 * 1/r outside. Inside, S is a line in y. Outside, it is a line times y⁴.
 */
function sourceWeights(isInside: boolean, low: number, high: number, power: number, radius: number): number[] {
  const points = [-1, 1].map((sign) => (low + high) / 2 + ((isInside ? sign : -sign) * (high - low)) / Math.sqrt(12));
  const exponent = 1 + (isInside ? power : -power);
  const [zeroth, first] = [0, 1].map((more) => powerIntegral(exponent + more, low, high) / radius ** power);
  return points.map((own, g) => (first - points[1 - g] * zeroth) / (own - points[1 - g]) / (isInside ? 1 : own ** 4));
}

function greenWeights({ inner, outer, modes }: KernelGrid): Words {
  const cells = inner + outer;
  const table = new Float32Array(cells * 2 * modes * 3 * 4);
  for (let cell = 0; cell < cells; cell++) {
    const isInside = cell < inner;
    const [low, high] = isInside
      ? [cell / inner, (cell + 1) / inner]
      : [(cells - cell - 1) / outer, (cells - cell) / outer];
    const [near, far] = isInside ? [low, high] : [1 / high, 1 / low];
    for (let task = 0; task < 2 * modes; task++)
      for (const [field, d] of DIMENSIONS.entries()) {
        const [l, isFromWithout] = [task & ~1, task % 2 === 1];
        const power = isFromWithout ? l : l + d - 2;
        let weights = [
          (near / far) ** power,
          ...sourceWeights(isInside, low, high, isFromWithout ? -power : power, isFromWithout ? near : far),
        ];
        // At infinity only ν's mode 0 has a slope, which is r times its sum. At the centre only mode 0 has a value.
        if (far === Infinity && !isFromWithout)
          weights = power === 1 ? [near, ...sourceWeights(false, low, high, 1, 1)] : [0, 0, 0];
        if ((near === 0 && isFromWithout && l > 0) || 2 * l + d === 2) continue;
        for (const [i, weight] of weights.entries())
          table[4 * (3 * (cell * 2 * modes + task) + i) + field] = i === 0 ? weight : weight / (2 * l + d - 2);
      }
  }
  return table;
}

export interface GridTables {
  readonly shared: Record<string, Words>;
  readonly uniforms: Record<string, Words>;
  /** The words of `work` that a star needs. */
  readonly workWords: number;
}

const made = new WeakMap<KernelGrid, GridTables>();

export function tablesOf(grid: KernelGrid): GridTables {
  const known = made.get(grid);
  if (known) return known;
  const { inner, outer, modes, rays } = grid;
  const vectors = SLOTS * modes * 2 * (inner + outer + 1) + rays * (inner + 1);
  const sizes = new Float32Array(Uint32Array.of(inner, inner + outer, rays, vectors).buffer);
  const uniforms = { grid: sizes, rays: raysOf(grid), ...conversions(grid) };
  made.set(grid, { shared: { greenWeights: greenWeights(grid) }, uniforms, workWords: 4 * vectors });
  return tablesOf(grid);
}
