// What `isotov doctor` reports: the machine's adapters, a self-test, and what is missing.

import type { AdapterDescription } from "../base/adapter.js";
import { IsotovError } from "../base/errors.js";
import { settingsOfCall } from "../base/options/option.js";
import { allottedThreads } from "../base/platform/machine.js";
import { SYSTEM } from "../base/platform/process.js";
import { listAdapters } from "../gpu/adapters/adapters.js";
import { allottedGpu, type Card, listCards } from "../gpu/adapters/cards.js";
import { DawnFailure } from "../gpu/adapters/dawn.js";
import { headlessAdvice } from "../gpu/adapters/headless.js";
import { loadEos } from "../input/tables/load.js";
import { openSolver } from "./open-solver.js";
import { SOLVER_OPTIONS, type SolverOptions } from "./solver-options.js";

export { whyDenoIsBetter } from "../gpu/adapters/better-runtime.js";

export interface Diagnosis {
  readonly adapters: readonly AdapterDescription[];
  /** The GPUs on the PCI bus. Linux only. */
  readonly cards: readonly Card[];
  /** Slurm's index or UUID for this job's GPU. */
  readonly allotted?: string;
  readonly threads: number;
  readonly chosen?: AdapterDescription;
  /** The chosen adapter against the CPU, on a hadronic and a hybrid star. */
  readonly selfTest?: { readonly passed: boolean; readonly worstMassError: number };
  /** What is wrong or missing, and what to ask for. */
  readonly advice: readonly string[];
}

export async function diagnose(options: Pick<SolverOptions, "adapter"> = {}): Promise<Diagnosis> {
  const { adapter } = settingsOfCall("diagnose", { adapter: SOLVER_OPTIONS.adapter }, options);
  let adapters: AdapterDescription[] = [];
  let found: Pick<Diagnosis, "chosen" | "selfTest"> = {};
  const advice: string[] = [];
  // With no WebGPU to ask, nothing is known of the drivers.
  let hasLooked = true;
  try {
    adapters = await listAdapters();
    const solver = await openSolver({
      adapter,
      backend: "gpu",
      requireHardware: false,
      onWarning: (message) => advice.push(message),
    });
    try {
      found = { chosen: solver.adapter };
      const eosList = await Promise.all(["sly", "css:pt=60,jump=300,cs2=1"].map((name) => loadEos(name)));
      const { passed, columns } = await solver.validate(eosList, { stars: 32, from: 20, to: 800 });
      const worstMassError = Math.max(...columns.worst_error.filter((_, row) => columns.quantity[row] === "mass_msun"));
      found = { ...found, selfTest: { passed, worstMassError } };
    } finally {
      await solver.close();
    }
  } catch (error) {
    if (!(error instanceof IsotovError) || error.exitCode === 2) throw error;
    if (!error.message.startsWith("there is no")) advice.push(error.message);
    hasLooked = !(error instanceof DawnFailure);
  }
  if (hasLooked && !adapters.some(({ kind }) => kind === "hardware")) {
    advice.push(
      ...(SYSTEM === "linux"
        ? headlessAdvice(adapters.length > 0)
        : ["No hardware adapter was found. Update the graphics driver."]),
    );
  }
  return { adapters, cards: listCards(), allotted: allottedGpu(), threads: allottedThreads(), ...found, advice };
}
