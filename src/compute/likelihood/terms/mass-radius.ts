// Samples of one star's mass and radius, with the density q: L = ∫ q(M, R(M)) π(M) dM.

import { InputError } from "../../../base/errors.js";
import type { OptionTable } from "../../../base/options/option.js";
import { spell } from "../../../base/options/spelling.js";
import { forEachFile, words } from "../../../base/options/types.js";
import { weightedMedian } from "../../../base/weighted-samples.js";
import type { Roles, Samples } from "../../../input/observations/samples.js";
import { intervalOf, median } from "../../../physics/numerics.js";
import type { Density } from "../density/density.js";
import { densityOfFile } from "../density/density.js";
import type { LikelihoodTerm, ReadObservation } from "../term.js";
import { files, readEachFile } from "../term.js";
import { LogSum, valueAt } from "../track.js";

const OPTIONS = {
  massRadius: { type: files, help: "samples of a star's mass and radius" },
  massRadiusColumns: {
    type: forEachFile(words),
    help: "where a file does not say, for each column: mass, radius, weight, prior or _",
  },
} as const satisfies OptionTable;

const COLUMNS_OPTION = "massRadiusColumns";
const ROLES: Roles = {
  mass: ["mass", "m", "mass_msun", "m_msun", "gravitational_mass"],
  radius: ["radius", "r", "radius_km", "r_km", "r_eq", "r_e", "equatorial_radius", "circumferential_radius"],
};
/** In M☉ and km. They do not overlap, so the numbers themselves tell the two apart. */
const RANGES: Record<string, readonly number[]> = { mass: [0.3, 3.5], radius: [5, 30] };
/** NICER's files with no names: Amsterdam's, Maryland's without and with weights, and Amsterdam's of 2019. */
const LAYOUTS = [
  ["mass", "radius"],
  ["radius", "mass"],
  ["radius", "mass", "weight"],
  ["weight", "_", "mass", "radius"],
];

function takeLayout(samples: Samples): void {
  const { name, columns } = samples.sheet;
  const middles = columns.map((column) => median(column.filter(Number.isFinite)));
  const fits = (role: string, column: number): boolean =>
    !RANGES[role] || (middles[column] >= RANGES[role][0] && middles[column] <= RANGES[role][1]);
  const layout = LAYOUTS.find((roles) => roles.length === columns.length && roles.every(fits));
  if (!layout) {
    const likely = middles.map((_, column) => Object.keys(RANGES).find((role) => fits(role, column)) ?? "_");
    const example = Object.keys(RANGES).every((role) => likely.filter((one) => one === role).length === 1)
      ? likely
      : ["mass", "radius", "weight"].slice(0, columns.length);
    throw new InputError(
      `${name}: which columns are the mass (Msun), the radius (km) and any weight is in doubt: ${samples.described}, with the medians ` +
        `${middles
          .slice(0, 12)
          .map((value) => value.toPrecision(3))
          .join(", ")}. Convert other units, and say it, as in ${spell(COLUMNS_OPTION, [example])}`,
      { isOtherKind: true },
    );
  }
  samples.take(layout);
}

export async function readMassRadius(path: string, words?: readonly string[]): Promise<ReadObservation<Density>> {
  const samples = await (await import("../../../input/observations/samples.js")).Samples.open(
    path,
    ROLES,
    "a mass and a radius",
    COLUMNS_OPTION,
    words,
  );
  if (words && !samples.has("mass", "radius"))
    throw new InputError(`${spell(COLUMNS_OPTION)} must name the mass and the radius.`);
  if (!samples.has("mass", "radius")) takeLayout(samples);
  const [mass, radius] = [
    samples.plausible("mass", RANGES.mass, "Msun"),
    samples.plausible("radius", RANGES.radius, "km"),
  ];
  const weights = samples.weights();
  const parts = [
    `mass in ${samples.placeOf("mass")}, median ${weightedMedian(mass, weights).toFixed(3)} Msun`,
    `radius in ${samples.placeOf("radius")}, median ${weightedMedian(radius, weights).toFixed(2)} km`,
  ];
  return {
    data: densityOfFile(samples.sheet.name, [mass, radius], weights, [
      [0, Infinity],
      [0, Infinity],
    ]),
    notes: [`${path}: ${[...parts, ...samples.notes].join("; ")}`],
    given: { file: path, columns: words },
    input: { name: path, hash: samples.hash },
  };
}

export const massRadius: LikelihoodTerm<typeof OPTIONS, Density> = {
  name: "mass_radius",
  label: "M and R",
  options: OPTIONS,
  read: ({ massRadius: paths, massRadiusColumns }) =>
    readEachFile(paths, { massRadiusColumns }, (file, own) => readMassRadius(file, own.massRadiusColumns)),
  massRadiusDensity: (density) => density,
  logLikelihood(density, intervals) {
    const sum = new LogSum();
    for (const { branch, low, high, logPrior } of intervals) {
      let from = [low, valueAt(branch, branch.radius, low)];
      for (let star = intervalOf(branch.mass, low) + 1; from[0] < high; star++) {
        const to =
          branch.mass[star] < high
            ? [branch.mass[star], branch.radius[star]]
            : [high, valueAt(branch, branch.radius, high)];
        sum.addLine(density, from, to, logPrior + Math.log(to[0] - from[0]));
        from = to;
      }
    }
    return sum.value;
  },
};
