// Opens a Solver on the adapter that the options ask for, or on the CPU.

import { describeAdapter } from "../base/adapter.js";
import { InputError, MachineError } from "../base/errors.js";
import { settingsOfCall } from "../base/options/option.js";
import { spell } from "../base/options/spelling.js";
import { allottedThreads } from "../base/platform/machine.js";
import { allottedGpu } from "../gpu/adapters/cards.js";
import { LARGEST_BATCH } from "../gpu/commands.js";
import { NO_DEVICE, type OpenDevice, RecoveringDevice } from "../gpu/recovering-device.js";
import { Solver } from "./solver.js";
import { SOLVER_OPTIONS, type SolverOptions } from "./solver-options.js";

export async function openSolver(options: SolverOptions = {}): Promise<Solver> {
  const settings = settingsOfCall("openSolver", SOLVER_OPTIONS, options);
  const { adapter, backend, accuracy, threads = allottedThreads(), onWarning } = settings;
  const warn = onWarning ?? ((): void => {});
  const batchSize = Math.min(LARGEST_BATCH, settings.batchSize ?? LARGEST_BATCH);
  if (backend === "cpu" && (adapter || options.requireHardware))
    throw new InputError(`${spell("backend", "cpu")} uses no adapter. Drop it, or the option that asks for one.`);
  const requireHardware = options.requireHardware ?? (!adapter && allottedGpu() !== undefined);

  const open = async (size: number): Promise<OpenDevice> => {
    const { findAdapter, openGpuDevice } = await import("../gpu/adapters/adapters.js");
    const found = await findAdapter(adapter);
    if (requireHardware && found?.description.kind !== "hardware") {
      const only = found ? `only a ${describeAdapter(found.description)}` : "no WebGPU adapter";
      throw new MachineError(`this job asked for a GPU, but found ${only}. Run "isotov doctor" on the node`);
    }
    if (!found) throw new MachineError('there is no WebGPU adapter; "isotov doctor" says what to install');
    if (found.route && found.description.kind === "hardware")
      return (await import("../gpu/adapters/device-process.js")).openInProcess(found, found.route, size, warn);
    return openGpuDevice(found, size, { warn });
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
  return new Solver({ device, accuracy, threads, warn }, onWarning);
}
