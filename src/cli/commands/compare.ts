// `compare`: the three formulations and the GPU side by side.

import type { Command } from "commander";
import { checkOutputs, writeFigure, writeResult } from "../../output/write.js";
import {
  addOutputOptions,
  addSequenceOptions,
  addSolverOptions,
  addTableOptions,
  examples,
  type Flags,
  gridOptions,
  writeOptions,
} from "../options.js";
import { progressReporter, say } from "../report.js";
import { loadOne, sayAdapter, withSolver } from "../session.js";

async function compare(name: string, flags: Flags): Promise<void> {
  checkOutputs(writeOptions(flags));
  const eos = await loadOne(name, flags);
  await withSolver(flags, async (solver) => {
    sayAdapter(solver);
    const result = await solver.compare(eos, { ...gridOptions(flags), onProgress: progressReporter("star") });
    const { columns } = result;
    await writeResult(result, { ...writeOptions(flags), plot: undefined });
    for (const formulation of new Set(columns.formulation)) {
      const own = (values: Float64Array): Float64Array =>
        values.filter((_, row) => columns.formulation[row] === formulation);
      const largest = (values: Float64Array): string =>
        own(values)
          .reduce((most, value) => Math.max(most, Math.abs(value)), 0)
          .toExponential(1);
      const mean = (values: Float64Array): number =>
        own(values).reduce((sum, value, _, all) => sum + value / all.length, 0);
      say(
        `${formulation.padEnd(9)}  differs by up to ${largest(columns.mass_difference)} in M and ${largest(columns.radius_difference)} in R; ` +
          `${Math.round(mean(columns.evaluations))} evaluations and ${mean(columns.seconds).toExponential(1)} s a star`,
      );
    }
    if (flags.plot)
      await writeFigure((await import("../../compute/star/figures.js")).comparisonFigure(columns), flags.plot);
  });
}

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("the three formulations and the GPU side by side: agreement and cost")
    .argument("<eos>", "a table, a built-in fit or a model");
  addSequenceOptions(command, 20);
  addTableOptions(command);
  addSolverOptions(command);
  addOutputOptions(command, "the differences and the costs");
  examples(command, "compare sly", "compare table.dat --stars 50 --plot cost.svg").action(compare);
}
