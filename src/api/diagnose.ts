// What `isotov doctor` reports: the machine's adapters, a self-test, and what is missing.

import type { AdapterDescription } from "../base/adapter.js";
import { STREAM_OPTIONS, WARNING_OPTIONS } from "../base/common-options.js";
import { IsotovError } from "../base/errors.js";
import { type OptionsOf, settingsOfCall } from "../base/options/option.js";
import { allottedThreads } from "../base/platform/machine.js";
import { SYSTEM } from "../base/platform/process.js";
import { listAdapters } from "../gpu/adapters/adapters.js";
import { allottedGpu, type Card, cardsToCount, listCards } from "../gpu/adapters/cards.js";
import { DawnFailure } from "../gpu/adapters/dawn.js";
import { headlessAdvice } from "../gpu/adapters/headless.js";
import type { RecoveringDevice } from "../gpu/recovering-device.js";
import { loadEos } from "../input/tables/load.js";
import { openDeviceFor } from "./open-solver.js";
import { Solver } from "./solver.js";
import { SOLVER_OPTIONS } from "./solver-options.js";

export { whyDenoIsBetter } from "../gpu/adapters/better-runtime.js";

export interface Diagnosis {
  readonly adapters: readonly AdapterDescription[];
  /** The GPUs on the PCI bus. Linux only. */
  readonly cards: readonly (Card & { /** For the option `adapter`. */ readonly index?: number })[];
  /** Slurm's index or UUID for this job's GPU. */
  readonly allotted?: string;
  readonly threads: number;
  readonly chosen?: AdapterDescription;
  /** The chosen adapter against the CPU, on a hadronic and a hybrid star. */
  readonly selfTest?: { readonly passed: boolean; readonly worstMassError: number };
  /** A tiny job for each kind of pipeline, and why it failed, if it did. */
  readonly trials?: readonly { readonly name: string; readonly failure?: string }[];
  /** What is wrong or missing, and what to ask for. */
  readonly advice: readonly string[];
}

const DIAGNOSE_OPTIONS = {
  adapter: SOLVER_OPTIONS.adapter,
  ...WARNING_OPTIONS,
  onProgress: STREAM_OPTIONS.onProgress,
};

/** The message of an error that a user can meet, or nothing if there is none. */
async function failureOf(work: Promise<unknown>): Promise<string | undefined> {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (error instanceof IsotovError) return error.message;
    throw error;
  }
}

async function testItself(solver: Solver): Promise<Diagnosis["selfTest"]> {
  const eosList = await Promise.all(["sly", "css:pt=60,jump=300,cs2=1"].map((name) => loadEos(name)));
  const { passed, columns } = await solver.validate(eosList, { stars: 32, from: 20, to: 800 });
  const worstMassError = Math.max(...columns.worst_error.filter((_, row) => columns.quantity[row] === "mass_msun"));
  return { passed, worstMassError };
}

/** Without `onWarning`, warnings are part of the advice. `onProgress` counts the trials. */
export async function diagnose(options: OptionsOf<typeof DIAGNOSE_OPTIONS> = {}): Promise<Diagnosis> {
  const { adapter, onWarning, onProgress } = settingsOfCall("diagnose", DIAGNOSE_OPTIONS, options);
  let adapters: AdapterDescription[] = [];
  let found: Pick<Diagnosis, "chosen" | "selfTest" | "trials"> = {};
  const advice: string[] = [];
  const warn = onWarning ?? ((message: string): void => void advice.push(message));
  // Only what is said of the device counts, and not what a trial says of its matter.
  const open = async (): Promise<[Solver, RecoveringDevice]> => {
    const device = await openDeviceFor({ adapter, backend: "gpu", requireHardware: false }, warn);
    return [new Solver({ device, accuracy: "standard", threads: 1, warn: () => {} }), device];
  };
  // With no WebGPU to ask, nothing is known of the drivers.
  let hasLooked = true;
  try {
    adapters = await listAdapters();
    let [solver, device] = await open();
    try {
      found = { chosen: solver.adapter };
      const trials: { name: string; failure?: string }[] = [];
      const selfTest = await testItself(solver);
      // Every trial solves stars, so none can pass where those are wrong.
      found = { ...found, selfTest, ...(selfTest?.passed && { trials }) };
      const all = selfTest?.passed ? (await import("./trials.js")).everyTrial() : [];
      for (const { name, run } of all) {
        const failure = await failureOf(run(solver));
        trials.push({ name, failure });
        onProgress?.({ done: trials.length, total: all.length });
        // A pipeline may have brought the device down for good.
        if (failure && (await failureOf(device.ready()))) [solver, device] = await open();
      }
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
  const onBus = listCards();
  const counted = cardsToCount(onBus);
  const cards = onBus.map((card) => (counted.includes(card) ? { ...card, index: counted.indexOf(card) } : card));
  return { adapters, cards, allotted: allottedGpu(), threads: allottedThreads(), ...found, advice };
}
