// Run by Deno, with the name of a graphics API: prints each adapter of that API which gives a device, as a line of JSON.

import { ARGUMENTS, exit } from "../../base/platform/process.js";
import { Lease } from "../lease.js";
import { ReadBacks } from "../read-back.js";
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

const seen = new Set<string>();
let first: GPUDevice | null = null;
for (const fallback of [false, true]) {
  const found = await request(ARGUMENTS[0], {}, fallback);
  const line = JSON.stringify(found?.description);
  if (!found || seen.has(line)) continue;
  seen.add(line);
  const device = await found.adapter.requestDevice().catch(() => null);
  if (device) console.log(line);
  first ??= device;
}
if (first && (await readsEarly(first))) console.log(READS_EARLY);
exit(0);
