// Integrates stars with the float64 reference.

import type { AdapterDescription } from "../../base/adapter.js";
import type { Engine } from "../engine.js";
import { referenceStars } from "./reference.js";

export const CPU_ADAPTER: AdapterDescription = { kind: "cpu", name: "float64 reference" };

/** The float64 reference, on the thread that asks. */
export const CPU_ENGINE: Engine = {
  adapter: CPU_ADAPTER,
  async stars({ eosList, runs, enthalpy, observables }) {
    const eosIndex = new Uint32Array(enthalpy.length);
    for (const [i, { eos, end }] of runs.entries()) eosIndex.fill(eos, runs[i - 1]?.end ?? 0, end);
    return referenceStars(eosList, eosIndex, enthalpy, observables);
  },
  traces: async () => null,
};
