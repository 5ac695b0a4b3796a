// Drops each of a job's calls to the driver in turn. Run by Deno, it does so to the submissions of disguised-driver.c.

import { Solver } from "../../dist/src/api/solver.js";
import { findAdapter, openDevice, readShader } from "../../dist/src/gpu/adapters/adapters.js";
import { WebGpuDevice } from "../../dist/src/gpu/device.js";
import { RecoveringDevice } from "../../dist/src/gpu/recovering-device.js";
import { Shaders } from "../../dist/src/gpu/shaders.js";
import { loadDraws, loadEos } from "../../dist/src/index.js";

const JOBS = {
  grid: async (solver) => solver.grid([await loadEos("bag:B=60")], { stars: 10_000 }),
  ensemble: async (solver) => solver.ensemble(await loadDraws("bag", { sample: 200, seed: 1 })),
};

/**
 * `intercept` is given the device, and returns what arranges for its nth call from then on to be dropped. For each call up to the
 * first that brings no warning, or `most`, this gives the warnings and whether the rows were those of a sound run.
 */
export async function dropEach(intercept, job, most = Infinity) {
  const found = await findAdapter();
  const raw = await openDevice(found);
  const drop = intercept(raw);
  // One device serves throughout, so that its buffers hold earlier rows. A software adapter's submissions do not depend on the time.
  const adapter = { ...found.description, kind: "software" };
  const inner = new WebGpuDevice(raw, adapter, new Shaders(readShader), 4096, { readsEarly: found.readsEarly });
  const kept = { adapter, layouts: inner.layouts, run: (command) => inner.run(command), close() {} };
  const run = async (call) => {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const device = new RecoveringDevice(kept, 4096, { reopen: async () => kept, warn, fallBack: false });
    drop(call);
    const { columns } = await JOBS[job](new Solver({ device, accuracy: "standard", threads: 1, warn }));
    return { bytes: JSON.stringify(columns), warnings };
  };
  const sound = await run(0);
  const outcomes = [];
  while (outcomes.length < most && outcomes.at(-1)?.warnings.length !== 0) {
    const { bytes, warnings } = await run(outcomes.length + 1);
    outcomes.push({ warnings, isSame: bytes === sound.bytes });
  }
  inner.close();
  return outcomes;
}

if (import.meta.main) {
  const drop = (call) => {
    process.env.DROP_SUBMIT = String(call);
  };
  console.log(JSON.stringify(await dropEach(() => drop, process.argv[2])));
  process.exit(0);
}
