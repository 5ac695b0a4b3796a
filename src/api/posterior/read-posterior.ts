// The posterior of a stored or computed ensemble, and the files of its figures.

import { collect, type Result } from "../../base/dataset.js";
import { kindOf } from "../../base/platform/files.js";
import { displayName } from "../../base/platform/sources.js";
import { writeFigure } from "../../output/write.js";
import type { BandOptions } from "./curves.js";
import { type Posterior, posteriorOfDraws } from "./posterior.js";

/** The posterior of an ensemble with a likelihood: in memory, in a file of any output format, or in a run folder. */
export async function posterior(source: string | Result<object>): Promise<Posterior> {
  if (typeof source !== "string") return posteriorOfDraws("the result", source as Result);
  const draws =
    kindOf(source) === "folder"
      ? await collect(await (await import("../../compute/runs/run-folder.js")).openRun(source))
      : await (await import("../../input/stored-result.js")).readStoredResult(source);
  return posteriorOfDraws(displayName(source), draws);
}

export interface PosteriorFigureOptions extends BandOptions {
  /** A .svg or .png file: the mass–radius bands of the prior and the posterior, under the observations' contours. */
  readonly plot?: string;
  /** A .svg or .png file: a corner plot of the parameters. */
  readonly corner?: string;
}

export async function writePosteriorFigures(found: Posterior, options: PosteriorFigureOptions): Promise<void> {
  if (options.corner) await writeFigure((await import("./corner.js")).cornerFigure(found), options.corner);
  if (options.plot) await writeFigure(await (await import("./curves.js")).bandsFigure(found, options), options.plot);
}
