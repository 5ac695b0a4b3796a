// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006). The power of the likelihood rises from 0 to 1 in stages. Each
// stage weighs the particles by the rise, resamples them, and moves them until they have forgotten where they were. The states that
// they pass through on the way all serve the next stage (Dau and Chopin 2022).

import { spell } from "../../base/options/spelling.js";
import { effectiveCount, resampled } from "../../base/weighted-samples.js";
import { bisect } from "../../physics/numerics.js";
import { normalised } from "../likelihood/density/smoothing.js";
import { Chains, ISLANDS, type LogLikelihoods, type Particle, type Stage } from "./chains.js";
import { type Component, joinedPoints, type Point } from "./component.js";
import { effectiveSamplesOf, memoryOf, type State } from "./diagnostics.js";
import { bridgeEvidence, chosenEvidence, type Evidence, evidenceOfStages } from "./evidence.js";
import { RandomStream } from "./random-stream.js";
import { LEAST_ON_SURROGATE, LEAST_STEPS, SurrogateSteps, type SurrogateUse } from "./surrogate-steps.js";
import { SAMPLER_VERSION } from "./version.js";
import { doAll } from "./work.js";

export interface Sampled extends Evidence {
  /** Of equal weight. */
  readonly points: readonly Point[];
  readonly effectiveSamples: number;
  readonly warnings: readonly string[];
  /** How many of the likelihoods ended a move on a surrogate. */
  readonly surrogateMoves: number;
}

/** The draws from the prior that have any likelihood, and how many were drawn in all. */
export interface PriorDraws {
  readonly points: readonly Point[];
  readonly logLikelihoods: readonly number[];
  readonly total: number;
}

export interface Tempering extends SurrogateUse {
  readonly samples: number;
  readonly seed: number;
  readonly threads: number;
  /** An earlier one repeats the steps that a run folder holds. */
  readonly version?: number;
  /** Called before each step, with about how many likelihoods are still to come. */
  onStep?(left: number): void;
}

/** A stage keeps this share of its particles effective. */
const KEPT_SHARE = 0.5;
/**
 * A stage ends once the chains' correlation with their start is under the first of these. The last stage waits for the second, and so
 * does each stage with many parameters, where less mixing biases the evidence. If a stage must end over the third, the user is warned.
 */
const [MOVED, MIXED, UNMIXED] = [0.45, 0.25, 0.75];
const MANY_PARAMETERS = 16;
const [MOST_STEPS, MOST_STAGES] = [120, 400];
/** The most states of a stage that serve the next, and the most particles in a fit, for each chain. */
const [KEPT_STATES, FITTED_EACH] = [8, 2];

/**
 * With a surrogate, the stage before leaves few states to fit, and chains in the tails that those miss would hardly move. So the
 * mixtures and the surrogate are fitted again after so many steps of a stage, or so many states of the final samples.
 */
const REFITS = { stage: [8, 32], lastStage: [2, 8, 32], samples: [2, 4, 8, 16] };
/** For the same reason, the fit before then stays in the mixture, with this weight beside the new one's 1. */
const EARLIER_WEIGHT = 0.4;

/** Many parameters need more chains, to fit their covariance. More samples get more too, so that asking for more is a remedy. */
function chainCount(parameters: number, samples: number): number {
  return Math.max(
    parameters > MANY_PARAMETERS ? 2048 : 1024,
    Math.min(16384, ISLANDS * Math.ceil(samples / 4 / ISLANDS)),
  );
}

function weightsOf(pool: readonly Particle[], rise: number): { weights: Float64Array; logScale: number } {
  const logScale = rise * pool.reduce((most, { logLikelihood }) => Math.max(most, logLikelihood), -Infinity);
  const weights = new Float64Array(pool.length);
  for (let row = 0; row < pool.length; row++) weights[row] = Math.exp(rise * pool[row].logLikelihood - logScale);
  return { weights, logScale };
}

function nextPower(pool: readonly Particle[], power: number): number {
  const keepsEnough = (rise: number): boolean =>
    effectiveCount(weightsOf(pool, rise).weights) >= KEPT_SHARE * pool.length;
  return keepsEnough(1 - power)
    ? 1
    : power + Math.exp(bisect((logRise) => keepsEnough(Math.exp(logRise)), -80, Math.log(1 - power), 0.02));
}

/** Even islands move by a fit to the odd ones, and the other way round. A fit to a chain's own particles would bias the evidence. */
function mixturesOf(
  pool: readonly Particle[],
  weights: Float64Array,
  most: number,
  threads: number,
): Promise<Component[][]> {
  const sides = [1, 0].map((side) => {
    const own = [...pool.keys()].filter((row) => pool[row].island % 2 === side && weights[row] > 0);
    const rows =
      own.length > most ? Array.from({ length: most }, (_, i) => own[Math.floor((i * own.length) / most)]) : own;
    return {
      points: joinedPoints(rows.map((row) => pool[row].point)),
      weights: normalised(Float64Array.from(rows, (row) => weights[row])),
      isHeldOut: rows.map((row) => pool[row].island < ISLANDS / 4),
    };
  });
  return doAll("mixture", sides, threads);
}

/** Each island is resampled by itself, to its share of the chains. Gives its mean weight too. */
function resampledIslands(
  pool: readonly Particle[],
  weights: Float64Array,
  chains: number,
): { particles: Particle[]; means: number[] } {
  const islands = Array.from({ length: ISLANDS }, (_, island) => {
    const rows = [...pool.keys()].filter((row) => pool[row].island === island);
    const own = Float64Array.from(rows, (row) => weights[row] + Number.MIN_VALUE * 2 ** 100);
    return {
      particles: resampled(own, chains / ISLANDS).map((i) => pool[rows[i]]),
      mean: own.reduce((sum, weight) => sum + weight) / rows.length,
    };
  });
  return { particles: islands.flatMap(({ particles }) => particles), means: islands.map(({ mean }) => mean) };
}

