// `posterior`: weighs an ensemble by its likelihood.

import type { Command } from "commander";
import { checkOutputs, writeResult } from "../../output/write.js";
import {
  addOutputOptions,
  addSolverOptions,
  examples,
  type Flags,
  numberOf,
  repeated,
  writeOptions,
} from "../options.js";
import { count, say, warn } from "../report.js";
import { withSolver } from "../session.js";

async function run(source: string, flags: Flags): Promise<void> {
  const { plot, corner, samples, model } = flags;
  for (const outputs of [writeOptions(flags), { out: samples, plot: corner }]) checkOutputs(outputs);
  const { posterior, writePosteriorFigures } = await import("../../api/posterior/read-posterior.js");
  const found = await posterior(source);
  await writeResult(found, { ...writeOptions(flags), plot: undefined });
  say(
    `${count(found.draws.rows, "draw")}, ${count(found.effectiveSamples, "effective sample")}; ` +
      `ln evidence = ${found.logEvidence.toFixed(2)} +- ${found.logEvidenceError.toFixed(2)}`,
  );
  for (const warning of found.warnings) warn(warning);
  if (samples) await writeResult(found.samples(numberOf("--count", flags.count)), { out: samples });
  const figures = { plot, corner, model, massRadius: flags.massRadius as unknown as string[], onWarning: warn };
  if (plot && !found.draws.columns.curve_mass_msun)
    await withSolver(flags, (solver) => writePosteriorFigures(found, { ...figures, solver }));
  else await writePosteriorFigures(found, figures);
  const files = [flags.out, samples, plot, corner].filter(Boolean);
  if (files.length > 0) say(`wrote ${files.join(", ")}`);
}

export function addPosterior(program: Command): void {
  const command = program
    .command("posterior")
    .description("weigh an ensemble by its likelihood: quantiles, effective samples and the evidence")
    .argument("<result>", "an ensemble with observations, in any output format or as a run folder");
  addOutputOptions(command, "the mass-radius bands of the prior and the posterior, under the observations")
    .option("--corner <file>", "draw a corner plot of the parameters, as .svg or .png")
    .option("--samples <file>", "write draws of equal weight")
    .option("--count <samples>", "for --samples (default: as many as are effective)")
    .option("--model <model>", "for --plot, where the result neither keeps curves nor names its model, as CSV does not")
    .option(
      "--mass-radius <file>",
      "for --plot, in place of the files that the result names; may be repeated",
      repeated,
    );
  addSolverOptions(command);
  examples(
    command,
    "posterior draws.npz",
    "posterior run --plot bands.png --corner corner.png --samples samples.csv",
  ).action(run);
}
