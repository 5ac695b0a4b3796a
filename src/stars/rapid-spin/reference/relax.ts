// Iterates a rotating star's fields on one grid until they are their own sources' solution.

import { integrateFormulation } from "../../../physics/cpu/formulations.js";
import type { Layers } from "../../../physics/eos/layers.js";
import { exteriorPotentials, isotropicRadius } from "../../../physics/exterior.js";
import { intervalOf, solvePositiveDefinite } from "../../../physics/numerics.js";
import { HERTZ } from "../../../physics/units.js";
import type { Spin } from "../star.js";
import { B, DRAG, FIELDS, type Grid, NU, radiusOf, sumModes } from "./grid.js";
import type { EnthalpyTable } from "./matter.js";
import { type Integrals, type Solution, takeSources } from "./sources.js";

function emptySolution(grid: Grid, centralEnthalpy: number): Solution {
  return { grid, centralEnthalpy, fields: new Float64Array(2 * (grid.cells + 1) * grid.width + 1), spin: 0 };
}

/** The static star, with its surface where the spin will roughly put the pole. Frames are dragged by about 1 − N of the spin. */
export function staticStart(
  layers: Layers,
  centralEnthalpy: number,
  { measure, value }: Spin,
  grid: Grid,
): Solution | null {
  const steps = integrateFormulation(layers, centralEnthalpy, "isotropic", 1e-6)?.nodes;
  if (!steps) return null;
  const surface = steps[steps.length - 1];
  const { mass } = surface;
  const areal = surface.r * Math.exp(surface.mu);
  const radius = isotropicRadius(mass, areal);
  const fraction =
    measure === "spin_hz" ? Math.min(1, (value * HERTZ) / (0.66 * Math.sqrt(mass / areal ** 3))) ** 2 : value;
  const size = radius / (measure === "axis_ratio" ? Math.max(0.7, 0.3 + 0.7 * value) : 1 - 0.3 * fraction ** 1.5);
  const edge = exteriorPotentials(mass, radius);
  const squares = steps.map(({ r }) => ((r / surface.r) * radius) ** 2);
  const fieldsAt = (s: number): number[] => {
    const r = radiusOf(s) * size;
    const i = intervalOf(squares, r * r);
    const t = (r * r - squares[i]) / (squares[i + 1] - squares[i]);
    const [nu, mu] = (["nu", "mu"] as const).map((name) =>
      r < radius
        ? edge[name] - surface[name] + steps[i][name] + t * (steps[i + 1][name] - steps[i][name])
        : exteriorPotentials(mass, r)[name],
    );
    return [nu, -Math.expm1(nu) / Math.max(1, r / radius) ** 2, Math.expm1(nu + mu), nu + mu];
  };
  const solution = emptySolution(grid, centralEnthalpy);
  for (const [node, s] of grid.nodes.entries()) {
    const [low, high] = [Math.abs(s - 0.01), Math.min(2, s + 0.01)];
    solution.fields.set(fieldsAt(s), 2 * node * grid.width);
    const below = fieldsAt(low);
    solution.fields.set(
      fieldsAt(high).map((u, field) => (u - below[field]) / (high - s + 0.01)),
      (2 * node + 1) * grid.width,
    );
  }
  solution.fields[solution.fields.length - 1] = 2 * Math.log(size);
  return solution;
}

/** A start from a star that is nearly the wanted one: on another grid, or with another centre. */
export function startFrom(near: Solution, grid: Grid, centralEnthalpy = near.centralEnthalpy): Solution {
  const solution = emptySolution(grid, centralEnthalpy);
  const [values, slopes] = [0, 1].map(() => new Float64Array(near.grid.width));
  for (const [node, s] of grid.nodes.entries()) {
    near.grid.interpolate(near.fields, s, values, slopes);
    solution.fields.set(values.subarray(0, grid.width), 2 * node * grid.width);
    solution.fields.set(slopes.subarray(0, grid.width), (2 * node + 1) * grid.width);
  }
  solution.fields[solution.fields.length - 1] = near.fields[near.fields.length - 1];
  return solution;
}

/** The four fields on the equator at a node, and their slopes in s. */
export function onEquator({ grid, fields }: Solution, node: number): [u: Float64Array, slope: Float64Array] {
  const [u, slope] = [0, 1].map((part) =>
    sumModes(fields, grid.onEquator, new Float64Array(FIELDS), (2 * node + part) * grid.width),
  );
  return [u, slope];
}

export function nuOnAxis({ grid, fields }: Solution, s: number): number {
  const [values, slopes] = [0, 1].map(() => new Float64Array(grid.width));
  grid.interpolate(fields, s, values, slopes);
  return values.reduce((sum, value, k) => sum + (k % FIELDS === NU ? value : 0), 0);
}

