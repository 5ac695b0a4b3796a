// Samples of a binary's masses and tidal deformabilities. Its chirp mass is all but known, so with the density f of the mass ratio
// q = m₂/m₁ and the two Λs, L = ∫ f(q, Λ(m₁), Λ(m₂)) π(m₁) π(m₂) dq.

import { InputError } from "../../../base/errors.js";
import type { OptionTable } from "../../../base/options/option.js";
import { spell } from "../../../base/options/spelling.js";
import { finite, forEachFile, words } from "../../../base/options/types.js";
import { weightedMedian, weightedQuantiles } from "../../../base/weighted-samples.js";
import type { Roles, Samples } from "../../../input/observations/samples.js";
import { intervalOf, logSpaced, median } from "../../../physics/numerics.js";
import type { Density } from "../density/density.js";
import { densityOfFile } from "../density/density.js";
import type { LikelihoodTerm, ReadObservation } from "../term.js";
import { files, readEachFile } from "../term.js";
import { LogSum, type MassInterval, valueAt } from "../track.js";

const OPTIONS = {
  binary: { type: files, help: "samples of a binary's masses and tidal deformabilities" },
  binaryColumns: {
    type: forEachFile(words),
    help: "where a file does not say, for each column: m1_source, m2_source (or m1, m2), lambda1, lambda2, weight, prior or _",
  },
  redshift: { type: forEachFile(finite), help: "the redshift of a binary whose masses are not those of the source" },
} as const satisfies OptionTable;

export interface Binary {
  readonly density: Density;
  /** The two masses at each of RATIOS. */
  readonly heavier: readonly number[];
  readonly lighter: readonly number[];
}

const COLUMNS_OPTION = "binaryColumns";
const ROLES: Roles = Object.fromEntries([
  ...[1, 2].flatMap((i) => [
    [
      `m${i}_source`,
      [`mass_${i}_source`, `m${i}_source`, `m${i}_source_frame_msun`, `m${i}_source_frame`, `m${i}_src`],
    ],
    [
      `m${i}_detector`,
      [`m${i}_detector_frame_msun`, `m${i}_detector_frame`, `m${i}_detector`, `mass_${i}_detector`, `m${i}_det`],
    ],
    [`m${i}`, [`m${i}`, `mass_${i}`]],
    [`lambda${i}`, [`lambda_${i}`, `Λ${i}`]],
  ]),
  ["distance", ["luminosity_distance_mpc", "luminosity_distance", "distance", "dist"]],
  ["redshift", ["redshift", "z"]],
]);
const MASS_RANGE = [0.3, 3.5];
/** Planck 2015, as LIGO–Virgo use it: c/H₀ in Mpc, and the deceleration parameter. */
const [HUBBLE_DISTANCE, DECELERATION] = [299792.458 / 67.74, -0.537];
const LARGEST_REDSHIFT = 0.3;
/** The central 90% of the chirp mass may span this share of it, for the integral along q alone to hold. */
const WIDEST_CHIRP = 0.06;
/** Λ is taken as linear between these, which are 2.5% apart. */
const RATIOS = logSpaced(0.2, 1, 65);

/** To second order, which is good to 1% of z up to z = 0.1. */
function redshiftAt(distance: number): number {
  const bend = (1 - DECELERATION) / 2;
  return (Math.sqrt(1 + (4 * bend * distance) / HUBBLE_DISTANCE) - 1) / (2 * bend);
}

function sourceMasses(samples: Samples, redshift: number | undefined): { masses: Float64Array[]; frame: string } {
  const { name } = samples.sheet;
  const ending = ["_source", "_detector", ""].find((one) => samples.has(`m1${one}`, `m2${one}`));
  if (ending === undefined || !samples.has("lambda1", "lambda2"))
    throw new InputError(
      `${name}: which columns are the two masses and the two Lambdas is in doubt: ${samples.described}. Say it, as in ${spell(COLUMNS_OPTION, [["m1_source", "m2_source", "lambda1", "lambda2"]])}`,
      { isOtherKind: true },
    );
  const masses = [1, 2].map((i) => samples.plausible(`m${i}${ending}`, MASS_RANGE, "Msun"));
  const places = `masses in ${samples.placeOf(`m1${ending}`)} and ${samples.placeOf(`m2${ending}`)}`;
  if (ending === "_source") return { masses, frame: `${places}, of the source` };
  if (redshift === undefined && !(ending === "_detector" && (samples.has("redshift") || samples.has("distance"))))
    throw new InputError(
      `${name}: ${ending ? "its masses are the detector's, and it has no distance" : "it does not say whether its masses are the source's or the detector's"}. ` +
        `Give ${spell("redshift")}, which is about 0.009 for GW170817, or 0 for masses of the source.`,
    );
  const [shifts, origin] =
    redshift !== undefined
      ? [masses[0].map(() => redshift), spell("redshift")]
      : samples.has("redshift")
        ? [samples.values("redshift", 0), samples.placeOf("redshift")]
        : [samples.values("distance", 0).map(redshiftAt), `the distance in ${samples.placeOf("distance")}`];
  const middle = median(shifts);
  if (!(middle >= 0 && middle < LARGEST_REDSHIFT))
    throw new InputError(
      `${name}: ${origin} gives the redshift ${middle.toPrecision(3)}. Give ${spell("redshift")}, from 0 to ${LARGEST_REDSHIFT}.`,
    );
  return {
    masses: masses.map((values) => values.map((mass, row) => mass / (1 + shifts[row]))),
    frame: `${places}, of the detector, at z = ${middle.toPrecision(2)} from ${origin}`,
  };
}

