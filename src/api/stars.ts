// Grids and single stars.

import { InputError } from "../base/errors.js";
import type { Validation } from "../compute/validate.js";

export type { GridColumns } from "../compute/grid/job.js";
export { GRID_OPTIONS, type GridOptions, gridSettings } from "../compute/grid/plan.js";
export type { Job } from "../compute/job.js";
export { comparisonFigure, profileFigure } from "../compute/star/figures.js";
export { PROFILE_OPTIONS, type ProfileColumns, type ProfilePoint, type StarProfile } from "../compute/star/profile.js";
export { STAR_OPTIONS, type StarOptions, solveStar } from "../compute/star/solve.js";

/** A validation with no rows has neither passed nor failed. */
export function checkCompared({ rows }: Validation): void {
  if (rows === 0) throw new InputError("neither solver found a star to compare. Choose other central values.");
}
