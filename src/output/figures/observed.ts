// Observations in a figure: contours of stars, strips of pulsars' masses, and a band of pressure.

import { domainsOf, type Figure, legendSeriesOf, outlineOf, type Panel, type Series } from "./figure.js";

type Points = Series["points"];

/** What a figure can show of one observation. Each list has one entry for each level. */
export interface Picture {
  /** The two ends of a mass. */
  readonly mass?: readonly (readonly [number, number])[];
  /** Closed lines: of the radius and the mass, and of the mass and Λ. */
  readonly radius?: readonly (readonly Points[])[];
  readonly lambda?: readonly (readonly Points[])[];
  /** Each point is a baryon density, and the least and the greatest pressure there. It has no levels. */
  readonly pressure?: Points;
}

export interface NamedPicture extends Picture {
  readonly name: string;
}

/** They differ in lightness, so that they stay apart in grey; and from the blues of a posterior's bands. */
const OBSERVATION_COLOURS = ["#7a1f00", "#00a878", "#e0a100", "#cc79a7", "#7f3c8d", "#8c6d31", "#d55e00", "#666666"];
/** From the innermost level out. */
const LEVEL_STYLES = ["thin", "dashed", "dotted"] as const;
const [STRIP_OPACITY, BAND_OPACITY] = [0.2, 0.55];
/** A contour that reaches Λ = 0 is drawn to here, below any frame. */
const LEAST_LAMBDA = 1e-3;

export function contoursIn(observed: readonly NamedPicture[], panel: "radius" | "lambda"): Series[] {
  return observed.flatMap(({ name, [panel]: levels = [] }) =>
    levels.flatMap((rings, level) =>
      rings.map((ring) => ({
        name,
        style: LEVEL_STYLES[level],
        points: ring.map(([x, y]) => [x, Math.max(LEAST_LAMBDA, y)]),
      })),
    ),
  );
}

/** The innermost level of each mass is filled. Each level has its edges, in the style of a contour. */
function stripsAcross(observed: readonly NamedPicture[], [left, right]: readonly number[]): Series[] {
  return observed.flatMap(({ name, mass = [] }) =>
    mass.flatMap((ends, level): Series[] => [
      ...(level === 0
        ? [{ name, style: "band" as const, opacity: STRIP_OPACITY, points: ends.map((end) => [left, end, right]) }]
        : []),
      ...ends.map((end) => ({ name, style: LEVEL_STYLES[level], points: [left, right].map((x) => [x, end]) })),
    ]),
  );
}

export function pressureBands(observed: readonly NamedPicture[]): Series[] {
  return observed.flatMap(({ name, pressure: points }): Series[] => {
    if (!points) return [];
    const ribbon: Series = { name, style: "ribbon", opacity: BAND_OPACITY, points };
    const outline = outlineOf(ribbon);
    return [ribbon, { name, style: "thin", points: [...outline, outline[0]] }];
  });
}

/** The legend's entries for the style of each level, and the colour of every name. */
export function legendOfObserved(
  observed: readonly NamedPicture[],
  levels: readonly number[],
): { keys: Series[]; colours: Record<string, string> } {
  const hasLevels = observed.some(({ mass, radius, lambda }) => mass ?? radius ?? lambda);
  const keys = (hasLevels ? levels : []).map((level, i) => ({
    name: `data, ${level}%`,
    style: LEVEL_STYLES[i],
    points: [],
  }));
  const names = [...new Set(observed.map(({ name }) => name))];
  return {
    keys,
    colours: Object.fromEntries([
      ...names.map((name, i) => [name, OBSERVATION_COLOURS[i % OBSERVATION_COLOURS.length]]),
      ...observed.flatMap(({ name, pressure }) => (pressure ? [[name, OBSERVATION_COLOURS[1]]] : [])),
      ...keys.map(({ name }) => [name, "#777777"]),
    ]),
  };
}

/** The axes grow to hold these points, with a margin. A logarithmic axis grows only upward, since a contour of Λ may reach 0. */
function grown(panel: Panel, points: Points): Panel {
  const own = domainsOf(panel);
  const axisOf = (name: "x" | "y", i: number): Panel["x"] => {
    const values = points.map((point) => point[i]).filter(Number.isFinite);
    if (values.length === 0) return panel[name];
    const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    const [low, high] = own[name];
    const margin = panel[name].log ? 0.3 * most : 0.03 * (Math.max(high, most) - Math.min(low, least));
    return {
      ...panel[name],
      domain: [panel[name].log ? low : Math.min(low, least - margin), Math.max(high, most + margin)],
    };
  };
  return { ...panel, x: axisOf("x", 0), y: axisOf("y", 1) };
}

/**
 * The observations are added to a figure whose first panel is of M against R, and whose second, if it `hasLambda`, is of Λ against M.
 * They lie over its bands and under its lines.
 */
export function withObserved(
  figure: Figure,
  observed: readonly NamedPicture[],
  levels: readonly number[],
  hasLambda: boolean,
): Figure {
  const drawn = observed.filter(({ mass, radius, lambda }) => mass ?? radius ?? (hasLambda ? lambda : undefined));
  const { keys, colours } = legendOfObserved(drawn, levels);
  const panels = figure.panels.map((panel, i) => {
    if (!panel || i > Number(hasLambda)) return panel;
    const contours = contoursIn(drawn, i === 0 ? "radius" : "lambda");
    const masses = i === 0 ? drawn.flatMap(({ mass = [] }) => mass.flat().map((end) => [Number.NaN, end])) : [];
    const whole = grown(panel, [...contours.flatMap(({ points }) => points), ...masses]);
    const strips = i === 0 ? stripsAcross(drawn, domainsOf(whole).x) : [];
    const lastArea = panel.series.findLastIndex(({ style }) => style === "band" || style === "ribbon");
    return { ...whole, series: panel.series.toSpliced(lastArea + 1, 0, ...strips, ...contours) };
  });
  return {
    ...figure,
    panels,
    colours: { ...colours, ...figure.colours },
    legend: [...legendSeriesOf(figure), ...panels.flatMap((panel) => panel?.series ?? []), ...keys],
  };
}
