// An equation of state, as solvers and users see it.

import { energyAt, enthalpyAt, type Layers } from "./layers.js";
import type { Warning } from "./warnings.js";

/** What to say of an EOS whose baryon density is inferred, wherever a result depends on it. */
export const INFERRED_BARYONS = {
  fromCrust:
    "the table has no baryon density, so that is inferred from the first law, with 1.66e-24 g a baryon at the surface",
  withoutCrust:
    "the table has neither a baryon density nor a crust, so its baryon density is good to a few percent only",
  selfBound:
    "the baryon density of self-bound matter is unknown unless a table lists it, and 1.66e-24 g a baryon at the surface is assumed",
} as const;

/** All that a solver needs to know of an equation of state. */
export interface StellarMatter {
  /** The laws of the matter. Their form is not part of the interface. */
  readonly layers: Layers;
  /** The rest-mass density is this times (ε + p) e^{−h}. */
  readonly restMassScale: number;
  /** Where nothing states the baryon density, how far it can be trusted. It is not part of the interface. */
  readonly baryons?: keyof typeof INFERRED_BARYONS;
  /** Whether the option `end` has cut it where sound reaches the speed of light. It is not part of the interface. */
  readonly isCutAtCausality?: true;
}

/**
 * A cold equation of state, ε(p) from the surface up to some highest pressure, with how it was read. Inside, G = c = 1 and
 * lengths are in km. It is immutable plain data, so any thread can take it. Get one from `loadEos`.
 */
export interface Eos extends StellarMatter {
  readonly name: string;
  /** SHA-256 of all that defines it: the file's bytes and how they were read, or the model and its parameters. */
  readonly hash: string;
  /** What was understood from the input, a sentence each: format, columns, units. */
  readonly notes: readonly string[];
  /** What the user should look at: repairs, a missing crust. */
  readonly warnings: readonly string[];
  /** In MeV: the mass of a baryon, if a table states one. */
  readonly statedBaryonMass?: number;
  /** For a table, the kind of each warning. It is not part of the interface. */
  readonly warningKinds?: readonly Warning["kind"][];
}

export function restMassDensityAt({ layers, restMassScale }: StellarMatter, logP: number): number {
  return restMassScale * (energyAt(layers, logP) + Math.exp(logP)) * Math.exp(-enthalpyAt(layers, logP));
}
