// A cheap stand-in for β ln L at one power β, fitted to the likelihoods that a run has seen. It is a constant, less the sum of the
// squares of a network's outputs, since a sharp measurement gives the square of a smooth function. The last output tells where there is
// no likelihood at all. Its errors cost time and never correctness: see moves.ts.

import { componentOf, type Point, pointsIn, whiten } from "./component.js";
import { inputWeightsOf, Network, OUTPUTS, outputWeightsOf, randomWeights } from "./network.js";
import { RandomStream } from "./random-stream.js";

/** Plain data. */
export interface Surrogate {
  readonly weights: Float64Array;
  readonly power: number;
}

export interface Training {
  /** Points one after another, and ln L at each. */
  readonly points: Float64Array;
  readonly logLikelihoods: Float64Array;
  /** Where the chains are, in the same form. The network is trained in their scale. */
  readonly chains: Float64Array;
  readonly power: number;
  /** It starts from the last stage's. */
  readonly earlier?: Surrogate;
  /** How many points it is shown, counting repeats. */
  readonly lessons: number;
  readonly seed: number;
  readonly stream: number;
}

const SQUARES = OUTPUTS - 1;
/** Where it expects no likelihood, it is lower by at most this, so that a chain can still find that it is wrong. */
const DEEPEST_CLIFF = 8;

/** But for a constant. */
export function logSurrogate(network: Network, point: Point): number {
  network.forward(point);
  const { outputs } = network;
  let sum = 0;
  for (let k = 0; k < SQUARES; k++) sum -= outputs[k] * outputs[k];
  return sum - Math.min(DEEPEST_CLIFF, Math.log1p(Math.exp(-outputs[SQUARES])));
}

/** In β ln L: the top lies this far above the best point seen, and points further below than the second only have to stay that far. */
const [HEADROOM, FAR_BELOW] = [0.1, 60];
/** The root of a shortfall counts for half as much where it is this large. */
const HALVING_ROOT = 3;

/** Sets the slopes of the loss. It is Huber's, of the root of the shortfall, so that the tails count for little. */
function setSlopes({ outputs, outputSlopes }: Network, shortfall: number): void {
  outputSlopes.fill(0);
  outputSlopes[SQUARES] = (1 / (1 + Math.exp(-outputs[SQUARES])) - Number(shortfall < Infinity)) / 8;
  let square = 1e-12;
  for (let k = 0; k < SQUARES; k++) square += outputs[k] * outputs[k];
  if (shortfall === Infinity || (shortfall > FAR_BELOW && square > FAR_BELOW)) return;
  const [found, wanted] = [Math.sqrt(square), Math.sqrt(Math.min(shortfall, FAR_BELOW))];
  const scale = 1 / (1 + Math.min(found, wanted) / HALVING_ROOT);
  const slope = (scale * Math.max(-0.3, Math.min(0.3, scale * (found - wanted)))) / found;
  for (let k = 0; k < SQUARES; k++) outputSlopes[k] = slope * outputs[k];
}

/** Of Adam (Kingma and Ba 2015): the points of one step, its greatest size, the memories of its two means, and the weights' decay. */
const [BATCH, RATE, MEMORY, SQUARES_MEMORY, DECAY] = [32, 0.01, 0.9, 0.99, 0.02];

function train(
  weights: Float64Array,
  points: readonly Point[],
  shortfalls: Float64Array,
  lessons: number,
  random: RandomStream,
): void {
  const network = new Network(weights, points[0].length);
  const [gradient, mean, meanSquare] = [0, 1, 2].map(() => new Float64Array(weights.length));
  const steps = Math.ceil(lessons / BATCH);
  for (let step = 1; step <= steps; step++) {
    gradient.fill(0);
    for (let i = 0; i < BATCH; i++) {
      const row = Math.ceil(random.uniform() * points.length) - 1;
      network.forward(points[row]);
      setSlopes(network, shortfalls[row]);
      network.backward(gradient);
    }
    // It rises at first, which keeps what the last stage learnt, and then falls to 0.
    const rate = RATE * Math.min((20 * step) / steps, 1 - step / steps);
    const size = (rate * Math.sqrt(1 - SQUARES_MEMORY ** step)) / (1 - MEMORY ** step);
    for (let i = 0; i < weights.length; i++) {
      mean[i] += (1 - MEMORY) * (gradient[i] - mean[i]);
      meanSquare[i] += (1 - SQUARES_MEMORY) * (gradient[i] * gradient[i] - meanSquare[i]);
      weights[i] -= (size * mean[i]) / (Math.sqrt(meanSquare[i]) + 1e-3) + rate * DECAY * weights[i];
    }
  }
}

/** The network is trained on white = L⁻¹ (point − mean), and kept as a function of the point itself, which is quicker to use. */
export function fitSurrogate(training: Training): Surrogate {
  const { logLikelihoods, power, earlier } = training;
  const size = training.points.length / logLikelihoods.length;
  const chains = pointsIn(training.chains, size);
  const shape = componentOf(chains, new Float64Array(chains.length).fill(1));
  const { mean, factor } = shape;
  const entry = (i: number, j: number): number => factor[(i * (i + 1)) / 2 + j];
  const random = new RandomStream(training.seed, training.stream);
  const weights = earlier?.weights.slice() ?? randomWeights(size, () => random.normal());
  if (earlier) {
    for (const unit of inputWeightsOf(weights, size))
      for (let j = 0; j < size; j++) {
        unit[0] += unit[1 + j] * mean[j];
        unit[1 + j] *= entry(j, j);
        for (let i = j + 1; i < size; i++) unit[1 + j] += unit[1 + i] * entry(i, j);
      }
    const squared = outputWeightsOf(weights, size, SQUARES);
    squared.set(squared.map((weight) => weight * Math.sqrt(power / earlier.power)));
  }
  const whites = pointsIn(new Float64Array(training.points.length), size);
  for (const [row, point] of pointsIn(training.points, size).entries()) whiten(shape, point, whites[row]);
  const top = logLikelihoods.reduce((most, value) => Math.max(most, value));
  train(
    weights,
    whites,
    logLikelihoods.map((value) => HEADROOM + power * (top - value)),
    training.lessons,
    random,
  );
  for (const unit of inputWeightsOf(weights, size))
    for (let j = size - 1; j >= 0; j--) {
      for (let i = j + 1; i < size; i++) unit[1 + j] -= unit[1 + i] * entry(i, j);
      unit[1 + j] /= entry(j, j);
      unit[0] -= unit[1 + j] * mean[j];
    }
  return { weights, power };
}
