// A relativistic mean field in β-equilibrium, with the couplings of Chen and Piekarewicz 2014. ħ = c = 1, and energies are in MeV.
//
// S, W, B and F are the fields σ, ω, ρ and φ times the nucleon's couplings, and a_i = m_i²/g_i². Each particle is a free Fermi gas of
// mass m − x_σ S, whose Fermi energy is its chemical potential less x_ω W + I₃B + x_φ F. The pressure
//
//     p = Σ p_gas + V − U        U = a_σ S²/2 + κS³/6 + λS⁴/24        V = (a_ω W² + a_ρ B² + a_φ F²)/2 + ζW⁴/24 + Λ_v W²B²
//
// is stationary in the fields, and in μ_e where matter is neutral. Its derivative in μ_n is the baryon density.

import { ELECTRON_MASS, HBAR_C_MEV_FM, MUON_MASS } from "../../units.js";
import type { Fractions } from "../fractions.js";

export const NUCLEON_MASS = 939;
/** a_φ/a_ω, from the masses of the two mesons. */
export const PHI_OVER_OMEGA = (1019.461 / 782.5) ** 2;
const PI_SQUARED = Math.PI ** 2;
/** In MeV³. */
const PER_FM3 = HBAR_C_MEV_FM ** 3;

/** The mass, the charge, I₃, the number of strange quarks, and the multiplet: nucleons, Λ, Σ or Ξ. Leptons have none. */
const PARTICLES = [
  [NUCLEON_MASS, 0, -0.5, 0, 0],
  [NUCLEON_MASS, 1, 0.5, 0, 0],
  [ELECTRON_MASS, -1, 0, 0, -1],
  [MUON_MASS, -1, 0, 0, -1],
  [1115.683, 0, 0, 1, 1],
  [1189.37, 1, 1, 1, 2],
  [1192.642, 0, 0, 1, 2],
  [1197.449, -1, -1, 1, 2],
  [1314.86, 0, 0.5, 2, 3],
  [1321.71, -1, -0.5, 2, 3],
] as const;
const FIRST_HYPERON = 4;

export interface Couplings {
  readonly saturation: number;
  /** S at saturation. */
  readonly scalarAtSaturation: number;
  readonly aSigma: number;
  readonly kappa: number;
  readonly lambda: number;
  readonly aOmega: number;
  readonly zeta: number;
  readonly aRho: number;
  readonly lambdaV: number;
  /** x_σ of the nucleons, and then of Λ, Σ and Ξ if there are hyperons. */
  readonly scalarRatios: readonly number[];
}

/** From n_sat in fm⁻³, E_sat, the Dirac mass m_star in units of the nucleon's, K_sat, E_sym, L_sym, ζ, whether there are hyperons, and their potentials. */
export function couplingsOf(values: readonly number[]): Couplings | string {
  const [saturation, binding, massRatio, stiffness, symmetry, slope, zeta, hyperons, ...potentials] = values;
  if (!(saturation > 0.11 && saturation < 0.25)) return "n_sat must lie between 0.11 and 0.25";
  if (!(massRatio > 0 && massRatio < 1))
    return "m_star is in units of the nucleon's mass, and must lie between 0 and 1";
  if (!(stiffness > 0 && zeta >= 0)) return "k_sat must be positive, and zeta must not be negative";
  if (hyperons !== 0 && hyperons !== 1) return "hyperons must be 0 or 1";
  const n = saturation * PER_FM3;
  const [m, k] = [NUCLEON_MASS * massRatio, Math.cbrt(1.5 * PI_SQUARED * n)];
  const E = Math.sqrt(k * k + m * m);
  const s = (m * (k * E - m * m * Math.asinh(k / m))) / PI_SQUARED;
  const [S, W] = [NUCLEON_MASS - m, NUCLEON_MASS + binding - E];
  const aOmega = n / W - (zeta * W * W) / 6;
  // The derivatives of W and S in n.
  const dW = 1 / (aOmega + (zeta * W * W) / 2);
  const dS = ((PI_SQUARED / (2 * k * E) + dW - stiffness / (9 * n)) * E) / m;
  // U, SU′ and S²U″.
  const U0 = n * (NUCLEON_MASS + binding) - (3 * E * n + m * s) / 4 - (aOmega * W * W) / 2 - (zeta * W ** 4) / 8;
  const [U1, U2] = [S * s, S * S * (m / (E * dS) - 3 * (s / m - n / E))];
  const aSigma = (12 * U0 - 6 * U1 + U2) / S ** 2;
  const kinetic = (k * k) / (6 * E);
  const [J, L] = [symmetry - kinetic, slope - kinetic * (1 + (m / E) ** 2 * (1 + (3 * n * dS) / m))];
  const lambdaV = (1 - L / (3 * J)) / (32 * W * J * dW);
  const aRho = n / (8 * J) - 2 * lambdaV * W * W;
  const unbounded = (meson: string, names: string): string =>
    `the fields have no stable solution: ${names} need a ${meson} meson whose squared coupling is negative`;
  if (!(W > 0 && aOmega > 0)) return unbounded("omega", "m_star and zeta");
  if (!(dS > 0 && aSigma > 0)) return unbounded("sigma", "m_star and k_sat");
  if (!(J > 0 && aRho > 0)) return unbounded("rho", "e_sym and l_sym");
  return {
    saturation,
    scalarAtSaturation: S,
    aSigma,
    kappa: (30 * U1 - 48 * U0 - 6 * U2) / S ** 3,
    lambda: (72 * U0 - 48 * U1 + 12 * U2) / S ** 4,
    aOmega,
    zeta,
    aRho,
    lambdaV,
    scalarRatios: [1, ...(hyperons ? potentials.map((u, i) => ((i < 2 ? 2 / 3 : 1 / 3) * W - u) / S) : [])],
  };
}