async function readBinary(
  path: string,
  words?: readonly string[],
  redshift?: number,
): Promise<ReadObservation<Binary>> {
  const samples = await (await import("../../../input/observations/samples.js")).Samples.open(
    path,
    ROLES,
    "a binary's masses",
    COLUMNS_OPTION,
    words,
  );
  const { masses, frame } = sourceMasses(samples, redshift);
  const lambdas = [1, 2].map((i) => samples.plausible(`lambda${i}`, [0.1, 1e5], "Lambda's own, dimensionless unit"));
  const weights = samples.weights();
  const heavierFirst = (pair: readonly Float64Array[]): Float64Array[] =>
    [0, 1].map((i) => pair[0].map((_, row) => pair[masses[0][row] < masses[1][row] ? 1 - i : i][row]));
  const [[m1, m2], [lambda1, lambda2]] = [heavierFirst(masses), heavierFirst(lambdas)];
  const chirps = m1.map((mass, row) => (mass * m2[row]) ** 0.6 / (mass + m2[row]) ** 0.2);
  const [low, chirp, high] = weightedQuantiles(chirps, weights, [0.05, 0.5, 0.95]);
  if (high - low > WIDEST_CHIRP * chirp)
    throw new InputError(
      `${path}: its chirp mass runs from ${low.toFixed(3)} to ${high.toFixed(3)} Msun, and must be known to about 2%. Check that these are posterior samples.`,
    );
  const ratios = m2.map((mass, row) => mass / m1[row]);
  const density = densityOfFile(samples.sheet.name, [ratios, lambda1, lambda2], weights, [
    [0, 1],
    [0, Infinity],
    [0, Infinity],
  ]);
  const heavier = RATIOS.map((q) => (chirp * (1 + q) ** 0.2) / q ** 0.6);
  const medians = [m1, m2, lambda1, lambda2].map((values) => weightedMedian(values, weights).toPrecision(4));
  const parts = [
    frame,
    `Lambdas in ${samples.placeOf("lambda1")} and ${samples.placeOf("lambda2")}`,
    `medians ${medians[0]} and ${medians[1]} Msun, Lambdas ${medians[2]} and ${medians[3]}, chirp mass ${chirp.toFixed(4)} Msun`,
  ];
  return {
    data: { density, heavier, lighter: heavier.map((mass, i) => mass * RATIOS[i]) },
    notes: [`${path}: ${[...parts, ...samples.notes].join("; ")}`],
    given: { file: path, columns: words, redshift },
    input: { name: path, hash: samples.hash },
  };
}

/** Where along `values`, which rise, this one lies, as an index with a fraction. */
function placeOf(values: readonly number[], value: number): number {
  const i = intervalOf(values, value);
  return i + (value - values[i]) / (values[i + 1] - values[i]);
}

function addPair(sum: LogSum, { density, heavier, lighter }: Binary, first: MassInterval, second: MassInterval): void {
  const last = RATIOS.length - 1;
  const rising = heavier.toReversed();
  const start = Math.max(0, last - placeOf(rising, first.high), placeOf(lighter, second.low));
  const end = Math.min(last, last - placeOf(rising, first.low), placeOf(lighter, second.high));
  const along = (values: readonly number[], place: number): number => {
    const i = Math.min(last - 1, Math.floor(place));
    return values[i] + (place - i) * (values[i + 1] - values[i]);
  };
  const lambdaOf = ({ branch }: MassInterval, mass: number): number =>
    Math.exp(valueAt(branch, branch.logLambda, mass));
  const pointAt = (place: number): number[] => [
    along(RATIOS, place),
    lambdaOf(first, along(heavier, place)),
    lambdaOf(second, along(lighter, place)),
  ];
  for (let place = start, from = pointAt(Math.min(start, last)); place < end; ) {
    place = Math.min(end, Math.floor(place) + 1);
    const to = pointAt(place);
    if (to[0] > from[0]) sum.addLine(density, from, to, first.logPrior + second.logPrior + Math.log(to[0] - from[0]));
    from = to;
  }
}

export const binary: LikelihoodTerm<typeof OPTIONS, Binary> = {
  name: "binary",
  label: "binary",
  options: OPTIONS,
  needsTides: true,
  read: ({ binary: paths, binaryColumns, redshift }) =>
    readEachFile(paths, { binaryColumns, redshift }, (file, own) => readBinary(file, own.binaryColumns, own.redshift)),
  logLikelihood(data, intervals) {
    const sum = new LogSum();
    for (const first of intervals) for (const second of intervals) addPair(sum, data, first, second);
    return sum.value;
  },
};
