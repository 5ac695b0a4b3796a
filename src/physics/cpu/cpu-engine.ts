// Integrates stars with the float64 reference.

import type { AdapterDescription } from "../../base/adapter.js";
import type { Engine } from "../engine.js";
import { referenceStars } from "./reference.js";

export const CPU_ADAPTER: AdapterDescription = { kind: "cpu", name: "float64 reference" };

/** The float64 reference, on the thread that asks. */
export const CPU_ENGINE: Engine = {
  adapter: CPU_ADAPTER,
  stars: async ({ eosList, eosIndex, enthalpy, observables }) =>
    referenceStars(eosList, eosIndex, enthalpy, observables),
  traces: async () => null,
};