/** The unknowns, in the order in which they are eliminated. */
const [NEUTRON, ELECTRON, OMEGA, RHO, PHI, SIGMA] = [0, 1, 2, 3, 4, 5];
const SIZE = 6;
/** In MeV: Newton's method has converged once a step is below the first, and takes none above the second. */
const [CONVERGED, LONGEST_STEP] = [1e-8, 40];
const MOST_ROUNDS = 40;

/** Matter in equilibrium at one density, in MeV and fm. */
export interface FieldState {
  readonly density: number;
  readonly pressure: number;
  readonly energy: number;
  /** dp/dε */
  readonly cs2: number;
  /** The nucleons' Dirac mass. */
  readonly effectiveMass: number;
  /** Whether the energy has a minimum here. If not, or if no solution was found, the other numbers mean nothing. */
  readonly isStable: boolean;
  readonly fractions: Fractions;
  /** μ_n, μ_e, W, B, F and S, and their derivatives in the density. */
  readonly unknowns: readonly number[];
  readonly slopes: readonly number[];
}

// The pressure's derivatives in the unknowns, and those of one particle's Fermi energy. Only the lower triangle is kept.
const [gradient, hessian, charges] = [SIZE, SIZE * SIZE, SIZE].map((size) => new Float64Array(size));
const densities = new Float64Array(PARTICLES.length);

/** Fills `gradient`, `hessian` and `densities`, and gives the pressure. */
function pressureAt(couplings: Couplings, unknowns: readonly number[]): number {
  const { aSigma, kappa, lambda, aOmega, zeta, aRho, lambdaV, scalarRatios } = couplings;
  const [, , W, B, F, S] = unknowns;
  const aPhi = PHI_OVER_OMEGA * aOmega;
  hessian.fill(0);
  densities.fill(0);
  gradient[NEUTRON] = gradient[ELECTRON] = 0;
  gradient[OMEGA] = (aOmega + (zeta * W * W) / 6 + 2 * lambdaV * B * B) * W;
  gradient[RHO] = (aRho + 2 * lambdaV * W * W) * B;
  gradient[PHI] = aPhi * F;
  gradient[SIGMA] = -S * (aSigma + S * (kappa / 2 + (S * lambda) / 6));
  hessian[OMEGA * SIZE + OMEGA] = aOmega + (zeta * W * W) / 2 + 2 * lambdaV * B * B;
  hessian[RHO * SIZE + OMEGA] = 4 * lambdaV * W * B;
  hessian[RHO * SIZE + RHO] = aRho + 2 * lambdaV * W * W;
  hessian[PHI * SIZE + PHI] = aPhi;
  hessian[SIGMA * SIZE + SIGMA] = -aSigma - S * (kappa + (S * lambda) / 2);
  let pressure =
    (aOmega * W * W + aRho * B * B + aPhi * F * F) / 2 +
    W * W * ((zeta * W * W) / 24 + lambdaV * B * B) -
    S * S * (aSigma / 2 + S * (kappa / 6 + (S * lambda) / 24));
  for (let i = 0; i < (scalarRatios.length > 1 ? PARTICLES.length : FIRST_HYPERON); i++) {
    const particle = PARTICLES[i];
    const baryons = particle[4] < 0 ? 0 : 1;
    const xSigma = baryons && scalarRatios[particle[4]];
    charges[NEUTRON] = baryons;
    charges[ELECTRON] = -particle[1];
    charges[OMEGA] = particle[3] / 3 - baryons;
    charges[RHO] = -particle[2];
    charges[PHI] = (Math.SQRT2 / 3) * particle[3];
    let E = 0;
    for (let j = 0; j < SIGMA; j++) E += charges[j] * unknowns[j];
    const m = particle[0] - xSigma * S;
    if (E <= Math.abs(m)) continue;
    const k = Math.sqrt((E - m) * (E + m));
    const n = (k * k * k) / (3 * PI_SQUARED);
    const scalarOverMass = (k * E - m * m * Math.log((k + E) / Math.abs(m))) / (2 * PI_SQUARED);
    densities[i] = n;
    pressure += (E * n - m * m * scalarOverMass) / 4;
    for (let j = 0; j < SIGMA; j++) gradient[j] += charges[j] * n;
    gradient[SIGMA] += xSigma * m * scalarOverMass;
    charges[SIGMA] = (xSigma * m) / E;
    const states = (k * E) / PI_SQUARED;
    for (let j = 0; j < SIZE; j++)
      for (let l = 0; l <= j; l++) hessian[j * SIZE + l] += states * charges[j] * charges[l];
    hessian[SIGMA * SIZE + SIGMA] -= 3 * xSigma * xSigma * (scalarOverMass - n / E);
  }
  return pressure;
}

