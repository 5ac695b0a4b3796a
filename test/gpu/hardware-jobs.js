// Run by Node or Deno: does the jobs that its arguments name, and prints the hash of each one's columns, and its largest batch.

import "./fast-clock.js";
import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { DENO_FLAGS } from "../../dist/src/base/platform/runtime.js";
import { loadDraws, loadEos, loadObservations, openSolver } from "../../dist/src/index.js";

DENO_FLAGS.push(`--preload=${fileURLToPath(new URL("fast-clock.js", import.meta.url))}`);
const warnings = [];
const solver = await openSolver({ backend: "gpu", threads: 1, onWarning: (message) => warnings.push(message) });
const observations = await loadObservations({ pulsar: [[1.9, 0.3]] });
const gridOf = (stars) => async (onProgress) => solver.grid([await loadEos("bag:B=60")], { stars, onProgress });
const JOBS = {
  "small grid": gridOf(20_000),
  grid: gridOf(300_000),
  ensemble: async (onProgress) => solver.ensemble(await loadDraws("bag", { sample: 18_000 }), { onProgress }),
  infer: async () => (await solver.infer("bag", { observations, samples: 100, seed: 1 })).draws,
};

const printed = { kind: solver.adapter.kind, hashes: {}, largestBatches: {}, warnings };
for (const name of process.argv.slice(2)) {
  let before = 0;
  const { columns } = await JOBS[name](({ done }) => {
    printed.largestBatches[name] = Math.max(printed.largestBatches[name] ?? 0, done - before);
    before = done;
  });
  const hash = createHash("sha256");
  for (const column of Object.values(columns)) hash.update(Array.isArray(column) ? column.join() : column);
  printed.hashes[name] = hash.digest("hex");
}
await solver.close();
console.log(JSON.stringify(printed));
process.exit(0);
