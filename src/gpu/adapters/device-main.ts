// Run by Deno: holds a device, and runs the commands that device-process.ts sends.

import { MachineError, messageOf } from "../../base/errors.js";
import { frameWithArrays, readFrames } from "../../base/frames.js";
import { exit, followParent, standardInput, writeToParent } from "../../base/platform/process.js";
import { PipelineFault } from "../commands.js";
import type { WebGpuDevice } from "../device.js";
import { openGpuDevice } from "./adapters.js";
import type { DeviceReply, DeviceRequest, OpenRequest } from "./device-process.js";
import { request } from "./wgpu.js";

let device: WebGpuDevice | undefined;

function send(reply: DeviceReply): void {
  writeToParent(frameWithArrays(reply));
}

async function open({ route, description, readsEarly, card, batchSize }: OpenRequest): Promise<DeviceReply> {
  device?.close();
  const found = await request(...route);
  if (found?.description.name !== description.name) throw new MachineError(`${description.name} is no longer there`);
  const warnings: string[] = [];
  // Cards are told apart by identity, which a copy has lost.
  const among = card?.among.map((one) => (one.address === card.meant.address ? card.meant : one)) ?? [];
  device = await openGpuDevice({ ...found, readsEarly, card: card && { ...card, among } }, batchSize, {
    warn: (warning) => warnings.push(warning),
    onActivity: (activity) => send({ activity }),
  });
  return { layouts: device.layouts, warnings };
}

async function answer(asked: DeviceRequest): Promise<DeviceReply> {
  if ("open" in asked) return open(asked.open);
  return { words: await device?.run(asked.run), bestCount: device?.bestCountOf(asked.run) };
}

followParent();
for await (const asked of readFrames(standardInput()) as AsyncIterable<DeviceRequest & { id: number }>)
  answer(asked)
    .catch((error: unknown) =>
      error instanceof PipelineFault ? { fault: error.why, pipeline: error.pipeline } : { fault: messageOf(error) },
    )
    .then((reply) => send({ ...reply, id: asked.id }));
exit(0);