/** Replaces `hessian` by L and D of L D Lᵀ. */
function factorise(): void {
  for (let row = 0; row < SIZE; row++)
    for (let column = 0; column <= row; column++) {
      let sum = hessian[row * SIZE + column];
      for (let j = 0; j < column; j++)
        sum -= hessian[row * SIZE + j] * hessian[column * SIZE + j] * hessian[j * SIZE + j];
      hessian[row * SIZE + column] = column < row ? sum / hessian[column * SIZE + column] : sum;
    }
}

function solveInPlace(values: Float64Array | number[]): void {
  for (let row = 0; row < SIZE; row++) for (let j = 0; j < row; j++) values[row] -= hessian[row * SIZE + j] * values[j];
  for (let row = SIZE - 1; row >= 0; row--) {
    values[row] /= hessian[row * SIZE + row];
    for (let j = row + 1; j < SIZE; j++) values[row] -= hessian[j * SIZE + row] * values[j];
  }
}

/** Thin matter, with a guess at its share of protons. */
function firstGuess({ saturation, scalarAtSaturation, aOmega, aRho, lambdaV }: Couplings, density: number): number[] {
  const [n, S, protons] = [density * PER_FM3, (scalarAtSaturation * density) / saturation, 0.03];
  const W = n / aOmega;
  const B = (n * (protons - 0.5)) / (aRho + 2 * lambdaV * W * W);
  const [ofNeutrons, ofProtons] = [1 - protons, protons].map((share) =>
    Math.hypot(NUCLEON_MASS - S, Math.cbrt(3 * PI_SQUARED * n * share)),
  );
  return [ofNeutrons + W - B / 2, ofNeutrons - ofProtons - B, W, B, 0, S];
}

/** By Newton's method, from the matter at a density nearby. Without that, the density must be below saturation. */
export function solveFields(couplings: Couplings, density: number, near?: FieldState): FieldState {
  const unknowns =
    near?.unknowns.map((value, i) => value + near.slopes[i] * (density - near.density)) ??
    firstGuess(couplings, density);
  let [pressure, step, vectorsAreStable] = [Number.NaN, Infinity, false];
  for (let round = 0; round < MOST_ROUNDS && step > CONVERGED; round++) {
    pressure = pressureAt(couplings, unknowns);
    gradient[NEUTRON] -= density * PER_FM3;
    const [W, B] = [unknowns[OMEGA], unknowns[RHO]];
    const { aOmega, zeta, aRho, lambdaV } = couplings;
    const ofRho = aRho + 2 * lambdaV * W * W;
    vectorsAreStable =
      ofRho > 0 && (aOmega + (zeta * W * W) / 2 + 2 * lambdaV * B * B) * ofRho > (4 * lambdaV * W * B) ** 2;
    factorise();
    solveInPlace(gradient);
    step = gradient.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    for (let i = 0; i < SIZE; i++) unknowns[i] -= gradient[i] * Math.min(1, LONGEST_STEP / step);
  }
  // To first order, the last step has changed the pressure only through μ_n.
  pressure -= gradient[NEUTRON] * density * PER_FM3;
  const slopes = [PER_FM3, 0, 0, 0, 0, 0];
  solveInPlace(slopes);
  const n = density * PER_FM3;
  let hyperons = 0;
  for (let i = FIRST_HYPERON; i < densities.length; i++) hyperons += densities[i];
  const fractions = {
    neutron: densities[0] / n,
    proton: densities[1] / n,
    electron: densities[2] / n,
    muon: densities[3] / n,
    hyperon: hyperons / n,
  };
  return {
    density,
    pressure: pressure / PER_FM3,
    energy: unknowns[NEUTRON] * density - pressure / PER_FM3,
    cs2: (density * slopes[NEUTRON]) / unknowns[NEUTRON],
    effectiveMass: NUCLEON_MASS - unknowns[SIGMA],
    isStable: step <= CONVERGED && vectorsAreStable && hessian[SIGMA * SIZE + SIGMA] < 0,
    fractions,
    unknowns,
    slopes,
  };
}
