// The list of the kinds of observation.

import type { LikelihoodTerm } from "../term.js";
import { binary } from "./binary.js";
import { chiralEft } from "./chiral-eft.js";
import { massRadius } from "./mass-radius.js";
import { measured, upperLimit } from "./measured.js";
import { nsbh } from "./nsbh.js";
import { pqcd } from "./pqcd.js";
import { pulsar } from "./pulsar.js";

/** In the order of their columns. */
export const TERMS = [pulsar, massRadius, binary, nsbh, chiralEft, pqcd, measured, upperLimit] as const;
export const LIKELIHOOD_TERMS: readonly LikelihoodTerm[] = TERMS;

export function termNamed(kind: string): LikelihoodTerm {
  return LIKELIHOOD_TERMS.find(({ name }) => name === kind) as LikelihoodTerm;
}
