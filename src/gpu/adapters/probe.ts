// Run by Deno, with the name of a graphics API: prints each adapter of that API which gives a device, as a line of JSON.
// Run by either runtime for isolate.ts: prints the GPUs that Vulkan shows under each of some environments.

import { ARGUMENTS, exit, withEnvironment } from "../../base/platform/process.js";
import { vulkanGpus } from "../../base/platform/vulkan.js";
import { Lease } from "../lease.js";
import { ReadBacks } from "../read-back.js";
import { ISOLATE, showsOnly } from "./isolate.js";
import { READS_EARLY, request } from "./wgpu.js";

/** Whether a buffer's second mapping gives its new words before it resolves. A Deno that has changed may die of this. */
async function readsEarly(device: GPUDevice): Promise<boolean> {
  const readBacks = new ReadBacks(true);
  const lease = new Lease(device, new Map(), 1);
  const { buffer, size } = lease.buffer("readBack", 1);
  let isEarly = false;
  for (const word of [1, 2]) {
    device.queue.writeBuffer(buffer, 0, Float32Array.of(word));
    device.queue.submit([]);
    await readBacks.map(
      buffer,
      size,
      lease,
    )((words) => {
      isEarly = words[0] === word && buffer.mapState === "pending";
    });
  }
  return isEarly;
}

async function printAdapters(api: string): Promise<void> {
  const seen = new Set<string>();
  let first: GPUDevice | null = null;
  for (const fallback of [false, true]) {
    const found = await request(api, {}, fallback);
    const line = JSON.stringify(found?.description);
    if (!found || seen.has(line)) continue;
    seen.add(line);
    const device = await found.adapter.requestDevice().catch(() => null);
    if (device) console.log(line);
    first ??= device;
  }
  if (first && (await readsEarly(first))) console.log(READS_EARLY);
}

function printGpus(address: string, environments: readonly Record<string, string>[]): void {
  for (const env of environments) {
    const shown = withEnvironment(env, vulkanGpus);
    console.log(JSON.stringify(shown));
    if (showsOnly(shown, address)) return;
  }
}

if (ARGUMENTS[0] === ISOLATE) printGpus(ARGUMENTS[1], JSON.parse(ARGUMENTS[2]));
else await printAdapters(ARGUMENTS[0]);
exit(0);
