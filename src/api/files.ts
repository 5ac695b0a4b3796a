// Results in files: writing them, run folders, and Slurm.

import { asDataset, type Result } from "../base/dataset.js";
import { figureOfStar } from "../compute/star/figures.js";
import type { Figure } from "../output/figures/figure.js";
import { figureOf } from "../output/figures/sequence-figures.js";

export type { Invocation } from "../compute/runs/manifest.js";
export type { RunOptions } from "../compute/runs/options.js";
export { finishedRun, openRun, runInFolder } from "../compute/runs/run-folder.js";
export { SUBMIT_OPTIONS, type SubmitOptions, submit } from "../compute/runs/slurm.js";
export {
  INITIAL_DATA_OPTIONS,
  type InitialDataOptions,
  initialDataWarnings,
  writeInitialData,
} from "../compute/star/initial-data.js";
export { type WriteOptions, writeResult } from "../output/write.js";

/** The figure that the command which made a result would draw of it. */
export async function figureOfResult(result: Result): Promise<Figure> {
  return "r_iso_km" in result.columns && "inside" in result.columns
    ? figureOfStar(result)
    : figureOf(asDataset(result));
}
