// Takes the sampling noise out of a band's edge, and leaves it within its own sampling error.

import { intervalOf, solvePositiveDefinite } from "../../physics/numerics.js";
import type { SpreadRow } from "./spread.js";

/** The points of a smooth edge between two rows. */
const SUBDIVISIONS = 3;
/** The standard deviation of the Gaussian that weighs the neighbours of a point, as a share of the band's rows. */
const REACH = 0.06;

/**
 * The quantile of this share along a band, as pairs of a place and a value. Each value is that of a parabola fitted to its neighbours,
 * which unlike an average does not flatten a bend. It is held between the quantiles two standard errors to either side.
 */
export function smoothEdge(rows: readonly SpreadRow[], share: number, isLog: boolean): number[][] {
  const [forth, back] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const [least, values, most] = [-1, 0, 1].map((side) =>
    rows.map(({ quantile, effective }) => {
      const error = 2 * Math.sqrt((share * (1 - share)) / effective);
      const bound = forth(quantile(Math.min(1, Math.max(1e-9, share + side * error))));
      return Number.isFinite(bound) ? bound : forth(quantile(share));
    }),
  );
  const places = rows.map(({ at }) => at);
  if (rows.length < 3) return places.map((at, i) => [at, back(values[i])]);
  const reach = Math.max(1, REACH * rows.length);
  const indices = [...rows.keys()];
  return Array.from({ length: SUBDIVISIONS * (rows.length - 1) + 1 }, (_, point) => {
    const index = point / SUBDIVISIONS;
    const row = intervalOf(indices, index);
    const between = (list: readonly number[]): number => list[row] + (index - row) * (list[row + 1] - list[row]);
    const at = between(places);
    // The weighted sums of the powers of the distance from this point, alone and times the values.
    const moments = [0, 0, 0, 0, 0];
    const ofValues = [0, 0, 0];
    for (let i = 0; i < places.length; i++) {
      const distance = (places[i] - at) / (places[row + 1] - places[row]);
      let term = Math.exp((-0.5 * (i - index) * (i - index)) / (reach * reach));
      for (let power = 0; power < moments.length; power++, term *= distance) {
        moments[power] += term;
        if (power < ofValues.length) ofValues[power] += term * values[i];
      }
    }
    const [[fitted]] = solvePositiveDefinite(
      [0, 1, 2].map((power) => moments.slice(power, power + 3)),
      [ofValues],
    );
    return [at, back(Math.min(between(most), Math.max(between(least), fitted)))];
  });
}
