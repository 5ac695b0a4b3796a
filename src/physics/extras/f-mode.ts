// The f-mode of order l = 2, in full relativity (Detweiler and Lindblom 1985). With w = ε + p, Ω = ω²e^{−N}, G = aN′/2, g = √f G/a²,
// b = m + 4πa³p, D = d/d ln a, and X their X over w e^{N/2}:
//
//     (2m + b + 2a) H₀ = 8πa³wX − (3b − Ωa³f) H₁ + [2a − Ωa³ − b (2m + b − a)/af] K        X = ΩV + gW + H₀/2
//     DH₁ = −[3 + (2m/a + 4πa²(p − ε))/f] H₁ + (H₀ + K − 16πwV)/f
//     DK  = H₀ + 3H₁ − (3 − G) K − 8πwW/√f
//     DW  = −3W + (a²/√f)(X dε/dp − 6V/a² + H₀/2 + K)
//     D(wX)/w = −(2 + G) X + (1 − G) H₀/2 + (a²Ω + 3) H₁/2 + (3G − 1) K/2 − 6GV/a² − [(4πw + Ω)/√f + g − Dg] W
//
// Two solutions are regular at the centre. At a real ω, one blend of them has wX = 0 on the surface, and gives Zerilli's function Z there.
// With L = Z*/Z of the outgoing wave, where * is d/dr*, the mode is the lowest root of Re(Z* − LZ). Its damping rate is the imaginary part
// over the real part's derivative in ω.

import { spell } from "../../base/options/spelling.js";
import { type AuxiliaryEquations, integrateAuxiliary } from "../cpu/auxiliary.js";
import { DormandPrince } from "../cpu/dormand-prince.js";
import { KILOHERTZ, KM_PER_SECOND } from "../units.js";
import type { IntegratedExtra, SolvedStar } from "./extra.js";

/** Nearer to Buchdahl's M/R = 4/9, modes of trapped gravitational waves may lie below the fluid's. */
const MOST_COMPACTNESS = 0.43;
/** Of wW and wX, which begin at about 1. The crust's share of them is far smaller. */
const ERROR_FLOOR = 1e-5;
/** In units of M/R³: two values of ω² below any f-mode. Kelvin's is 4/5. */
const FIRST_TRIALS = [0.15, 0.25];
/** A trial is at most this many times the last. */
const MOST_GROWTH = 2;
const MOST_TRIALS = 60;
/** The derivative in ω² spans this share of it on either side. */
const DERIVATIVE_STEP = 1e-3;
/** In ωr: from here the outgoing wave is followed inward. */
const WAVE_ZONE = 40;

/** H₁, K, wW, and wX over the central w, for each of the two solutions. `scaled` is ω² over the square of the surface's lapse. */
function equationsAt(scaled: number): AuxiliaryEquations {
  let central = Number.NaN;
  return {
    errorFloor: [1, 1, ERROR_FLOOR, ERROR_FLOOR, 1, 1, ERROR_FLOOR, ERROR_FLOOR],
    start({ p, energy, enthalpy }) {
      const g = energy / 3 + p;
      central = energy + p;
      const ofW = [(2 * central) / (3 * g), 0, central / g, 1 - (scaled * Math.exp(2 * enthalpy)) / (2 * g)];
      return [2 / 3, 1, 0, 1 / 2, ...ofW];
    },
    derivative({ x, meanDensity, enthalpy, p, energy, softness, f, G }, y, out) {
      const w = energy + p;
      const omega = scaled * Math.exp(2 * enthalpy);
      const root = Math.sqrt(f);
      const pull = meanDensity + p;
      const g = pull / root;
      const riseOfG = (energy - 3 * meanDensity - w * G) / root + (g * x * (energy - meanDensity)) / f;
      const sum = x * (2 * meanDensity + pull);
      for (let i = 0; i < 8; i += 4) {
        const H1 = y[i];
        const K = y[i + 1];
        const wW = y[i + 2];
        const wX = y[i + 3] * central;
        const H0 = (2 * x * wX - x * (3 * pull - omega * f) * H1 + (2 - omega * x - G * (sum - 1)) * K) / (2 + sum);
        const wV = (wX - g * wW - (w * H0) / 2) / omega;
        out[i] = -(3 + (x * (2 * meanDensity + p - energy)) / f) * H1 + (H0 + K - 4 * wV) / f;
        out[i + 1] = H0 + 3 * H1 - (3 - G) * K - (2 * wW) / root;
        out[i + 2] = -(3 + G * (1 + softness)) * wW + (x * (wX * softness + w * (H0 / 2 + K)) - 6 * wV) / root;
        const ofMetric = (w * ((1 - G) * H0 + (x * omega + 3) * H1 + (3 * G - 1) * K)) / 2;
        out[i + 3] =
          (ofMetric - (2 + G) * wX - (6 * pull * wV) / f - ((w + omega) / root + g - riseOfG) * wW) / central;
      }
    },
    /** Matter converts rapidly, so that V is continuous, and W steps. */
    jump({ meanDensity, p, energy, f }, energyOutside, y) {
      for (let i = 0; i < 8; i += 4) {
        const ofPressure = (y[i + 3] * central * Math.sqrt(f)) / (meanDensity + p);
        y[i + 2] = ofPressure + ((y[i + 2] - ofPressure) * (energyOutside + p)) / (energy + p);
      }
    },
  };
}

