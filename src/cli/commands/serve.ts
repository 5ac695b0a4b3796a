// `serve`: answers a sampler's requests, one line each.

import { createInterface } from "node:readline";
import type { Command } from "commander";
import { SharedCheck } from "../../api/shared-check.js";
import { writeStdout } from "../../base/platform/process.js";
import { summarySettings } from "../../compute/ensemble/columns.js";
import { addObservationOptions, weighedOptions } from "../observations.js";
import { addSolverOptions, addSummaryOptions, addTableOptions, eosOptions, examples, type Flags } from "../options.js";
import { sayHowRead } from "../report.js";
import { sayAdapter, withSolver } from "../session.js";

async function serve(name: string, flags: Flags): Promise<void> {
  const [{ loadModel }, { answer }] = await Promise.all([
    import("../../input/draws/load.js"),
    import("../requests.js"),
  ]);
  const spec = await loadModel(name, eosOptions(flags));
  if (spec.base) sayHowRead(spec.base);
  const defaults = await weighedOptions(flags);
  summarySettings(defaults);
  await withSolver(flags, async (solver) => {
    sayAdapter(solver);
    const checking = new SharedCheck(solver);
    for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
      if (line.trim()) await writeStdout(`${await answer(checking, spec, defaults, line)}\n`);
    }
  });
}

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("answer batches of parameters, one JSON line each, from standard input; for samplers")
    .argument("<model>", "a model, which may fix parameters (css:cs2=1)");
  addSummaryOptions(command);
  addObservationOptions(command);
  addTableOptions(command);
  addSolverOptions(command);
  examples(command, `serve bag --masses 1.4,1.8 <<< '{"id": 1, "params": {"B": [55, 60, 65]}}'`).action(serve);
}
