// The bands of one or several posteriors: of the stars, and of the matter. Observations and chosen EOSs are drawn with them.

import { InputError } from "../../base/errors.js";
import { type BandName, bandColours, MEDIAN, nameOfBand } from "../../output/figures/bands.js";
import { type Axis, type Figure, framed, outlineOf, type Panel, type Series } from "../../output/figures/figure.js";
import { labelOfColumn } from "../../output/figures/labels.js";
import { legendOfObserved, type NamedPicture, pressureBands, withObserved } from "../../output/figures/observed.js";
import { LAMBDA_AXIS, MASS_AXIS, RADIUS_AXIS } from "../../output/figures/sequence-figures.js";
import type { PosteriorBands } from "./posterior-bands.js";
import type { ShownCurves } from "./shown-curves.js";

export interface Contents {
  /** Each with the legend's name for it. */
  readonly posteriors: readonly (PosteriorBands & { readonly label: string })[];
  readonly levels: readonly number[];
  readonly observed: readonly NamedPicture[];
  readonly shown?: ShownCurves;
}

/** For several posteriors, whose bands let each other show through. */
export const POSTERIOR_COLOURS = ["#0072b2", "#e66100", "#4d4d4d", "#00664a", "#7f3c8d", "#c9a227"];
/** From the widest band in. */
const OPACITIES = [0.16, 0.34, 0.5];
const SHOWN_COLOURS = ["#000000", "#d7191c", "#9467bd", "#6b8e23", "#8c564b", "#17becf"];
/** In M☉: where the axis of mass begins, unless an observation is lighter. */
const LIGHTEST = 0.8;
/** The frame holds the prior's band too, unless that would make it this many times as wide as all else needs. */
const MOST_WIDENING = 4;
const CONFORMAL = "conformal limit";

/** Makes the regions of one of several posteriors translucent, from the widest in, and gives the narrowest an edge. */
export function translucent(
  regions: readonly Series[],
  rank: (region: Series) => number,
  levelCount: number,
): Series[] {
  return regions.flatMap((region): Series[] => {
    const outline = outlineOf(region);
    const edge: Series = { name: region.name, style: "thin", points: [...outline, ...outline.slice(0, 1)] };
    return [
      { ...region, opacity: OPACITIES[rank(region) + (levelCount === 1 ? 1 : 0)] },
      ...(rank(region) === levelCount - 1 ? [edge] : []),
    ];
  });
}

export function coloursOfPosteriors(labels: readonly string[], levels: readonly number[]): Record<string, string> {
  if (labels.length === 1) return bandColours(levels, labels[0]);
  return Object.fromEntries(
    labels.flatMap((label, i) =>
      levels.map((level) => [nameOfBand(label, level), POSTERIOR_COLOURS[i % POSTERIOR_COLOURS.length]]),
    ),
  );
}

/** One posterior has its prior and its median. Several have only their own bands. */
function bandsIn({ posteriors, levels }: Contents, band: BandName): { prior: Series[]; own: Series[] } {
  const nested = posteriors.map(({ posterior, label }) => posterior.nested(band, levels, label));
  if (posteriors.length > 1)
    return {
      prior: [],
      own: nested.flatMap((bands) => translucent(bands, (one) => bands.indexOf(one), levels.length)),
    };
  const [{ prior, posterior }] = posteriors;
  const widest = levels[levels.length - 1];
  return {
    prior: prior ? [prior.series(band, widest, nameOfBand("prior", widest))] : [],
    own: [...nested[0], posterior.series(band, 0, MEDIAN, widest)],
  };
}

/** The least and the greatest mass or density at which any posterior has a band. */
function placesOf({ posteriors }: Contents, band: BandName): [number, number] {
  const places = posteriors.flatMap(({ posterior }) => posterior.rows(band).map(({ at }) => at));
  if (places.length === 0) throw new InputError("no draw has stable stars, so there is no band to draw.");
  return [Math.min(...places), Math.max(...places)];
}

