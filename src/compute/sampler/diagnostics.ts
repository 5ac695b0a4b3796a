// How well chains have mixed, judged by each parameter and by ln L. A state is the particles of all chains at one step.

import { type Attempt, ISLANDS, type Particle } from "./chains.js";

export type State = readonly Particle[];

function eachQuantity([first]: State): ((particle: Particle) => number)[] {
  return [
    ({ logLikelihood }) => logLikelihood,
    ...Array.from(
      first.point,
      (_, i) =>
        ({ point }: Particle) =>
          point[i],
    ),
  ];
}

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function varianceOf(values: readonly number[]): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** The largest correlation between where the chains were and where they are. */
export function memoryOf(before: State, now: State): number {
  const correlations = eachQuantity(now).map((quantity) => {
    let [a, b, aa, bb, ab] = [0, 0, 0, 0, 0];
    const origin = quantity(now[0]);
    for (let chain = 0; chain < now.length; chain++) {
      const x = quantity(before[chain]) - origin;
      const y = quantity(now[chain]) - origin;
      a += x;
      b += y;
      aa += x * x;
      bb += y * y;
      ab += x * y;
    }
    return (now.length * ab - a * b) / Math.sqrt((now.length * aa - a * a) * (now.length * bb - b * b)) || 0;
  });
  return Math.max(...correlations);
}

/**
 * The share of its correlation that the slowest parameter loses in one such move: if every move were taken, and as they were. That is
 * half the mean square of its change, over its variance.
 */
export function forgottenBy(attempts: readonly Attempt[]): { proposed: number; taken: number } {
  const origin = attempts[0].from;
  const [sums, squares, proposed, taken] = [0, 1, 2, 3].map(() => new Float64Array(origin.length));
  for (const { from, to, isTaken } of attempts)
    for (let i = 0; i < origin.length; i++) {
      sums[i] += from[i] - origin[i];
      squares[i] += (from[i] - origin[i]) ** 2;
      proposed[i] += (to[i] - from[i]) ** 2;
      if (isTaken) taken[i] += (to[i] - from[i]) ** 2;
    }
  const leastOf = (changes: Float64Array): number =>
    Math.min(...changes.map((change, i) => change / 2 / (squares[i] - sums[i] ** 2 / attempts.length) || 0));
  return { proposed: leastOf(proposed), taken: leastOf(taken) };
}

/** Islands disagree if their means scatter this many times as widely, in variance, as their chains' do. Chance does so once in 100,000. */
const DISAGREEMENT = 3.4;

/** The fewest effective samples of any quantity, from the scatter of the chains' means, which allows for copies and for correlation. */
export function effectiveSamplesOf(states: readonly State[]): { effectiveSamples: number; islandsAgree: boolean } {
  const chains = states[0];
  let [effectiveSamples, islandsAgree] = [states.length * chains.length, true];
  for (const quantity of eachQuantity(chains)) {
    const means = chains.map(() => 0);
    const origin = quantity(chains[0]);
    let square = 0;
    for (const state of states)
      for (let chain = 0; chain < state.length; chain++) {
        const value = quantity(state[chain]) - origin;
        means[chain] += value / states.length;
        square += value * value;
      }
    const variance = square / (states.length * chains.length) - meanOf(means) ** 2;
    const ofIslands = Array.from({ length: ISLANDS }, (_, island) =>
      meanOf(means.filter((_, chain) => chains[chain].island === island)),
    );
    const [byChains, byIslands] = [varianceOf(means) / chains.length, varianceOf(ofIslands) / ISLANDS];
    if (!(byChains > 0)) continue;
    const agree = byIslands < DISAGREEMENT * byChains;
    islandsAgree &&= agree;
    effectiveSamples = Math.min(effectiveSamples, variance / (agree ? byChains : byIslands));
  }
  return { effectiveSamples, islandsAgree };
}