export async function sampleByTempering(
  logLikelihoods: LogLikelihoods,
  prior: PriorDraws,
  { samples, seed, threads, version = SAMPLER_VERSION, onStep, ...use }: Tempering,
): Promise<Sampled> {
  const parameters = prior.points[0].length;
  const count = chainCount(parameters, samples);
  const random = new RandomStream(seed);
  const chains = new Chains(logLikelihoods, random, version > 1 ? threads : undefined);
  let pool = prior.points.map(
    (point, i): Particle => ({ point, logLikelihood: prior.logLikelihoods[i], island: i % ISLANDS }),
  );
  const stepper = new SurrogateSteps(chains, prior, version > 1 ? use : { drawCost: 0 }, random, threads);
  // Each island's own ln Z, and the variance that ln Z would have if all particles were independent.
  const ofIslands = new Float64Array(ISLANDS).fill(Math.log(pool.length / prior.total));
  let leastVariance = 0;
  let [power, steps, worstMemory] = [0, 2 * LEAST_STEPS, 0];
  let last: Stage = { power, mixtures: [] };
  let fitted: Component[][] = [];
  const fitMixtures = async (seen: readonly Particle[], weights: Float64Array): Promise<void> => {
    const earlier = stepper.moves > 0 ? fitted : [];
    fitted = await mixturesOf(seen, weights, FITTED_EACH * count, threads);
    const lighter = (one: Component): Component => ({ ...one, weight: EARLIER_WEIGHT * one.weight });
    last = { power, mixtures: fitted.map((own, side) => [...own, ...(earlier[side] ?? []).map(lighter)]) };
  };
  const fitAgain = (states: readonly State[]): Promise<void> => {
    const seen = states.slice(-KEPT_STATES).flat();
    return fitMixtures(seen, new Float64Array(seen.length).fill(1));
  };
  const finalSteps = (): number => (steps * Math.max(0, samples - count)) / count;
  for (let stage = 1; power < 1; stage++) {
    const before = power;
    power = stage < MOST_STAGES ? nextPower(pool, power) : 1;
    const { weights, logScale } = weightsOf(pool, power - before);
    const { particles, means } = resampledIslands(pool, weights, count);
    for (const [island, mean] of means.entries()) ofIslands[island] += logScale + Math.log(mean);
    leastVariance += 1 / effectiveCount(weights) - 1 / pool.length;
    await fitMixtures(pool, weights);
    chains.particles = particles;
    const stagesLeft =
      before > 0 ? Math.min(MOST_STAGES, -Math.log(power) / Math.log(power / before)) : -Math.log2(power);
    const states: State[] = [];
    const mostMemory = power < 1 && parameters <= MANY_PARAMETERS ? MOVED : MIXED;
    let [memory, leastSteps] = [1, LEAST_STEPS];
    while (states.length < leastSteps || (memory > mostMemory && states.length < MOST_STEPS)) {
      onStep?.(count * (Math.max(1, steps - states.length) + stagesLeft * steps + finalSteps()));
      if (stepper.moves > 0 && (power < 1 ? REFITS.stage : REFITS.lastStage).includes(states.length))
        await fitAgain(states);
      const isOnSurrogate = await stepper.step(last);
      leastSteps = isOnSurrogate && power < 1 ? LEAST_ON_SURROGATE : LEAST_STEPS;
      states.push(chains.particles);
      memory = memoryOf(particles, chains.particles);
    }
    [steps, worstMemory] = [states.length, Math.max(worstMemory, stage < MOST_STAGES ? memory : 1)];
    const stride = Math.ceil(steps / KEPT_STATES);
    pool = states.filter((_, step) => (steps - 1 - step) % stride === 0).flat();
  }

  // The last state is kept, and then one in every few steps, until they are worth enough.
  const kept = [chains.particles];
  let found = effectiveSamplesOf(kept);
  const thinning = Math.ceil(steps / 2);
  while (found.effectiveSamples < samples && kept.length * count < 20 * Math.max(count, samples)) {
    if (stepper.moves > 0 && REFITS.samples.includes(kept.length)) await fitAgain(kept);
    for (let step = 0; step < thinning; step++) {
      onStep?.(count * (thinning - step + thinning * kept.length * (samples / found.effectiveSamples - 1)));
      await stepper.step(last);
    }
    kept.push(chains.particles);
    found = effectiveSamplesOf(kept);
  }
  const ofStages = evidenceOfStages(ofIslands, leastVariance + 1 / prior.points.length - 1 / prior.total);
  const keptParticles = kept.flat();
  onStep?.(keptParticles.length);
  const bridged = await bridgeEvidence(logLikelihoods, keptParticles, last, random);
  const { gap, ...evidence } = chosenEvidence(ofStages, bridged, MIXED);
  const remedy = `Run again with four times the ${spell("samples")}, or with another ${spell("seed")}, and compare; or narrow the prior`;
  const warnings = [
    ...(found.islandsAgree
      ? []
      : [`independent parts of the run disagree, so the posterior may have modes whose weights are wrong. ${remedy}`]),
    ...(worstMemory > UNMIXED || found.effectiveSamples < samples
      ? [`the chains hardly moved, so the posterior and its evidence cannot be trusted. ${remedy}`]
      : []),
    ...(gap ? [`two estimates of ln Z differ by ${gap.toFixed(1)}, so it cannot be trusted. ${remedy}`] : []),
  ];
  const points = keptParticles.map(({ point }) => point);
  return { points, effectiveSamples: found.effectiveSamples, ...evidence, warnings, surrogateMoves: stepper.moves };
}
