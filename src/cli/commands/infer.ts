// `infer`: samples a model's posterior.

import { INFER_FIGURE_OPTIONS } from "../../api/options.js";
import { checkPosteriorOutputs, writePosteriorFigures } from "../../api/posterior/outputs.js";
import type { Result } from "../../base/dataset.js";
import { pick } from "../../base/options/option.js";
import { checkOutputs, writeResult } from "../../output/write.js";
import type { CommandSpec } from "../command.js";
import { INFER, inferOptions, invocationOf } from "../jobs.js";
import { count, elapsed, progressReporter, say, warn } from "../report.js";
import { sayAdapter, tableOutput, withSolver } from "../session.js";
import { sayWritten, tellPosterior } from "./posterior.js";

export const infer: CommandSpec<"infer"> = {
  ...INFER,
  name: "infer",
  examples: [
    "infer spectral --prior lvk --binary GW170817.npz --pulsar 2.08:0.07 --out post.npz --plot stars.pdf",
    "infer gp --mass-radius 1.44:0.15,13.0:1.1 --chiral-eft hebeler --pqcd max --run-dir run --plot-matter matter.pdf",
  ],
  async run(operands, options, flags) {
    const { out, format, runDir } = options;
    checkOutputs(tableOutput(options));
    checkPosteriorOutputs(options);
    const given = await inferOptions(options);
    await withSolver(options, async (solver) => {
      sayAdapter(solver);
      const invocation = invocationOf(INFER, operands, flags);
      const found = await solver.infer(operands[0], {
        ...given,
        runDir,
        invocation,
        onProgress: progressReporter("draw"),
      });
      if (out) await writeResult(found.draws as Result, { out, format });
      say(`solved ${count(Number(found.provenance.options.solvedDraws), "draw")} in ${elapsed()}`);
      if (out !== "-") await tellPosterior(found, out ? {} : { format });
      await writePosteriorFigures(found, { ...pick(INFER_FIGURE_OPTIONS, options), solver, onWarning: warn });
      sayWritten({ ...options, samples: undefined });
    });
  },
};
