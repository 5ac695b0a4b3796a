// Opens a Solver on the browser's own WebGPU.

import { kindOfAdapter } from "../../base/adapter.js";
import { MachineError, messageOf } from "../../base/errors.js";
import { LARGEST_BATCH } from "../../gpu/commands.js";
import { WebGpuDevice } from "../../gpu/device.js";
import { NO_DEVICE, type OpenDevice, RecoveringDevice } from "../../gpu/recovering-device.js";
import { Shaders } from "../../gpu/shaders.js";
import { stopwatchFeatures } from "../../gpu/stopwatch.js";
import type { Accuracy } from "../../physics/star.js";
import { Solver } from "../solver.js";

/** The files of shaders/, by name, which the page's build puts here. */
declare const SHADER_FILES: Record<string, string>;

async function openDevice(batchSize: number, warn: (message: string) => void): Promise<OpenDevice> {
  if (!isSecureContext) throw new MachineError("a browser gives WebGPU only to a page from https or from this machine");
  if (!navigator.gpu) throw new MachineError("this browser has no WebGPU");
  const adapter = await navigator.gpu.requestAdapter({
    featureLevel: "compatibility",
    powerPreference: "high-performance",
  });
  if (!adapter)
    throw new MachineError("this browser gives no WebGPU adapter, as it is switched off or does not trust the driver");
  const { vendor, architecture, device, description } = adapter.info;
  const name = description || [vendor, architecture, device].filter(Boolean).join(" ") || "unnamed";
  const shaders = new Shaders((file) => SHADER_FILES[file]);
  const kind = kindOfAdapter(adapter.info);
  const opened = await adapter.requestDevice({
    requiredFeatures: kind === "hardware" ? stopwatchFeatures(adapter) : [],
  });
  return new WebGpuDevice(opened, { kind, name }, shaders, batchSize, { warn });
}

/** Gives a solver of any accuracy, all on one device; and where that is the CPU, why. */
export async function openSolvers(
  backend: "auto" | "cpu",
  warn: (message: string) => void,
): Promise<{ solverAt(accuracy: Accuracy): Solver; whyCpu?: string }> {
  let whyCpu: string | undefined;
  const first =
    backend === "cpu"
      ? NO_DEVICE
      : await openDevice(LARGEST_BATCH, warn).catch((error: unknown) => {
          whyCpu = messageOf(error);
          return NO_DEVICE;
        });
  const device = new RecoveringDevice(first, LARGEST_BATCH, {
    reopen: (size) => openDevice(size, warn),
    fallBack: true,
    warn,
  });
  return { solverAt: (accuracy) => new Solver({ device, accuracy, threads: 1, warn }), whyCpu };
}
