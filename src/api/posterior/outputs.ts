// The figures, the table of bands and the exports of a posterior.

import type { Result } from "../../base/dataset.js";
import type { Option, OptionsOf } from "../../base/options/option.js";
import { inGroup, needsOneOf, outputsAmong, settingsOfCall } from "../../base/options/option.js";
import { listOf, outputPath, text } from "../../base/options/types.js";
import { checkOutputsApart } from "../../base/platform/protected-files.js";
import type { Figure } from "../../output/figures/figure.js";
import { checkOutputs, writeFigure, writeResult } from "../../output/write.js";
import { checkExportFolder, EXPORT_OPTIONS, exportDraws } from "./export.js";
import type { Posterior } from "./posterior.js";
import { BAND_OPTIONS, type BandParts, bandsOf, lacking, tableOfBands } from "./posterior-bands.js";
import { recipeOfResult } from "./solve-again.js";

const figureOf = (what: string): Option<string> => ({ type: outputPath(), help: `a .pdf, .svg or .png file: ${what}` });

export const CORNER_OPTIONS = inGroup("Output", {
  cornerColumns: {
    type: listOf(text("name")),
    whyIdle: needsOneOf("corner"),
    help: "the columns of the corner plot",
    otherwise: "R and Lambda at 1.4 Msun, the maximum mass, and the parameters that the data constrain",
  },
});

export const POSTERIOR_FIGURE_OPTIONS = inGroup("Output", {
  plot: figureOf("the bands of R and Lambda against mass, under the observations"),
  plotMatter: figureOf("the bands of the pressure and the squared sound speed against density"),
  corner: figureOf("a corner plot"),
  ...CORNER_OPTIONS,
  bands: { type: outputPath(), help: "a .csv, .json, .npz or .h5 file: the numbers of every band" },
  ...EXPORT_OPTIONS,
  ...BAND_OPTIONS,
  model: { ...BAND_OPTIONS.model, whyIdle: needsOneOf("plot", "plotMatter", "bands", "export") },
  wholeEos: { ...BAND_OPTIONS.wholeEos, whyIdle: needsOneOf("plotMatter", "bands") },
  massRadius: { ...BAND_OPTIONS.massRadius, whyIdle: needsOneOf("plot") },
});
export type PosteriorFigureOptions = OptionsOf<typeof POSTERIOR_FIGURE_OPTIONS>;

/** Refuses now what would fail after a long run. */
export function checkPosteriorOutputs(options: PosteriorFigureOptions): void {
  const { plot, plotMatter, corner, bands, export: folder } = options;
  checkOutputsApart(outputsAmong(POSTERIOR_FIGURE_OPTIONS, options));
  for (const figure of [plot, plotMatter, corner]) checkOutputs({ plot: figure });
  checkOutputs({ out: bands });
  if (folder) checkExportFolder(folder);
}

/** The table of bands has those of the matter too, unless the result is of tables that did not keep it. */
function partsOf(
  { draws }: Posterior,
  { plot, plotMatter, bands, model, wholeEos }: PosteriorFigureOptions,
): BandParts {
  const lacks = lacking(draws, { stars: true, matter: true }, wholeEos);
  const canSolve = Boolean(model ?? recipeOfResult(draws).model.name);
  return {
    stars: Boolean(plot || (bands && (canSolve || !lacks.stars || lacks.matter))),
    matter: Boolean(plotMatter || (bands && (canSolve || !lacks.matter))),
  };
}

/** Whether these outputs will have to solve draws again. */
export function needsSolver(found: Posterior, options: PosteriorFigureOptions): boolean {
  const { stars, matter } = lacking(found.draws, partsOf(found, options), options.wholeEos);
  return stars || matter || Boolean(options.export && options.exportAs === "nmma" && !found.draws.columns.curve_lambda);
}

/** Each of the outputs that `options` name, but for an export. */
export async function outputsOf(
  found: Posterior,
  options: PosteriorFigureOptions,
): Promise<{ figures: Map<string, Figure>; table?: Result }> {
  const { plot, plotMatter, corner } = options;
  const figures = new Map<string, Figure>();
  if (corner) figures.set(corner, (await import("./corner.js")).cornerFigure(found, options.cornerColumns));
  if (!(plot ?? plotMatter ?? options.bands)) return { figures };
  const bands = await bandsOf(found, partsOf(found, options), options);
  const { starsFigure, matterFigure } = await import("./posterior-figure.js");
  if (plot) figures.set(plot, await starsFigure(found, bands, options));
  if (plotMatter) figures.set(plotMatter, matterFigure(bands));
  return { figures, table: options.bands ? tableOfBands(found, bands) : undefined };
}

export async function writePosteriorFigures(found: Posterior, given: PosteriorFigureOptions): Promise<void> {
  const options = settingsOfCall("writePosteriorFigures", POSTERIOR_FIGURE_OPTIONS, given);
  checkPosteriorOutputs(options);
  const { figures, table } = await outputsOf(found, options);
  for (const [file, figure] of figures) await writeFigure(figure, file);
  if (table) await writeResult(table, { out: options.bands });
  if (options.export) await exportDraws(found, options.export, options);
}
