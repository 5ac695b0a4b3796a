// The weight of each row of an observers' file. A column that may be a weight is used, or else named in a warning.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { effectiveCount } from "../../base/weighted-samples.js";
import { columnNamed, plainName } from "../names.js";
import {
  DENSITY_NAMES,
  isAmong,
  isSamplersColumn,
  LOG_LIKELIHOOD_NAMES,
  LOG_WEIGHT_NAMES,
  WEIGHT_NAMES,
} from "../sampler-columns.js";
import { type Samples, WEIGHT_ROLES } from "./samples.js";

/** What was read from a file of any kind. */
export interface Weighted {
  /** The largest is 1. */
  readonly weights: Float64Array;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const [LEAST_SAMPLES, LEAST_NODES] = [100, 10];
/** A weight that is negative by less than this share of the largest is a rounded 0. */
const ROUNDING = 1e-9;
const HINTS_AT_WEIGHT = /weight|wt$|wgt|prob|post|like|prior|pdf/;

/** Names of what is surely no weight. */
export const OTHER_QUANTITIES = ["lambda", "Λ", "k2", "compactness", "inclination", "distance"];

export function mayBeWeights(values: Float64Array): boolean {
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  const countsRows = values.every((value, row) => value === values[0] + row);
  return (
    !countsRows && values.every((value) => value >= -ROUNDING * largest) && values.some((value) => value !== values[0])
  );
}

function logsOf(samples: Samples, role: string): Float64Array {
  if (role === "log_weight") {
    const values = samples.file.sheet.columns[samples.columns.get(role) as number];
    return values.every((value) => value < Infinity) ? values : samples.values(role);
  }
  if (role === "log_prior") return samples.values(role).map((value) => -value);
  if (role === "prior") return samples.values(role, Number.MIN_VALUE).map((value) => -Math.log(value));
  const largest = samples.values(role).reduce((most, value) => Math.max(most, value), 0);
  return samples.values(role, -ROUNDING * largest).map((value) => Math.log(Math.max(0, value)));
}

function fromLogs(logs: Float64Array): Float64Array {
  const largest = logs.reduce((most, value) => Math.max(most, value), -Infinity);
  return logs.map((value) => Math.exp(value - largest) || 0);
}

/** The roles that make the weights, where the columns are known by their names. */
function namedRoles(
  given: Samples,
  isGrid: boolean,
): { samples: Samples; roles: string[]; notes: string[]; warnings: string[] } {
  const { names } = given.file;
  const ownLikelihood = isGrid ? undefined : names.find((name) => isAmong(name, LOG_LIKELIHOOD_NAMES));
  const isChain = ownLikelihood !== undefined;
  const density = ["likelihood", ...DENSITY_NAMES]
    .map((name) => columnNamed(names, name))
    .find((column) => given.unused.includes(column));
  const takesDensity = density !== undefined && !isChain && !given.has("weight") && !given.has("log_weight");
  const samples = takesDensity ? given.withColumns({ weight: density }) : given;
  const [weight, prior] = [
    ["weight", "log_weight"],
    ["prior", "log_prior"],
  ].map((pair) => pair.find((role) => samples.has(role)));
  const [notes, warnings]: string[][] = [[], []];
  if (isChain && !weight) notes.push(`its ${ownLikelihood} is taken for the sampler's, and for no weight`);
  if (takesDensity && !isGrid)
    warnings.push(
      `${samples.placeOf("weight")} is taken for the weights of its rows. If the rows were drawn from that density, this counts it twice: then leave it out, by _ in ${spell(samples.file.wanted.option)}`,
    );
  if (samples.has("weight", "log_weight")) {
    const [plain, other] = ["weight", "log_weight"].map((role) => fromLogs(logsOf(samples, role)));
    if (plain.some((value, row) => Math.abs(value - other[row]) > 0.01))
      warnings.push(
        `${samples.placeOf("log_weight")} is not the logarithm of the weights in ${samples.placeOf("weight")}, and is not used`,
      );
  }
  // A sampler's prior is that of all its parameters, and dividing by it would leave a handful of samples.
  const isLikelihood = takesDensity && plainName(names[density]) === "likelihood";
  const keepsPrior = prior !== undefined && (isChain || isLikelihood);
  if (keepsPrior)
    notes.push(
      `its ${names[samples.columns.get(prior) as number]} is ${isChain ? "the sampler's, of all its parameters" : "no part of its likelihood"}, and is not divided out`,
    );
  return {
    samples,
    roles: [weight, keepsPrior ? undefined : prior].filter((role) => role !== undefined),
    notes,
    warnings,
  };
}

function unusedWarnings(samples: Samples, isWeighted: boolean): string[] {
  const { sheet, names, wanted } = samples.file;
  const doubtful = samples.unused.filter((column) => {
    const name = names[column] ?? "";
    // The user's _ has said what to do, unless it drops what the file itself calls a weight.
    if (isAmong(name, WEIGHT_NAMES, LOG_WEIGHT_NAMES)) return new Set(sheet.columns[column]).size > 1;
    if (
      samples.stated?.[column] ||
      isSamplersColumn(name) ||
      isAmong(name, OTHER_QUANTITIES, ...Object.values(wanted.roles))
    )
      return false;
    if (HINTS_AT_WEIGHT.test(plainName(name)) && sheet.columns.length <= 12) return true;
    const standsOut = !name || samples.unused.length === 1 || isAmong(name, DENSITY_NAMES);
    return !isWeighted && standsOut && mayBeWeights(sheet.columns[column]);
  });
  return doubtful.map(
    (column) =>
      `${samples.placeOf(column)} may be a weight, and is not used. If it is one, name it weight or log_weight, in the header or by ${spell(wanted.option)}`,
  );
}

interface Rows {
  /** Whether they are the nodes of a grid, whose weights are all that it tells. */
  readonly isGrid?: boolean;
  /** Any other row gets no weight. */
  isPossible?(row: number): boolean;
}

export function weightsOf(given: Samples, { isGrid = false, isPossible = () => true }: Rows): Weighted {
  const { samples, roles, notes, warnings } = given.stated
    ? {
        samples: given,
        roles: Object.keys(WEIGHT_ROLES).filter((role) => given.has(role)),
        notes: [] as string[],
        warnings: [],
      }
    : namedRoles(given, isGrid);
  const { name } = samples;
  const isWeighted = roles.some((role) => role.endsWith("weight"));
  if (isGrid && !isWeighted)
    throw new InputError(
      `${name}: its rows are the nodes of a grid, not samples, and no column is named as the density on it. Name that weight, or log_weight for its logarithm, in the header or by ${spell(samples.file.wanted.option)}.`,
    );
  const logs = new Float64Array(samples.file.sheet.lines.length).map((_, row) => (isPossible(row) ? 0 : -Infinity));
  for (const role of roles) {
    for (const [row, value] of logsOf(samples, role).entries()) logs[row] += value;
    notes.push(`${role.endsWith("prior") ? "divided by the prior" : "weights"} in ${samples.placeOf(role)}`);
  }
  const weights = fromLogs(logs);
  const count = effectiveCount(weights);
  if (count < (isGrid ? LEAST_NODES : LEAST_SAMPLES))
    throw new InputError(
      isGrid
        ? `${name}: about ${Math.ceil(count)} nodes of its grid carry the density, too few to give its shape. Give a finer grid.`
        : `${name}: it has ${Math.floor(count)} effective samples, too few for a density. Give at least ${LEAST_SAMPLES}, and better thousands.`,
    );
  const isEqual = count > 0.999 * logs.length;
  notes.push(
    isGrid
      ? `a grid of ${logs.length} nodes`
      : `${logs.length} samples${isEqual ? " of equal weight" : `, ${Math.round(count)} effective`}`,
  );
  return {
    weights,
    notes,
    warnings: [...warnings, ...unusedWarnings(samples, isWeighted)].map((text) => `${name}: ${text}`),
  };
}
