// Where a sequence of stars of two fluids is stable. Coming from light stars, stability ends where the determinant of
// ∂(N₁, N₂)/∂(h₁, h₂) first vanishes, for the particle numbers and the central enthalpies.

import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Eos } from "../../physics/eos/eos.js";
import { largeJumps } from "../../physics/eos/layers.js";
import { bisect, logSpaced } from "../../physics/numerics.js";
import { WIDEST_BRANCH } from "../../physics/search/tuning.js";
import { RADIUS } from "../../physics/star.js";
import type { Fluid } from "./fluid.js";
import { baryonsDiffer, twoFluidStar } from "./reference.js";
import { type DarkTarget, darkStarOnCpu } from "./search.js";

const [TOLERANCE, DIFFERENCE] = [1e-8, 1e-4];
/** For the search for a share. */
const [ROUGH_TOLERANCE, FINE_TOLERANCE] = [1e-6, 1e-10];
/** The ratio of the baryons' central enthalpies in the scan, and the share of h to which an end is found. */
const [SCAN_RATIO, WITHIN] = [1.2, 3e-4];

/** The scan adds a star between two whose baryons differ by more than this factor, in mass or in radius. */
const MOST_CHANGE = 2;

interface ScannedStar {
  /** The central log-enthalpies. */
  readonly baryons: number;
  readonly dark: number;
  /** TWO_FLUID_QUANTITIES and the baryons' mass, or none for a star that was not solved. */
  readonly values: readonly number[];
  readonly isStable: boolean;
}

/** Stable if the lesser eigenvalue of ∂ ln N/∂ ln h is positive. That has the determinant's sign until both have turned. */
function scannedStar(fluids: readonly [Fluid, Fluid], baryons: number, dark: number): ScannedStar {
  const here = dark > 0 && twoFluidStar(fluids, [baryons, dark], TOLERANCE);
  if (!here) return { baryons, dark, values: [], isStable: false };
  const responseTo = (moved: [number, number]): number[] =>
    (twoFluidStar(fluids, moved, TOLERANCE)?.particles ?? [Number.NaN, Number.NaN]).map(
      (value, i) => Math.log(here.particles[i] / value) / DIFFERENCE,
    );
  const [a, c] = responseTo([(1 - DIFFERENCE) * baryons, dark]);
  const [b, d] = responseTo([baryons, (1 - DIFFERENCE) * dark]);
  const least = (a + d) / 2 - Math.sqrt(Math.max(0, ((a - d) / 2) ** 2 + b * c));
  return { baryons, dark, values: here.values, isStable: least > 0 };
}

/** Stars at the baryons' central log-enthalpies `coarse`, and more between them wherever the baryons change quickly. */
function refinedScan(coarse: readonly number[], starAt: (baryons: number) => ScannedStar): ScannedStar[] {
  const scan = coarse.map(starAt);
  for (let i = 1; i < scan.length; ) {
    const [a, b] = [scan[i - 1], scan[i]];
    if (b.baryons - a.baryons > WITHIN * b.baryons && baryonsDiffer(a.values, b.values, MOST_CHANGE))
      scan.splice(i, 0, starAt((a.baryons + b.baryons) / 2));
    else i++;
  }
  return scan;
}

/**
 * Closed ranges of the baryons' central log-enthalpy, within `range`. `plain` are those of the star without dark matter. The determinant
 * is positive again where two modes are unstable. So a range after the first counts only where the plain star has a stable branch too, as twins do, and if it ends in a neutron star.
 */
export function stableRanges(
  fluids: readonly [Eos, Fluid],
  darkTarget: DarkTarget,
  [low, high]: readonly [number, number],
  plain: readonly (readonly [number, number])[],
): [number, number][] {
  const darkAt = (h: number): number => {
    if ("enthalpy" in darkTarget) return darkTarget.enthalpy;
    const rough = darkStarOnCpu(fluids, h, darkTarget, ROUGH_TOLERANCE);
    // A barely bound halo magnifies the reference's own error.
    const star = rough === UNRESOLVED ? darkStarOnCpu(fluids, h, darkTarget, FINE_TOLERANCE) : rough;
    return typeof star === "string" ? Number.NaN : star.enthalpy;
  };
  const starAt = (h: number): ScannedStar => scannedStar(fluids, h, darkAt(h));
  const aboveJumps = largeJumps(fluids[0].layers).flatMap((jump) =>
    [0.999, 1.001, 1.03].map((factor) => jump * factor),
  );
  const coarse = [...logSpaced(low, high, 2 + Math.ceil(Math.log(high / low) / Math.log(SCAN_RATIO))), ...aboveJumps]
    .filter((h) => low <= h && h <= high)
    .sort((a, b) => a - b);
  const scan = refinedScan(coarse, starAt);
  const flags = scan.map(({ isStable }) => isStable);
  const edge = (i: number): number =>
    bisect((h) => starAt(h).isStable === flags[i - 1], scan[i - 1].baryons, scan[i].baryons, WITHIN * scan[i].baryons);
  const ranges: [number, number][] = [];
  for (let first = flags.indexOf(true); first >= 0; ) {
    const end = flags.indexOf(false, first);
    const [from, to] = [first > 0 ? edge(first) : 0, end < 0 ? Infinity : edge(end)];
    const last = (end < 0 ? scan.length : end) - 1;
    // The dark fluid too must be reached from a faint core without a loss of stability.
    const { baryons, dark } = scan[(first + last) >> 1];
    const isReached = logSpaced(dark / 8, dark, 7).every((h) => h < 0.1 || scannedStar(fluids, baryons, h).isStable);
    const isNeutronStarBranch = scan[last].values[RADIUS] < WIDEST_BRANCH && plain.some(([a, b]) => a < to && from < b);
    if (isReached && (ranges.length === 0 || isNeutronStarBranch)) ranges.push([from, to]);
    first = end < 0 ? -1 : flags.indexOf(true, end);
  }
  return ranges;
}
