// A binary's masses, combined tidal deformabilities and redshift. Star 1 is the heavier, and q = m₂/m₁.

import { bisect, intervalOf } from "./numerics.js";

export function chirpMass(m1: number, m2: number): number {
  return (m1 * m2) ** 0.6 / (m1 + m2) ** 0.2;
}

/** m₁ over the chirp mass. */
export function heavierOverChirp(q: number): number {
  return (1 + q) ** 0.2 / q ** 0.6;
}

/** Λ̃ = aΛ₁ + bΛ₂ and δΛ̃ = cΛ₁ + dΛ₂ (Wade et al. 2014). */
export type TidalFactors = readonly [a: number, b: number, c: number, d: number];

export function tidalFactors(q: number): TidalFactors {
  const eta = q / (1 + q) ** 2;
  const delta = (1 - q) / (1 + q);
  const [sum, difference] = [
    (8 / 13) * (1 + 7 * eta - 31 * eta ** 2),
    (8 / 13) * delta * (1 + 9 * eta - 11 * eta ** 2),
  ];
  const deltaSum = (delta * (1319 - 13272 * eta + 8944 * eta ** 2)) / 2638;
  const deltaDifference = (1319 - 15910 * eta + 32850 * eta ** 2 + 3380 * eta ** 3) / 2638;
  return [sum + difference, sum - difference, deltaSum + deltaDifference, deltaSum - deltaDifference];
}

/** Λ₁ and Λ₂ from Λ̃ and δΛ̃. */
export function componentLambdas(q: number, tilde: number, deltaTilde: number): [number, number] {
  const [a, b, c, d] = tidalFactors(q);
  return [(d * tilde - b * deltaTilde) / (a * d - b * c), (a * deltaTilde - c * tilde) / (a * d - b * c)];
}

/** Planck 2015, as LIGO–Virgo use it: c/H₀ in Mpc, and the share of matter in a flat universe. */
const [HUBBLE_DISTANCE, MATTER] = [299792.458 / 67.74, 0.3089];
export const LARGEST_REDSHIFT = 10;

/** In Mpc, by Simpson's rule. */
function luminosityDistance(redshift: number): number {
  const steps = 64;
  let sum = 0;
  for (let i = 0; i <= steps; i++)
    sum += (i % steps === 0 ? 1 : 2 + 2 * (i % 2)) / Math.sqrt(1 + MATTER * ((1 + (redshift * i) / steps) ** 3 - 1));
  return ((1 + redshift) * HUBBLE_DISTANCE * sum * redshift) / (3 * steps);
}

/** The redshift at each luminosity distance, in Mpc. */
export function redshiftsAt(distances: Float64Array): Float64Array {
  const farthest = distances.reduce((most, distance) => Math.max(most, distance), 1);
  const top = bisect((z) => luminosityDistance(z) < farthest, 0, 2 * LARGEST_REDSHIFT);
  const redshifts = Array.from({ length: 401 }, (_, i) => top * (i / 400) ** 2);
  const reached = redshifts.map(luminosityDistance);
  return distances.map((distance) => {
    const i = intervalOf(reached, distance);
    return redshifts[i] + ((redshifts[i + 1] - redshifts[i]) * (distance - reached[i])) / (reached[i + 1] - reached[i]);
  });
}
