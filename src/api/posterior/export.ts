// Equally weighted draws of a posterior, as a folder of EOS tables, or of curves as NMMA reads them.

import type { Numbers, Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { inGroup, needsOneOf, type OptionsOf } from "../../base/options/option.js";
import { spell, spellAll } from "../../base/options/spelling.js";
import { choice, outputPath } from "../../base/options/types.js";
import { join, kindOf, writeFolder, writeWhole } from "../../base/platform/files.js";
import { listFolder } from "../../base/platform/sources.js";
import { openMaker } from "../../input/draws/makers.js";
import type { StoredResult } from "../../input/stored-result.js";
import { convertEos } from "../../output/convert.js";
import { endedMatter } from "../../physics/eos/ending.js";
import { type Posterior, SAMPLES_OPTIONS } from "./posterior.js";
import { type AgainOptions, checkedModelOf, drawsIn, solveAgain, starOptionsOf } from "./solve-again.js";

export const EXPORT_OPTIONS = inGroup("Output", {
  export: { type: outputPath("folder"), help: "write draws of equal weight to this new folder, one file each" },
  exportAs: {
    type: choice(["tables", "nmma"]),
    help: "each file is the EOS as a table, or for nmma the R, M and Lambda of its stable stars",
    default: "tables",
    whyIdle: needsOneOf("export"),
  },
  count: { ...SAMPLES_OPTIONS.count, whyIdle: needsOneOf("export") },
});

const CURVE_STARS = 200;

export function checkExportFolder(folder: string): void {
  if (kindOf(folder) && (kindOf(folder) !== "folder" || listFolder(folder).length > 0))
    throw new InputError(
      `${folder} is there already, and is no empty folder. Name a new one, so that nothing is overwritten.`,
    );
}

/** NMMA interpolates in the mass, so that must rise. Of twins, it gets the star of lowest central pressure. */
function curveText(columns: Record<string, Numbers>, row: number, width: number): string {
  const lines: string[] = [];
  for (let at = row * width, reached = 0; at < (row + 1) * width; at++) {
    if (!(columns.curve_stable[at] && columns.curve_mass_msun[at] > reached * (1 + 1e-7))) continue;
    reached = columns.curve_mass_msun[at];
    lines.push(
      `${["radius_km", "mass_msun", "lambda"].map((name) => columns[`curve_${name}`][at].toExponential(8)).join(" ")}\n`,
    );
  }
  return lines.join("");
}

async function* curvesOf(samples: Result, draws: StoredResult, options: AgainOptions): AsyncIterable<string> {
  const { end: _, ...ofStars } = starOptionsOf(draws);
  if (Object.keys(ofStars).length > 0)
    throw new InputError(
      `NMMA takes static stars, and those of this result were solved with ${spellAll(ofStars)}. Solve the draws without that.`,
    );
  const need = `NMMA needs each draw's curve with its Lambda, which this result does not keep. Run it with ${spell("curve", CURVE_STARS)}`;
  const model = samples.columns.curve_lambda ? undefined : await checkedModelOf(draws, options, need);
  const { rows, columns } = model
    ? await solveAgain(drawsIn(model.spec, samples.columns), model, options, { curve: CURVE_STARS }, need)
    : samples;
  for (let row = 0; row < rows; row++)
    yield curveText(columns as Record<string, Numbers>, row, columns.curve_stable.length / rows);
}

async function* tablesOf(samples: Result, draws: StoredResult, options: AgainOptions): AsyncIterable<string> {
  const need =
    "only a model's draws can be made into tables. If these are tables already, the file of their samples names them";
  const { spec, stars } = await checkedModelOf(draws, options, need);
  const chosen = drawsIn(spec, samples.columns);
  const make = await openMaker(chosen.maker);
  for (let row = 0; row < samples.rows; row++) {
    const matter = endedMatter((await make(chosen.slice(row, row + 1))).matterOf(0), stars);
    if (typeof matter === "string") throw new InputError(`draw ${row + 1} is ${matter}. Check ${spell("model")}.`);
    yield convertEos({ ...matter, name: `draw ${row + 1}`, hash: "", notes: [], warnings: [] }, "csv");
  }
}

/** The files are 1.csv, 2.csv and so on, or for NMMA 1.dat and so on, in the order of `samples`. */
export async function exportDraws(
  found: Posterior,
  folder: string,
  options: OptionsOf<typeof EXPORT_OPTIONS> & AgainOptions,
): Promise<void> {
  checkExportFolder(folder);
  const isNmma = options.exportAs === "nmma";
  if (!isNmma && found.draws.provenance?.options.end)
    options.onWarning?.(
      `these tables end where the run ended its EOSs. To get the same maximum masses, read them with ${spell("end", ["last-row"])}`,
    );
  await writeFolder(folder, async (partial) => {
    let file = 0;
    for await (const content of (isNmma ? curvesOf : tablesOf)(found.samples(options.count), found.draws, options))
      await writeWhole(join(partial, `${++file}.${isNmma ? "dat" : "csv"}`), content);
  });
}
