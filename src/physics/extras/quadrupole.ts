// The spin-induced quadrupole (Hartle 1967). With u = d ln ω̄/d ln a, j² = f e^{−N} and b = 1/(a f N′):
//
//     a h′ = [−aN′ + b a² (8π(ε + p) − 4m/a³)] h − 4bv + (aN′/2 − b) A + (aN′/2 + b) B      A = j²a²ω̄²u²/6
//     a v′ = −aN′h + (1 + aN′/2)(A + B)                                                    B = (8π/3) a⁴ (ε + p) j²ω̄²/f

import { type AuxiliaryEquations, integrateAuxiliary } from "../cpu/auxiliary.js";
import { hypergeometric } from "../exterior.js";
import type { IntegratedExtra, SolvedStar } from "./extra.js";

/** u/a², e^{−N}ω̄², and h/a² and v/a⁴ of a solution with the sources and of one without. */
export const QUADRUPOLE_EQUATIONS: AuxiliaryEquations = {
  errorFloor: [0, 0, 1, 1e-9, 0, 0],
  start: ({ p, energy }) => [0.8 * (energy + p), 1, 0, (energy + p) / 6, 1, -(p + energy / 3) / 2],
  derivative({ x, meanDensity, p, energy, f, G }, y, out) {
    const sum = energy + p;
    const u = x * y[0];
    const b = 1 / (2 * f * G);
    // A and B over a⁴.
    const A = (f * y[1] * u * y[0]) / 6;
    const B = (2 / 3) * sum * y[1];
    out[0] = -y[0] * (u + 5) + (sum * (u + 4)) / f;
    out[1] = 2 * (u - G) * y[1];
    for (let h = 2; h < 6; h += 2) {
      out[h] = (-2 - 2 * G + b * x * (2 * sum - 4 * meanDensity)) * y[h] - 4 * b * x * y[h + 1];
      out[h + 1] = -4 * y[h + 1] - (2 * G * y[h]) / x;
    }
    out[2] += x * ((G - b) * A + (G + b) * B);
    out[3] += (1 + G) * (A + B);
  },
};

/**
 * Outside, h = J² (1/Ma³ + 1/a⁴) + K Q₂²(X) and v = −J²/a⁴ + 2MK Q₂¹(X)/(a√f), with X = a/M − 1. Gives j = J²/a⁴, K, h and v on the
 * surface, each over a².
 */
export function matchedOutside(
  { radius, compactness: C }: SolvedStar,
  state: Iterable<number>,
): Record<"j" | "K" | "h" | "v", number> {
  const [dragging, square, h, v, freeH, freeV] = state;
  const [x, f, X] = [radius ** 2, 1 - 2 * C, 1 / C - 1];
  const j = (square * f * (x * dragging) ** 2) / 36;
  const Q22 = (1.6 * (X * X - 1) * hypergeometric(2.5, 3, 3.5, X ** -2)[0]) / X ** 5;
  const Q21 = (0.4 * Math.sqrt(X * X - 1) * hypergeometric(2, 2.5, 3.5, X ** -2)[0]) / X ** 4;
  const slope = (x * freeV) / freeH;
  const K = (x * v + j + slope * (j * (1 / C + 1) - h)) / ((2 * C * Q21) / Math.sqrt(f) - slope * Q22);
  return { j, K, h: j * (1 / C + 1) + K * Q22, v: (2 * C * K * Q21) / Math.sqrt(f) - j };
}

export const quadrupole: IntegratedExtra<"quadrupole", Record<never, never>> = {
  name: "quadrupole",
  column: "quadrupole",
  /** −QM/J² = 1 + (8/5) K M⁴/J² */
  reference(star) {
    const state = integrateAuxiliary(star.layers, star.centralEnthalpy, QUADRUPOLE_EQUATIONS, star.tolerance);
    const { j, K } = matchedOutside(star, state ?? []);
    return 1 + (1.6 * K * star.compactness ** 4) / j;
  },
};
