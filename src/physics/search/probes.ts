// The searches that look along one EOS's sequence of stars, and the stars that they are handed.

import { referenceStar } from "../cpu/reference.js";
import type { StellarMatter } from "../eos/eos.js";
import { quantityNames } from "../extras/quantities.js";
import { type Quantities, type ReferenceStar, structureOf } from "../modification.js";
import { BEYOND_LIMIT, OK } from "../star.js";
import { runAlone } from "./drivers.js";

export interface ProbeRequest {
  readonly enthalpies: readonly number[];
  readonly step: number;
  /** Whether mass and radius will do, which a cheaper kernel gives. */
  readonly structureOnly: boolean;
}

/** One solved star. If it failed, its numbers are NaN. A star beyond the limit of its equations counts as solved. */
export interface Probe extends ReferenceStar {
  readonly enthalpy: number;
  readonly mass: number;
  readonly radius: number;
  readonly isBeyondLimit: boolean;
  /** The names of its values. */
  readonly quantities: readonly string[];
}

export function probeOf(enthalpy: number, quantities: readonly string[], { values, status }: ReferenceStar): Probe {
  const [mass = Number.NaN, radius = Number.NaN] = values;
  const isBeyondLimit = status === BEYOND_LIMIT;
  return { enthalpy, mass, radius, values, quantities, isBeyondLimit, status: isBeyondLimit ? OK : status };
}

export type Search<T> = Generator<ProbeRequest, T, Probe[]>;

/** Runs one search on this thread, with the float64 reference. */
export function searchOnCpu<T>(eos: StellarMatter, search: Search<T>, observables: Quantities, tolerance?: number): T {
  return runAlone(search, ({ enthalpies, structureOnly }) => {
    const wanted = structureOnly ? structureOf(observables) : observables;
    return enthalpies.map((h) => probeOf(h, quantityNames(wanted), referenceStar(eos, h, wanted, tolerance)));
  });
}
