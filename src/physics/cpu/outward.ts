// The walk from a star's centre to its surface, shared by every float64 system of equations.
// The clock is ln p, so that it stops exactly on each table row, on each jump and on the surface.

import { newMatter } from "../eos/laws/law.js";
import { functionsOf, type Layers, lawEnergy, logPressureAt } from "../eos/layers.js";
import { intervalOf } from "../numerics.js";
import { DormandPrince } from "./dormand-prince.js";

export interface StarSystem {
  readonly size: number;
  readonly errorFloor: ArrayLike<number>;
  /** The state at a small areal radius, √x, inside which the matter is that of the centre. */
  start(x: number, pressure: number, energy: number, state: Float64Array, energySlope: number): void;
  /** d(state)/d ln p. `energySlope` is dε/d ln p. */
  derivative(pressure: number, energy: number, energySlope: number, state: Float64Array, out: Float64Array): void;
  /** Going outward, the energy density drops by `drop` at this pressure. The surface is such a drop. */
  jump?(pressure: number, drop: number, state: Float64Array, energyOutside: number): void;
}

/** Where matter thins out without end, the walk stops at this share of the central log-enthalpy. */
const SURFACE_ENTHALPY = 1e-13;
/** Nearer than this in ln p, the centre counts as lying on a boundary. */
const ON_BOUNDARY = 1e-13;
/** Less than half the least distance between two table rows. */
const INSIDE_PIECE = 2e-9;

/** The state on the surface, or null if the integration breaks down before it. `observe` sees each step. */
export function integrateOutward(
  layers: Layers,
  centralEnthalpy: number,
  system: StarSystem,
  tolerance: number,
  observe?: (state: Float64Array) => void,
): { state: Float64Array; evaluations: number } | null {
  const logPCentre = logPressureAt(layers, centralEnthalpy);
  const logPSurface =
    layers[0].logPLow > -Infinity ? layers[0].logPLow : logPressureAt(layers, SURFACE_ENTHALPY * centralEnthalpy);
  let index = layers.findLastIndex((layer) => layer.logPLow < logPCentre - ON_BOUNDARY);
  if (index < 0) return null;

  const matter = newMatter();
  const state = new Float64Array(system.size);
  let { law } = layers[index];
  let functions = functionsOf(law);
  let logP = Math.min(logPCentre, layers[index].logPHigh);
  let top = logP;
  let bottom = logP;

  // Near the centre h_c − h = (2π/3)(ε + 3p) x. The error of stopping there is the square of the offset.
  functions.matter(law, logP, logP, matter);
  const pressure = Math.exp(logP);
  const offset = Math.min(
    (0.1 * Math.sqrt(tolerance)) / (1 + matter.energySlope / matter.energy),
    (logP - layers[index].logPLow) / 2,
  );
  const enthalpyDrop = (offset * pressure) / (matter.energy + pressure);
  system.start(
    enthalpyDrop / (((2 * Math.PI) / 3) * (matter.energy + 3 * pressure)),
    pressure,
    matter.energy,
    state,
    matter.energySlope,
  );
  logP -= offset;

  const derivative = (t: number, y: Float64Array, out: Float64Array): void => {
    functions.matter(law, t, Math.min(top - INSIDE_PIECE, Math.max(bottom + INSIDE_PIECE, t)), matter);
    system.derivative(Math.exp(t), matter.energy, matter.energySlope, y, out);
  };
  const stepper = new DormandPrince(
    { size: system.size, errorFloor: system.errorFloor, derivative },
    tolerance,
    -offset / 2,
  );
  const accepted = observe && ((): void => observe(state));

  for (; index >= 0; index--) {
    law = layers[index].law;
    functions = functionsOf(law);
    const end = Math.max(layers[index].logPLow, logPSurface);
    const knots = functions.knots?.(law) ?? [];
    for (let knot = knots.length > 0 ? intervalOf(knots, logP) + 1 : -1; logP > end; knot--) {
      top = logP;
      bottom = knot >= 0 && knots[knot] > end ? knots[knot] : end;
      if (bottom >= top) continue;
      if (!stepper.advance(state, top, bottom, accepted)) return null;
      logP = bottom;
    }
    const energyOutside = index > 0 ? lawEnergy(layers[index - 1].law, logP) : 0;
    system.jump?.(Math.exp(logP), lawEnergy(law, logP) - energyOutside, state, energyOutside);
  }
  return { state, evaluations: stepper.evaluations };
}
