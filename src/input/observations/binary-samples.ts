// Reads the samples of two neutron stars, or of a black hole and a neutron star, and refuses the one for the other.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { weightedMedian, weightedQuantiles } from "../../base/weighted-samples.js";
import { chirpMass, componentLambdas, tidalFactors } from "../../physics/binaries.js";
import { median } from "../../physics/numerics.js";
import { plainName } from "../names.js";
import { MASS_ROLES, massColumnsOf, type Redshift, sourceMasses } from "./binary-masses.js";
import { type Roles, Samples } from "./samples.js";
import { tracesLine } from "./shapes.js";
import { type Weighted, weightsOf } from "./weights.js";

/** Body 1 is the heavier. The masses are those of the source. */
export interface BinarySamples extends Weighted {
  readonly name: string;
  readonly hash: string;
  readonly m1: Float64Array;
  readonly m2: Float64Array;
  readonly lambda1: Float64Array;
  readonly lambda2: Float64Array;
}

/** Each is also the name of its option. */
export type BinaryKind = "binary" | "nsbh";

const ROLES: Roles = {
  ...MASS_ROLES,
  lambda1: ["lambda_1", "Λ1"],
  lambda2: ["lambda_2", "Λ2"],
  lambda_tilde: ["lambda_tilde", "lambdat", "lam_tilde", "Λ̃"],
  delta_lambda_tilde: ["delta_lambda_tilde", "dlambdat", "dlambda_tilde", "dlam_tilde", "δΛ̃"],
};
const KINDS = { binary: "two neutron stars", nsbh: "a black hole and a neutron star" };
const [LIGHTEST_STAR, HEAVIEST_STAR, HEAVIEST_HOLE] = [0.3, 3.5, 200];
const LAMBDA_RANGE = [0.1, 1e5];
/** A Λ below this share of the other's is a rounded 0. */
const ROUNDING = 1e-4;
/** The central 90% of the chirp mass may span this share of it. */
const WIDEST_CHIRP = 0.25;

function lambdaRolesOf(samples: Samples, kind: BinaryKind): string[] | undefined {
  const ofHole = [["lambda2"], ["lambda_tilde"]];
  return [["lambda1", "lambda2"], ["lambda_tilde", "delta_lambda_tilde"], ...(kind === "nsbh" ? ofHole : [])].find(
    (roles) => samples.has(...roles),
  );
}

/** Those of the heavier body and of the lighter. */
function lambdasOf(samples: Samples, roles: readonly string[], masses: readonly Float64Array[]): Float64Array[] {
  const [first, second] = roles.map((role) => samples.values(role, role.includes("tilde") ? -Infinity : 0));
  const pairs = Array.from(first, (value, row) => {
    const ratio = masses[1][row] / masses[0][row];
    const q = Math.min(ratio, 1 / ratio);
    if (roles[0] === "lambda_tilde") {
      const pair = second ? componentLambdas(q, value, second[row]) : [0, value / tidalFactors(q)[1]];
      return pair.map((lambda, i) => (Math.abs(lambda) < ROUNDING * pair[1 - i] ? 0 : lambda));
    }
    const pair = second ? [value, second[row]] : [0, value];
    return ratio > 1 ? pair.reverse() : pair;
  });
  return [0, 1].map((i) => Float64Array.from(pairs, (pair) => pair[i]));
}

/** `masses` and `lambdas` are medians, of the heavier body and of the lighter. */
function checkKind(name: string, kind: BinaryKind, masses: readonly number[], lambdas: readonly number[]): void {
  const about = `its masses are about ${masses.map((mass) => mass.toPrecision(3)).join(" and ")}`;
  if (!(masses[1] >= LIGHTEST_STAR && masses[0] <= HEAVIEST_HOLE))
    throw new InputError(`${name}: ${about}, which no neutron star has in Msun. Convert them, or check the columns.`);
  const isHole = masses.map((mass, i) => mass > HEAVIEST_STAR || lambdas[i] === 0);
  const signs = `${about} Msun and its Lambdas ${lambdas.map((lambda) => lambda.toPrecision(3)).join(" and ")}`;
  if (isHole[1])
    throw new InputError(
      `${name}: ${signs}, so these are the samples of ${isHole[0] ? "two black holes, or of an analysis without tides" : "a lighter body without tides"}, which cannot weigh an EOS. Check the columns and the redshift.`,
    );
  const found = isHole[0] ? "nsbh" : "binary";
  if (found !== kind)
    throw new InputError(
      `${name}: ${signs}, so these are the samples of ${KINDS[found]}. Give the file to ${spell(found)}.`,
      {
        isOtherKind: true,
      },
    );
}

function spanOf(values: Float64Array, weights: Float64Array): number {
  const [low, middle, high] = weightedQuantiles(values, weights, [0.05, 0.5, 0.95]);
  return (high - low) / middle;
}

/** A signal tells the chirp mass far better than either mass. */
function checkChirp({ name, m1, m2, weights }: BinarySamples): void {
  const span = spanOf(
    m1.map((mass, row) => chirpMass(mass, m2[row])),
    weights,
  );
  if (spanOf(m1, weights) < span / 4 && m2.every((mass) => mass <= 1))
    throw new InputError(
      `${name}: its masses seem to be a chirp mass and a mass ratio. Name them chirp_mass_source and mass_ratio, in the header or by ${spell("binaryColumns")}.`,
    );
  if (span > WIDEST_CHIRP)
    throw new InputError(
      `${name}: 90% of its chirp masses span ${Math.round(100 * span)}% of their median, and may span ${100 * WIDEST_CHIRP}%. Check that these are posterior samples.`,
    );
}

