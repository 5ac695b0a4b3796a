// The metamodel of Margueron, Hoffmann Casali and Gulminelli 2018 (their ELFc, to fourth order), in β-equilibrium. In MeV and fm.
// With u = n/n_sat, x = (u − 1)/3 and δ = 1 − 2Y_p, the energy per baryon without rest mass is
//
//     e = (t/2) u^{2/3} [(1 + κ_sat u)((1+δ)^{5/3} + (1−δ)^{5/3}) + κ_sym u δ ((1+δ)^{5/3} − (1−δ)^{5/3})]
//         + Σ (v_a + w_a δ²) (x^a/a!) [1 − (1 − u)^{5−a} 2^{−10u}]

import { ELECTRON_MASS, HBAR_C_MEV_FM, MUON_MASS, NEUTRON_MASS } from "../../units.js";
import type { Fractions } from "../fractions.js";

const PROTON_MASS = 938.27209;
const F = [1, 2, -2, 8, -56];
const G = [1, 5, 10, -10, 40];
const FACTORIALS = [1, 1, 2, 6, 24];
const DECAY = 10 * Math.LN2;
/** n = k³ times this, for a Fermi momentum k in MeV. */
const PER_MOMENTUM = 1 / (3 * Math.PI ** 2 * HBAR_C_MEV_FM ** 3);
const CUBE_ROOT_OF_TWO = Math.cbrt(2);

/** Matter in equilibrium at one density. */
export interface Equilibrium {
  readonly density: number;
  /** (2Y_p)^{1/3}, which is smooth where protons run out. */
  readonly protons: number;
  readonly pressure: number;
  readonly energy: number;
  /** dp/dε */
  readonly cs2: number;
  readonly fractions: Fractions;
}

function momentum(potential: number, mass: number): number {
  return potential > mass ? Math.sqrt(potential * potential - mass * mass) : 0;
}

function leptonPressure(potential: number, mass: number): number {
  const k = momentum(potential, mass);
  const square = mass * mass;
  const rapidity = k > 0 ? Math.log((k + potential) / mass) : 0;
  return (PER_MOMENTUM / 8) * (k * potential * (2 * k * k - 3 * square) + 3 * square * square * rapidity);
}

export class NuclearMatter {
  private readonly kinetic: number;
  private readonly saturation: number;
  private readonly kappa: number;
  private readonly kappaSym: number;
  private readonly v: number[];
  private readonly w: number[];
  /** The two sums, each with its first two derivatives in u. */
  private readonly sums = new Float64Array(6);

  /** n_sat; E, K, Q and Z at saturation; E, L, K, Q and Z of the symmetry energy; κ_sat and κ_sym. */
  constructor(values: ArrayLike<number>) {
    const [saturation, energy, ...rest] = Array.from(values);
    [this.saturation, this.kappa, this.kappaSym] = [saturation, rest[8], rest[9]];
    const t = (0.6 * HBAR_C_MEV_FM ** 2 * (1.5 * Math.PI ** 2 * saturation) ** (2 / 3)) / (NEUTRON_MASS + PROTON_MASS);
    this.kinetic = t;
    this.v = [energy, 0, ...rest.slice(0, 3)].map(
      (value, a) => (value - t * (F[a] + G[a] * this.kappa)) / FACTORIALS[a] / 3 ** a,
    );
    this.w = rest
      .slice(3, 8)
      .map(
        (value, a) => (value - (5 / 9) * t * (F[a] + G[a] * (this.kappa + 3 * this.kappaSym))) / FACTORIALS[a] / 3 ** a,
      );
  }

  /** Σ c_a y^a [1 − (−y)^{5−a} 2^{−10u}], with y = u − 1. All the corrections are multiples of y⁵ 2^{−10u}. */
  private addSums(u: number): void {
    const y = u - 1;
    const fading = y * y * y * Math.exp(-DECAY * u);
    for (let i = 0; i < 2; i++) {
      const c = i === 0 ? this.v : this.w;
      const correction = (c[0] - c[1] + c[2] - c[3] + c[4]) * fading;
      this.sums[3 * i] = c[0] + y * (c[1] + y * (c[2] + y * (c[3] + y * c[4]))) + correction * y * y;
      this.sums[3 * i + 1] = c[1] + y * (2 * c[2] + y * (3 * c[3] + y * 4 * c[4])) + correction * y * (5 - DECAY * y);
      this.sums[3 * i + 2] =
        2 * c[2] + y * (6 * c[3] + y * 12 * c[4]) + correction * (20 - DECAY * y * (10 - DECAY * y));
    }
  }

