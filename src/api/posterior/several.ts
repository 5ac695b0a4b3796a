// Several results that were weighed by the same observations: those of one model are pooled, and different models are compared.

import { columnsFrom, joinedRows, type Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { normalised } from "../../compute/likelihood/density/smoothing.js";
import { firstDifference, haveSameModel, modelLabelOf, recipeOf } from "../../compute/recipe.js";
import { knownFaultsOf } from "../../input/known-faults.js";
import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { SAMPLED_LOG_LIKELIHOOD, SAMPLER_COLUMNS } from "../../input/sampler-columns.js";
import { type Posterior, posteriorOfDraws } from "./posterior.js";
import { samplerWarnings } from "./weighting.js";

/** One row a model, the most probable first. A Bayes factor is that of the row's model against the first. */
export interface ModelComparison
  extends Result<
    { result: string[]; model: string[] } & Record<
      "log_evidence" | "log_evidence_error" | "log_bayes_factor" | "log_bayes_factor_error" | "effective_samples",
      Float64Array
    >
  > {
  /** In the order in which they were given, for figures and LaTeX. */
  readonly posteriors: readonly Posterior[];
  readonly warnings: readonly string[];
}

/** Two runs disagree if their evidences are this many standard errors apart. */
const MOST_DEVIATIONS = 4;

export type Posteriors = Posterior | readonly Posterior[] | ModelComparison;

export function posteriorsIn(given: Posteriors): readonly Posterior[] {
  const all = [(given as Partial<ModelComparison> | undefined)?.posteriors ?? given].flat() as Posterior[];
  if (all.length === 0 || !all.every((one) => one?.weights))
    throw new InputError("this takes what posterior, infer or compareModels gives, or a list of posteriors.");
  return all;
}

type Obstacle = readonly [cause: string, remedy: string];

/** Why a posterior can be neither pooled nor compared with the first, if that is so. */
function obstacleOf(found: Posterior, first: Posterior): Obstacle | undefined {
  for (const { name, draws, isChain } of [first, found]) {
    if (!draws.provenance)
      return [`${name} does not say what weighed it, as CSV cannot`, "Write it as .npz, .h5 or .json"];
    if (isChain) return [`${name} is another sampler's chain, which has no evidence`, "Give it alone"];
  }
  const difference = found !== first && firstDifference(recipeOf(found.provenance), recipeOf(first.provenance));
  if (!difference) return undefined;
  return [
    `${found.name} and ${first.name} have different observations or different kinds of star. They differ in ${difference}`,
    "Run both with the same",
  ];
}

export function whyNotComparable(all: readonly Posterior[]): Obstacle | undefined {
  return all.map((found) => obstacleOf(found, all[0])).find(Boolean);
}

export function checkComparable(all: readonly Posterior[]): void {
  const why = whyNotComparable(all);
  if (why) throw new InputError(`these results can be neither pooled nor compared: ${why.join(". ")}.`);
}

/** Each run counts for its effective samples, and each evidence by the inverse square of its error. */
function pooled(all: readonly Posterior[]): Posterior {
  const name = all.map((run) => run.name).join(" + ");
  const [options] = all[0].runs[0].options;
  if (new Set(all.map((run) => recipeOf(run.provenance).seed)).size < all.length)
    throw new InputError(
      `${name}: two of these have the same draws, which would count twice. Give each run its own ${spell("seed")}.`,
    );
  const draws = { ...joinedRows(all.map((found) => found.draws)), provenance: all[0].draws.provenance };
  const unshared = [...new Set(all.flatMap((found) => Object.keys(found.draws.columns)))].filter(
    (column) =>
      !(column in draws.columns) && ![LOG_LIKELIHOOD, SAMPLED_LOG_LIKELIHOOD, ...SAMPLER_COLUMNS].includes(column),
  );
  const ofRuns = [
    ...new Set(all.flatMap((found) => [...knownFaultsOf(found.draws.provenance), ...samplerWarnings(found.draws)])),
    ...(unshared.length > 0
      ? [`not every run has ${unshared.join(", ")}, which ${unshared.length > 1 ? "are" : "is"} left out`]
      : []),
  ];
  const uncut = all.reduce((sum, found) => sum + found.effectiveSamples / (found.keptShare ?? 1), 0);
  const kept = all[0].keptShare && all.reduce((sum, found) => sum + found.effectiveSamples, 0) / uncut;
  if (all.every(({ hasPriorDraws }) => hasPriorDraws)) {
    // The logarithms that each run's weights came from, by whichever columns the user chose.
    const logs = Float64Array.from(all.flatMap(({ logWeights }) => Array.from(logWeights)));
    return posteriorOfDraws(name, draws, options, { logs, isChain: false, warnings: ofRuns, kept });
  }
  const precisions = all.map(({ logEvidenceError }) => Math.max(1e-6, logEvidenceError) ** -2);
  const precision = precisions.reduce((sum, one) => sum + one);
  const logEvidence = all.reduce((sum, found, i) => sum + (found.logEvidence * precisions[i]) / precision, 0);
  const disagree = all.some((a) =>
    all.some(
      (b) => a.logEvidence - b.logEvidence > MOST_DEVIATIONS * Math.hypot(a.logEvidenceError, b.logEvidenceError),
    ),
  );
  const logs = all.flatMap(({ weights, effectiveSamples }) =>
    Array.from(normalised(weights, effectiveSamples), Math.log),
  );
  const warnings = [
    ...ofRuns,
    ...(disagree
      ? [
          `the evidences of these runs disagree by more than their errors allow, so some may have missed a mode. Run again with more ${spell("samples")}`,
        ]
      : []),
  ];
  const stated = {
    effectiveSamples: all.reduce((sum, found) => sum + found.effectiveSamples, 0),
    logEvidence,
    logEvidenceError: precision ** -0.5,
  };
  return posteriorOfDraws(name, draws, options, {
    logs: Float64Array.from(logs),
    isChain: false,
    warnings,
    stated,
    kept,
  });
}

/** Runs of one model, which the same observations weighed, become one posterior. */
export function pooledByModel(all: readonly Posterior[]): Posterior[] {
  const groups: Posterior[][] = [];
  for (const found of all) {
    const isLike = ([first]: readonly Posterior[]): boolean =>
      !obstacleOf(found, first) && haveSameModel(recipeOf(first.provenance), recipeOf(found.provenance));
    if (!groups.find(isLike)?.push(found)) groups.push([found]);
  }
  return groups.map((runs) => (runs.length > 1 ? { ...pooled(runs), runs: runs.flatMap((one) => one.runs) } : runs[0]));
}

/** The logarithm of one model's Bayes factor against another, and its error. */
export function logBayesFactor(found: Posterior, against: Posterior): [value: number, error: number] {
  if (found === against) return [0, 0];
  return [found.logEvidence - against.logEvidence, Math.hypot(found.logEvidenceError, against.logEvidenceError)];
}

/** Posteriors that cannot be compared keep their order, and have no Bayes factor. */
export function comparisonOf(posteriors: readonly Posterior[]): ModelComparison {
  const why = whyNotComparable(posteriors);
  const sorted = why ? posteriors : posteriors.toSorted((a, b) => b.logEvidence - a.logEvidence);
  const [best] = sorted;
  const factors = sorted.map((found) => (why ? [Number.NaN, Number.NaN] : logBayesFactor(found, best)));
  const rows = sorted.map((found, i) => ({
    result: found.name,
    model: modelLabelOf(recipeOf(found.provenance)),
    log_evidence: found.logEvidence,
    log_evidence_error: found.logEvidenceError,
    log_bayes_factor: factors[i][0],
    log_bayes_factor_error: factors[i][1],
    effective_samples: found.effectiveSamples,
  }));
  return {
    rows: rows.length,
    columns: columnsFrom(rows) as ModelComparison["columns"],
    provenance: best.provenance,
    posteriors,
    warnings: [
      ...(why ? [`they are shown together, but have no Bayes factor: ${why[0]}`] : []),
      ...sorted.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`)),
    ],
  };
}
