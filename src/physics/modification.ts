// How a kind of star of one fluid changes the static star's equations, in the kernel and in the reference.

import type { StellarMatter } from "./eos/eos.js";
import type { QuantitySettings } from "./extras/quantities.js";
import type { Observables } from "./star.js";

/** One star from the float64 reference. `status` is a code of STATUSES. A star that failed has no values. */
export interface ReferenceStar {
  readonly values: readonly number[];
  readonly status: number;
}

/** The stars keep the static star's columns, so that every search, and the choice of steps, serves them as it is. */
export interface Modification {
  /** The file of shaders/ that src/gpu/auxiliary-code.ts joins to the star kernel, and any files that it follows. */
  readonly shader: string;
  readonly follows?: readonly string[];
  /** The values of its `override` constants, and of its uniforms. A new constant compiles a new pipeline. */
  readonly constants: Record<string, number>;
  readonly uniforms?: Record<string, Float32Array<ArrayBuffer>>;
  /** How many times it multiplies the kernel's work for a star. */
  readonly work: number;
  /** A grid takes this share of the step that its probes passed, if the error between them is more erratic than a static star's. */
  readonly stepShare?: number;
  reference(eos: StellarMatter, centralEnthalpy: number, wanted: QuantitySettings, tolerance: number): ReferenceStar;
  /** What users are told of a star with the code BEYOND_LIMIT. */
  readonly statusBeyondLimit?: string;
  /** What users should know of a star of this mass in M☉ and radius in km, if anything. */
  remarkOn?(mass: number, radius: number): string | undefined;
}

/** What a solver is asked for of each star. Mere settings will not do, so that no modification is lost on the way. */
export type Quantities = Observables | (QuantitySettings & { readonly modification: Modification | undefined });

export function modificationOf(quantities: Quantities): Modification | undefined {
  return typeof quantities === "string" ? undefined : quantities.modification;
}

/** The least that gives the same masses and radii. */
export function structureOf(quantities: Quantities): Quantities {
  return { observables: "mr", modification: modificationOf(quantities) };
}
