// Run by Node or Deno: for each case in its argument, opens a solver, and prints its adapter, its warnings and the exit code.
// Deno gives a process one adapter, so it stops after the first case that has taken one.

import { openSolver } from "../../dist/src/api/open-solver.js";

let hasAdapter = false;
const gpu = globalThis.navigator?.gpu;
const requestAdapter = gpu?.requestAdapter.bind(gpu);
if (gpu)
  gpu.requestAdapter = (wanted) => {
    hasAdapter = true;
    return requestAdapter(wanted);
  };

async function outcomeOf(options) {
  const said = [];
  try {
    const solver = await openSolver({ ...options, onWarning: (message) => said.push(message) });
    await solver.close();
    return { kind: solver.adapter.kind, said: said.join("\n") };
  } catch (error) {
    return { exitCode: error.exitCode, said: error.message };
  }
}

const outcomes = [];
for (const { env, options } of JSON.parse(process.argv[2])) {
  Object.assign(process.env, env);
  outcomes.push(await outcomeOf(options));
  for (const name of Object.keys(env)) delete process.env[name];
  if (hasAdapter) break;
}
console.log(JSON.stringify(outcomes));
process.exit(0);
