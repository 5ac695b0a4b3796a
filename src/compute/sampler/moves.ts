// Proposes the next point of each of some chains. A plain move is one step of a proposal. A move on the surrogate is many Metropolis
// steps towards the prior times the surrogate, which the true likelihood then accepts or rejects together (Liu 2001). Those steps are
// reversible, so that the posterior stays exact however wrong the surrogate is.

import { logPrior, type Point, pointsIn } from "./component.js";
import type { Network } from "./network.js";
import type { Place, Proposal } from "./proposal.js";
import type { RandomStream } from "./random-stream.js";
import { logSurrogate } from "./surrogate.js";

export interface Tuning {
  /** Of a local step, up to 1. */
  readonly size: number;
  /** The share of the steps that are fresh draws. */
  readonly freshShare: number;
  /** The steps of a move on the surrogate, or 0 for plain moves alone. */
  readonly innerSteps: number;
}

/** The kinds of step, and a move of many. */
export const [LOCAL, FRESH, WALK, ON_SURROGATE] = [0, 1, 2, 3];

export interface Moves {
  /** One after another. */
  readonly points: Float64Array;
  readonly kinds: Uint8Array;
  /** Of the ratio by which each is accepted, without the likelihood's part. */
  readonly logRatios: Float64Array;
  /** How many steps on the surrogate were tried and taken, of each kind. */
  readonly tried: number[];
  readonly taken: number[];
}

/** The share of steps that are a plain random walk. They free a chain from a place where the fit is far too low. */
const WALK_SHARE = 0.1;
/** The share of moves that are plain beside a surrogate. They free a chain where that is far too low, and show what it gains. */
const PLAIN_SHARE = 0.08;

/** Puts a step in `to`, and gives its kind. */
function step(proposal: Proposal, from: Place, to: Place, { size, freshShare }: Tuning, random: RandomStream): number {
  if (random.uniform() < WALK_SHARE) {
    proposal.walk(from, to, random);
    return WALK;
  }
  const isFresh = random.uniform() < freshShare;
  proposal.move(from, to, random, isFresh ? undefined : size);
  return isFresh ? FRESH : LOCAL;
}

function logRatioOf(kind: number, from: Place, to: Place): number {
  return logPrior(to.point) - logPrior(from.point) + (kind === WALK ? 0 : from.logDensity - to.logDensity);
}

export function proposeMoves(
  starts: readonly Point[],
  proposal: Proposal,
  surrogate: Network | undefined,
  tuning: Tuning,
  random: RandomStream,
): Moves {
  const { length } = starts;
  const moves = {
    points: new Float64Array(length * starts[0].length),
    kinds: new Uint8Array(length),
    logRatios: new Float64Array(length),
    tried: [0, 0, 0],
    taken: [0, 0, 0],
  };
  let [here, there] = [proposal.placeOf(starts[0]), proposal.placeOf(starts[0])];
  for (const [chain, end] of pointsIn(moves.points, starts[0].length).entries()) {
    here.point.set(starts[chain]);
    proposal.locate(here);
    if (!surrogate || random.uniform() < PLAIN_SHARE) {
      moves.kinds[chain] = step(proposal, here, there, tuning, random);
      moves.logRatios[chain] = logRatioOf(moves.kinds[chain], here, there);
      end.set(there.point);
      continue;
    }
    const atStart = logSurrogate(surrogate, here.point);
    let atHere = atStart;
    for (let inner = 0; inner < tuning.innerSteps; inner++) {
      const kind = step(proposal, here, there, tuning, random);
      moves.tried[kind]++;
      const least = Math.log(random.uniform()) + atHere - logRatioOf(kind, here, there);
      // The surrogate is never above 0, so some steps fail whatever it is.
      const atThere = least < 0 ? logSurrogate(surrogate, there.point) : -Infinity;
      if (!(atThere > least)) continue;
      moves.taken[kind]++;
      [here, there, atHere] = [there, here, atThere];
    }
    moves.kinds[chain] = ON_SURROGATE;
    moves.logRatios[chain] = atStart - atHere;
    end.set(here.point);
  }
  return moves;
}
