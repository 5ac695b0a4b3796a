// Opens a Solver on the adapter that the options ask for, or on the CPU.

import { describeAdapter } from "../base/adapter.js";
import { checkChoice, checkCount, InputError, MachineError } from "../base/errors.js";
import { allottedThreads } from "../base/platform/machine.js";
import { findAdapter, openGpuDevice } from "../gpu/adapters/adapters.js";
import { allottedGpu } from "../gpu/adapters/cards.js";
import { LARGEST_BATCH } from "../gpu/device.js";
import { NO_DEVICE, type OpenDevice, RecoveringDevice } from "../gpu/recovering-device.js";
import type { Accuracy } from "../physics/star.js";
import { ACCURACIES } from "../physics/star.js";
import { Solver } from "./solver.js";

const BACKENDS = ["auto", "gpu", "cpu"] as const;

export interface SolverOptions {
  /** `gpu` is WebGPU on any adapter, and never falls back. `auto`, the default, takes hardware, software, then the CPU. */
  readonly backend?: (typeof BACKENDS)[number];
  /** Part of an adapter's name, or a card's index, PCI address or UUID, as `diagnose` lists them. */
  readonly adapter?: string;
  /** Default `standard`. The CPU is always more accurate than `high`. */
  readonly accuracy?: Accuracy;
  /** Fail where there is no hardware GPU. This is the default in a Slurm job that was allotted one. */
  readonly requireHardware?: boolean;
  /** The most stars in one dispatch, or those of one draw if they are more. Results do not depend on it. */
  readonly batchSize?: number;
  /** Worker threads, for the CPU solver and for all that a GPU needs prepared. Default: the cores that this process was allotted. */
  readonly threads?: number;
  /** Called for a fall back to the CPU, a retry after a fault, and an EOS that ends early. */
  readonly onWarning?: (message: string) => void;
}

export async function openSolver(options: SolverOptions = {}): Promise<Solver> {
  const { adapter, onWarning: warn = (): void => {} } = options;
  const backend = checkChoice("the backend", options.backend ?? "auto", BACKENDS);
  const accuracy = checkChoice("the accuracy", options.accuracy ?? "standard", ACCURACIES);
  const batchSize = Math.min(LARGEST_BATCH, checkCount("the batch size", options.batchSize ?? LARGEST_BATCH, 1, 1e9));
  const threads = checkCount("the number of threads", options.threads ?? allottedThreads(), 1, 1024);
  if (backend === "cpu" && (adapter || options.requireHardware))
    throw new InputError("--backend cpu uses no adapter. Drop it, or the option that asks for one.");
  const requireHardware = options.requireHardware ?? (!adapter && allottedGpu() !== undefined);

  const open = async (size: number): Promise<OpenDevice> => {
    const found = await findAdapter(adapter);
    if (requireHardware && found?.description.kind !== "hardware") {
      const only = found ? `only a ${describeAdapter(found.description)}` : "no WebGPU adapter";
      throw new MachineError(`this job asked for a GPU, but found ${only}. Run "isotov doctor" on the node`);
    }
    if (!found) throw new MachineError('there is no WebGPU adapter; "isotov doctor" says what to install');
    return openGpuDevice(found, size, warn);
  };
  const first =
    backend === "cpu"
      ? NO_DEVICE
      : await open(batchSize).catch((error: unknown) => {
          if (backend === "gpu" || adapter || requireHardware || !(error instanceof MachineError)) throw error;
          warn(`${error.message}. Using the CPU instead`);
          return NO_DEVICE;
        });
  const device = new RecoveringDevice(first, batchSize, { reopen: open, fallBack: backend === "auto", warn });
  return new Solver({ device, accuracy, threads, warn });
}