/** L on the surface, in units of R. Its imaginary part is tiny, so the Riccati equation is integrated for that part's logarithm. */
function outgoingWave(M: number, omega: number, tolerance: number): [real: number, imaginary: number] {
  const potential = (r: number): number =>
    ((1 - (2 * M) / r) * (24 * r ** 3 + 24 * M * r * r + 36 * M * M * r + 18 * M ** 3)) /
    (r ** 3 * (2 * r + 3 * M) ** 2);
  // The state is r Re L and ln Im L, in ln r.
  const derivative = (logR: number, y: Float64Array, out: Float64Array): void => {
    const r = Math.exp(logR);
    const f = 1 - (2 * M) / r;
    out[0] = y[0] + (r * r * (potential(r) - omega * omega + Math.exp(2 * y[1])) - y[0] * y[0]) / f;
    out[1] = (-2 * y[0]) / f;
  };
  const far = WAVE_ZONE / omega;
  const state = Float64Array.of(-potential(far) / (2 * omega * omega), Math.log(omega - potential(far) / (2 * omega)));
  const stepper = new DormandPrince({ size: 2, errorFloor: [1, 1], derivative }, Math.max(1e-9, tolerance), -0.01);
  return stepper.advance(state, Math.log(far), 0) ? [state[0], Math.exp(state[1])] : [Number.NaN, Number.NaN];
}

/** Z* − LZ, for ω² in units of M/R³. Its real part is positive below the f-mode. */
export function mismatchAt(star: SolvedStar, square: number): [real: number, imaginary: number] {
  const { layers, centralEnthalpy, radius, compactness: C, tolerance } = star;
  const equations = equationsAt((square * C) / radius ** 2 / (1 - 2 * C));
  const y = integrateAuxiliary(layers, centralEnthalpy, equations, tolerance) ?? new Float64Array(8).fill(Number.NaN);
  const [H1, K] = [0, 1].map((i) => y[i] * y[7] - y[4 + i] * y[3]);
  const [ofK, ofH1] = [6 + 6 * C + 6 * C * C, 2 - 6 * C - 3 * C * C].map((value) => value / (2 + 3 * C));
  const Z = (K - (1 - 2 * C) * H1) / (ofK - ofH1);
  const [real, imaginary] = outgoingWave(C, Math.sqrt(square * C), tolerance);
  return [K - (ofK + real) * Z, -imaginary * Z];
}

/** Below its first root the mismatch is convex, so secants rise to that root without passing it, and never meet an overtone. */
function lowestRoot(star: SolvedStar): number {
  let [before, last] = FIRST_TRIALS.map((square) => ({ square, miss: mismatchAt(star, square)[0] }));
  if (!(before.miss > last.miss && last.miss > 0)) return Number.NaN;
  for (let trial = 0; trial < MOST_TRIALS && Number.isFinite(last.miss); trial++) {
    const step = (last.miss * (last.square - before.square)) / (before.miss - last.miss);
    const square = Math.min(last.square + step, MOST_GROWTH * last.square);
    // The error of a secant's step is about its product with the step before.
    if (Math.abs(step * (square - before.square)) < star.tolerance * square * square) return square;
    [before, last] = [last, { square, miss: mismatchAt(star, square)[0] }];
  }
  return Number.NaN;
}

export const fMode: IntegratedExtra<"f_mode_khz", Record<never, never>, "f_mode_damping_s"> = {
  name: "f-mode",
  column: "f_mode_khz",
  second: { column: "f_mode_damping_s", errorFactor: 10 },
  conflictWith: ({ conversion }) =>
    conversion === "slow"
      ? `the f-mode is for matter that converts rapidly at a jump, so it cannot go with ${spell("conversion", "slow")}. Ask for the two modes in separate runs.`
      : undefined,
  constants: () => ({ F_MODE_KILOHERTZ: KILOHERTZ, KM_PER_SECOND, MOST_COMPACTNESS }),
  // It takes three more passes through the star, each of more arithmetic.
  work: 8,
  failure: "no_f_mode",
  axisLabel: "f-mode (kHz)",
  reference(star) {
    const square = star.compactness < MOST_COMPACTNESS ? lowestRoot(star) : Number.NaN;
    if (!(square > 0)) return Number.NaN;
    const [below, at, above] = [-1, 0, 1].map((sign) => mismatchAt(star, square * (1 + sign * DERIVATIVE_STEP)));
    // At a mode of a light envelope Z all but vanishes, so what is left of the root's error counts.
    const imaginary = at[1] - (at[0] * (above[1] - below[1])) / (above[0] - below[0]);
    const omega = Math.sqrt(square * star.compactness) / star.radius;
    const rate = Math.abs((omega * DERIVATIVE_STEP * imaginary) / (above[0] - below[0]));
    return rate > 0 ? [omega * KILOHERTZ, 1 / (rate * KM_PER_SECOND)] : Number.NaN;
  },
};
