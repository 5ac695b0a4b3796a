// `posterior`: weighs an ensemble by its likelihood.

import type { CommandOptions } from "../../api/options.js";
import {
  needsSolver,
  POSTERIOR_FIGURE_OPTIONS,
  posterior as posteriorOf,
  writePosteriorFigures,
} from "../../api/posterior/read-posterior.js";
import { WEIGHT_OPTIONS } from "../../api/posterior/weighting.js";
import { pick } from "../../base/options/option.js";
import { checkOutputs, writeResult } from "../../output/write.js";
import type { CommandSpec } from "../command.js";
import { count, say, warn } from "../report.js";
import { tableOutput, withSolver } from "../session.js";

async function run([source]: readonly string[], options: CommandOptions<"posterior">): Promise<void> {
  const { plot, corner, samples } = options;
  for (const outputs of [options, { out: samples, plot: corner }]) checkOutputs(outputs);
  const found = await posteriorOf(source, pick(WEIGHT_OPTIONS, options));
  await writeResult(found, tableOutput(options));
  say(
    `${count(found.draws.rows, "draw")}, ${count(found.effectiveSamples, "effective sample")}; ` +
      (found.isChain
        ? "a chain tells no evidence"
        : `ln evidence = ${found.logEvidence.toFixed(2)} +- ${found.logEvidenceError.toFixed(2)}`),
  );
  for (const note of found.notes) say(note);
  for (const warning of found.warnings) warn(warning);
  if (samples) await writeResult(found.samples(options.count), { out: samples });
  const figures = { ...pick(POSTERIOR_FIGURE_OPTIONS, options), onWarning: warn };
  if (needsSolver(found, figures))
    await withSolver(options, (solver) => writePosteriorFigures(found, { ...figures, solver }));
  else await writePosteriorFigures(found, figures);
  const files = [options.out, samples, plot, corner].filter(Boolean);
  if (files.length > 0) say(`wrote ${files.join(", ")}`);
}

export const posterior: CommandSpec<"posterior"> = {
  name: "posterior",
  description: "weigh an ensemble by its likelihood: quantiles, effective samples and the evidence",
  argument: ["<result>", "an ensemble with observations, in any output format or as a run folder"],
  examples: ["posterior draws.npz", "posterior run --plot bands.png --corner corner.png --samples samples.csv"],
  run,
};
