// Contour lines that enclose a given share of a density.

import { contours } from "d3-contour";
import { type Density, logDensity } from "../../compute/likelihood/density/density.js";
import { type Axis, eachCell, levelHolding, sizeOf, widthOf } from "../../compute/likelihood/density/lattice.js";
import { type Observations, termNamed } from "../../compute/likelihood/observations.js";
import type { Series } from "../../output/figures/figure.js";

/** The closed lines that hold this share of values on a grid, whose first axis is drawn upward. */
export function ringsHolding([up, across]: readonly Axis[], values: Float64Array, share: number): number[][][] {
  const { coordinates } = contours()
    .size([across.cells, up.cells])
    .contour(Array.from(values), levelHolding(values, share));
  return coordinates
    .flat()
    .map((ring) => ring.map(([x, y]) => [across.low + x * widthOf(across), up.low + y * widthOf(up)]));
}

/** The 68% and 95% contours of a density of mass and radius. */
export function contoursOf(name: string, density: Density): Series[] {
  const axes = density.axes.map(({ low, high, cells }, d) => {
    const [from, to] = [low, high].map((end) => density.means[d] + end * density.deviations[d]);
    return { low: from, high: to, cells };
  });
  const values = new Float64Array(sizeOf(axes));
  eachCell(axes, (point, cell) => {
    values[cell] = Math.exp(logDensity(density, point));
  });
  return (["thin", "dashed"] as const).flatMap((style, i) =>
    ringsHolding(axes, values, [0.68, 0.95][i]).map((points) => ({ name, style, points })),
  );
}

/** The contours in mass and radius of those observations that have any. */
export function contoursOfObservations(name: string, { terms }: Observations): Series[] {
  return terms.flatMap(({ kind, data }) => {
    const density = termNamed(kind).massRadiusDensity?.(data);
    return density ? contoursOf(name, density) : [];
  });
}
