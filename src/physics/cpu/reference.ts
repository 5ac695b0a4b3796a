// The float64 reference. It shares neither equations nor a resampled table with the kernel.

import type { StellarMatter } from "../eos/eos.js";
import { innermost } from "../eos/layers.js";
import { isotropicRadius, loveNumber } from "../exterior.js";
import type { SolvedStar } from "../extras/extra.js";
import { partsOfQuantities, type QuantitySettings, STATUSES } from "../extras/quantities.js";
import type { Quantities, ReferenceStar } from "../modification.js";
import { FOUR_PI } from "../numerics.js";
import { NO_SURFACE, type Observables, OK, OUTSIDE_EOS } from "../star.js";
import { INERTIA_UNIT, SOLAR_MASS } from "../units.js";
import { integrateOutward, type StarSystem } from "./outward.js";

/** Gives masses and radii to 1e-8, and Λ to 1e-6. */
export const REFERENCE_TOLERANCE = 2e-10;

const STATE_SIZE = { mr: 2, tidal: 3, all: 6 };

/**
 * Curvature coordinates, with the areal radius a and f = 1 − 2m/a:
 *
 *     da/dp = −a² f / ((ε + p)(m + 4πa³p))            dm/da = 4πa²ε                    (Oppenheimer and Volkoff 1939)
 *     a dy/da = −y² − y (1 + 4πa²(p − ε))/f − a²Q                                     (Hinderer 2008)
 *     a²Q = (4πa² (5ε + 9p + (ε + p) dε/dp) − 6)/f − 4 ((m + 4πa³p)/(a f))²
 *     dm_B/da = 4πa²ρ/√f
 *     a du/da = −u (u + 3) + 4πa² (ε + p)(u + 4)/f,    u = d ln ω̄/d ln a               (Hartle 1967)
 *
 * The state is x = a², m/a³, y − 2, h, m_B/a³ and u/a², each of them regular at the centre.
 */
class CurvatureSystem implements StarSystem {
  readonly errorFloor: number[];

  constructor(
    readonly size: number,
    private readonly centralEnthalpy: number,
  ) {
    this.errorFloor = [0, 0, 0.1, centralEnthalpy, 0, 0];
  }

  start(x: number, p: number, energy: number, state: Float64Array): void {
    const sum = energy + p;
    const rho = sum * Math.exp(-this.centralEnthalpy);
    const h = this.centralEnthalpy - (FOUR_PI / 6) * (energy + 3 * p) * x;
    state.set([x, (FOUR_PI * energy) / 3, 0, h, (FOUR_PI * rho) / 3, 0.8 * FOUR_PI * sum].slice(0, this.size));
  }

  derivative(p: number, energy: number, energySlope: number, state: Float64Array, out: Float64Array): void {
    const x = state[0];
    const meanDensity = state[1];
    const f = 1 - 2 * x * meanDensity;
    const gravity = meanDensity + FOUR_PI * p;
    const sum = energy + p;
    /** d ln a/d ln p */
    const clock = (-p * f) / (sum * x * gravity);
    out[0] = 2 * x * clock;
    out[1] = (FOUR_PI * energy - 3 * meanDensity) * clock;
    if (this.size === 2) return;

    const y = 2 + state[2];
    const source = FOUR_PI * x * (5 * energy + 9 * p + (sum * energySlope) / p);
    out[2] = (-y * y - (y * (1 + FOUR_PI * x * (p - energy)) + source - 6) / f + 4 * ((x * gravity) / f) ** 2) * clock;
    if (this.size === 3) return;

    const u = x * state[5];
    out[3] = p / sum;
    out[4] = ((FOUR_PI * sum * Math.exp(-state[3])) / Math.sqrt(f) - 3 * state[4]) * clock;
    out[5] = (-state[5] * (u + 5) + (FOUR_PI * sum * (u + 4)) / f) * clock;
  }

  /** Across a density jump, Δy = 4πa³Δε/(m + 4πa³p). */
  jump(p: number, drop: number, state: Float64Array): void {
    if (this.size > 2) state[2] -= (FOUR_PI * drop) / (state[1] + FOUR_PI * p);
  }
}

function usualQuantities(
  eos: StellarMatter,
  centralEnthalpy: number,
  observables: Observables,
  tolerance: number,
): number[] | number {
  if (!(centralEnthalpy > 0 && centralEnthalpy <= innermost(eos.layers).enthalpyHigh)) return OUTSIDE_EOS;
  const system = new CurvatureSystem(STATE_SIZE[observables], centralEnthalpy);
  const state = integrateOutward(eos.layers, centralEnthalpy, system, tolerance)?.state;
  if (!state) return NO_SURFACE;
  const radius = Math.sqrt(state[0]);
  const compactness = state[0] * state[1];
  // Beyond this the envelope is not bound, and the radius is set by where the walk gives up.
  if (!(compactness > 1e-9 * centralEnthalpy)) return NO_SURFACE;
  const mass = compactness * radius;
  const surfaceLapse = Math.sqrt(1 - 2 * compactness);
  const values = [mass / SOLAR_MASS, radius, isotropicRadius(mass, radius), surfaceLapse * Math.exp(-centralEnthalpy)];
  if (observables === "mr") return values;
  const k2 = loveNumber(compactness, state[2]);
  values.push(k2, (2 * k2) / (3 * compactness ** 5));
  if (observables === "tidal") return values;
  const u = state[0] * state[5];
  values.push(
    (eos.restMassScale * state[4] * radius ** 3) / SOLAR_MASS,
    (radius ** 3 * u) / (6 + 2 * u) / INERTIA_UNIT,
    (2 * compactness) / (surfaceLapse * (1 + surfaceLapse)),
  );
  return values;
}

/** The static star's quantities in the order of `quantityNames`, and what its extras were found from. */
export function staticStar(
  eos: StellarMatter,
  centralEnthalpy: number,
  wanted: Observables | QuantitySettings,
  tolerance: number,
): ReferenceStar & { readonly solved?: SolvedStar } {
  const { observables, integratedExtras, settings } = partsOfQuantities(wanted);
  const values = usualQuantities(eos, centralEnthalpy, observables, tolerance);
  if (typeof values === "number") return { values: [], status: values };
  const [mass, radius] = values;
  const solved = { layers: eos.layers, centralEnthalpy, radius, compactness: (mass * SOLAR_MASS) / radius, tolerance };
  for (const { reference, failure } of integratedExtras) {
    const own = [reference(solved, settings)].flat();
    if (!own.every(Number.isFinite)) return { values: [], status: failure ? STATUSES.indexOf(failure) : NO_SURFACE };
    values.push(...own);
  }
  return { values, status: OK, solved };
}

export function referenceStar(
  eos: StellarMatter,
  centralEnthalpy: number,
  wanted: Quantities,
  tolerance = REFERENCE_TOLERANCE,
): ReferenceStar {
  return typeof wanted !== "string" && wanted.modification
    ? wanted.modification.reference(eos, centralEnthalpy, wanted, tolerance)
    : staticStar(eos, centralEnthalpy, wanted, tolerance);
}
