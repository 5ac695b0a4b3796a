// Run by Node or Deno: opens a solver with the options in the argument, and prints its adapter, its warnings and the exit code.

import { openSolver } from "../../dist/src/api/open-solver.js";

const said = [];
let outcome;
try {
  const solver = await openSolver({ ...JSON.parse(process.argv[2]), onWarning: (message) => said.push(message) });
  outcome = { kind: solver.adapter.kind };
  await solver.close();
} catch (error) {
  said.push(error.message);
  outcome = { exitCode: error.exitCode };
}
console.log(JSON.stringify({ ...outcome, said: said.join("\n") }));
process.exit(0);
