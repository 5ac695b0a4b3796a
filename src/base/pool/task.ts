// Work that any thread can do. A plan, which is plain data, is sent to a thread once and opened there; each task of that
// plan then takes a small input, and may call the device, on whichever thread that is.

import { type Device, GpuGivenUp } from "../../gpu/commands.js";
import { GpuEngine } from "../../gpu/gpu-engine.js";
import { CPU_ENGINE } from "../../physics/cpu/cpu-engine.js";
import type { Engine } from "../../physics/engine.js";

export type Task<Input, Output> = (input: Input, device: Device) => Output | Promise<Output>;

/** What opens each kind of plan. A thread loads only those that it meets. */
const OPENERS = {
  grid: async () => (await import("../../compute/grid/rows.js")).openGrid,
  ensemble: async () => (await import("../../compute/ensemble/rows.js")).openEnsemble,
  reference: async () => (await import("../../compute/validate.js")).openReference,
  tableHashes: async () => (await import("../../input/draws/folder-draws.js")).openTableHashes,
  textIndex: async () => (await import("../../input/text/long-sheet.js")).openTextIndex,
  digest: async () => (await import("../../output/digests.js")).openDigest,
};
export type TaskName = keyof typeof OPENERS;

type Opener<Name extends TaskName> = Awaited<ReturnType<(typeof OPENERS)[Name]>>;
export type InputOf<Name extends TaskName> = Parameters<ReturnType<Opener<Name>>>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<ReturnType<Opener<Name>>>>;

export interface Work<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly plan: Parameters<Opener<Name>>[0];
  readonly device: Device;
}

export async function openPlan(name: TaskName, plan: unknown): Promise<Task<unknown, unknown>> {
  return ((await OPENERS[name]()) as (plan: unknown) => Task<unknown, unknown>)(plan);
}

/** Does `work` on the device, or else on the CPU: from the start again, if the GPU is given up on the way. */
export async function onEngine<T>(device: Device, work: (engine: Engine) => Promise<T>): Promise<T> {
  try {
    if (device.adapter.kind !== "cpu") return await work(new GpuEngine(device));
  } catch (error) {
    if (!(error instanceof GpuGivenUp)) throw error;
  }
  return work(CPU_ENGINE);
}
