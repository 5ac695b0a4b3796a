// The posterior of a stored or computed ensemble, and the files of its figures.

import { collect, type Result } from "../../base/dataset.js";
import type { OptionsOf } from "../../base/options/option.js";
import { inGroup, settingsOfCall } from "../../base/options/option.js";
import { path } from "../../base/options/types.js";
import { kindOf } from "../../base/platform/files.js";
import { displayName } from "../../base/platform/sources.js";
import { writeFigure } from "../../output/write.js";
import { BAND_OPTIONS, bandsFigure } from "./curves.js";
import { type Posterior, posteriorOfDraws } from "./posterior.js";
import type { WeightOptions } from "./weighting.js";
import { WEIGHT_OPTIONS } from "./weighting.js";

/** The posterior of an ensemble with a likelihood: in memory, in a file of any output format, or in a run folder. */
export async function posterior(source: string | Result<object>, given: WeightOptions = {}): Promise<Posterior> {
  const options = settingsOfCall("posterior", WEIGHT_OPTIONS, given);
  if (typeof source !== "string") return posteriorOfDraws("the result", source as Result, options);
  const draws =
    kindOf(source) === "folder"
      ? await collect(await (await import("../../compute/runs/run-folder.js")).openRun(source))
      : await (await import("../../input/stored-result.js")).readStoredResult(source);
  return posteriorOfDraws(displayName(source), draws, options);
}

export const POSTERIOR_FIGURE_OPTIONS = inGroup("Output", {
  plot: {
    type: path(),
    help: "a .svg or .png file: the mass-radius bands of the prior and the posterior, under the observations",
  },
  corner: { type: path(), help: "a .svg or .png file: a corner plot of the parameters" },
  ...BAND_OPTIONS,
});
export type PosteriorFigureOptions = OptionsOf<typeof POSTERIOR_FIGURE_OPTIONS>;

/** Whether the figures will have to solve the draws' curves again. */
export function needsSolver({ draws }: Posterior, { plot }: PosteriorFigureOptions): boolean {
  return Boolean(plot) && !draws.columns.curve_mass_msun;
}

export async function writePosteriorFigures(found: Posterior, given: PosteriorFigureOptions): Promise<void> {
  const options = settingsOfCall("writePosteriorFigures", POSTERIOR_FIGURE_OPTIONS, given);
  if (options.corner) await writeFigure((await import("./corner.js")).cornerFigure(found), options.corner);
  if (options.plot) await writeFigure(await bandsFigure(found, options), options.plot);
}