/**
 * Scales the fields and r_e² so that h = 0 on the equator at r = 1, and sets Ω. Gives the equator's speed over that of an orbit there,
 * and whether the spin asks for more. The speed is then held to the orbit's, which removes a false star beyond the cusp.
 */
export function imposeSpin(solution: Solution, { measure, value }: Spin): { fraction: number; sheds: boolean } {
  const { grid, fields } = solution;
  const [u, slope] = onEquator(solution, grid.inner);
  const last = fields.length - 1;
  // An orbit's speed V obeys cV² − gV = ν_r, where g = kω_r is in proportion to the equator's speed.
  const c = 1 + slope[B] / (1 + u[B]) - slope[NU];
  const gPerSpeed = slope[DRAG] / (1 - u[DRAG]);
  const speedAt = (fraction: number): number => fraction * Math.sqrt(slope[NU] / (c - fraction * gPerSpeed));
  const wanted =
    measure === "kepler_fraction"
      ? speedAt(value)
      : measure === "spin_hz"
        ? value * HERTZ * Math.exp(fields[last] / 2 - 2 * u[NU]) * (1 - u[DRAG]) * (1 + u[B])
        : Math.sqrt(Math.max(0, -Math.expm1(2 * (nuOnAxis(solution, value) - u[NU]))));
  const speed = Math.min(wanted, speedAt(1));
  const logLorentz = -Math.log1p(-speed * speed) / 2;
  const scale = solution.centralEnthalpy / (u[NU] - fields[NU] - logLorentz);
  for (let k = 0; k < last; k++) fields[k] *= scale;
  fields[last] += Math.log(scale);
  solution.spin =
    (Math.sqrt(-Math.expm1(-2 * scale * logLorentz)) * Math.exp(2 * scale * u[NU])) /
    ((1 + scale * u[B]) * (1 - scale * u[DRAG]));
  const g = gPerSpeed * speed;
  return { fraction: (2 * c * speed) / (g + Math.sqrt(g * g + 4 * c * slope[NU])), sheds: wanted > speed };
}

const [MIXED_SWEEPS, MOST_SWEEPS] = [5, 80];

/** Anderson's mixing: the combination of the latest sweeps whose changes cancel best. */
function mixed(results: readonly Float64Array[], changes: readonly Float64Array[], into: Float64Array): void {
  const [result, change] = [results[0], changes[0]];
  into.set(result);
  if (results.length === 1) return;
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
    return sum;
  };
  const steps = changes.slice(1).map((older) => older.map((value, k) => change[k] - value));
  const overlaps = steps.map((a) => steps.map((b) => (a === b ? dot(a, a) * (1 + 1e-9) + 1e-300 : dot(a, b))));
  const [weights] = solvePositiveDefinite(overlaps, [steps.map((step) => dot(step, change))]);
  for (const [i, older] of results.slice(1).entries()) {
    const weight = weights[i];
    for (let k = 0; k < into.length; k++) into[k] += weight * (older[k] - result[k]);
  }
}

export interface Relaxed extends Solution, ReturnType<typeof imposeSpin> {
  readonly sources: Float64Array;
  readonly integrals: Integrals;
}

/** Null if it does not converge. `tolerance` bounds the last change of ν/h_c, ω/Ω and ln r_e. */
export function relax(solution: Solution, table: EnthalpyTable, spin: Spin, tolerance: number): Relaxed | null {
  const { grid, fields, centralEnthalpy } = solution;
  const sources = new Float64Array(2 * grid.cells * grid.width);
  const [results, changes]: Float64Array[][] = [[], []];
  const last = fields.length - 1;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const limit = imposeSpin(solution, spin);
    const integrals = takeSources(solution, table, sources);
    const next = { ...solution, fields: fields.slice() };
    grid.poisson(sources, next.fields);
    imposeSpin(next, spin);
    const change = new Float64Array(((grid.cells + 1) * grid.width) / 2 + 1);
    let [at, largest] = [0, Math.abs(next.fields[last] - fields[last]) / 2];
    change[at++] = (next.fields[last] - fields[last]) / 2;
    for (let first = 0; first < last; first += 2 * grid.width)
      for (let k = first; k < first + grid.width; k += FIELDS) {
        change[at++] = (next.fields[k + NU] - fields[k + NU]) / centralEnthalpy;
        change[at++] = next.fields[k + DRAG] - fields[k + DRAG];
        largest = Math.max(largest, Math.abs(change[at - 1]), Math.abs(change[at - 2]));
      }
    if (Number.isNaN(largest)) return null;
    if (largest < tolerance) return { ...solution, ...limit, sources, integrals };
    results.unshift(next.fields);
    changes.unshift(change);
    results.length = changes.length = Math.min(results.length, MIXED_SWEEPS);
    mixed(results, changes, fields);
  }
  return null;
}
