// Further equations, integrated along with the structure in curvature coordinates: ds² = −e^N dt² + da²/f + a² dΩ².

import type { Layers } from "../eos/layers.js";
import { FOUR_PI } from "../numerics.js";
import { integrateOutward } from "./outward.js";

/** One point of a star. Pressures and densities carry a factor 4π. */
export interface Local {
  /** a² */
  x: number;
  /** m/a³ */
  meanDensity: number;
  enthalpy: number;
  p: number;
  energy: number;
  /** dε/dp */
  softness: number;
  /** 1 − 2m/a */
  f: number;
  /** aN′/2 */
  G: number;
}

export interface AuxiliaryEquations {
  readonly errorFloor: readonly number[];
  /** Near the centre. */
  start(at: Local): number[];
  /** d/d ln a */
  derivative(at: Local, y: Float64Array, out: Float64Array): void;
  /** Going outward, from the matter of `at` to this energy density, which is 0 beyond the surface. */
  jump?(at: Local, energyOutside: number, y: Float64Array): void;
  /** Sees each step. */
  watch?(y: Float64Array): void;
}

const STRUCTURE = 3;

/** The state of the auxiliary equations beyond the surface, or null if the star has none. */
export function integrateAuxiliary(
  layers: Layers,
  centralEnthalpy: number,
  equations: AuxiliaryEquations,
  tolerance: number,
): Float64Array | null {
  const size = equations.errorFloor.length;
  const at: Local = { x: 0.5, meanDensity: 0.5, enthalpy: 0.5, p: 0.5, energy: 0.5, softness: 0.5, f: 0.5, G: 0.5 };
  const [y, change] = [new Float64Array(size), new Float64Array(size)];
  const moveTo = (p: number, energy: number, energySlope: number, state: Float64Array): void => {
    at.x = state[0];
    at.meanDensity = state[1];
    at.enthalpy = state[2];
    at.p = FOUR_PI * p;
    at.energy = FOUR_PI * energy;
    at.softness = energySlope / p;
    at.f = 1 - 2 * at.x * at.meanDensity;
    at.G = (at.x * (at.meanDensity + at.p)) / at.f;
    for (let i = 0; i < size; i++) y[i] = state[STRUCTURE + i];
  };
  const system = {
    size: STRUCTURE + size,
    errorFloor: [0, 0, centralEnthalpy, ...equations.errorFloor],
    start(x: number, p: number, energy: number, state: Float64Array, energySlope: number): void {
      state.set([x, (FOUR_PI * energy) / 3, centralEnthalpy - (FOUR_PI / 6) * (energy + 3 * p) * x]);
      moveTo(p, energy, energySlope, state);
      state.set(equations.start(at), STRUCTURE);
    },
    derivative(p: number, energy: number, energySlope: number, state: Float64Array, out: Float64Array): void {
      moveTo(p, energy, energySlope, state);
      /** d ln a/d ln p */
      const clock = -p / ((energy + p) * at.G);
      out[0] = 2 * at.x * clock;
      out[1] = (at.energy - 3 * at.meanDensity) * clock;
      out[2] = p / (energy + p);
      equations.derivative(at, y, change);
      for (let i = 0; i < size; i++) out[STRUCTURE + i] = change[i] * clock;
    },
    jump(p: number, drop: number, state: Float64Array, energyOutside: number): void {
      moveTo(p, energyOutside + drop, 0, state);
      equations.jump?.(at, FOUR_PI * energyOutside, state.subarray(STRUCTURE));
    },
  };
  const watch = equations.watch && ((state: Float64Array): void => equations.watch?.(state.subarray(STRUCTURE)));
  return integrateOutward(layers, centralEnthalpy, system, tolerance, watch)?.state.slice(STRUCTURE) ?? null;
}
