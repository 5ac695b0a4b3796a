// `summary`: one row for each EOS that is named.

import type { Command } from "commander";
import { eosDraws, UNREADABLE } from "../../input/draws/draws.js";
import { checkOutputs } from "../../output/write.js";
import { addObservationOptions, weighedOptions } from "../observations.js";
import {
  addOutputOptions,
  addSolverOptions,
  addSummaryOptions,
  addTableOptions,
  examples,
  type Flags,
  writeOptions,
} from "../options.js";
import { sayCheck } from "../report.js";
import { deliver, loadEach, sayAdapter, withSolver } from "../session.js";

async function summary(names: string[], flags: Flags): Promise<void> {
  checkOutputs(writeOptions(flags));
  const options = await weighedOptions(flags);
  const draws = eosDraws(
    (await loadEach(names, flags)).map((eos) => (typeof eos === "string" ? { name: eos, status: UNREADABLE } : eos)),
  );
  await withSolver(flags, async (solver) => {
    const job = solver.ensembleJob(draws, options);
    sayAdapter(solver);
    await deliver(job, writeOptions(flags));
    sayCheck(job.check, "EOS");
  });
}

export function addSummary(program: Command): void {
  const command = program
    .command("summary")
    .description("the maximum mass, and the radius and Lambda at given masses: one row an EOS")
    .argument("[eos...]", "tables, built-in fits or models");
  addSummaryOptions(command);
  addObservationOptions(command);
  addTableOptions(command);
  addSolverOptions(command);
  addOutputOptions(command);
  examples(command, "summary sly h4 --masses 1.2,1.4,2", "summary tables/*.dat --out summary.csv").action(summary);
}
