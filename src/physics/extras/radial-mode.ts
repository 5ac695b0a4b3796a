// The fundamental radial mode (Chandrasekhar 1964; Chanmugam 1977). With w = ε + p, and χ = w Δa/a, which stays finite on the surface:
//
//     a χ′  = −3χ − (Δp + aN′χ/2) dε/dp
//     a Δp′ = χ [ω²a²e^{−N}/f + 2aN′ + (aN′)²/4 − 8πa²p/f] − Δp (aN′/2 + 4πa²w/f)
//
// Δp is continuous across a jump. So is χ/w where matter converts slowly, and (χ + 2Δp/aN′)/w where it converts rapidly
// (Pereira, Flores and Lugones 2018).

import type { OptionTable } from "../../base/options/option.js";
import { choice } from "../../base/options/types.js";
import { type AuxiliaryEquations, integrateAuxiliary } from "../cpu/auxiliary.js";
import { KILOHERTZ } from "../units.js";
import type { IntegratedExtra, SolvedStar } from "./extra.js";

const OPTIONS = {
  conversion: {
    type: choice(["rapid", "slow"]),
    help: "for the radial mode, how fast matter changes its phase at a jump",
    default: "rapid",
  },
} as const satisfies OptionTable;

/** Of χ and Δp, which begin at about 1. The crust's share of them is far smaller. */
const ERROR_FLOOR = 1e-5;
const MOST_TRIALS = 100;

interface Trial {
  /** ω² in units of M/R³. */
  readonly square: number;
  /** Δp on the surface, which is negative below the fundamental. */
  readonly miss: number;
  /** Sturm's count of the modes below it. */
  readonly modes: number;
}

function tryFrequency(
  { layers, centralEnthalpy, radius, compactness, tolerance }: SolvedStar,
  isSlow: boolean,
  square: number,
): Trial {
  const scaled = (square * compactness) / radius ** 2 / (1 - 2 * compactness);
  let nodes = 0;
  const equations: AuxiliaryEquations = {
    errorFloor: [ERROR_FLOOR, ERROR_FLOOR],
    start: ({ softness }) => [softness / 3, -1],
    derivative({ x, enthalpy, p, energy, softness, f, G }, y, out) {
      const chi = y[0];
      const change = y[1];
      out[0] = -3 * chi - softness * (change + G * chi);
      out[1] =
        chi * ((x * (scaled * Math.exp(2 * enthalpy) - 2 * p)) / f + G * (4 + G)) -
        change * (G + (x * (energy + p)) / f);
    },
    jump({ p, energy, G }, energyOutside, y) {
      const front = isSlow ? 0 : y[1] / G;
      y[0] = ((y[0] + front) * (energyOutside + p)) / (energy + p) - front;
    },
    watch(y) {
      if (y[0] < 0 !== (nodes % 2 === 1)) nodes++;
    },
  };
  const miss = integrateAuxiliary(layers, centralEnthalpy, equations, tolerance)?.[1] ?? Number.NaN;
  return { square, miss, modes: nodes + Number(miss > 0 !== (nodes % 2 === 1)) };
}

export const radialMode: IntegratedExtra<"radial_mode_khz", typeof OPTIONS> = {
  name: "radial-mode",
  column: "radial_mode_khz",
  options: OPTIONS,
  constants: ({ conversion }) => ({ SLOW_CONVERSION: Number(conversion === "slow"), KILOHERTZ }),
  // It takes a few passes through the star, each of more arithmetic.
  work: 8,
  failure: "no_radial_mode",
  // In kHz². Above the scale, that is twice the relative error of Λ, or a little less.
  signedSquare: { limits: { fast: 0.2, standard: 0.02, high: 0.005 }, scale: 12.5 },
  axisLabel: "f (kHz), negative if it grows",
  reference(star, { conversion }) {
    let low: Trial | undefined;
    let high: Trial | undefined;
    // The Illinois rule halves the weight of an end that stays put.
    let [lowWeight, highWeight, moved] = [1, 1, 0];
    let square = 0;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const counted = tryFrequency(star, conversion === "slow", square);
      if (!Number.isFinite(counted.miss)) break;
      // Beside a mode, the nodes in the last metres are noise. Once the fundamental stands alone, the sign tells all.
      const tried: Trial = low && high?.modes === 1 ? { ...counted, modes: Number(counted.miss > 0) } : counted;
      if (tried.modes === 0)
        [low, lowWeight, highWeight, moved] = [tried, 1, moved < 0 ? highWeight / 2 : highWeight, -1];
      else [high, highWeight, lowWeight, moved] = [tried, 1, moved > 0 ? lowWeight / 2 : lowWeight, 1];
      if (!low || !high) {
        square = 3 * square - 2 * moved;
        continue;
      }
      const share = high.modes > 1 ? 0.5 : 1 / (1 - (highWeight * high.miss) / (lowWeight * low.miss));
      square = low.square + share * (high.square - low.square);
      if (high.modes === 1 && Math.abs(square - tried.square) < star.tolerance * (1 + Math.abs(square)))
        return (Math.sign(square) * Math.sqrt(Math.abs(square) * star.compactness) * KILOHERTZ) / star.radius;
    }
    return Number.NaN;
  },
};
