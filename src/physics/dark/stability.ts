// Where a sequence of stars of two fluids is stable. Coming from light stars, stability ends where the determinant of
// ∂(N₁, N₂)/∂(h₁, h₂) first vanishes, for the particle numbers and the central enthalpies.

import { UNRESOLVED } from "../accuracy/steps.js";
import type { Eos } from "../eos/eos.js";
import { largeJumps } from "../eos/layers.js";
import { bisect, logSpaced } from "../numerics.js";
import type { Fluid } from "./fluid.js";
import { twoFluidStar } from "./reference.js";
import type { DarkTarget } from "./search.js";
import { darkStarOnCpu } from "./search.js";

const [TOLERANCE, DIFFERENCE] = [1e-8, 1e-4];
/** For the search for a share. */
const [ROUGH_TOLERANCE, FINE_TOLERANCE] = [1e-6, 1e-10];
/** The ratio of the baryons' central enthalpies in the scan, and the share of h to which an end is found. */
const [SCAN_RATIO, WITHIN] = [1.2, 3e-4];

/** The lesser eigenvalue of ∂ ln N/∂ ln h, which has the determinant's sign until both have turned. */
function leastResponse(fluids: readonly [Fluid, Fluid], [h1, h2]: readonly [number, number]): number {
  const lowered = 1 - DIFFERENCE;
  const [here, ...moved] = [
    [h1, h2],
    [lowered * h1, h2],
    [h1, lowered * h2],
  ].map((at) => twoFluidStar(fluids, at as [number, number], TOLERANCE)?.particles ?? [Number.NaN, Number.NaN]);
  const [[a, c], [b, d]] = moved.map((numbers) => numbers.map((value, i) => Math.log(here[i] / value) / DIFFERENCE));
  return (a + d) / 2 - Math.sqrt(Math.max(0, ((a - d) / 2) ** 2 + b * c));
}

/**
 * Closed ranges of the baryons' central log-enthalpy, within `range`. `plain` are those of the star without dark matter. A range after
 * the first counts only where the plain star has a stable branch too, as twins do: further on, two unstable modes look like none.
 */
export function stableRanges(
  fluids: readonly [Eos, Fluid],
  wanted: DarkTarget,
  [low, high]: readonly [number, number],
  plain: readonly (readonly [number, number])[],
): [number, number][] {
  const darkAt = (h: number): number => {
    if ("enthalpy" in wanted) return wanted.enthalpy;
    const rough = darkStarOnCpu(fluids, h, wanted, ROUGH_TOLERANCE);
    // A barely bound halo magnifies the reference's own error.
    const star = rough === UNRESOLVED ? darkStarOnCpu(fluids, h, wanted, FINE_TOLERANCE) : rough;
    return typeof star === "string" ? Number.NaN : star.enthalpy;
  };
  const isStable = (h: number, dark = darkAt(h)): boolean => dark > 0 && leastResponse(fluids, [h, dark]) > 0;
  const aboveJumps = largeJumps(fluids[0].layers).flatMap((jump) =>
    [0.999, 1.001, 1.03].map((factor) => jump * factor),
  );
  const scan = [...logSpaced(low, high, 2 + Math.ceil(Math.log(high / low) / Math.log(SCAN_RATIO))), ...aboveJumps]
    .filter((h) => low <= h && h <= high)
    .sort((a, b) => a - b);
  const flags = scan.map((h) => isStable(h));
  const edge = (i: number): number =>
    bisect((h) => isStable(h) === flags[i - 1], scan[i - 1], scan[i], WITHIN * scan[i]);
  const ranges: [number, number][] = [];
  for (let first = flags.indexOf(true); first >= 0; ) {
    const end = flags.indexOf(false, first);
    const [from, to] = [first > 0 ? edge(first) : 0, end < 0 ? Infinity : edge(end)];
    // The dark fluid too must be reached from a faint core without a loss of stability.
    const middle = scan[(first + (end < 0 ? scan.length : end) - 1) >> 1];
    const dark = darkAt(middle);
    const isReached = logSpaced(dark / 8, dark, 7).every((h) => h < 0.1 || isStable(middle, h));
    if (isReached && (ranges.length === 0 || plain.some(([a, b]) => a < to && from < b))) ranges.push([from, to]);
    first = end < 0 ? -1 : flags.indexOf(true, end);
  }
  return ranges;
}
