// Run by Deno, with the name of a graphics API: prints each adapter of that API which gives a device, as a line of JSON.

import { request } from "./wgpu.js";

const seen = new Set<string>();
for (const fallback of [false, true]) {
  const found = await request(process.argv[2], {}, fallback);
  const line = JSON.stringify(found?.description);
  if (!found || seen.has(line)) continue;
  seen.add(line);
  if (await found.adapter.requestDevice().catch(() => null)) console.log(line);
}
process.exit(0);