/** Undefined where the columns do not give the masses and the Λs. */
function read(samples: Samples, kind: BinaryKind, redshift: Redshift): BinarySamples | undefined {
  const { name, file } = samples;
  const [massColumns, roles] = [massColumnsOf(samples, redshift), lambdaRolesOf(samples, kind)];
  if (!massColumns) return undefined;
  if (!roles && !lambdaRolesOf(samples, "nsbh")) return undefined;
  const { masses, note, warnings: ofMasses } = sourceMasses(samples, massColumns, redshift);
  const [m1, m2] = [Math.max, Math.min].map((pick) => masses[0].map((mass, row) => pick(mass, masses[1][row])));
  if (!roles && median(m1) <= HEAVIEST_STAR) return undefined;
  const used = roles ?? (lambdaRolesOf(samples, "nsbh") as string[]);
  const lambdas = lambdasOf(samples, used, masses);
  checkKind(name, kind, [m1, m2].map(median), lambdas.map(median));
  const stars = kind === "nsbh" ? [1] : [0, 1];
  for (const i of stars)
    samples.checkMedian(used[i] ?? used[0], lambdas[i], LAMBDA_RANGE, "Lambda's own, dimensionless unit");
  if (tracesLine(m2, lambdas[1]))
    throw new InputError(
      `${name}: its Lambda follows from its mass, as along one EOS's curve, so it has no density. Give samples in which the Lambdas were free.`,
    );

  // Λ̃ and δΛ̃ may have been sampled beyond what stars can have.
  const isPossible = (row: number): boolean => stars.every((i) => lambdas[i][row] >= 0);
  const weighted = weightsOf(samples, { isPossible });
  const rows = [...m1.keys()].filter(isPossible);
  const [first, second, lambda1, lambda2, weights] = [m1, m2, ...lambdas, weighted.weights].map((values) =>
    Float64Array.from(rows, (row) => values[row]),
  );
  const medians = [first, second, lambda1, lambda2].map((values) => weightedMedian(values, weights).toPrecision(4));
  const chirp = weightedMedian(
    first.map((mass, row) => chirpMass(mass, second[row])),
    weights,
  );
  const left = m1.length - rows.length;
  const found = {
    name,
    hash: file.hash,
    m1: first,
    m2: second,
    lambda1,
    lambda2,
    weights,
    notes: [
      note,
      `Lambdas ${used[0] === "lambda_tilde" ? "from" : "in"} ${used.map((role) => samples.placeOf(role)).join(" and ")}`,
      `medians ${medians[0]} and ${medians[1]} Msun, Lambdas ${medians[2]} and ${medians[3]}, chirp mass ${chirp.toFixed(4)} Msun`,
      ...weighted.notes,
    ],
    warnings: [
      ...ofMasses,
      ...weighted.warnings,
      ...(left > 0
        ? [`${name}: ${left} of its ${m1.length} samples give a star a negative Lambda, and are left out`]
        : []),
    ],
  };
  if (kind === "binary") checkChirp(found);
  return found;
}

/** The file's own roles, with each pair of Λs under names that say more, such as lambda1_fit. */
function layoutsByNearNames({ file, columns, unused }: Samples): string[][] {
  const known = file.sheet.columns.map(
    (_, column) => [...columns].find(([role, at]) => at === column && !role.includes("lambda"))?.[0] ?? "_",
  );
  const restOf = (column: number, role: string): string | undefined => {
    const [name, spellings] = [plainName(file.names[column] ?? ""), ROLES[role].map(plainName)];
    const stem = spellings.find((spelling) => name.startsWith(spelling) || name.endsWith(spelling));
    return stem && name.replace(stem, "");
  };
  return unused.flatMap((first) =>
    unused
      .filter((second) => restOf(first, "lambda1") && restOf(first, "lambda1") === restOf(second, "lambda2"))
      .map((second) => known.with(first, "lambda1").with(second, "lambda2")),
  );
}

/** The orders in which files with no names have their columns. */
function layoutsOf({ file }: Samples): string[][] {
  const masses = [
    ["m1_source", "m2_source"],
    ["chirp_mass_source", "mass_ratio"],
  ];
  return masses
    .flatMap((pair) => [[], ["weight"]].map((weight) => [...pair, "lambda1", "lambda2", ...weight]))
    .filter((roles) => file.names.length === 0 && roles.length === file.sheet.columns.length);
}

export async function readBinarySamples(
  path: string,
  kind: BinaryKind,
  words: readonly string[] | undefined,
  redshift: Redshift,
): Promise<BinarySamples> {
  const samples = await Samples.open(
    path,
    { roles: ROLES, what: "a binary's masses", option: `${kind}Columns` },
    words,
  );
  const found = read(samples, kind, redshift);
  if (found) return found;
  throw samples.inDoubt(
    "the two masses and the two Lambdas",
    [...layoutsByNearNames(samples), ...layoutsOf(samples)],
    (trial) => `if its masses are the source's: ${read(trial, kind, redshift)?.notes[2]}`,
  );
}
