// Several results that were weighed by the same observations: those of one model are pooled, and different models are compared.

import type { Provenance, Result } from "../../base/dataset.js";
import { columnsFrom, joinedRows } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { normalised } from "../../compute/likelihood/density/smoothing.js";
import type { Posterior } from "./posterior.js";
import { posteriorOfDraws } from "./posterior.js";
import { modelNameOf } from "./solve-again.js";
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

/** A file counts by its content, wherever it lay. */
function observationsOf({ options, inputs }: Provenance): string[] {
  const hashOf = (name: unknown): unknown => inputs.find((input) => input.name === name)?.hash ?? name;
  const terms = Object.entries(options.observations ?? {}).map(
    ([column, given]) =>
      `${column.replace(/^log_likelihood_|_\d+$/g, "")} ${JSON.stringify(given, (key, value) => (key === "file" || key === "band" ? hashOf(value) : value))}`,
  );
  const bounds = Object.entries(options.bounds ?? {}).map(([column, ends]) => `the bound ${column}=${ends.join(":")}`);
  return [...terms, ...bounds, `the prior on a star's mass, ${options.massPrior}`].sort();
}

function provenanceIn({ name, found }: NamedPosterior): Provenance {
  const { provenance } = found.draws;
  if (!provenance)
    throw new InputError(
      `${name}: it does not say what weighed it, as CSV cannot, so it cannot be set beside another result. Write it as .npz, .h5 or .json.`,
    );
  if (found.isChain)
    throw new InputError(`${name}: it is another sampler's chain, which has no evidence. Give it alone.`);
  return provenance;
}

/** The model, its base and its prior; or the tables or the file of parameters. */
function modelKey({ options, inputs }: Provenance): string {
  const observed = Object.values(options.observations ?? {}).map((given) => given?.file ?? given?.band);
  return JSON.stringify([
    options.model,
    options.fixed,
    options.parametrisation,
    options.prior,
    inputs.filter(({ name }) => !observed.includes(name)).map(({ hash }) => hash),
  ]);
}

/** Each run counts for its effective samples, and each evidence by the inverse square of its error. */
function pooled(runs: readonly NamedPosterior[]): NamedPosterior {
  const name = runs.map((run) => run.name).join(" + ");
  const seeds = runs.map((run) => provenanceIn(run).options.seed);
  if (runs.length === 1) return runs[0];
  if (new Set(seeds).size < runs.length)
    throw new InputError(
      `${name}: two of these have the same draws, which would count twice. Give each run its own ${spell("seed")}.`,
    );
  const all = runs.map(({ found }) => found);
  const draws = { ...joinedRows(all.map((found) => found.draws)), provenance: all[0].draws.provenance };
  if (all.every(({ hasPriorDraws }) => hasPriorDraws)) return { name, found: posteriorOfDraws(name, draws) };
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
    ...new Set(all.flatMap((found) => samplerWarnings(found.draws))),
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
  const usual = observationsOf(provenanceIn(all[0]));
  const groups = new Map<string, NamedPosterior[]>();
  for (const one of all) {
    const own = observationsOf(provenanceIn(one));
    const odd = [...own.filter((text) => !usual.includes(text)), ...usual.filter((text) => !own.includes(text))];
    if (`${own}` !== `${usual}`)
      throw new InputError(
        `${one.name} and ${all[0].name} were weighed by different observations, so their evidences cannot be compared. They differ in ${(odd[0] ?? "how often one was given").replace(/ \{.*/, "")}. Run both with the same.`,
      );
    const key = modelKey(provenanceIn(one));
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()].map(pooled);
}

export function comparisonOf(models: readonly NamedPosterior[]): ModelComparison {
  const sorted = models.toSorted((a, b) => b.found.logEvidence - a.found.logEvidence);
  const best = sorted[0].found;
  const rows = sorted.map(({ name, found }) => ({
    result: name,
    model: modelNameOf(found.draws) ?? found.provenance.options.parametrisation ?? "tables",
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
