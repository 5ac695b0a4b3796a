// The right-hand sides of Einstein's equations for a rigidly rotating star, and the integrals over it. docs/rotation.md has them all.

import { FOUR_PI } from "../../../physics/numerics.js";
import { B, DRAG, FIELDS, type Grid, NU, radiusOf, SOURCE_POINTS, sumModes, ZETA } from "./grid.js";
import type { EnthalpyTable, MatterSample } from "./matter.js";

/** A star on a grid, converged or not. */
export interface Solution {
  readonly grid: Grid;
  readonly centralEnthalpy: number;
  /** For each node, its modes' values and then their slopes. The last number is ln r_e², with r_e in km. */
  readonly fields: Float64Array;
  /** Ω r_e */
  spin: number;
}

/** In units of r_e. `inertia` is J/Ω, and `restMass` lacks the EOS's scale. */
export type Integrals = Record<"mass" | "inertia" | "restMass" | "properMass", number>;

/** Keeps Γ finite where an early guess has matter beyond the light cylinder. */
const FASTEST_SQUARED = 0.9;
/** Of p and of ∫p dh. */
const ROUNDING = 1e-15;

type NodeMatter = MatterSample & { h: number };

/** The matter where each ray meets a node. */
function sampleNode(
  { grid, fields, spin, centralEnthalpy }: Solution,
  table: EnthalpyTable,
  node: number,
  out: readonly NodeMatter[],
): void {
  const u = new Float64Array(FIELDS);
  for (const [j, { values, sine }] of grid.rays.entries()) {
    sumModes(fields, values, u, 2 * node * grid.width);
    const speed = spin * (1 - u[DRAG]) * (1 + u[B]) * Math.exp(-2 * u[NU]) * grid.nodes[node] * sine;
    out[j].h = centralEnthalpy + fields[NU] - u[NU] - Math.log1p(-Math.min(speed * speed, FASTEST_SQUARED)) / 2;
    table.sample(out[j].h, out[j]);
  }
}

function nearest(value: number, middle: number, reach: number): number {
  return Math.min(Math.max(value, middle - reach), middle + reach);
}

/**
 * Within a cell, w is the line in h that has its exact mean and first moment, so that a crust, a jump or a surface need not be located.
 * Where those moments are lost in rounding, it is the line through the ends.
 */
function matterWithin(inner: NodeMatter, outer: NodeMatter, h: number, out: MatterSample): void {
  const step = outer.h - inner.h || 1e-30;
  const t = Math.min(1, Math.max(0, (h - inner.h) / step));
  const mean = nearest((inner.w + outer.w) / 2, (outer.p - inner.p) / step, Math.abs((ROUNDING * inner.p) / step));
  const exactTilt = (12 * ((inner.p + outer.p) / 2 - (outer.area - inner.area) / step)) / step;
  const tilt = nearest(outer.w - inner.w, exactTilt, (12 * ROUNDING * inner.area) / step ** 2);
  out.p = inner.p + step * t * (mean + (tilt * (t - 1)) / 2);
  out.w = mean + tilt * (t - 0.5);
}

/** Fills `sources`, as `Grid.poisson` takes them. */
export function takeSources(solution: Solution, table: EnthalpyTable, sources: Float64Array): Integrals {
  const { grid, fields, spin, centralEnthalpy } = solution;
  const { width, rays, nodes } = grid;
  const [values, slopes] = [0, 1].map(() => new Float64Array(width));
  const [u, along, across] = [0, 1, 2].map(() => new Float64Array(FIELDS));
  let [inner, outer] = [0, 1].map(() => rays.map((): NodeMatter => ({ h: 0.5, area: 0.5, p: 0.5, w: 0.5 })));
  const matter: MatterSample = { area: 0.5, p: 0.5, w: 0.5 };
  const integrals = { mass: 0, inertia: 0, restMass: 0, properMass: 0 };
  const gravity = FOUR_PI * Math.exp(fields[fields.length - 1]);
  sources.fill(0);
  sampleNode(solution, table, 0, outer);
  for (let point = 0; point < 2 * grid.cells; point++) {
    const cell = point >> 1;
    const isInside = cell < grid.inner;
    if (isInside && point % 2 === 0) {
      [inner, outer] = [outer, inner];
      sampleNode(solution, table, cell + 1, outer);
    }
    const step = nodes[cell + 1] - nodes[cell];
    const s = nodes[cell] + step * SOURCE_POINTS[point % 2];
    const r = radiusOf(s);
    const perRadius = isInside ? 1 : 1 / (r * r);
    grid.interpolate(fields, s, values, slopes);
    for (let j = 0; j < rays.length; j++) {
      const ray = rays[j];
      sumModes(values, ray.values, u);
      sumModes(slopes, ray.values, along);
      sumModes(values, ray.turns, across);
      const nb = 1 + u[B];
      const dot = (f: number, g: number): number =>
        along[f] * along[g] * perRadius * perRadius + (across[f] * across[g]) / (r * r);
      const overLapse = Math.exp(-u[NU]);
      /** Bϖ/N */
      const arm = r * ray.sine * nb * overLapse * overLapse;
      const shear = spin * spin * arm * arm * dot(DRAG, DRAG);
      let ofNu = shear / 2 - dot(NU, B) / nb;
      let ofDrag = 4 * dot(NU, DRAG) - (3 * dot(DRAG, B)) / nb;
      let ofB = 0;
      let ofZeta = 0.75 * shear - dot(NU, NU);
      if (isInside && (inner[j].h > 0 || outer[j].h > 0)) {
        const lag = 1 - u[DRAG];
        const speedSquared = Math.min((spin * lag * arm) ** 2, FASTEST_SQUARED);
        const lorentz = 1 / Math.sqrt(1 - speedSquared);
        const h = centralEnthalpy + fields[NU] - u[NU] + Math.log(lorentz);
        matterWithin(inner[j], outer[j], h, matter);
        const a = gravity * Math.exp(2 * u[ZETA]) * overLapse * overLapse;
        const p = a * matter.p;
        const w = a * matter.w;
        const flow = w * lorentz * lorentz;
        const active = flow * (1 + speedSquared) + 2 * p;
        ofNu += active;
        ofDrag -= 4 * flow * lag;
        ofB += 4 * p * nb;
        ofZeta += 2 * (p + flow * speedSquared);
        const volume = ray.shares[NU] * r * r * (step / 2) * nb;
        const turning = flow * lag * arm * arm * volume;
        integrals.inertia += turning;
        integrals.mass += active * volume + 2 * spin * spin * u[DRAG] * turning;
        integrals.restMass += w * Math.exp(-h) * lorentz * overLapse * volume;
        integrals.properMass += (w - p) * lorentz * overLapse * volume;
      }
      const { shares } = ray;
      for (let k = 0, at = point * width; k < width; k += FIELDS, at += FIELDS) {
        sources[at] += ofNu * shares[k];
        sources[at + 1] += ofDrag * shares[k + 1];
        sources[at + 2] += ofB * shares[k + 2];
        sources[at + 3] += ofZeta * shares[k + 3];
      }
    }
  }
  return integrals;
}
