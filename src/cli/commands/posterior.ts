// `posterior`: weighs an ensemble by its likelihood.

import type { CommandOptions } from "../../api/options.js";
import {
  checkPosteriorOutputs,
  needsSolver,
  POSTERIOR_FIGURE_OPTIONS,
  writePosteriorFigures,
} from "../../api/posterior/outputs.js";
import type { Posterior } from "../../api/posterior/posterior.js";
import { posteriorOrComparison } from "../../api/posterior/read-posterior.js";
import { WEIGHT_OPTIONS } from "../../api/posterior/weighting.js";
import { InputError } from "../../base/errors.js";
import { pick } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { checkOutputs, type WriteOptions, writeResult } from "../../output/write.js";
import type { CommandSpec } from "../command.js";
import { count, say, warn } from "../report.js";
import { tableOutput, withSolver } from "../session.js";

/** Prints the quantiles, and says what they rest on. */
export async function tellPosterior(found: Posterior, output: WriteOptions): Promise<void> {
  await writeResult(found, output);
  say(
    `${count(found.draws.rows, "draw")}, ${count(found.effectiveSamples, "effective sample")}; ` +
      (found.isChain
        ? "a chain tells no evidence"
        : `ln evidence = ${found.logEvidence.toFixed(2)} +- ${found.logEvidenceError.toFixed(2)}`),
  );
  for (const note of found.notes) say(note);
  for (const warning of found.warnings) warn(warning);
}

/** The options that name a file to write, beside `out`. */
const WRITTEN = ["samples", "plot", "plotMatter", "corner", "bands", "export"] as const;

export function sayWritten(options: Pick<CommandOptions<"posterior">, "out" | (typeof WRITTEN)[number]>): void {
  const files = [options.out, ...WRITTEN.map((name) => options[name])].filter(Boolean);
  if (files.length > 0) say(`wrote ${files.join(", ")}`);
}

async function run(sources: readonly string[], options: CommandOptions<"posterior">): Promise<void> {
  const { samples } = options;
  for (const outputs of [tableOutput(options), { out: samples }]) checkOutputs(outputs);
  checkPosteriorOutputs(options);
  const found = await posteriorOrComparison(sources, pick(WEIGHT_OPTIONS, options));
  if (!("draws" in found)) {
    const asked = WRITTEN.find((name) => options[name]);
    if (asked)
      throw new InputError(
        `results of different models give only their Bayes factors. For ${spell(asked)}, name those of one model.`,
      );
    await writeResult(found, tableOutput(options));
    return found.warnings.forEach(warn);
  }
  await tellPosterior(found, tableOutput(options));
  if (samples) await writeResult(found.samples(options.count), { out: samples });
  const figures = { ...pick(POSTERIOR_FIGURE_OPTIONS, options), onWarning: warn };
  if (needsSolver(found, figures))
    await withSolver(options, (solver) => writePosteriorFigures(found, { ...figures, solver }));
  else {
    if (options.accuracy) warn(`${spell("accuracy")} has no effect, since no star is solved again`);
    await writePosteriorFigures(found, figures);
  }
  sayWritten(options);
}

export const posterior: CommandSpec<"posterior"> = {
  name: "posterior",
  description: "quantiles, the evidence and figures of a posterior; or the Bayes factors of several models",
  argument: [
    "<result...>",
    "what infer wrote, or an ensemble with observations, in any output format or as a run folder",
  ],
  examples: [
    "posterior draws.npz",
    "posterior run --plot stars.pdf --plot-matter matter.pdf --corner corner.pdf --samples samples.csv",
    "posterior spectral.npz soundspeed.npz",
  ],
  run,
};
