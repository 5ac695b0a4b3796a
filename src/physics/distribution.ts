// The prior of one parameter.

import { normalQuantile, normalShare } from "./normal.js";

/** Uniform between two ends; uniform in the logarithm between them; or normal, and perhaps cut to two ends. */
export type Distribution =
  | readonly [low: number, high: number]
  | readonly [kind: "log", low: number, high: number]
  | readonly [kind: "normal", mean: number, sigma: number, low?: number, high?: number];

/** The function from a share, between 0 and 1, to the value below which that share lies. */
export function quantilesOf(distribution: Distribution): (share: number) => number {
  if (distribution[0] === "normal") {
    const [, mean, sigma, low = -Infinity, high = Infinity] = distribution;
    // Counted from the nearer tail, so that a cut far above the mean keeps its digits.
    const sign = low - mean > mean - high ? -1 : 1;
    const [from, to] = [low, high].map((end) => normalShare((sign * (end - mean)) / sigma));
    return (share) => Math.min(high, Math.max(low, mean + sign * sigma * normalQuantile(from + (to - from) * share)));
  }
  if (distribution[0] === "log") {
    const [, low, high] = distribution;
    return (share) => low * (high / low) ** share;
  }
  const [low, high] = distribution;
  return (share) => low + (high - low) * share;
}

/** Its ends. A normal distribution that is not cut counts as ending four standard deviations from its mean. */
export function rangeOfDistribution(distribution: Distribution): readonly [number, number] {
  if (distribution[0] !== "normal") return distribution.slice(-2) as [number, number];
  const [, mean, sigma, low = mean - 4 * sigma, high = mean + 4 * sigma] = distribution;
  return [low, high];
}

/** What is wrong with it, if anything is. */
export function faultOf(distribution: Distribution): string | undefined {
  const [low, high] = rangeOfDistribution(distribution);
  if (distribution[0] === "normal")
    return distribution[2] > 0 && low < high
      ? undefined
      : "normal:MEAN:SIGMA with a positive SIGMA, and then any LOW:HIGH to cut it to";
  if (distribution[0] === "log")
    return low > 0 && low <= high ? undefined : "log:LOW:HIGH, with both positive and the lower first";
  return low <= high && Number.isFinite(high - low) ? undefined : "LOW:HIGH";
}
