// The bands of the prior and the posterior: of the stars, under the observations' contours, and of the matter.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import type { Density } from "../../compute/likelihood/density/density.js";
import { filesOf, readFiles } from "../../compute/likelihood/read-files.js";
import { massRadius as term } from "../../compute/likelihood/terms/mass-radius.js";
import type { StoredResult } from "../../input/stored-result.js";
import type { BandName } from "../../output/figures/bands.js";
import type { Axis, Figure, Panel, Series } from "../../output/figures/figure.js";
import { labelOfColumn } from "../../output/figures/labels.js";
import { LAMBDA_AXIS, MASS_AXIS, RADIUS_AXIS, shortName } from "../../output/figures/sequence-figures.js";
import { legendOf } from "../../stars/index.js";
import { contoursOf } from "./contours.js";
import type { Posterior } from "./posterior.js";
import type { BandOptions, PosteriorBands } from "./posterior-bands.js";

export const BAND_COLOURS = {
  "prior, 90%": "#e9e9e9",
  "posterior, 90%": "#a9cbe8",
  "posterior, 50%": "#5a9fd2",
  median: "#08306b",
};
/** They differ in lightness, so that they stay apart in grey. */
export const OBSERVATION_COLOURS = ["#7a1f00", "#00a878", "#f2b134", "#cc79a7", "#000000", "#8c6d31"];
/** In M☉. */
const LIGHTEST = 0.8;
/** In km: the room on either side of the posterior's band, and the most that a contour may add to it. */
const [BESIDE_BAND, BESIDE_CONTOUR] = [1, 3];

function seriesOf({ prior, posterior }: PosteriorBands, band: BandName): Series[] {
  return [
    ...(prior?.series({ "prior, 90%": 0.9 }, band) ?? []),
    ...posterior.series({ "posterior, 90%": 0.9, "posterior, 50%": 0.5, median: 0 }, band),
  ];
}

/** The least and the greatest of the posterior's 90% band, and of where it lies. Axes are framed on these, and not on the prior. */
function extentOf(
  { posterior }: PosteriorBands,
  band: BandName,
  from = 0,
): { values: [number, number]; places: [number, number] } {
  const all = posterior.rows(band);
  const rows = all.some(({ at }) => at > from) ? all.filter(({ at }) => at >= from) : all;
  if (rows.length === 0) throw new InputError("no draw has stable stars, so there is no band to draw.");
  const [lows, highs] = [0.05, 0.95].map((share) => rows.map(({ quantile }) => quantile(share)));
  return { values: [Math.min(...lows), Math.max(...highs)], places: [rows[0].at, rows[rows.length - 1].at] };
}

async function observedIn(
  { provenance }: StoredResult,
  { massRadius, onWarning }: BandOptions,
): Promise<{ name: string; density: Density }[]> {
  const observations = Object.entries(provenance?.options.observations ?? {}).filter(([column]) =>
    column.includes("mass_radius"),
  );
  const given: { file: string; columns?: string[] }[] = massRadius
    ? await filesOf(term, { massRadius })
    : observations.map(([, one]) => one);
  const observed = [];
  for (const { file, columns } of given) {
    try {
      const [{ data, input }] = await readFiles([{ kind: term.name, file, own: { massRadiusColumns: columns } }], 1);
      if (input && !massRadius && !provenance?.inputs.some(({ hash }) => hash === input.hash))
        throw new InputError(`${file} has changed since the draws were weighed.`);
      observed.push({ name: input ? shortName(file).replace(/(\.\w{2,4})+$/, "") : file, density: data as Density });
    } catch (error) {
      if (massRadius || !(error instanceof InputError)) throw error;
      onWarning?.(`${error.message} Its contours are left out; ${spell("massRadius")} can say where it is`);
    }
  }
  return observed;
}

/** The contours hold 68% and 95%. */
export async function starsFigure({ draws }: Posterior, bands: PosteriorBands, options: BandOptions): Promise<Figure> {
  const observed = await observedIn(draws, options);
  const contours = observed.flatMap(({ name, density }) => contoursOf(name, density));
  const {
    values: [least, most],
    places,
  } = extentOf(bands, "radius_km", LIGHTEST);
  const inner = contours
    .filter(({ style }) => style === "thin")
    .flatMap(({ points }) => points.map(([radius]) => radius));
  const low = Math.max(least - BESIDE_CONTOUR, Math.min(least - BESIDE_BAND, ...inner.map((radius) => radius - 0.2)));
  const high = Math.min(most + BESIDE_CONTOUR, Math.max(most + BESIDE_BAND, ...inner.map((radius) => radius + 0.2)));
  const mass: Axis = { ...MASS_AXIS, domain: [places[0], 1.06 * places[1]] };
  const panels: Panel[] = [
    { x: { ...RADIUS_AXIS, domain: [low, high] }, y: mass, series: [...seriesOf(bands, "radius_km"), ...contours] },
  ];
  if (bands.posterior.rows("lambda").length > 0) {
    const { values } = extentOf(bands, "lambda", LIGHTEST);
    panels.push({
      x: mass,
      y: { ...LAMBDA_AXIS, domain: [values[0] / 2, 2 * values[1]] },
      series: seriesOf(bands, "lambda"),
    });
  }
  const ofObserved = observed.map(({ name }, i) => [name, OBSERVATION_COLOURS[i % OBSERVATION_COLOURS.length]]);
  const note = legendOf(Object.keys(draws.columns), draws.provenance?.options)?.label();
  return { panels, note: note && `Stars at ${note}`, colours: { ...BAND_COLOURS, ...Object.fromEntries(ofObserved) } };
}

/** The dashed line is the conformal limit, c_s² = 1/3. */
export function matterFigure(bands: PosteriorBands): Figure {
  const { values: pressures, places } = extentOf(bands, "p_mev_fm3");
  const x = { label: labelOfColumn("n_fm3"), domain: places };
  const conformal: Series = { style: "dashed", points: places.map((density) => [density, 1 / 3]) };
  return {
    panels: [
      {
        x,
        y: {
          label: labelOfColumn("p_mev_fm3"),
          log: true,
          domain: [Math.max(0.1, pressures[0] / 1.5), 1.5 * pressures[1]],
        },
        series: seriesOf(bands, "p_mev_fm3"),
      },
      {
        x,
        y: { label: labelOfColumn("cs2"), domain: [0, Math.max(1, 1.05 * extentOf(bands, "cs2").values[1])] },
        series: [...seriesOf(bands, "cs2"), conformal],
      },
    ],
    colours: BAND_COLOURS,
  };
}
