// What each extra, a further column that `--extra` adds, must provide.

import type { Layers } from "../eos/layers.js";

export const CONVERSIONS = ["rapid", "slow"] as const;
export type Conversion = (typeof CONVERSIONS)[number];

/** A star whose structure the reference has solved. */
export interface SolvedStar {
  readonly layers: Layers;
  readonly centralEnthalpy: number;
  /** Areal, in km. */
  readonly radius: number;
  readonly compactness: number;
  readonly tolerance: number;
  readonly conversion?: Conversion;
}

/** What is integrated through the star: by shaders/extras/NAME.wgsl in the kernel, and by `reference` in float64. */
export interface IntegratedExtra {
  /** In `--extra`. */
  readonly name: string;
  readonly column: string;
  /** NaN if the star has none. */
  reference(star: SolvedStar): number;
}

/** What the EOS and the central pressure alone decide. */
export interface MatterExtra {
  readonly name: string;
  readonly column: string;
  /** As a function of the central ln p. */
  ofMatter(layers: Layers): (logP: number) => number;
}
