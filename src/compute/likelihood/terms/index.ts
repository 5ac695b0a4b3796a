// The list of the kinds of observation.

import { binary } from "./binary.js";
import { massRadius } from "./mass-radius.js";
import { nsbh } from "./nsbh.js";
import { pulsar } from "./pulsar.js";

/** In the order of their columns. */
export const TERMS = [pulsar, massRadius, binary, nsbh] as const;
