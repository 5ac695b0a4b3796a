// Grids and single stars.

import { InputError } from "../base/errors.js";
import { pick } from "../base/options/option.js";
import { GRID_OPTIONS, type GridOptions, gridSettings } from "../compute/grid/plan.js";
import type { Validation } from "../compute/validate.js";
import type { TableArrays } from "../input/tables/arrays.js";
import { loadNamed, tableOptionsOf } from "../input/tables/load.js";
import type { EosOptions } from "../input/tables/options.js";
import type { Eos } from "../physics/eos/eos.js";
import { withKindsLoaded } from "../stars/index.js";
import { isRead, type LoadListeners, loadEach } from "./eos.js";

export type { GridColumns } from "../compute/grid/job.js";
export type { Job } from "../compute/job.js";
export { comparisonFigure, figureOfStar } from "../compute/star/figures.js";
export { PROFILE_OPTIONS, type ProfileColumns, type ProfilePoint, type StarProfile } from "../compute/star/profile.js";
export type { RotatingProfile, SectionPoint } from "../compute/star/rotating-profile.js";
export { STAR_OPTIONS, type StarOptions, solveStar } from "../compute/star/solve.js";
export {
  ROTATING_STAR_OPTIONS,
  type RotatingStarOptions,
  solveRotatingStar,
  spinOfStar,
} from "../compute/star/solve-rotating.js";
export { worstRowOf } from "../compute/validate.js";
export { GRID_OPTIONS, type GridOptions };

/** A validation with no rows has neither passed nor failed. */
export function checkCompared({ rows }: Validation): void {
  if (rows === 0)
    throw new InputError("the GPU solved no star to compare. A grid with the same options gives each star's status.");
}

/** What a front's grid is made of: its options, checked and with any EOS among them read, and those of its EOSs that could be read. */
export async function loadGrid(
  names: readonly (string | TableArrays)[],
  options: GridOptions & EosOptions,
  listeners: LoadListeners,
): Promise<{ eosList: Eos[]; options: GridOptions }> {
  const others: Eos[] = [];
  const own = await withKindsLoaded(pick(GRID_OPTIONS, options), async (name, reading) => {
    const eos = await loadNamed(name, await tableOptionsOf({ ...options, ...reading }));
    listeners.onLoaded(eos);
    others.push(eos);
    return eos;
  });
  gridSettings(own);
  return { eosList: (await loadEach(names, options, listeners, others)).filter(isRead), options: own };
}
