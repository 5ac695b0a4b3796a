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

/** The device that checked options ask for. `warn` hears of its faults and its long compiles. `fallBack` is for once it is open. */
export async function openDeviceFor(
  options: SolverOptions,
  warn: (message: string) => void,
  fallBack = options.backend === "auto",
): Promise<RecoveringDevice> {
  const { adapter, backend } = options;
  const batchSize = Math.min(LARGEST_BATCH, options.batchSize ?? LARGEST_BATCH);
  if (backend === "cpu" && (adapter || options.requireHardware))
    throw new InputError(`${spell("backend", "cpu")} uses no adapter. Drop it, or the option that asks for one.`);
  const requireHardware = options.requireHardware ?? (!adapter && allottedGpu() !== undefined);

  const open = async (size: number): Promise<OpenDevice> => {
    const { findAdapter, openGpuDevice } = await import("../gpu/adapters/adapters.js");
    const found = await findAdapter(adapter, { warn });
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
  return new RecoveringDevice(first, batchSize, { reopen: open, fallBack, warn });
}

export async function openSolver(options: SolverOptions = {}): Promise<Solver> {
  const settings = settingsOfCall("openSolver", SOLVER_OPTIONS, options);
  const { accuracy, threads = allottedThreads(), onWarning } = settings;
  const warn = onWarning ?? ((): void => {});
  const device = await openDeviceFor(settings, warn);
  return new Solver({ device, accuracy, threads, warn }, onWarning);
}
