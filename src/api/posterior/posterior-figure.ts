// The mass–radius bands of the prior and the posterior, under the observations' contours.

import type { Density } from "../../compute/likelihood/density/density.js";
import type { Bands } from "../../output/figures/bands.js";
import type { Figure } from "../../output/figures/figure.js";
import { MASS_AXIS, RADIUS_AXIS, shortName } from "../../output/figures/sequence-figures.js";
import { contoursOf } from "./contours.js";

export const BAND_COLOURS = {
  "prior, 90%": "#e3e3e3",
  "posterior, 90%": "#b3d3ec",
  "posterior, 50%": "#6baed6",
  median: "#08306b",
};
export const OBSERVATION_COLOURS = ["#d55e00", "#009e73", "#cc79a7", "#e69f00", "#7f3c8d", "#8c6d31"];
const LIGHTEST = 0.75;

export function posteriorFigure(
  prior: Bands | undefined,
  posterior: Bands,
  observed: readonly { name: string; density: Density }[],
  effective: number,
): Figure {
  const names = observed.map(({ name }) => shortName(name).replace(/(\.\w{2,4})+$/, ""));
  const series = [
    ...(prior?.series({ "prior, 90%": 0.9 }) ?? []),
    ...posterior.series({ "posterior, 90%": 0.9, "posterior, 50%": 0.5, median: 0 }),
    ...observed.flatMap(({ density }, i) => contoursOf(names[i], density)),
  ].map((one) => ({ ...one, points: one.points.filter(([, mass]) => mass > 0.95 * LIGHTEST) }));
  const top = Math.max(...series.slice(prior ? 1 : 0).flatMap(({ points }) => points.map(([, mass]) => mass)));
  return {
    note: `${Math.round(effective).toLocaleString("en")} effective samples${observed.length > 0 ? "; contours hold 68% and 95%" : ""}`,
    panels: [{ x: RADIUS_AXIS, y: { ...MASS_AXIS, domain: [LIGHTEST, Math.max(LIGHTEST + 1, 1.08 * top)] }, series }],
    colours: {
      ...Object.fromEntries(Object.entries(BAND_COLOURS).slice(prior ? 0 : 1)),
      ...Object.fromEntries(names.map((name, i) => [name, OBSERVATION_COLOURS[i % OBSERVATION_COLOURS.length]])),
    },
  };
}
