// What the GPU and the CPU both offer to a search or a grid: stars from central values.

import type { AdapterDescription } from "../base/adapter.js";
import type { Arena } from "../base/arena.js";
import type { StellarMatter } from "./eos/eos.js";
import type { Quantities } from "./extras/quantities.js";
import type { Stars } from "./star.js";

/** Neighbouring stars of one EOS and one step. It begins where the run before it ends. */
export interface StarRun {
  readonly end: number;
  /** An index of `eosList`. */
  readonly eos: number;
  /** The kernel's fixed step. The CPU controls its own error instead. */
  readonly step: number;
}

/** Stars to integrate, by their central log-enthalpies. */
export interface StarRequest {
  /** A list is packed for the GPU once, for as long as requests name the same array. */
  readonly eosList: readonly StellarMatter[];
  readonly runs: readonly StarRun[];
  readonly enthalpy: Float64Array;
  readonly observables: Quantities;
  /** Where a GPU's results may be laid out. */
  readonly arena?: Arena;
}

/**
 * What integrates stars: a WebGPU device in float32, or the CPU in float64. It takes central values and gives one array for
 * each quantity. Searches and grids are written against it, so that they run alike on both.
 */
export interface Engine {
  readonly adapter: AdapterDescription;
  stars(request: StarRequest): Promise<Stars>;
  /** For each star, the kernel's (x, e^μ, k, h) after every step; empty if it failed. Null on the CPU. */
  traces(request: StarRequest): Promise<Float32Array[] | null>;
}
