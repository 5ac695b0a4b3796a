// The posterior of a stored or computed ensemble.

import { collect, type Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { settingsOfCall } from "../../base/options/option.js";
import { kindOf } from "../../base/platform/files.js";
import { checkNotAnOutput } from "../../base/platform/protected-files.js";
import { displayName } from "../../base/platform/sources.js";
import type { StoredResult } from "../../input/stored-result.js";
import { type Posterior, posteriorOfDraws } from "./posterior.js";
import { comparisonOf, type ModelComparison, type NamedPosterior, pooledByModel } from "./several.js";
import { WEIGHT_OPTIONS, type WeightOptions } from "./weighting.js";

export { knownFaultsOf } from "../../input/known-faults.js";

type Source = string | Result<object>;

/** A result in any output format, or in a run folder. */
export async function readResult(path: string): Promise<StoredResult> {
  const result =
    kindOf(path) === "folder"
      ? await collect(await (await import("../../compute/runs/run-folder.js")).finishedRun(path))
      : await (await import("../../input/stored-result.js")).readStoredResult(path);
  for (const { name } of result.provenance?.inputs ?? []) checkNotAnOutput(name);
  return result;
}

async function posteriorsOf(sources: readonly Source[], options: WeightOptions): Promise<NamedPosterior[]> {
  const all: NamedPosterior[] = [];
  for (const [i, source] of sources.entries()) {
    const name =
      typeof source === "string" ? displayName(source) : sources.length > 1 ? `result ${i + 1}` : "the result";
    all.push({
      name,
      found: posteriorOfDraws(
        name,
        typeof source === "string" ? await readResult(source) : (source as Result),
        options,
      ),
    });
  }
  if (all.length === 0) throw new InputError("no result was given.");
  return all;
}

/** A posterior, where the sources are of one model and prior; and else the comparison of their models. */
export async function posteriorOrComparison(
  sources: readonly Source[],
  options: WeightOptions,
): Promise<Posterior | ModelComparison> {
  const all = await posteriorsOf(sources, options);
  const models = all.length > 1 ? pooledByModel(all) : all;
  return models.length > 1 ? comparisonOf(models) : models[0].found;
}

/**
 * The posterior of an ensemble with a likelihood, or of what `infer` gave: in memory, in a file of any output format, or in a run
 * folder. Several runs of one model, with different seeds, are taken together.
 */
export async function posterior(sources: Source | readonly Source[], given: WeightOptions = {}): Promise<Posterior> {
  const found = await posteriorOrComparison([sources].flat(), settingsOfCall("posterior", WEIGHT_OPTIONS, given));
  if ("draws" in found) return found;
  throw new InputError(
    "these results are of different models or priors, and have no one posterior. Give them to compareModels.",
  );
}

/** The evidence and the Bayes factor of each model. The results must have been weighed by the same observations. */
export async function compareModels(sources: readonly Source[]): Promise<ModelComparison> {
  return comparisonOf(pooledByModel(await posteriorsOf(sources, {})));
}
