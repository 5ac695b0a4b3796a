// A figure with every choice made, for another library to draw: python/isotov/_matplotlib.py takes this.

import type { Figure, Panel } from "./figure.js";
import { AREAS, coloursOf, domainsOf, isDrawable, outlineOf, POINTS_PER_PIXEL, STROKE_WIDTHS } from "./figure.js";
import { END_SUBSCRIPT, SUBSCRIPT } from "./labels.js";

/** A label is a list of texts, of which every second is a subscript. */
function axisOf(panel: Panel, name: "x" | "y"): object {
  const { label, log = false, isBare = false } = panel[name];
  return {
    label: label.split(new RegExp(`[${SUBSCRIPT}${END_SUBSCRIPT}]`)),
    log,
    isBare,
    domain: domainsOf(panel)[name],
  };
}

export function describeFigure(figure: Figure): object {
  const colours = coloursOf(figure);
  const panels = figure.panels.map(
    (panel) =>
      panel && {
        x: axisOf(panel, "x"),
        y: axisOf(panel, "y"),
        series: panel.series.map((series) => {
          const { name, style = "line", opacity = 1, points } = series;
          return {
            name,
            style: AREAS.includes(style) ? "area" : points.length === 1 ? "dots" : style,
            width: POINTS_PER_PIXEL * (STROKE_WIDTHS[style as keyof typeof STROKE_WIDTHS] ?? 0),
            colour: name === undefined ? "#222222" : colours.get(name),
            opacity,
            points: outlineOf(series).filter((point) => isDrawable(point, panel)),
          };
        }),
      },
  );
  return { panels };
}
