// A spinning star's mass and equatorial radius, to second order in its angular velocity Ω (Hartle 1967), in float64. With the
// terms A and B of the quadrupole, and P = a² e^{−N} ω̄²/3 − h₀:
//
//     a m₀′ = 4πa³ (ε + p)(dε/dp) P + a (A/2 + B)
//     a h₀′ = m₀ (1 + 8πa²p)/(a f²) + 4πa² (ε + p) P/f − A/2f

import { type AuxiliaryEquations, integrateAuxiliary, type Local } from "../../physics/cpu/auxiliary.js";
import type { staticStar } from "../../physics/cpu/reference.js";
import type { SolvedStar } from "../../physics/extras/extra.js";
import { matchedOutside, QUADRUPOLE_EQUATIONS } from "../../physics/extras/quadrupole.js";
import type { ReferenceStar } from "../../physics/modification.js";
import { BEYOND_LIMIT, MASS, NO_SURFACE, OK, RADIUS } from "../../physics/star.js";
import { C_CGS, SOLAR_MASS } from "../../physics/units.js";

/** Of Ω/√(M/R³), for the static star: where the second order has become too poor to report, and where a star sheds mass. */
export const [FASTEST_SPIN, SHEDDING_SPIN] = [0.5, 0.66];

/** Ω in km⁻¹, from a frequency in Hz. */
export function angularVelocity(hertz: number): number {
  return (2 * Math.PI * hertz * 1e5) / C_CGS;
}

/** After the quadrupole's state come m₀/a⁵ and h₀/a⁴. */
const [MASS_TERM, POTENTIAL_TERM] = [6, 7];

function pressureTerm({ x }: Local, y: Float64Array): number {
  return y[1] / 3 - x * y[POTENTIAL_TERM];
}

const equations: AuxiliaryEquations = {
  errorFloor: [...QUADRUPOLE_EQUATIONS.errorFloor, 0, 0],
  start(at) {
    const sum = at.energy + at.p;
    const mass = (sum * (at.softness + 2)) / 15;
    return [...QUADRUPOLE_EQUATIONS.start(at), mass, (mass + sum / 3) / 4];
  },
  derivative(at, y, out) {
    QUADRUPOLE_EQUATIONS.derivative(at, y, out);
    const { x, p, energy, softness, f } = at;
    const [A, source] = [(f * y[1] * x * y[0] ** 2) / 6, (energy + p) * pressureTerm(at, y)];
    out[MASS_TERM] = source * softness + A / 2 + (2 / 3) * (energy + p) * y[1] - 5 * y[MASS_TERM];
    out[POTENTIAL_TERM] = (y[MASS_TERM] * (1 + 2 * x * p)) / f ** 2 + (source - A / 2) / f - 4 * y[POTENTIAL_TERM];
  },
  /** m₀ + 8πa²εP/N′ is continuous (Reina and Vera 2015). */
  jump(at, energyOutside, y) {
    y[MASS_TERM] += ((at.energy - energyOutside) * pressureTerm(at, y)) / at.G;
  },
};

/**
 * What the spin multiplies the static mass and radius by. They would grow without bound for light stars, so the spin is capped. The
 * cap puts a kink in the mass, which must lie beyond FASTEST_SPIN, because a search may take it for a maximum.
 */
function spinFactors(star: SolvedStar, hertz: number): [number, number] {
  const { layers, centralEnthalpy, radius, compactness: C, tolerance } = star;
  const y = integrateAuxiliary(layers, centralEnthalpy, equations, tolerance) ?? new Float64Array();
  const [x, f] = [radius ** 2, 1 - 2 * C];
  const { j, h, v } = matchedOutside(star, y);
  const speedSquared = angularVelocity(hertz) ** 2 * x;
  // Everything so far is for some ω̄, and goes as its square.
  const scale = Math.min(speedSquared, SHEDDING_SPIN ** 2 * C) / (y[1] * f * (1 + (x * y[0]) / 3) ** 2);
  const [monopole, quadrupole] = [y[1] / 3 - x * y[POTENTIAL_TERM], -h - y[1] / 3];
  return [
    1 + (scale * (x * y[MASS_TERM] + j)) / C,
    1 + scale * (((2 * monopole - quadrupole) * f) / (2 * C) - (v - h) / 2),
  ];
}

/** Whether Ω/√(M/R³) is above `limit`. The mass is in M☉, and the radius in km. */
export function spinsFasterThan(limit: number, hertz: number, mass: number, radius: number): boolean {
  return angularVelocity(hertz) ** 2 * radius ** 3 > limit ** 2 * mass * SOLAR_MASS;
}

export function spinningStar({ values, status, solved }: ReturnType<typeof staticStar>, hertz: number): ReferenceStar {
  if (!solved) return { values, status };
  const factors = spinFactors(solved, hertz);
  if (!factors.every(Number.isFinite)) return { values: [], status: NO_SURFACE };
  return {
    values: values.map((value, quantity) => value * (factors[quantity] ?? 1)),
    status: spinsFasterThan(FASTEST_SPIN, hertz, values[MASS], values[RADIUS]) ? BEYOND_LIMIT : OK,
  };
}