/** `along` is the axis of mass or density, with its domain. The other axis is framed on what lies within that. */
function panelOf(
  contents: Contents,
  band: keyof ShownCurves,
  along: Axis,
  across: Axis,
  more: readonly Series[] = [],
): Panel {
  const { prior, own } = bandsIn(contents, band);
  const shown = contents.shown?.[band] ?? [];
  const [place, [from, to] = [0, Infinity]] = [band === "radius_km" ? 1 : 0, along.domain];
  const axisFor = (series: readonly Series[]): Axis =>
    framed(
      across,
      series
        .flatMap(outlineOf)
        .flatMap((point) => (point[place] >= from && point[place] <= to ? point[1 - place] : [])),
    );
  const [narrow, wide] = [[], prior].map((under) => axisFor([...under, ...own, ...more, ...shown]));
  const widthOf = ({ domain: [low, high] = [1, 1] }: Axis): number => (across.log ? Math.log(high / low) : high - low);
  const axis = widthOf(wide) <= MOST_WIDENING * widthOf(narrow) ? wide : narrow;
  return {
    ...(place === 1 ? { x: axis, y: along } : { x: along, y: axis }),
    series: [...prior, ...own, ...more, ...shown],
  };
}

function coloursIn({ posteriors, levels, shown }: Contents): Record<string, string> {
  const names = [...new Set(shown?.p_mev_fm3.map(({ name }) => name))];
  return {
    ...Object.fromEntries(names.map((name, i) => [name, SHOWN_COLOURS[i]])),
    ...coloursOfPosteriors(
      posteriors.map(({ label }) => label),
      levels,
    ),
  };
}

/** `note` says what kind of star these are, unless they are static. */
export function starsFigure(contents: Contents, note?: string): Figure {
  const { posteriors, observed, levels, shown } = contents;
  const [least, most] = placesOf(contents, "radius_km");
  const masses = observed.flatMap(({ mass = [], radius = [], lambda = [] }) => [
    ...mass.flat(),
    ...radius.flat(2).map((point) => point[1]),
    ...lambda.flat(2).map((point) => point[0]),
  ]);
  const heaviest = [
    ...masses,
    ...(shown?.radius_km ?? []).flatMap(({ points }) => points.map((point) => point[1])),
  ].reduce((a, b) => Math.max(a, b), most);
  const lightest = masses.reduce((a, b) => Math.min(a, b - 0.1), most > 1.5 * LIGHTEST ? LIGHTEST : most / 3);
  const mass: Axis = { ...MASS_AXIS, domain: [Math.max(least, lightest), 1.05 * heaviest] };
  const hasLambda = posteriors.every(({ posterior }) => posterior.rows("lambda").length > 0);
  const panels = [
    panelOf(contents, "radius_km", mass, RADIUS_AXIS),
    ...(hasLambda ? [panelOf(contents, "lambda", mass, LAMBDA_AXIS)] : []),
  ];
  return withObserved({ panels, note, colours: coloursIn(contents) }, observed, levels, hasLambda);
}

export function matterFigure(contents: Contents): Figure {
  const chiral = pressureBands(contents.observed);
  const domain = placesOf(contents, "p_mev_fm3");
  // On a linear axis, the band of chiral EFT would be a speck in the corner.
  const density: Axis = { label: labelOfColumn("n_fm3"), domain, log: chiral.length > 0 };
  const conformal: Series = { name: CONFORMAL, style: "dashed", points: domain.map((n) => [n, 1 / 3]) };
  const sound = panelOf(contents, "cs2", density, { label: labelOfColumn("cs2") }, [conformal]);
  return {
    panels: [
      panelOf(contents, "p_mev_fm3", density, { label: labelOfColumn("p_mev_fm3"), log: true }, chiral),
      { ...sound, y: { ...sound.y, domain: [0, Math.max(1, sound.y.domain?.[1] ?? 1)] } },
    ],
    colours: { ...legendOfObserved(contents.observed, []).colours, [CONFORMAL]: "#555555", ...coloursIn(contents) },
  };
}