  /** e, for any asymmetry. */
  energyPerBaryon(density: number, delta: number): number {
    const u = density / this.saturation;
    const [plus, minus] = [(1 + delta) ** (5 / 3), (1 - delta) ** (5 / 3)];
    this.addSums(u);
    const moving = (1 + this.kappa * u) * (plus + minus) + this.kappaSym * u * delta * (plus - minus);
    return (this.kinetic / 2) * u ** (2 / 3) * moving + this.sums[0] + this.sums[3] * delta * delta;
  }

  /** μ_e = μ_μ = 2 ∂e/∂δ + m_n − m_p and n_e + n_μ = n_p, by Newton's method from a guess at `protons`. An ensemble
   * spends much of its time here, so it has no powers and no arrays. */
  equilibrium(density: number, guess: number): Equilibrium {
    const { kappa, kappaSym, sums } = this;
    const u = density / this.saturation;
    this.addSums(u);
    const t = (this.kinetic / 2) * Math.cbrt(u * u);
    const protonMomentum = Math.cbrt(density / 2 / PER_MOMENTUM);
    const withoutProtons =
      t * CUBE_ROOT_OF_TWO * CUBE_ROOT_OF_TWO * ((5 / 3) * (1 + kappa * u) + (11 / 3) * kappaSym * u) + 2 * sums[3];
    const hasProtons = 2 * withoutProtons + NEUTRON_MASS - PROTON_MASS > ELECTRON_MASS;
    let s = hasProtons ? Math.max(1e-3, guess) : 0;
    let low = 0;
    let high = CUBE_ROOT_OF_TWO;
    for (let round = 0; ; round++) {
      const delta = 1 - s * s * s;
      const r = Math.cbrt(1 + delta);
      // The kinetic term is t (A + uB). Then come their derivatives in δ.
      const A = (1 + delta) * r * r + (1 - delta) * s * s;
      const odd = (1 + delta) * r * r - (1 - delta) * s * s;
      const dA = (5 / 3) * (r * r - s * s);
      const dOdd = (5 / 3) * (r * r + s * s);
      const B = kappa * A + kappaSym * delta * odd;
      const dB = kappa * dA + kappaSym * (odd + delta * dOdd);
      const ddA = (10 / 9) * (1 / r + 1 / s);
      const ddB = kappa * ddA + kappaSym * (2 * dOdd + (10 / 9) * delta * (1 / r - 1 / s));
      const stiffness = t * (ddA + u * ddB) + 2 * sums[3];
      const potential = hasProtons ? 2 * (t * (dA + u * dB) + 2 * sums[3] * delta) + NEUTRON_MASS - PROTON_MASS : 0;
      const electron = momentum(potential, ELECTRON_MASS);
      const muon = momentum(potential, MUON_MASS);
      const leptons = muon > 0 ? Math.cbrt(electron * electron * electron + muon * muon * muon) : electron;
      const excess = leptons - protonMomentum * s;
      const step =
        excess /
        (protonMomentum +
          (leptons > 0 ? (6 * s * s * stiffness * potential * (electron + muon)) / (leptons * leptons) : 0));
      if (hasProtons && !(Math.abs(step) < 1e-9) && round < 60) {
        if (excess > 0) low = s;
        else high = s;
        s = low < s + step && s + step < high ? s + step : (low + high) / 2;
        continue;
      }
      // u ∂e/∂u, u² ∂²e/∂u² and u ∂²e/∂u∂δ.
      const rise = t * ((2 / 3) * A + (5 / 3) * u * B) + u * (sums[1] + sums[4] * delta * delta);
      const bend = t * ((10 / 9) * u * B - (2 / 9) * A) + u * u * (sums[2] + sums[5] * delta * delta);
      const twist = t * ((2 / 3) * dA + (5 / 3) * u * dB) + 2 * u * sums[4] * delta;
      // dn_lep/dμ over n, and n dδ/dn along the equilibrium.
      const response = (3 * PER_MOMENTUM * potential * (electron + muon)) / density;
      const fraction = (1 - delta) / 2;
      const drift = hasProtons ? (fraction - 2 * response * twist) / (2 * response * stiffness + 0.5) : 0;
      const ofLeptons = leptonPressure(potential, ELECTRON_MASS) + leptonPressure(potential, MUON_MASS);
      const e = t * (A + u * B) + sums[0] + sums[3] * delta * delta;
      const pressure = density * rise + ofLeptons;
      const energy = density * (e + NEUTRON_MASS + fraction * (PROTON_MASS - NEUTRON_MASS + potential)) - ofLeptons;
      const slope = 2 * rise + bend + twist * drift + (hasProtons ? 2 * fraction * (twist + stiffness * drift) : 0);
      const fractions = {
        neutron: 1 - fraction,
        proton: fraction,
        electron: (PER_MOMENTUM * electron * electron * electron) / density,
        muon: (PER_MOMENTUM * muon * muon * muon) / density,
        hyperon: 0,
      };
      return { density, protons: s, pressure, energy, cs2: (slope * density) / (energy + pressure), fractions };
    }
  }
}
