// Reads the samples, or the grid, of one star's mass and radius.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { weightedMedian, weightedQuantiles } from "../../base/weighted-samples.js";
import { median } from "../../physics/numerics.js";
import { plainName } from "../names.js";
import { isAmong, isSamplersColumn } from "../sampler-columns.js";
import { Samples, type Wanted } from "./samples.js";
import { followsCompactness, type Grid, gridOf, isClosed, tracesLine } from "./shapes.js";
import { mayBeWeights, OTHER_QUANTITIES, type Weighted, weightsOf } from "./weights.js";

export interface StarSamples extends Weighted {
  readonly name: string;
  readonly hash: string;
  readonly mass: Float64Array;
  readonly radius: Float64Array;
  /** Where the rows are its nodes, and the weights a density. */
  readonly grid?: Grid;
}

const WANTED: Wanted = {
  roles: {
    mass: ["mass", "m", "mass_msun", "m_msun", "gravitational_mass"],
    radius: ["radius", "r", "radius_km", "r_km", "r_eq", "r_e", "equatorial_radius", "circumferential_radius"],
  },
  what: "a mass and a radius",
  option: "massRadiusColumns",
};
/** In M☉ and km. They do not overlap, so the numbers themselves tell the two apart. */
const RANGES: Record<string, readonly number[]> = { mass: [0.3, 3.5], radius: [5, 30] };
/** NICER's files with no names: Amsterdam's without and with weights, Maryland's likewise, and Amsterdam's of 2019. */
const LAYOUTS = [
  ["mass", "radius"],
  ["weight", "mass", "radius"],
  ["radius", "mass"],
  ["radius", "mass", "weight"],
  ["weight", "_", "mass", "radius"],
];
/** In km: the central 90% of any measured radius lies within these. */
const RADIUS_LIMITS = [3, 60];

/** Names that do not say what a column holds. */
const UNTELLING = /^(|[a-z]|[xy]val|(col|column|f|var|param)\d+)$/;

function checkNoLine(name: string, mass: Float64Array, radius: Float64Array): void {
  if (!tracesLine(mass, radius)) return;
  const line = isClosed(mass, radius)
    ? "a closed line, such as a contour"
    : "a curve, such as one EOS's sequence of stars or a piece of a contour";
  throw new InputError(
    `${name}: its rows trace ${line}, and are not samples of a star's mass and radius. Give the observers' posterior samples, or their density on a grid.`,
  );
}

function read(samples: Samples): StarSamples {
  const { name, file } = samples;
  const [mass, radius] = [samples.values("mass", 0), samples.values("radius", 0)];
  samples.checkMedian("mass", mass, RANGES.mass, "Msun");
  samples.checkMedian("radius", radius, RANGES.radius, "km");
  const grid = gridOf(mass, radius);
  if (!grid) checkNoLine(name, mass, radius);
  const { weights, notes, warnings } = weightsOf(samples, { isGrid: grid !== undefined });
  const [low, high] = weightedQuantiles(radius, weights, [0.05, 0.95]);
  if (low < RADIUS_LIMITS[0] || high > RADIUS_LIMITS[1])
    throw new InputError(
      `${name}: the radius in ${samples.placeOf("radius")} runs from ${low.toPrecision(3)} to ${high.toPrecision(3)}, as no neutron star's does in km. Check the columns.`,
    );
  const places = [
    `mass in ${samples.placeOf("mass")}, median ${weightedMedian(mass, weights).toFixed(3)} Msun`,
    `radius in ${samples.placeOf("radius")}, median ${weightedMedian(radius, weights).toFixed(2)} km`,
  ];
  return { name, hash: file.hash, mass, radius, grid, weights, notes: [...places, ...notes], warnings };
}

