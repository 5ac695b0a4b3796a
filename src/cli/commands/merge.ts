// `merge`: joins the pieces of a run folder.

import type { Command } from "commander";
import { describeAdapter } from "../../base/adapter.js";
import { checkOutputs } from "../../output/write.js";
import { addOutputOptions, examples, type Flags, writeOptions } from "../options.js";
import { say, warn } from "../report.js";
import { deliver } from "../session.js";

async function merge(folder: string, flags: Flags): Promise<void> {
  checkOutputs(writeOptions(flags));
  const run = await (await import("../../compute/runs/run-folder.js")).openRun(folder);
  const adapters = [...new Set(run.provenance().adapters.map(describeAdapter))];
  (adapters.length > 1 ? warn : say)(`solved on the ${adapters.join(", and the ")}`);
  await deliver(run, writeOptions(flags));
}

export function addMerge(program: Command): void {
  const command = program
    .command("merge")
    .description("join the pieces of a run folder")
    .argument("<folder>", "the --run-dir of a grid or an ensemble");
  addOutputOptions(command, "a grid's curves, or the bands of an ensemble that was run with --curve");
  examples(command, "merge run --out grid.h5 --plot mr.png").action(merge);
}
