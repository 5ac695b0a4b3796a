// The accuracy table: the error that each level allows in each quantity.

import { relativeError } from "../numerics.js";
import { QUANTITIES, RADIAL_MODE } from "../star.js";

export const ACCURACIES = ["fast", "standard", "high"] as const;
export type Accuracy = (typeof ACCURACIES)[number];

interface Level {
  /** The largest relative error of masses, radii, the lapse and the redshift. */
  readonly structure: number;
  /** That of Λ, the Love numbers, the moment of inertia and the quadrupole. */
  readonly response: number;
  /** The largest error of the square of the radial mode's frequency, in kHz². */
  readonly mode: number;
  /** The longest step that the kernel may take. Each EOS gets the longest that meets the errors above. */
  readonly step: number;
}

export const LEVELS: Readonly<Record<Accuracy, Level>> = {
  fast: { structure: 2e-3, response: 1e-2, mode: 0.2, step: 0.5 },
  standard: { structure: 1e-4, response: 1e-3, mode: 0.02, step: 0.34 },
  high: { structure: 2e-5, response: 2e-4, mode: 0.005, step: 0.22 },
};

const OF_STRUCTURE: readonly string[] = QUANTITIES.filter((name) => !/k2|lambda|inertia/.test(name));
/** In kHz². A larger square is allowed an error in proportion: twice that of Λ, or a little less. */
export const MODE_SCALE = 12.5;

/** What `tolerance` bounds. The radial mode passes through 0, so its error is that of its signed square. */
export function errorIn(quantity: string, value: number, expected: number): number {
  if (quantity !== RADIAL_MODE) return relativeError(value, expected);
  const error =
    Math.abs(value * Math.abs(value) - expected * Math.abs(expected)) / Math.max(1, expected ** 2 / MODE_SCALE);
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

/** The error allowed in a quantity, for a star of this mass. */
export function tolerance(accuracy: Accuracy, quantity: string, mass: number): number {
  const kind = quantity === RADIAL_MODE ? "mode" : OF_STRUCTURE.includes(quantity) ? "structure" : "response";
  return LEVELS[accuracy][kind] * massRangeOf(mass).factor;
}

/** A star this near the edge of a range of mass may lie on its other side. */
const EDGE_MARGIN = 1.05;
/** What `target` comes to, for the kernels: below this mass, so many times the tolerance. */
export const LIGHT_STARS = { LIGHT_MASS: MASS_RANGES[0].from / EDGE_MARGIN, LIGHT_TOLERANCE: MASS_RANGES[1].factor };

/** What step sizes are chosen for. It is strict a little below each edge of a range, and for the lightest stars. */
export function target(accuracy: Accuracy, quantity: string, mass: number): number {
  return tolerance(accuracy, quantity, Math.max(EDGE_MARGIN * mass, MASS_RANGES[1].from));
}
