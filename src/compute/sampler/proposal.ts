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

/** A point, with ln q there, each component's share of that density, and its squared distance from each. */
export interface Place {
  readonly point: Point;
  logDensity: number;
  readonly shares: Float64Array;
  readonly squares: Float64Array;
}

export class Proposal {
  private readonly degrees: number;
  /** The logarithm of the factor that normalises q, and that of each component's height. */
  private readonly logScale: number;
  private readonly logPeaks: Float64Array;
  private readonly weights: Float64Array;
  private readonly white: Float64Array;

  constructor(private readonly mixture: readonly Component[]) {
    this.white = new Float64Array(mixture[0].mean.length);
    // In many dimensions, heavier tails than these would waste most proposals.
    this.degrees = 6 + this.white.length;
    const [half, halfSize] = [this.degrees / 2, this.white.length / 2];
    const total = mixture.reduce((sum, { weight }) => sum + weight, 0);
    this.logScale =
      logGamma(half + halfSize) - logGamma(half) - halfSize * Math.log(this.degrees * Math.PI) - Math.log(total);
    this.weights = Float64Array.from(mixture, ({ weight }) => weight);
    this.logPeaks = Float64Array.from(mixture, ({ weight, logSize }) => Math.log(weight) - logSize);
  }

  /** It holds a copy of the point. */
  placeOf(point: Point): Place {
    const [shares, squares] = [0, 1].map(() => new Float64Array(this.mixture.length));
    const place = { point: point.slice(), logDensity: Number.NaN, shares, squares };
    this.locate(place);
    return place;
  }

  /** Brings a place up to date with its point. */
  locate(place: Place): void {
    const { mixture, degrees, white, logPeaks } = this;
    const { point, shares, squares } = place;
    let best = -Infinity;
    let sum = 0;
    for (let k = 0; k < mixture.length; k++) {
      squares[k] = whiten(mixture[k], point, white);
      shares[k] = logPeaks[k] - ((degrees + white.length) / 2) * Math.log1p(squares[k] / degrees);
      best = Math.max(best, shares[k]);
    }
    for (let k = 0; k < shares.length; k++) {
      shares[k] = Math.exp(shares[k] - best);
      sum += shares[k];
    }
    place.logDensity = this.logScale + best + Math.log(sum);
  }

  /** A step of a random walk, in the shape of any component and of any of a wide range of sizes. It is symmetric, so q plays no part. */
  walk({ point }: Place, to: Place, random: RandomStream): void {
    const component = this.mixture[random.choice(this.weights)];
    const size = (LONGEST_WALK / Math.sqrt(point.length)) * SHORTEST_WALK_SHARE ** random.uniform();
    for (let i = 0; i < point.length; i++) this.white[i] = size * random.normal();
    coloured(component, this.white, to.point);
    for (let i = 0; i < point.length; i++) to.point[i] += point[i];
    this.locate(to);
  }

  /**
   * A Crank–Nicolson step of this size, up to 1, within a component that holds the point (Grumitt, Karamanis and Seljak 2024). With no
   * size, a fresh draw from the whole mixture, which can change modes.
   */
  move({ point, shares, squares }: Place, to: Place, random: RandomStream, size?: number): void {
    const { mixture, degrees } = this;
    const k = random.choice(size ? shares : this.weights);
    const variance = size
      ? (degrees + squares[k]) / random.chiSquare(degrees + point.length)
      : degrees / random.chiSquare(degrees);
    const kept = Math.sqrt(1 - (size ?? 1) ** 2);
    const added = (size ?? 1) * Math.sqrt(variance);
    for (let i = 0; i < point.length; i++) this.white[i] = added * random.normal();
    const next = coloured(mixture[k], this.white, to.point);
    const { mean } = mixture[k];
    for (let i = 0; i < point.length; i++) next[i] += mean[i] + kept * (point[i] - mean[i]);
    this.locate(to);
  }
}
