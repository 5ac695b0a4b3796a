// Several results that were weighed by the same observations: those of one model are pooled, and different models are compared.

import { columnsFrom, joinedRows, type Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { normalised } from "../../compute/likelihood/density/smoothing.js";
import { firstDifference, haveSameModel, modelLabelOf, type Recipe, recipeOf } from "../../compute/recipe.js";
import { knownFaultsOf } from "../../input/known-faults.js";
import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { SAMPLED_LOG_LIKELIHOOD, SAMPLER_COLUMNS } from "../../input/sampler-columns.js";
import { type Posterior, posteriorOfDraws } from "./posterior.js";
import { samplerWarnings } from "./weighting.js";

export interface NamedPosterior {
  readonly name: string;
  readonly found: Posterior;
}

/** One row a model, the most probable first. A Bayes factor is that of the row's model against the first. */
export interface ModelComparison
  extends Result<
    { result: string[]; model: string[] } & Record<
      "log_evidence" | "log_evidence_error" | "log_bayes_factor" | "log_bayes_factor_error" | "effective_samples",
      Float64Array
    >
  > {
  readonly warnings: readonly string[];
}

/** Two runs disagree if their evidences are this many standard errors apart. */
const MOST_DEVIATIONS = 4;

function recipeIn({ name, found }: NamedPosterior): Recipe {
  const { provenance } = found.draws;
  if (!provenance)
    throw new InputError(
      `${name}: it does not say what weighed it, as CSV cannot, so it cannot be set beside another result. Write it as .npz, .h5 or .json.`,
    );
  if (found.isChain)
    throw new InputError(`${name}: it is another sampler's chain, which has no evidence. Give it alone.`);
  return recipeOf(provenance);
}

/** Each run counts for its effective samples, and each evidence by the inverse square of its error. */
function pooled(runs: readonly NamedPosterior[]): NamedPosterior {
  const name = runs.map((run) => run.name).join(" + ");
  const seeds = runs.map((run) => recipeIn(run).seed);
  if (runs.length === 1) return runs[0];
  if (new Set(seeds).size < runs.length)
    throw new InputError(
      `${name}: two of these have the same draws, which would count twice. Give each run its own ${spell("seed")}.`,
    );
  const all = runs.map(({ found }) => found);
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
  if (all.every(({ hasPriorDraws }) => hasPriorDraws)) {
    // The logarithms that each run's weights came from, by whichever columns the user chose.
    const logs = Float64Array.from(all.flatMap(({ logWeights }) => Array.from(logWeights)));
    return { name, found: posteriorOfDraws(name, draws, {}, { logs, isChain: false, warnings: ofRuns }) };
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
  return {
    name,
    found: posteriorOfDraws(name, draws, {}, { logs: Float64Array.from(logs), isChain: false, warnings, stated }),
  };
}

export function pooledByModel(all: readonly NamedPosterior[]): NamedPosterior[] {
  const recipes = all.map(recipeIn);
  const groups: number[][] = [];
  for (const [i, recipe] of recipes.entries()) {
    const difference = i > 0 && firstDifference(recipe, recipes[0]);
    if (difference)
      throw new InputError(
        `${all[i].name} and ${all[0].name} have different observations or different kinds of star, so they can be neither pooled nor compared. They differ in ${difference}. Run both with the same.`,
      );
    if (!groups.find(([first]) => haveSameModel(recipes[first], recipe))?.push(i)) groups.push([i]);
  }
  return groups.map((group) => pooled(group.map((i) => all[i])));
}

export function comparisonOf(models: readonly NamedPosterior[]): ModelComparison {
  const sorted = models.toSorted((a, b) => b.found.logEvidence - a.found.logEvidence);
  const best = sorted[0].found;
  const rows = sorted.map(({ name, found }) => ({
    result: name,
    model: modelLabelOf(recipeOf(found.provenance)),
    log_evidence: found.logEvidence,
    log_evidence_error: found.logEvidenceError,
    log_bayes_factor: found.logEvidence - best.logEvidence,
    log_bayes_factor_error: found === best ? 0 : Math.hypot(found.logEvidenceError, best.logEvidenceError),
    effective_samples: found.effectiveSamples,
  }));
  const warnings = sorted.flatMap(({ name, found }) => found.warnings.map((warning) => `${name}: ${warning}`));
  return {
    rows: rows.length,
    columns: columnsFrom(rows) as ModelComparison["columns"],
    provenance: best.provenance,
    warnings,
  };
}
