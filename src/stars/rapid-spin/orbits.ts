// The innermost stable circular orbit, from the prograde orbits on a grid's nodes outside the star.

import { bisect } from "../../physics/numerics.js";

const FITTED = 5;

/**
 * The circumferential radius at which the angular momentum L is least, or NaN if that lies within the star. The nodes run outwards
 * from the surface. 1/L² is nearly a parabola in 1/R, so the polynomial through the nearest nodes places its peak well.
 */
export function innermostOrbit(radii: readonly number[], momenta: readonly number[]): number {
  const heights = momenta.map((momentum) => (momentum > 0 ? momentum ** -2 : 0));
  const peak = heights.indexOf(Math.max(...heights));
  const first = Math.max(0, Math.min(radii.length - FITTED, peak - (FITTED >> 1)));
  const xs = radii.slice(first, first + FITTED).map((radius) => 1 / radius);
  // Newton's divided differences.
  const terms = heights.slice(first, first + FITTED);
  for (let order = 1; order < FITTED; order++)
    for (let i = FITTED - 1; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (xs[i] - xs[i - order]);
  const rises = (x: number): boolean => {
    let [value, slope] = [0, 0];
    for (let i = FITTED - 1; i >= 0; i--)
      [value, slope] = [value * (x - xs[i]) + terms[i], slope * (x - xs[i]) + value];
    return slope > 0;
  };
  return rises(xs[0]) ? Number.NaN : 1 / bisect(rises, xs[FITTED - 1], xs[0], 1e-9 * xs[0]);
}
