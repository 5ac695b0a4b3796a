// Many Markov chains that step together, so that each step is one batch of likelihoods. Every parameter has a standard normal prior.

import type { Point } from "./component.js";
import type { Proposal } from "./proposal.js";
import type { RandomStream } from "./random-stream.js";

/** The chains are divided among so many islands, which never exchange particles. Their scatter gives the errors. */
export const ISLANDS = 16;

export interface Particle {
  readonly point: Point;
  readonly logLikelihood: number;
  readonly island: number;
}

export type LogLikelihoods = (points: readonly Point[]) => Promise<ArrayLike<number>>;

/** The acceptance that the size of local steps is tuned to. */
const AIMED_ACCEPTANCE = 0.3;
/** The least and the most of the proposals that are fresh draws. */
const [LEAST_FRESH, MOST_FRESH] = [0.15, 0.9];

/** The share of moves that are a plain random walk. They free a chain from a place where the fit is far too low. */
const WALK_SHARE = 0.1;

export function logPrior(point: Point): number {
  let sum = (-point.length / 2) * Math.log(2 * Math.PI);
  for (let i = 0; i < point.length; i++) sum -= (point[i] * point[i]) / 2;
  return sum;
}

export class Chains {
  particles: readonly Particle[] = [];
  private size = 0.7;
  private freshShare = 0.5;

  constructor(
    private readonly logLikelihoods: LogLikelihoods,
    private readonly random: RandomStream,
  ) {}

  /** One step of Metropolis and Hastings, for the prior times the likelihood to this power. Even and odd islands have a proposal each. */
  async step(power: number, proposals: readonly Proposal[]): Promise<readonly Particle[]> {
    const { random } = this;
    const moves = this.particles.map(({ point, island }) => {
      const proposal = proposals[island % 2];
      if (random.uniform() < WALK_SHARE) return { isFresh: undefined, ...proposal.walk(point, random) };
      const isFresh = random.uniform() < this.freshShare;
      return { isFresh, ...proposal.move(point, random, isFresh ? undefined : this.size) };
    });
    const logs = await this.logLikelihoods(moves.map(({ point }) => point));
    const [tried, taken] = [
      [0, 0],
      [0, 0],
    ];
    this.particles = this.particles.map((old, chain) => {
      const { point, logRatio, isFresh } = moves[chain];
      const isTaken =
        Math.log(random.uniform()) <
        power * (logs[chain] - old.logLikelihood) + logPrior(point) - logPrior(old.point) + logRatio;
      if (isFresh !== undefined) {
        tried[Number(isFresh)]++;
        taken[Number(isFresh)] += Number(isTaken);
      }
      return isTaken ? { point, logLikelihood: logs[chain], island: old.island } : old;
    });
    const [local, fresh] = taken.map((count, i) => count / Math.max(1, tried[i]));
    // A fresh draw forgets the old point at once, and a local step only the share size²/2 of it.
    this.freshShare = Math.min(
      MOST_FRESH,
      Math.max(LEAST_FRESH, fresh / (fresh + (local * this.size ** 2) / 2 + 1e-9)),
    );
    this.size = Math.min(0.95, Math.max(1e-3, this.size * Math.exp(1.5 * (local - AIMED_ACCEPTANCE))));
    return this.particles;
  }
}
