// The corner plot: the posterior of each parameter, and of each pair.

import { checkNumberColumn, type Numbers, numberColumnsOf } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { weightedQuantiles } from "../../base/weighted-samples.js";
import { type Axis, blurred, histogram, widthOf } from "../../compute/likelihood/density/lattice.js";
import { isSamplersColumn } from "../../input/sampler-columns.js";
import type { Figure, Panel } from "../../output/figures/figure.js";
import { labelOfColumn } from "../../output/figures/labels.js";
import { quantilesOf } from "../../physics/distribution.js";
import { latentAmong } from "../../physics/eos/models/index.js";
import type { Prior } from "../../physics/eos/prior.js";
import { ringsHolding } from "./contours.js";
import type { Posterior } from "./posterior.js";

const [CELLS, PANEL_SIZE, MOST_PARAMETERS] = [48, 118, 16];
const USUAL_COLUMNS = ["radius_km_at_1.4", "lambda_at_1.4", "max_mass_msun"];
/** Beside those, so many parameters at most, each of which the data must have narrowed or moved by this share of its prior's width. */
const [USUAL_PARAMETERS, LEAST_CHANGE] = [4, 0.2];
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

/** Nothing, if the column does not vary. */
function parameterOf({ draws, weights, effectiveSamples }: Posterior, name: string): Parameter[] {
  const values = Float64Array.from(draws.columns[name] as Numbers);
  const [least, most] = weightedQuantiles(
    values,
    weights.map(() => 1),
    [0, 1],
  );
  const [low, q16, q84, high] = weightedQuantiles(values, weights, [LEFT_OUT, 0.16, 0.84, 1 - LEFT_OUT]);
  const margin = MARGIN * (high - low) || most - least;
  const axis = { low: Math.max(least, low - margin), high: Math.min(most, high + margin), cells: CELLS };
  // Spectral coefficients are γ, and adiabatic indices Γ.
  const label = draws.columns.gamma0 ? labelOfColumn(name).replace("Γ", "γ") : labelOfColumn(name);
  return axis.high > axis.low
    ? [{ label, values, axis, width: Math.max(widthOf(axis), ((q84 - q16) / 2) * effectiveSamples ** (-1 / 6)) }]
    : [];
}

/** How far the posterior's 16% and 84% points lie from the prior's, as a share of the prior's width. Infinity if the prior is unknown. */
function changeOf({ draws, weights, priorWeights }: Posterior, name: string): number {
  const [values, shares] = [draws.columns[name] as Numbers, [0.16, 0.84]];
  const stated = (draws.provenance?.options.prior as Prior | undefined)?.[name];
  const prior = priorWeights
    ? weightedQuantiles(values, priorWeights, shares)
    : stated && shares.map(quantilesOf(stated));
  const [low, high] = weightedQuantiles(values, weights, shares);
  return prior ? (Math.abs(low - prior[0]) + Math.abs(high - prior[1])) / (prior[1] - prior[0]) : Infinity;
}

function chosenColumns(found: Posterior, wanted?: readonly string[]): readonly string[] {
  const known = numberColumnsOf(found.draws);
  for (const column of wanted ?? []) checkNumberColumn(`${spell("cornerColumns")} names`, column, known);
  if (wanted && wanted.length > MOST_PARAMETERS)
    throw new InputError(`${spell("cornerColumns")} takes up to ${MOST_PARAMETERS} columns.`);
  if (wanted) return wanted;
  const latent = latentAmong(known);
  const given = known
    .slice(0, known.indexOf("max_mass_msun"))
    .filter((name) => !latent.includes(name) && !isSamplersColumn(name));
  const changes = new Map(given.map((name) => [name, changeOf(found, name)]));
  const constrained = [...changes]
    .filter(([, change]) => change > LEAST_CHANGE)
    .sort((a, b) => b[1] - a[1] || 0)
    .slice(0, USUAL_PARAMETERS)
    .map(([name]) => name);
  return [
    ...given.filter((name) => constrained.includes(name)),
    ...USUAL_COLUMNS.filter((name) => known.includes(name)),
  ];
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

function marginalOf(parameter: Parameter, { weights, priorWeights }: Posterior): Omit<Panel, "x"> {
  const { axis } = parameter;
  const [prior, posterior] = [priorWeights, weights].map((by) => {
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
      ...(priorWeights ? [{ name: "prior", style: "dashed" as const, points: prior }] : []),
      { name: "posterior", points: posterior },
    ],
  };
}

export function cornerFigure(found: Posterior, wanted?: readonly string[]): Figure {
  const parameters = chosenColumns(found, wanted).flatMap((name) => parameterOf(found, name));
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
    panels,
    grid: { columns: parameters.length, size: PANEL_SIZE },
    colours: {
      prior: "#888888",
      posterior: "#08306b",
      "posterior, 90%": "#b3d3ec",
      "posterior, 50%": "#4a97cc",
    },
  };
}
