// The accuracy table: the error that each level allows in each quantity.

import { INTEGRATED_EXTRAS } from "../extras/quantities.js";
import { relativeError } from "../numerics.js";
import { WIDEST_BRANCH } from "../search/tuning.js";
import type { Accuracy } from "../star.js";

interface Level {
  /** The largest relative error of masses, radii, the lapse and the redshift. */
  readonly structure: number;
  /** That of Λ, the Love numbers, the moment of inertia and the quadrupole. */
  readonly response: number;

  /** The longest step that the kernel may take. Each EOS gets the longest that meets the errors above. */
  readonly step: number;
}

export const LEVELS: Readonly<Record<Accuracy, Level>> = {
  fast: { structure: 2e-3, response: 1e-2, step: 0.5 },
  standard: { structure: 1e-4, response: 1e-3, step: 0.34 },
  high: { structure: 2e-5, response: 2e-4, step: 0.22 },
};

const OF_STRUCTURE = /mass|radius|lapse|redshift/;
/** The columns whose error is not a relative one. */
export const SIGNED_SQUARES = new Map(INTEGRATED_EXTRAS.map(({ column, signedSquare }) => [column, signedSquare]));

/** The columns that are allowed a multiple of the error of Λ. */
const ERROR_FACTORS = new Map(
  INTEGRATED_EXTRAS.flatMap(({ second }) => (second ? [[second.column, second.errorFactor]] : [])),
);

/** The error that `tolerance` bounds. */
export function errorIn(quantity: string, value: number, expected: number): number {
  const square = SIGNED_SQUARES.get(quantity);
  if (!square) return relativeError(value, expected);
  const error =
    Math.abs(value * Math.abs(value) - expected * Math.abs(expected)) / Math.max(1, expected ** 2 / square.scale);
  return Number.isNaN(error) ? Infinity : error;
}

/** The ranges of mass, in M☉, and how much wider the tolerance is in each. Only the first two are promised. */
export const MASS_RANGES = [
  { name: "from 0.5", from: 0.5, factor: 1 },
  { name: "0.15 to 0.5", from: 0.15, factor: 10 },
  { name: "below 0.15", from: 0, factor: 100 },
] as const;

export function massRangeOf(mass: number): (typeof MASS_RANGES)[number] {
  return MASS_RANGES[mass >= MASS_RANGES[0].from ? 0 : mass >= MASS_RANGES[1].from ? 1 : 2];
}

/** No accuracy is promised for the lightest stars, for white dwarfs, or for the unstable stars between those and neutron stars. */
export function isPromised(mass: number, radius: number, isStable = false): boolean {
  return !(mass < MASS_RANGES[1].from) && (isStable || !(radius > WIDEST_BRANCH));
}

/** The error allowed in a quantity, for a star of this mass. */
export function tolerance(accuracy: Accuracy, quantity: string, mass: number): number {
  const kind = OF_STRUCTURE.test(quantity) ? "structure" : "response";
  return (
    (SIGNED_SQUARES.get(quantity)?.limits[accuracy] ?? LEVELS[accuracy][kind]) *
    (ERROR_FACTORS.get(quantity) ?? 1) *
    massRangeOf(mass).factor
  );
}

/** A star this near the edge of a range of mass may lie on its other side. */
export const EDGE_MARGIN = 1.05;
/** What `target` comes to, for the kernels: below this mass, so many times the tolerance. */
export const LIGHT_STARS = { LIGHT_MASS: MASS_RANGES[0].from / EDGE_MARGIN, LIGHT_TOLERANCE: MASS_RANGES[1].factor };

/** What step sizes are chosen for. It is strict a little below each edge of a range, and for the lightest stars. */
export function target(accuracy: Accuracy, quantity: string, mass: number): number {
  return tolerance(accuracy, quantity, Math.max(EDGE_MARGIN * mass, MASS_RANGES[1].from));
}
