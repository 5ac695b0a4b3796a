// Two estimates of the evidence Z: one from all the stages of tempering, and one from the last stage alone.

import { greatestOf, weightsOfLogs } from "../../base/weighted-samples.js";
import { bisect } from "../../physics/numerics.js";
import { ISLANDS, type LogLikelihoods, type Particle, type Stage } from "./chains.js";
import { logPrior } from "./component.js";
import { meanOf, varianceOf } from "./diagnostics.js";
import { Proposal } from "./proposal.js";
import type { RandomStream } from "./random-stream.js";

export interface Evidence {
  readonly logEvidence: number;
  readonly logEvidenceError: number;
}

/**
 * From each island's own ln Z. The islands share their fits and their stages, so their scatter alone understates the error, and
 * `leastVariance`, that of independent particles, is added. Where the posterior has a long tail, this estimate is a little low in most runs, and far too high in a few.
 */
export function evidenceOfStages(ofIslands: Float64Array, leastVariance: number): Evidence {
  return {
    logEvidence: greatestOf(ofIslands) + Math.log(meanOf([...weightsOfLogs(ofIslands)])),
    logEvidenceError: Math.sqrt(varianceOf([...ofIslands]) / ISLANDS + leastVariance),
  };
}

/** If the proposal's draws that fall within the posterior are worth fewer than this, the error of bridge sampling cannot be estimated. */
const LEAST_OVERLAP = 30;

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/**
 * Bridge sampling (Bennett 1976; Meng and Wong 1996), between the posterior's samples and as many fresh draws from the mixture q that was
 * fitted to it. With ℓ = ln(prior · likelihood/q) and σ(x) = 1/(1 + e^{−x}), ln Z is the c for which
 *
 *     the mean of σ(ℓ − c) over q  =  the mean of σ(c − ℓ) over the posterior.
 *
 * Even and odd islands have a q each. The error is infinite where q fits too poorly.
 */
export async function bridgeEvidence(
  logLikelihoods: LogLikelihoods,
  samples: readonly Particle[],
  { mixtures }: Stage,
  random: RandomStream,
): Promise<Evidence> {
  const proposals = mixtures.map((mixture) => new Proposal(mixture));
  const places = samples.map(({ point, island }) => proposals[island % 2].placeOf(point));
  const ofSamples = places.map(({ point, logDensity }, i) => samples[i].logLikelihood + logPrior(point) - logDensity);
  for (const [i, place] of places.entries())
    proposals[samples[i].island % 2].move({ ...place, point: samples[i].point }, place, random);
  const logs = await logLikelihoods(places.map(({ point }) => point));
  const ofDraws = places.map(({ point, logDensity }, i) => logs[i] + logPrior(point) - logDensity);
  const leftAt = (c: number): number[] => ofDraws.map((l) => logistic(l - c));
  const rightAt = (c: number): number[] => ofSamples.map((l) => logistic(c - l));
  // ln Z lies well within this of 0.
  const reach = ofSamples.reduce((most, l) => Math.max(most, Math.abs(l)), 0) + 50;
  const logEvidence = bisect((c) => meanOf(leftAt(c)) > meanOf(rightAt(c)), -reach, reach, 1e-6);

  // The draws are independent. The samples are independent only from one island to the next.
  const [left, right] = [leftAt(logEvidence), rightAt(logEvidence)];
  const ofIslands = Array.from({ length: ISLANDS }, (_, island) =>
    meanOf(right.filter((_, i) => samples[i].island === island)),
  );
  const overlap = meanOf(left);
  const variance = (varianceOf(left) / left.length + varianceOf(ofIslands) / ISLANDS) / overlap ** 2;
  return { logEvidence, logEvidenceError: overlap * left.length > LEAST_OVERLAP ? Math.sqrt(variance) : Infinity };
}

/** The two estimates disagree if they differ by more than both of these: so much in ln Z, and so many of their errors. */
const [NOTABLE_GAP, GAP_IN_ERRORS] = [0.5, 4];

/**
 * The more precise of the two, and their `gap` if they disagree. Bridge sampling takes the posterior's samples to be exact. But the
 * chains are still correlated with their start by `memory`, so that share of the stages' error is added to its own.
 */
export function chosenEvidence(ofStages: Evidence, bridged: Evidence, memory: number): Evidence & { gap?: number } {
  const logEvidenceError = Math.hypot(bridged.logEvidenceError, memory * ofStages.logEvidenceError);
  const chosen = logEvidenceError < ofStages.logEvidenceError ? { ...bridged, logEvidenceError } : ofStages;
  const gap = Math.abs(bridged.logEvidence - ofStages.logEvidence);
  const allowed = Math.max(
    NOTABLE_GAP,
    GAP_IN_ERRORS * Math.hypot(bridged.logEvidenceError, ofStages.logEvidenceError),
  );
  return gap > allowed ? { ...chosen, gap } : chosen;
}
