// Proposes moves that leave a fitted mixture q unchanged, so that they are accepted by the change of the posterior over q alone.
// Each component is widened to a Student's t, whose tails let a chain leave places that the fit has missed.

import { type Component, coloured, type Point, whiten } from "./component.js";
import type { RandomStream } from "./random-stream.js";

/** In a component's deviations, the best step of a random walk on a Gaussian (Roberts, Gelman and Gilks 1997); and the shortest, as a share of it. */
const [LONGEST_WALK, SHORTEST_WALK_SHARE] = [2.4, 0.1];

/** ln Γ(x), for a whole or half-whole x. */
function logGamma(x: number): number {
  return x > 1 ? Math.log(x - 1) + logGamma(x - 1) : x === 1 ? 0 : Math.log(Math.PI) / 2;
}

export class Proposal {
  private readonly degrees: number;
  /** The logarithm of the factor that normalises q. */
  private readonly logScale: number;
  private readonly white: Float64Array;
  /** Of the point that `logDensity` last saw: each component's share of its density, and its squared distance from each. */
  private readonly shares: Float64Array;
  private readonly squares: Float64Array;

  constructor(private readonly mixture: readonly Component[]) {
    this.white = new Float64Array(mixture[0].mean.length);
    // In many dimensions, heavier tails than these would waste most proposals.
    this.degrees = 6 + this.white.length;
    const [half, halfSize] = [this.degrees / 2, this.white.length / 2];
    const total = mixture.reduce((sum, { weight }) => sum + weight, 0);
    this.logScale =
      logGamma(half + halfSize) - logGamma(half) - halfSize * Math.log(this.degrees * Math.PI) - Math.log(total);
    [this.shares, this.squares] = [0, 1].map(() => new Float64Array(mixture.length));
  }

  logDensity(point: Point): number {
    const { mixture, degrees, white, shares, squares } = this;
    let [best, sum] = [-Infinity, 0];
    for (let k = 0; k < mixture.length; k++) {
      const component = mixture[k];
      squares[k] = whiten(component, point, white);
      shares[k] =
        Math.log(component.weight) -
        component.logSize -
        ((degrees + white.length) / 2) * Math.log1p(squares[k] / degrees);
      best = Math.max(best, shares[k]);
    }
    for (let k = 0; k < shares.length; k++) {
      shares[k] = Math.exp(shares[k] - best);
      sum += shares[k];
    }
    return this.logScale + best + Math.log(sum);
  }

  /** A step of a random walk, in the shape of any component and of any of a wide range of sizes. It is symmetric, so q plays no part. */
  walk(point: Point, random: RandomStream): { point: Point; logRatio: number } {
    const component = this.mixture[random.choice(this.mixture.map(({ weight }) => weight))];
    const size = (LONGEST_WALK / Math.sqrt(point.length)) * SHORTEST_WALK_SHARE ** random.uniform();
    for (let i = 0; i < point.length; i++) this.white[i] = size * random.normal();
    return { point: coloured(component, this.white).map((step, i) => point[i] + step), logRatio: 0 };
  }

  /**
   * A Crank–Nicolson step of this size, up to 1, within a component that holds the point (Grumitt, Karamanis and Seljak 2024). With no
   * size, a fresh draw from the whole mixture, which can change modes. Gives the new point, and ln q(point) − ln q(new point).
   */
  move(point: Point, random: RandomStream, size?: number): { point: Point; logRatio: number } {
    const { mixture, degrees } = this;
    const before = this.logDensity(point);
    const k = random.choice(size ? this.shares : mixture.map(({ weight }) => weight));
    const variance = size
      ? (degrees + this.squares[k]) / random.chiSquare(degrees + point.length)
      : degrees / random.chiSquare(degrees);
    const [kept, added] = [Math.sqrt(1 - (size ?? 1) ** 2), (size ?? 1) * Math.sqrt(variance)];
    for (let i = 0; i < point.length; i++) this.white[i] = added * random.normal();
    const next = coloured(mixture[k], this.white);
    const { mean } = mixture[k];
    for (let i = 0; i < point.length; i++) next[i] += mean[i] + kept * (point[i] - mean[i]);
    return { point: next, logRatio: before - this.logDensity(next) };
  }
}
