// Many Markov chains that step together, so that each step is one batch of likelihoods.

import { type Component, joinedPoints, type Point, pointsIn } from "./component.js";
import { FRESH, LOCAL, type Moves, ON_SURROGATE, proposeMoves, type Tuning } from "./moves.js";
import { Proposal } from "./proposal.js";
import type { RandomStream } from "./random-stream.js";
import type { Surrogate } from "./surrogate.js";
import { doAll } from "./work.js";

/** The chains are divided among so many islands, which never exchange particles. Their scatter gives the errors. */
export const ISLANDS = 16;

export interface Particle {
  readonly point: Point;
  readonly logLikelihood: number;
  readonly island: number;
}

export type LogLikelihoods = (points: readonly Point[]) => Promise<ArrayLike<number>>;

/** What stays fixed while the chains move. */
export interface Stage {
  readonly power: number;
  /** For even islands, and for odd ones. */
  readonly mixtures: readonly (readonly Component[])[];
}

/** One chain's part in a step. */
export interface Attempt {
  readonly from: Point;
  readonly to: Point;
  /** At `from`, and at `to`. */
  readonly oldLogLikelihood: number;
  readonly logLikelihood: number;
  readonly isOnSurrogate: boolean;
  readonly isTaken: boolean;
}

/** The acceptance that the size of local steps is tuned to. */
const AIMED_ACCEPTANCE = 0.3;
/** The least and the most of the proposals that are fresh draws. */
const [LEAST_FRESH, MOST_FRESH] = [0.15, 0.9];
/** How strongly the size follows the acceptance. With a surrogate a stage has few steps, and each tells far more. */
const [GAIN, GAIN_ON_SURROGATE] = [1.5, 3];

export class Chains {
  /** Island by island. */
  particles: readonly Particle[] = [];
  private size = 0.7;
  private freshShare = 0.5;

  /** Without `threads`, all islands draw from `random` in turn, as the sampler of version 1 did. */
  constructor(
    private readonly logLikelihoods: LogLikelihoods,
    private readonly random: RandomStream,
    private readonly threads?: number,
  ) {}

  /** One step of Metropolis and Hastings, for the prior times the likelihood to the stage's power. */
  async step({ power, mixtures }: Stage, surrogate?: Surrogate, innerSteps = 0): Promise<Attempt[]> {
    const { random, size, freshShare } = this;
    const ofIslands = await this.propose(mixtures, surrogate, { size, freshShare, innerSteps });
    const each = this.particles.length / ISLANDS;
    const points = ofIslands.flatMap((moves) => pointsIn(moves.points, moves.points.length / each));
    const logs = await this.logLikelihoods(points);
    const [tried, taken] = (["tried", "taken"] as const).map((tally) =>
      [LOCAL, FRESH].map((kind) => ofIslands.reduce((sum, moves) => sum + moves[tally][kind], 0)),
    );
    const attempts = this.particles.map(({ point, logLikelihood, island }, chain): Attempt => {
      const { kinds, logRatios } = ofIslands[island];
      const kind = kinds[chain % each];
      const isTaken = Math.log(random.uniform()) < power * (logs[chain] - logLikelihood) + logRatios[chain % each];
      if (kind === LOCAL || kind === FRESH) {
        tried[kind]++;
        taken[kind] += Number(isTaken);
      }
      return {
        from: point,
        to: points[chain],
        oldLogLikelihood: logLikelihood,
        logLikelihood: logs[chain],
        isOnSurrogate: kind === ON_SURROGATE,
        isTaken,
      };
    });
    this.particles = this.particles.map((old, chain) =>
      attempts[chain].isTaken ? { point: points[chain], logLikelihood: logs[chain], island: old.island } : old,
    );
    const [local, fresh] = taken.map((count, i) => count / Math.max(1, tried[i]));
    // A fresh draw forgets the old point at once, and a local step only the share size²/2 of it.
    this.freshShare = Math.min(MOST_FRESH, Math.max(LEAST_FRESH, fresh / (fresh + (local * size ** 2) / 2 + 1e-9)));
    const gain = surrogate ? GAIN_ON_SURROGATE : GAIN;
    this.size = Math.min(0.95, Math.max(1e-3, size * Math.exp(gain * (local - AIMED_ACCEPTANCE))));
    return attempts;
  }

  private async propose(
    mixtures: Stage["mixtures"],
    surrogate: Surrogate | undefined,
    tuning: Tuning,
  ): Promise<Moves[]> {
    const { particles, random, threads } = this;
    const each = particles.length / ISLANDS;
    const islands = Array.from({ length: ISLANDS }, (_, island) => ({
      starts: particles.slice(island * each, (island + 1) * each).map(({ point }) => point),
      mixture: mixtures[island % 2],
    }));
    if (!threads)
      return islands.map(({ starts, mixture }) =>
        proposeMoves(starts, new Proposal(mixture), undefined, tuning, random),
      );
    const tasks = islands.map(({ starts, mixture }) => ({
      points: joinedPoints(starts),
      mixture,
      surrogate,
      tuning,
      ...random.branch(),
    }));
    return doAll("moves", tasks, threads);
  }
}
