// A star of two fluids that share only gravity, in float64 and curvature coordinates. Both log-enthalpies fall by the same t from the
// centre, so each surface is known beforehand. With sums of p and of ε, f = 1 − 2m/a, G = (m + 4πa³p)/(a f) and D = d/d ln a:
//
//     Dt = G      Dm = 4πa³ε      Dm_dark = 4πa³ε_dark      DN_i = 4πa³ (ε_i + p_i) e^{−h_i}/√f      D ln r = 1/√f
//
// The tides are those of src/physics/cpu/reference.ts, for y − T with T = 4πa³ε/(m + 4πa³p), which is continuous and needs no dε/dp.

import { DormandPrince } from "../../physics/cpu/dormand-prince.js";
import { isotropicRadius, loveNumber } from "../../physics/exterior.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { LAMBDA, QUANTITIES, RADIUS } from "../../physics/star.js";
import { SOLAR_MASS } from "../../physics/units.js";
import { edgesOf, type Fluid, highestEnthalpyOf, matterAround } from "./fluid.js";

/** What is found of a star of two fluids, in the order in which shaders/stars/two-fluids.wgsl writes it. */
export const TWO_FLUID_QUANTITIES = [...QUANTITIES.slice(0, LAMBDA + 1), "dark_mass_msun", "dark_radius_km"];
/** After the quantities comes the gravitational mass of the baryons alone. */
export const [DARK_MASS, MASS_OF_BARYONS] = [LAMBDA + 1, TWO_FLUID_QUANTITIES.length];

/**
 * Whether two stars' baryons differ by more than a factor in mass or in radius. Around a heavy core, they swell into a giant envelope
 * within a narrow range of either central h. A scan must not step over that, for the dark share and the stability both turn there.
 */
export function baryonsDiffer(a: readonly number[], b: readonly number[], factor: number): boolean {
  return [MASS_OF_BARYONS, RADIUS].some((i) => Math.max(a[i] / b[i], b[i] / a[i]) > factor);
}

/** The walk starts at this share of the first fall of h, over which the matter is that of the centre. */
const START = 1e-5;

/** `enthalpies` are the central ones, of the baryons and of the dark fluid. `particles` are in proportion to their numbers. */
export function twoFluidStar(
  fluids: readonly [Fluid, Fluid],
  enthalpies: readonly [number, number],
  tolerance: number,
): { values: number[]; particles: [number, number] } | null {
  const falls = fluids.flatMap((fluid, i) => edgesOf(fluid).map((edge) => enthalpies[i] - edge));
  const stops = [...new Set(falls)].filter((fall) => fall > 0).sort((a, b) => a - b);
  if (!enthalpies.every((h, i) => h <= highestEnthalpyOf(fluids[i]) * (1 + 1e-12)) || stops.length === 0) return null;
  let matters = fluids.map((fluid, i) => matterAround(fluid, enthalpies[i] - stops[0] / 2));
  const matterAt = (fall: number): number[] => {
    const [first, second] = [matters[0](enthalpies[0] - fall), matters[1](enthalpies[1] - fall)];
    return [FOUR_PI * first[0], FOUR_PI * first[1], FOUR_PI * second[0], FOUR_PI * second[1]];
  };

  /** The state is a², m, y − T − 2, m_dark, N₁, N₂ and ln(r/a), against ln t. */
  const derivative = (logFall: number, state: Float64Array, out: Float64Array): void => {
    const fall = Math.exp(logFall);
    const [p1, e1, p2, e2] = matterAt(fall);
    const [x, p, energy] = [state[0], p1 + p2, e1 + e2];
    const volume = x * Math.sqrt(x);
    const f = 1 - (2 * state[1] * x) / volume;
    const gravity = state[1] / volume + p;
    const [G, T, root] = [(x * gravity) / f, energy / gravity, Math.sqrt(f)];
    const [clock, y] = [fall / G, 2 + state[2] + T];
    const ofTides = -y * y - (y * (1 + x * (p - energy)) + x * (5 * energy + 9 * p) - 6) / f + 4 * G * G;
    out[0] = 2 * x * clock;
    out[1] = volume * energy * clock;
    out[2] = (ofTides - T * (3 - (energy + 3 * p - (energy + p) * G) / gravity)) * clock;
    out[3] = volume * e2 * clock;
    out[4] = (volume * (e1 + p1) * Math.exp(fall - enthalpies[0]) * clock) / root;
    out[5] = (volume * (e2 + p2) * Math.exp(fall - enthalpies[1]) * clock) / root;
    out[6] = (1 / root - 1) * clock;
  };

  let from = START * stops[0];
  const [p1, e1, p2, e2] = matterAt(0);
  const gravity = (e1 + e2) / 3 + p1 + p2;
  const x0 = (2 * from) / gravity;
  const third = x0 ** 1.5 / 3;
  const numbers = [(e1 + p1) * Math.exp(-enthalpies[0]), (e2 + p2) * Math.exp(-enthalpies[1])];
  const state = Float64Array.of(
    x0,
    (e1 + e2) * third,
    -(e1 + e2) / gravity,
    e2 * third,
    numbers[0] * third,
    numbers[1] * third,
    0,
  );
  const errorFloor = [0, 0, 1e-4, 1e-300, 1e-300, 1e-300, 1];
  const stepper = new DormandPrince({ size: state.length, derivative, errorFloor }, tolerance, 0.1);
  const surfaces = [0, 1].map(() => ({ radius: 0, logRatio: 0 }));
  for (const to of stops) {
    matters = fluids.map((fluid, i) => matterAround(fluid, enthalpies[i] - (from + to) / 2));
    if (!stepper.advance(state, Math.log(from), Math.log(to))) return null;
    for (const i of [0, 1]) if (to === enthalpies[i]) surfaces[i] = { radius: Math.sqrt(state[0]), logRatio: state[6] };
    from = to;
  }
  const [mass, outer] = [state[1], Math.sqrt(state[0])];
  const C = mass / outer;
  if (!(C > 1e-9 * from)) return null;
  const k2 = loveNumber(C, state[2]);
  const [{ radius, logRatio }, dark] = surfaces;
  const isotropic = (isotropicRadius(mass, outer) / outer) * radius * Math.exp(logRatio - state[6]);
  const lapse = Math.sqrt(1 - 2 * C) * Math.exp(-from);
  return {
    values: [
      mass / SOLAR_MASS,
      radius,
      isotropic,
      lapse,
      k2,
      (2 * k2) / (3 * C ** 5),
      state[3] / SOLAR_MASS,
      dark.radius,
      Math.max(0, mass - state[3]) / SOLAR_MASS,
    ],
    particles: [state[4], state[5]],
  };
}
