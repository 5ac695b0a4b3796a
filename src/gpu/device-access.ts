// How a task reaches the device from any thread, and what it does when there is none.

import type { Service } from "../base/pool/task.js";
import { type Command, type Device, GpuGivenUp } from "./commands.js";
import { GpuEngine } from "./gpu-engine.js";
import type { Words } from "./packing/records.js";

/** The main thread's side. */
export function serviceOf(device: Device): Service {
  return {
    get state() {
      return { adapter: device.adapter, layouts: device.layouts };
    },
    ask: (command) => device.run(command as Command),
  };
}

/** What a task no longer needs of a command. Packed matter serves several commands of stars, and a crust's cells, a foundation and the observations serve all. */
function spentPart(command: Command): unknown {
  if (command.kind === "stars") return command.ofEachStar;
  return "parameters" in command.source
    ? command.source.parameters
    : [command.source, { ...command.matter, crusts: [] }];
}

/** The task's side. */
export function deviceOf(service: Service): Device {
  return {
    ...(service.state as Omit<Device, "run">),
    run: (command) => service.ask(command, spentPart(command)) as Promise<Words>,
  };
}

/** Undefined if the device cannot do the work, which is then the CPU's. */
export async function unlessGivenUp<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    // By its name, since an error loses its class between threads.
    if ((error as Error).name !== new GpuGivenUp().name) throw error;
    return undefined;
  }
}

/** Does `work` on the device, or else with no engine, on the CPU: from the start again, if the GPU is given up on the way. */
export async function onEngine<T>(device: Device, work: (engine?: GpuEngine) => Promise<T> | T): Promise<T> {
  const done = device.adapter.kind !== "cpu" && (await unlessGivenUp(async () => [await work(new GpuEngine(device))]));
  return done ? done[0] : work();
}
