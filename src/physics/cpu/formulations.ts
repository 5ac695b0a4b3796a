// The paper's three routes to a star in isotropic coordinates, ds² = −e^{2ν} dt² + e^{2μ} (dr² + r² dΩ²).
// Each integrates its own equations. Each one's pressure equation, p′ = −(ε + p) ν′, sets the pace of the walk.

import type { Layers } from "../eos/layers.js";
import { FOUR_PI } from "../numerics.js";
import { integrateOutward, type StarSystem } from "./outward.js";

export const FORMULATIONS = ["isotropic", "rescaled", "algebraic"] as const;
export type Formulation = (typeof FORMULATIONS)[number];

/** A point on the way out, before the match to the exterior: μ and ν are 0 at the centre. */
export interface Node {
  readonly r: number;
  readonly mass: number;
  readonly mu: number;
  readonly nu: number;
}

interface System extends StarSystem {
  node(state: Float64Array): Node;
}

/** To lowest order in r. */
function nearCentre(x: number, p: number, energy: number): Node {
  const r = Math.sqrt(x);
  return {
    r,
    mass: (FOUR_PI / 3) * energy * r * x,
    mu: (-FOUR_PI / 6) * energy * x,
    nu: (FOUR_PI / 6) * (energy + 3 * p) * x,
  };
}

/**
 * The paper's `TOV-system`, without its misprints. With the areal radius a = e^μ r and S = √(1 − 2m/a):
 *
 *     m′ = 4πε a² e^μ S      μ′ = (S − 1)/r      ν′ = (4π e^{2μ} r p + m/(e^μ r²))/S
 */
const isotropic: System = {
  size: 4,
  errorFloor: [0, 0, 0, 0],
  start(x, p, energy, state) {
    const { r, mass, mu, nu } = nearCentre(x, p, energy);
    state.set([r, mass, mu, nu]);
  },
  derivative(p, energy, _energySlope, state, out) {
    const r = state[0];
    const m = state[1];
    const eMu = Math.exp(state[2]);
    const a = eMu * r;
    const S = Math.sqrt(1 - (2 * m) / a);
    const dNu = (FOUR_PI * eMu * a * p + m / (a * r)) / S;
    const dr = -p / ((energy + p) * dNu);
    out[0] = dr;
    out[1] = FOUR_PI * energy * a * a * eMu * S * dr;
    out[2] = ((-2 * m) / (a * r * (1 + S))) * dr;
    out[3] = dNu * dr;
  },
  node: ([r, mass, mu, nu]) => ({ r, mass, mu, nu }),
};

/**
 * Curvature coordinates, then the paper's `rescaling-eq`, da/dr = (a/r) S, for μ = ln(a/r):
 *
 *     dm/da = 4πa²ε      dν/da = (m + 4πa³p)/(a (a − 2m))      dμ/da = (1 − 1/S)/a
 */
const rescaled: System = {
  ...isotropic,
  derivative(p, energy, _energySlope, state, out) {
    const a = state[0];
    const m = state[1];
    const S = Math.sqrt(1 - (2 * m) / a);
    const dNu = (m + FOUR_PI * a ** 3 * p) / (a * (a - 2 * m));
    const da = -p / ((energy + p) * dNu);
    out[0] = da;
    out[1] = FOUR_PI * a * a * energy * da;
    out[2] = ((-2 * m) / (a * a * S * (1 + S))) * da;
    out[3] = dNu * da;
  },
  node: ([a, mass, mu, nu]) => ({ r: a * Math.exp(-mu), mass, mu, nu }),
};

/**
 * No mass equation: the paper's `field-eq1` and `field-eq2`, with the mass read off afterwards.
 *
 *     μ″ = −4π e^{2μ} ε − 2μ′/r − μ′²/2      ν′ = (8π e^{2μ} r p − μ′(rμ′ + 2)) / 2(rμ′ + 1)
 *     m = −(e^μ r²/2) μ′(rμ′ + 2)
 */
const algebraic: System = {
  ...isotropic,
  start(x, p, energy, state) {
    const { r, mu, nu } = nearCentre(x, p, energy);
    state.set([r, (2 * mu) / r, mu, nu]);
  },
  derivative(p, energy, _energySlope, state, out) {
    const r = state[0];
    const dMu = state[1];
    const e2Mu = Math.exp(2 * state[2]);
    const dNu = (2 * FOUR_PI * e2Mu * r * p - dMu * (r * dMu + 2)) / (2 * (r * dMu + 1));
    const dr = -p / ((energy + p) * dNu);
    out[0] = dr;
    out[1] = (-FOUR_PI * e2Mu * energy - (2 * dMu) / r - (dMu * dMu) / 2) * dr;
    out[2] = dMu * dr;
    out[3] = dNu * dr;
  },
  node: ([r, dMu, mu, nu]) => ({ r, mass: ((-Math.exp(mu) * r * r) / 2) * dMu * (r * dMu + 2), mu, nu }),
};

/** The nodes after each step, the last on the surface, and how often the equations were evaluated. */
export function integrateFormulation(
  layers: Layers,
  centralEnthalpy: number,
  formulation: Formulation,
  tolerance: number,
): { nodes: Node[]; evaluations: number } | null {
  const system = { isotropic, rescaled, algebraic }[formulation];
  const nodes: Node[] = [];
  const end = integrateOutward(layers, centralEnthalpy, system, tolerance, (state) => nodes.push(system.node(state)));
  return end && { nodes, evaluations: end.evaluations };
}