/** Gives roles to columns whose names do not say which are the mass and the radius, or else asks. */
function withLayout(samples: Samples): Samples {
  const { sheet, names } = samples.file;
  const { columns } = sheet;
  const middles = columns.map((values) => median(values.filter(Number.isFinite)));
  const [masses, radii] = Object.values(RANGES).map(([low, high]) =>
    [...columns.keys()].filter((i) => middles[i] >= low && middles[i] <= high && !isSamplersColumn(names[i] ?? "")),
  );
  const isConstant = (values: Float64Array): boolean => values.every((value) => value === values[0]);
  const isOther = (column: number, mass: number, radius: number): boolean =>
    isAmong(names[column] ?? "", OTHER_QUANTITIES) ||
    followsCompactness(columns[column], columns[mass], columns[radius]);
  const couldWeigh = (column: number, mass: number, radius: number): boolean =>
    mayBeWeights(columns[column]) && !isOther(column, mass, radius);
  const layout = LAYOUTS.find((roles) => {
    const [mass, radius, weight] = ["mass", "radius", "weight"].map((role) => roles.indexOf(role));
    const fits = roles.length === columns.length && masses.includes(mass) && radii.includes(radius);
    const isNamedOtherwise = isSamplersColumn(names[weight] ?? "") && samples.columns.get("weight") !== weight;
    return (
      fits && (weight < 0 || isConstant(columns[weight]) || (couldWeigh(weight, mass, radius) && !isNamedOtherwise))
    );
  });
  if (layout) return samples.withRoles(layout);
  // A column that is named for something else makes no star, whatever its size.
  const mayBe = (start: RegExp, column: number): boolean =>
    start.test(plainName(names[column] ?? "")) || UNTELLING.test(plainName(names[column] ?? ""));
  const pairs = masses
    .filter((mass) => mayBe(/^m(?!c|[12])|mass$/, mass))
    .flatMap((mass) => radii.filter((radius) => mayBe(/^r|rad/, radius)).map((radius) => [mass, radius]));
  if (pairs.length === 1) {
    const [[mass, radius]] = pairs;
    if (gridOf(columns[mass], columns[radius])) {
      if (names.length > 0) return samples.withColumns({ mass, radius });
    } else checkNoLine(samples.name, columns[mass], columns[radius]);
  }
  // A layout is offered with each column that may be the weights. It comes without weights first, unless a column stands out as them.
  const offered = pairs.flatMap(([mass, radius]) => {
    const named = columns.map(
      (_, i) => [...samples.columns].find(([role, at]) => at === i && role.endsWith("weight"))?.[0] ?? "_",
    );
    const roles = named.with(mass, "mass").with(radius, "radius");
    if (named.some((role) => role !== "_")) return [roles];
    const open = [...roles.keys()].filter(
      (i) => roles[i] === "_" && !isSamplersColumn(names[i] ?? "") && !isOther(i, mass, radius),
    );
    const plain = open.filter((i) => mayBeWeights(columns[i]));
    // Samplers put the weights first, and their likelihood after them.
    const likely = plain.filter(
      (i) => i === 0 || open.length === 1 || Math.abs(columns[i].reduce((sum, value) => sum + value) - 1) < 0.01,
    );
    if (likely.length > 0) return [roles.with(likely[0], "weight")];
    if (plain.length > 0) return [roles, ...plain.map((i) => roles.with(i, "weight"))];
    const logs = open.filter((i) => columns[i].some((value) => value < 0));
    return logs.length > 0 ? logs.map((i) => roles.with(i, "log_weight")) : [roles];
  });
  throw samples.inDoubt("the mass (Msun), the radius (km) and any weight", offered, (trial) =>
    read(trial).notes.join("; "),
  );
}

export async function readStarSamples(path: string, words?: readonly string[]): Promise<StarSamples> {
  const samples = await Samples.open(path, WANTED, words);
  if (samples.has("mass", "radius")) return read(samples);
  if (words) throw new InputError(`${spell(WANTED.option)} must name the mass and the radius.`);
  return read(withLayout(samples));
}
