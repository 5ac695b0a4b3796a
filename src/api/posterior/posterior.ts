// The posterior is the prior's draws, each weighted by its likelihood.

import {
  chosenRowsOf,
  columnsFrom,
  FORMAT_VERSION,
  type Numbers,
  numberColumnsOf,
  type Provenance,
  type Result,
} from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { inGroup } from "../../base/options/option.js";
import { spellList } from "../../base/options/spelling.js";
import { whole } from "../../base/options/types.js";
import { VERSION } from "../../base/version.js";
import {
  effectiveCount,
  greatestOf,
  logMeanOf,
  resampled,
  shareOf,
  weightedQuantiles,
  weightsOfLogs,
} from "../../base/weighted-samples.js";
import { normalised } from "../../compute/likelihood/density/smoothing.js";
import { knownFaultsOf } from "../../input/known-faults.js";
import { GIVEN_LIKELIHOOD, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { SAMPLED_LOG_LIKELIHOOD, SAMPLER_COLUMNS } from "../../input/sampler-columns.js";
import type { StoredResult } from "../../input/stored-result.js";
import { latentAmong } from "../../physics/eos/models/index.js";
import { acausalWarnings, exclusionNotes, givenNotes, strayWordWarnings, tooFewWarnings } from "./remarks.js";
import { ownWeightColumns, type WeightOptions, weightingOf } from "./weighting.js";

export interface PosteriorColumns {
  quantity: string[];
  median: Float64Array;
  q05: Float64Array;
  q16: Float64Array;
  q84: Float64Array;
  q95: Float64Array;
}

/** One row for each column of numbers but a Gaussian process's `z_N`; then under `median`, `effective_samples` and, but for a chain, `log_evidence` and `log_evidence_error`. */
export interface Posterior extends Result<PosteriorColumns> {
  readonly effectiveSamples: number;
  /** Whether the draws came from another sampler. They then tell nothing of the prior, and the evidence is NaN. */
  readonly isChain: boolean;
  /** Whether the draws come from the prior, and only their weights make them a posterior. */
  readonly hasPriorDraws: boolean;
  /** For such draws, their weights in the prior: equal, unless some observations count as prior. It is not part of the interface. */
  readonly priorWeights?: Float64Array;
  readonly logEvidence: number;
  readonly logEvidenceError: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The draws, and their weights, of which the largest is 1. */
  readonly draws: StoredResult;
  readonly weights: Float64Array;
  /** The logarithms of the weights before they were scaled. It is not part of the interface. */
  readonly logWeights: Float64Array;
  /** Draws of equal weight. Default: as many as are effective. */
  samples(count?: number): Result;
}

export const SAMPLES_OPTIONS = inGroup("Output", {
  count: { type: whole(1, 1e7), help: "the number of draws of equal weight", otherwise: "as many as are effective" },
});

const SHARES = { median: 0.5, q05: 0.05, q16: 0.16, q84: 0.84, q95: 0.95 };

/** A column that draws of more than this share of the weight lack is worth a warning. */
const NOTABLE_SHARE = 0.01;

/** The mean likelihood, over that of any given observations. The errors of the two means cancel in part, since both are of the same draws. */
function evidenceOf(logs: Float64Array, ofGiven?: Float64Array): { value: number; error: number } {
  if (!ofGiven) return logMeanOf(logs);
  const [own, given] = [logs, ofGiven].map((one) => normalised(weightsOfLogs(one), 1));
  return {
    value: logMeanOf(logs).value - logMeanOf(ofGiven).value,
    error: Math.sqrt(own.reduce((sum, share, row) => sum + (share - given[row]) ** 2, 0)),
  };
}

/** `name` is for messages. */
export function posteriorOfDraws(
  name: string,
  draws: StoredResult,
  options: WeightOptions = {},
  weighting = weightingOf(name, draws, options),
): Posterior {
  const { rows, columns } = draws;
  const { logs, isChain, stated, warnings: ofWeights } = weighting;
  const hasPriorDraws = !isChain && !stated;
  const best = greatestOf(logs);
  if (!Number.isFinite(best))
    throw new InputError(
      `${name}: none of its ${rows} draws survives: each is out of bounds, or lacks an observed star. Widen ${spellList(["bounds", "massPrior"], "or")}, change the prior, or draw more.`,
    );
  const weights = weightsOfLogs(logs);
  const ofGiven =
    hasPriorDraws && columns[GIVEN_LIKELIHOOD] ? Float64Array.from(columns[GIVEN_LIKELIHOOD] as Numbers) : undefined;
  const evidence = isChain ? { value: Number.NaN, error: Number.NaN } : evidenceOf(logs, ofGiven);
  const { effectiveSamples, logEvidence, logEvidenceError } = stated ?? {
    effectiveSamples: effectiveCount(weights),
    logEvidence: evidence.value,
    logEvidenceError: evidence.error,
  };
  const unknown = logs.filter(Number.isNaN).length;
  const warnings = [
    ...new Set([...knownFaultsOf(draws.provenance), ...ofWeights]),
    ...strayWordWarnings(draws),
    ...tooFewWarnings(draws, effectiveSamples),
    ...(unknown > 0 ? [`${unknown} of the draws have no known likelihood, and are given no weight`] : []),
    ...acausalWarnings(draws, weights),
  ];
  const leftOut = [...SAMPLER_COLUMNS, ...latentAmong(Object.keys(columns))];
  const table = numberColumnsOf(draws).flatMap((quantity) => {
    if (leftOut.includes(quantity)) return [];
    const values = columns[quantity] as Numbers;
    const missing = shareOf(weights, (row) => Number.isNaN(values[row]));
    if (missing > NOTABLE_SHARE)
      warnings.push(
        `draws with ${Math.round(100 * missing)}% of the weight have no ${quantity}, whose quantiles are those of the rest`,
      );
    const found = weightedQuantiles(values, weights, Object.values(SHARES));
    return [{ quantity, ...Object.fromEntries(Object.keys(SHARES).map((key, i) => [key, found[i]])) }];
  });
  const totals = {
    effective_samples: effectiveSamples,
    ...(isChain ? {} : { log_evidence: logEvidence, log_evidence_error: logEvidenceError }),
  };
  const all = [...table, ...Object.entries(totals).map(([quantity, median]) => ({ quantity, median }))];
  const provenance: Provenance = {
    ...(draws.provenance ?? { inputs: [], options: {}, adapters: [] }),
    format_version: FORMAT_VERSION,
    isotov_version: VERSION,
    command: "posterior",
  };
  return {
    rows: all.length,
    columns: columnsFrom(all) as unknown as PosteriorColumns,
    provenance,
    effectiveSamples,
    logEvidence,
    logEvidenceError,
    isChain,
    hasPriorDraws,
    ...(hasPriorDraws && { priorWeights: ofGiven ? weightsOfLogs(ofGiven) : weights.map(() => 1) }),
    notes: isChain ? [] : (givenNotes(draws) ?? (hasPriorDraws ? exclusionNotes(draws) : [])),
    warnings,
    draws,
    weights,
    logWeights: logs,
    samples(count = Math.max(1, Math.floor(effectiveSamples))) {
      const chosen = resampled(weights, SAMPLES_OPTIONS.count.type.read(count, "count"));
      // Weighing them again would count the observations twice.
      const spent = [options.weights, options.logWeights, ...ownWeightColumns(draws)].filter(
        (key) => key !== LOG_LIKELIHOOD,
      );
      const kept = Object.entries(chosenRowsOf(draws, chosen))
        .filter(([key]) => !spent.includes(key))
        .map(([key, values]) => [key === LOG_LIKELIHOOD ? SAMPLED_LOG_LIKELIHOOD : key, values]);
      return { rows: chosen.length, columns: Object.fromEntries(kept), provenance };
    },
  };
}
