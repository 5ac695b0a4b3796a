// A rapidly rotating star in float64, on finer and finer grids. It shares the scheme with the kernel, but no code and no table.

import { UNRESOLVED } from "../../../physics/accuracy/steps.js";
import { referenceStar } from "../../../physics/cpu/reference.js";
import type { StellarMatter } from "../../../physics/eos/eos.js";
import { STATUSES } from "../../../physics/extras/quantities.js";
import { type Accuracy, OK } from "../../../physics/star.js";
import {
  disagreement,
  HARTLE,
  isSlow,
  QUANTITIES,
  type Quantity,
  type RotatingStar,
  type Spin,
  USUAL_QUANTITIES,
} from "../star.js";
import { type GridSize, gridOf } from "./grid.js";
import { tableOf } from "./matter.js";
import { measure } from "./measure.js";
import { type Relaxed, relax, startFrom, staticStart } from "./relax.js";

/** The last only adds modes, which the cusp of a bare surface needs. */
export const GRIDS: readonly GridSize[] = [
  [13, 5, 8, 8],
  [26, 8, 12, 16],
  [56, 12, 16, 32],
  [128, 24, 32, 48],
  [128, 24, 64, 96],
];

/** The first grid that may be the last, how far it may differ from the one before as a share of the limits of `high`, and its tolerance. */
const PRECISIONS = {
  check: { leastGrid: 2, settled: 0.5, tolerance: 1e-6 },
  full: { leastGrid: 3, settled: 0.3, tolerance: 3e-8 },
};
export type Precision = keyof typeof PRECISIONS;

export interface ReferenceSolution {
  readonly star: RotatingStar;
  readonly solution: Relaxed;
  /** Whether the grids agree. If not, the star is only the best that there is. */
  readonly isResolved: boolean;
}

/**
 * At a cusp the error falls as 1/modes, and elsewhere faster. So after the modes have been doubled, the truth lies beyond the
 * finer star by at most their difference, and this is the middle of that range.
 */
function extrapolated(rough: RotatingStar, fine: RotatingStar): RotatingStar {
  return { ...fine, ...Object.fromEntries(QUANTITIES.map((name) => [name, 1.5 * fine[name] - rough[name] / 2])) };
}

/** The star, or its status. The grids must agree in `quantities`. Where even the finest converges slowly, the accuracy `atCusp` will do. */
export function rotatingStar(
  eos: StellarMatter,
  enthalpy: number,
  spin: Spin,
  precision: Precision,
  quantities: readonly Quantity[] = USUAL_QUANTITIES,
  atCusp: Accuracy = "standard",
): ReferenceSolution | string {
  const { leastGrid, settled, tolerance } = PRECISIONS[precision];
  const atRest = referenceStar(eos, enthalpy, { ...HARTLE, modification: undefined });
  if (atRest.status !== OK) return STATUSES[atRest.status];
  let found: ReferenceSolution | undefined;
  for (const [level, size] of GRIDS.entries()) {
    const grid = gridOf(size);
    const start = found ? startFrom(found.solution, grid) : staticStart(eos.layers, enthalpy, spin, grid);
    const solution = start && relax(start, tableOf(eos.layers), spin, level < leastGrid ? 1e-5 : tolerance);
    if (!solution && level >= leastGrid) break;
    if (!solution) continue;
    const [rough, fine] = [found?.star, measure(solution, eos.restMassScale)];
    const isLast = rough && level === GRIDS.length - 1;
    const isResolved = Boolean(
      rough &&
        level >= leastGrid &&
        (isLast
          ? disagreement(rough, fine, spin, atCusp, quantities) < 2
          : disagreement(rough, fine, spin, "high", quantities) < settled),
    );
    found = { star: isLast ? extrapolated(rough, fine) : fine, solution, isResolved };
    if (isResolved) break;
  }
  if (!found) return UNRESOLVED;
  return isSlow(found.star) ? { ...found, star: { ...found.star, quadrupole: atRest.values.at(-1) as number } } : found;
}
