// Decides when the chains step on a surrogate, and for how many steps. It goes by what the moves have achieved and by fixed estimates
// of what they cost, and never by a clock, so that a seed keeps its bytes.

import type { Attempt, Chains, Stage } from "./chains.js";
import { joinedPoints, type Point } from "./component.js";
import { forgottenBy } from "./diagnostics.js";
import { weightCount } from "./network.js";
import type { RandomStream } from "./random-stream.js";
import type { Surrogate } from "./surrogate.js";
import { doAll } from "./work.js";

export interface SurrogateUse {
  /** About how many microseconds a true likelihood takes. With 0 no surrogate ever pays. */
  readonly drawCost: number;
  /** Changes each surrogate after it is fitted, for the tests that a wrong one does no harm. */
  spoil?(surrogate: Surrogate): Surrogate;
}

/** The fewest steps of a stage: plain ones, and those on a surrogate. */
export const [LEAST_STEPS, LEAST_ON_SURROGATE] = [4, 2];
/** A stage lasts until the chains' correlation with their start has fallen about so many times by e. */
const FOLDS = 1.2;
/** The latest likelihoods that a surrogate is fitted to, and how many of them it is shown, counting repeats. */
const [KEPT_POINTS, LEAST_LESSONS, MOST_LESSONS] = [24000, 16000, 64000];
/** A fit may cost this share of what it is expected to save. */
const FIT_SHARE = 0.2;
/** In microseconds: a product and a sum, and a normal deviate. A lesson takes three of the first for each weight. */
const [PRODUCT, DEVIATE] = [1e-3, 0.07];
const INNER_STEPS = [8, 12, 16, 24, 32, 48, 64];
/** The steps of a move cost at least this share of its likelihood. The slowest chains need more of them than the mean shows. */
const LEAST_INNER_SHARE = 0.2;
/** The share of the chains, those of the greatest likelihood, whose acceptance is watched by itself. */
const BEST_SHARE = 0.1;
/** Until it is measured: the share of a move's progress that the true likelihood accepts. */
const HOPED_ACCEPTANCE = 0.6;

/** How many times by e a step lowers the correlation, if it takes away this share of it. */
function foldsOf(forgotten: number): number {
  return -Math.log(1 - Math.min(0.95, forgotten));
}

export class SurrogateSteps {
  /** How many moves were made on a surrogate. */
  moves = 0;
  private points: Point[];
  private logLikelihoods: number[];
  /** The latest that was fitted. It serves only at its own power. */
  private latest?: Surrogate;
  private stage?: Stage;
  private mayFit = true;
  /** The latest plain moves, which show how fast the chains are without a surrogate. */
  private plain: Attempt[] = [];
  /** `foldsOf` one plain step, and of one step on the surrogate. */
  private plainFolds = Infinity;
  private innerFolds?: number;
  private acceptance = HOPED_ACCEPTANCE;

  constructor(
    private readonly chains: Chains,
    seen: { readonly points: readonly Point[]; readonly logLikelihoods: readonly number[] },
    private readonly use: SurrogateUse,
    private readonly random: RandomStream,
    private readonly threads: number,
  ) {
    [this.points, this.logLikelihoods] = [[...seen.points], [...seen.logLikelihoods]];
  }

  /** A step of the chains, on a surrogate if that pays. Gives whether it did. At most one surrogate is fitted for each `stage`. */
  async step(stage: Stage): Promise<boolean> {
    const { chains } = this;
    if (stage !== this.stage) {
      // A surrogate that failed may do better at another power, or with more points.
      this.acceptance += Math.max(0, HOPED_ACCEPTANCE - this.acceptance) / 4;
      [this.stage, this.mayFit] = [stage, true];
    }
    const { innerSteps, saving } = this.bestMove(stage);
    const lessons = (FIT_SHARE * saving * chains.particles.length) / (3 * PRODUCT * weightCount(this.points[0].length));
    if (this.mayFit && lessons >= LEAST_LESSONS) await this.fit(stage.power, Math.min(MOST_LESSONS, lessons));
    const fitted = this.latest?.power === stage.power && saving > 0 ? this.latest : undefined;
    const surrogate = fitted && (this.use.spoil?.(fitted) ?? fitted);
    this.learn(await chains.step(stage, surrogate, innerSteps), innerSteps);
    return surrogate !== undefined;
  }

  /** The steps of the move that costs a stage least, and the microseconds that it saves each chain in a stage. */
  private bestMove({ mixtures }: Stage): { innerSteps: number; saving: number } {
    const { drawCost } = this.use;
    const size = this.points[0].length;
    const innerCost =
      PRODUCT * (weightCount(size) + ((mixtures[0].length + 1) * size * (size + 20)) / 2) + DEVIATE * (size + 8);
    const longEnough = INNER_STEPS.filter(
      (steps) => steps * innerCost >= LEAST_INNER_SHARE * drawCost || steps === INNER_STEPS.at(-1),
    );
    const costs = longEnough.map((steps) => {
      const forgotten = this.acceptance * -Math.expm1(-steps * (this.innerFolds ?? this.plainFolds));
      return Math.max(LEAST_ON_SURROGATE, FOLDS / foldsOf(forgotten)) * (drawCost + steps * innerCost);
    });
    const least = Math.min(...costs);
    const plainCost = Math.max(LEAST_STEPS, FOLDS / this.plainFolds) * drawCost;
    return { innerSteps: longEnough[costs.indexOf(least)], saving: this.plain.length > 0 ? plainCost - least : 0 };
  }

  private async fit(power: number, lessons: number): Promise<void> {
    const chains = this.chains.particles.map(({ point }) => point);
    // A network fits its own points better than others. If the chains stood on those, that would bias the evidence.
    const held = new Set(chains);
    const rows = [...this.points.keys()].filter((row) => !held.has(this.points[row]));
    const training = {
      points: joinedPoints(rows.map((row) => this.points[row])),
      logLikelihoods: Float64Array.from(rows, (row) => this.logLikelihoods[row]),
      chains: joinedPoints(chains),
      power,
      earlier: this.latest,
      lessons,
      ...this.random.branch(),
    };
    [this.latest] = await doAll("surrogate", [training], this.threads);
    this.mayFit = false;
  }

  private learn(attempts: readonly Attempt[], innerSteps: number): void {
    if (this.use.drawCost === 0) return;
    this.points = [...this.points, ...attempts.map(({ to }) => to)].slice(-KEPT_POINTS);
    this.logLikelihoods = [...this.logLikelihoods, ...attempts.map((one) => one.logLikelihood)].slice(-KEPT_POINTS);
    const long = attempts.filter(({ isOnSurrogate }) => isOnSurrogate);
    this.plain = [...this.plain, ...attempts.filter(({ isOnSurrogate }) => !isOnSurrogate)].slice(-attempts.length / 2);
    this.plainFolds = Math.max(1e-4, foldsOf(forgottenBy(this.plain).taken));
    this.moves += long.length;
    if (long.length === 0) {
      this.innerFolds = undefined;
      return;
    }
    const { proposed, taken } = forgottenBy(long);
    this.innerFolds = Math.max(1e-4, foldsOf(proposed) / innerSteps);
    // A surrogate that is too flat at the top holds the best chains fast. They weigh most in the next stage, so the evidence would be low.
    const best = long
      .sort((a, b) => b.oldLogLikelihood - a.oldLogLikelihood)
      .slice(0, Math.ceil(BEST_SHARE * long.length));
    const ofBest = best.filter(({ isTaken }) => isTaken).length / best.length;
    this.acceptance = Math.max(1e-3, Math.min(ofBest, taken / proposed || 0));
  }
}
