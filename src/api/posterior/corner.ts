// The corner plot: the posterior of each parameter, and of each pair.

import { InputError } from "../../base/errors.js";
import { weightedQuantiles } from "../../base/weighted-samples.js";
import { type Axis, blurred, histogram, widthOf } from "../../compute/likelihood/density/lattice.js";
import type { Figure, Panel } from "../../output/figures/figure.js";
import { ringsHolding } from "./contours.js";
import type { Posterior } from "./posterior.js";

const [CELLS, PANEL_SIZE, MOST_PARAMETERS] = [48, 130, 16];
/** Each axis spans all but this share of the posterior on either side, and a margin more if the prior does. */
const [LEFT_OUT, MARGIN] = [0.001, 0.1];
const REGIONS = { "posterior, 90%": 0.9, "posterior, 50%": 0.5 };

interface Parameter {
  readonly label: string;
  readonly values: Float64Array;
  readonly axis: Axis;
  /** Of the smoothing, by Scott's rule. */
  readonly width: number;
}

/** The columns that the draws came with; or, for tables, the chief results. */
function parametersOf({ draws, weights, effectiveSamples }: Posterior): Parameter[] {
  const entries = Object.entries(draws.columns);
  const varying = (list: typeof entries): Parameter[] =>
    list.flatMap(([label, column]) => {
      if (Array.isArray(column) || column.length > draws.rows) return [];
      const values = Float64Array.from(column);
      const [least, most] = weightedQuantiles(
        values,
        weights.map(() => 1),
        [0, 1],
      );
      const [low, q16, q84, high] = weightedQuantiles(values, weights, [LEFT_OUT, 0.16, 0.84, 1 - LEFT_OUT]);
      const margin = MARGIN * (high - low) || most - least;
      const axis = { low: Math.max(least, low - margin), high: Math.min(most, high + margin), cells: CELLS };
      return axis.high > axis.low
        ? [{ label, values, axis, width: Math.max(widthOf(axis), ((q84 - q16) / 2) * effectiveSamples ** (-1 / 6)) }]
        : [];
    });
  const given = varying(
    entries.slice(
      0,
      Math.max(
        0,
        entries.findIndex(([name]) => name === "max_mass_msun"),
      ),
    ),
  );
  return (given.length > 0 ? given : varying(entries.filter(([name]) => /^max_mass|_at_[\d.]+$/.test(name)))).slice(
    0,
    MOST_PARAMETERS,
  );
}

/** Over the smoothed grid itself, so that nothing is lost at a prior's edge. */
function smoothed(parameters: readonly Parameter[], weights: Float64Array): Float64Array {
  const [axes, widths] = [parameters.map(({ axis }) => axis), parameters.map(({ width }) => width)];
  const counts = histogram(
    axes,
    parameters.map(({ values }) => values),
    weights,
  );
  const room = blurred(
    axes,
    counts.map(() => 1),
    widths,
  );
  return blurred(axes, counts, widths).map((value, cell) => value / room[cell]);
}

function marginalOf(parameter: Parameter, { weights, isChain }: Posterior): Omit<Panel, "x"> {
  const { axis } = parameter;
  const [prior, posterior] = [isChain ? undefined : weights.map(() => 1), weights].map((by) => {
    if (!by) return [];
    const total = by.reduce((sum, weight) => sum + weight, 0);
    return Array.from(smoothed([parameter], by), (value, cell) => [
      axis.low + (cell + 0.5) * widthOf(axis),
      value / total,
    ]);
  });
  return {
    y: { label: "", domain: [0, 1.1 * Math.max(...[...prior, ...posterior].map(([, value]) => value))], isBare: true },
    series: [
      ...(isChain ? [] : [{ name: "prior", style: "dashed" as const, points: prior }]),
      { name: "posterior", points: posterior },
    ],
  };
}

export function cornerFigure(found: Posterior): Figure {
  const parameters = parametersOf(found);
  if (parameters.length === 0)
    throw new InputError("the draws have no parameter that varies, so there is no corner plot.");
  const axisOf = ({ label, axis }: Parameter, isBare: boolean): Panel["x"] => ({
    label,
    domain: [axis.low, axis.high],
    isBare,
  });
  const panels = parameters.flatMap((row, i) =>
    parameters.map((column, j): Panel | null => {
      const x = axisOf(column, i < parameters.length - 1);
      if (j >= i) return j > i ? null : { x, ...marginalOf(row, found) };
      const values = smoothed([row, column], found.weights);
      const series = Object.entries(REGIONS).flatMap(([name, share]) =>
        ringsHolding([row.axis, column.axis], values, share).map((points) => ({
          name,
          style: "region" as const,
          points,
        })),
      );
      return { x, y: axisOf(row, j > 0), series };
    }),
  );
  return {
    note: `${Math.round(found.effectiveSamples).toLocaleString("en")} effective samples`,
    panels,
    grid: { columns: parameters.length, size: PANEL_SIZE },
    colours: {
      ...(found.isChain ? {} : { prior: "#888888" }),
      posterior: "#08306b",
      "posterior, 90%": "#b3d3ec",
      "posterior, 50%": "#4a97cc",
    },
  };
}
