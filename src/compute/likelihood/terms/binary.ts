// Samples of two stars' masses and tidal deformabilities. With the density f of the chirp mass 𝓜, the mass ratio q = m₂/m₁ and the
// two Λs, L = ∫∫ f(𝓜, q, Λ(m₁), Λ(m₂)) π(m₁) π(m₂) d𝓜 dq.

import type { OptionTable } from "../../../base/options/option.js";
import { finite, forEachFile, words } from "../../../base/options/types.js";
import { heavierOverChirp } from "../../../physics/binaries.js";
import { MASS_RATIOS } from "../../../physics/likelihood-tuning.js";
import { intervalOf, logSpaced } from "../../../physics/numerics.js";
import { type BinaryDensity, estimateBinaryDensity, TIDAL_VARIABLES } from "../density/binary-density.js";
import { logDensity } from "../density/density.js";
import { orRefuse } from "../density/estimate.js";
import { files, type LikelihoodTerm, observationOfSamples, type ReadObservation, readEachFile } from "../term.js";
import { LogSum, lambdaAt, type MassInterval } from "../track.js";

const OPTIONS = {
  binary: { type: files, help: "samples of a binary's masses and tidal deformabilities" },
  binaryColumns: {
    type: forEachFile(words),
    help:
      "where a file does not say, for each column: m1_source, m2_source (or m1, m2), chirp_mass_source, mass_ratio, lambda1, lambda2, " +
      "lambda_tilde, delta_lambda_tilde, weight, prior or _",
  },
  redshift: { type: forEachFile(finite), help: "the redshift of a binary whose masses are not those of the source" },
} as const satisfies OptionTable;

export const RATIOS = logSpaced(0.2, 1, MASS_RATIOS);
const LAST = RATIOS.length - 1;
/** The two masses at each of RATIOS, over the chirp mass. */
const HEAVIER = RATIOS.map(heavierOverChirp);
const LIGHTER = HEAVIER.map((mass, i) => mass * RATIOS[i]);
const HEAVIER_RISING = HEAVIER.toReversed();

async function readBinary(
  path: string,
  columns?: readonly string[],
  redshift?: number,
): Promise<ReadObservation<BinaryDensity>> {
  const { readBinarySamples } = await import("../../../input/observations/binary-samples.js");
  const samples = await readBinarySamples(path, "binary", columns, { value: redshift, option: "redshift" });
  return {
    ...observationOfSamples(path, samples, [samples.m1, samples.m2]),
    data: orRefuse(samples.name, estimateBinaryDensity(samples)),
    given: { file: path, columns, redshift },
  };
}

/** Where along `values`, which rise, this one lies, as an index with a fraction. */
function placeOf(values: readonly number[], value: number): number {
  const i = intervalOf(values, value);
  return i + (value - values[i]) / (values[i + 1] - values[i]);
}

function along(values: readonly number[], place: number): number {
  const i = Math.min(LAST - 1, Math.floor(place));
  return values[i] + (place - i) * (values[i + 1] - values[i]);
}

/** Adds the integral over q at one chirp mass, with each star in its own interval. */
function addPair(
  sum: LogSum,
  { variables, density, spread }: BinaryDensity,
  chirp: number,
  first: MassInterval,
  second: MassInterval,
): void {
  const start = Math.max(0, LAST - placeOf(HEAVIER_RISING, first.high / chirp), placeOf(LIGHTER, second.low / chirp));
  const end = Math.min(LAST, LAST - placeOf(HEAVIER_RISING, first.low / chirp), placeOf(LIGHTER, second.high / chirp));
  const scale = spread ? (chirp / spread.middle) ** spread.power : 1;
  const pointAt = (place: number): number[] =>
    TIDAL_VARIABLES[variables].of(
      along(RATIOS, place),
      scale * lambdaAt(first.branch, chirp * along(HEAVIER, place)),
      scale * lambdaAt(second.branch, chirp * along(LIGHTER, place)),
    );
  const logFactor = (point: readonly number[]): number =>
    point[3] +
    (spread
      ? logDensity(spread.remainder, [spread.slopes.reduce((rest, slope, d) => rest - slope * point[d], chirp)])
      : 0);
  const logWeight = first.logPrior + second.logPrior + Math.log(scale * scale * (spread?.spacing ?? 1));
  for (let place = start, from = pointAt(Math.min(start, LAST)); place < end; ) {
    place = Math.min(end, Math.floor(place) + 1);
    const to = pointAt(place);
    if (to[0] > from[0]) sum.addLine(density, from, to, logWeight + Math.log(to[0] - from[0]), logFactor);
    from = to;
  }
}

export const binary: LikelihoodTerm<typeof OPTIONS, BinaryDensity> = {
  name: "binary",
  label: "binary",
  options: OPTIONS,
  needsTides: true,
  read: ({ binary: paths, binaryColumns, redshift }) =>
    readEachFile(paths, { binaryColumns, redshift }, (file, own) => readBinary(file, own.binaryColumns, own.redshift)),
  onDevice: ({ variables, density, chirps, spread }) =>
    spread ? undefined : { kind: `BINARY_${variables.toUpperCase()}`, density, chirpMass: chirps[0] },
  logLikelihood(data, intervals) {
    const sum = new LogSum();
    for (const chirp of data.chirps)
      for (const first of intervals) for (const second of intervals) addPair(sum, data, chirp, first, second);
    return sum.value;
  },
};
