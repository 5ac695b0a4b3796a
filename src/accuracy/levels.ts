import { QUANTITIES } from "../physics/star.js";

export const ACCURACIES = ["fast", "standard", "high"] as const;
export type Accuracy = (typeof ACCURACIES)[number];

interface Level {
  /** The largest relative error of masses, radii, the lapse and the redshift. */
  readonly structure: number;
  /** That of Λ, k₂ and the moment of inertia. */
  readonly response: number;
  /** The longest step that the kernel may take. Each EOS gets the longest that meets the errors above. */
  readonly step: number;
}

export const LEVELS: Readonly<Record<Accuracy, Level>> = {
  fast: { structure: 2e-3, response: 1e-2, step: 0.5 },
  standard: { structure: 1e-4, response: 1e-3, step: 0.34 },
  high: { structure: 2e-5, response: 2e-4, step: 0.22 },
};

const IS_RESPONSE = QUANTITIES.map((name) => name === "k2" || name === "lambda" || name === "inertia_1e45_g_cm2");

/** The ranges of mass, in M☉, and how much wider the tolerance is in each. Only the first two are promised. */
export const MASS_RANGES = [
  { name: "from 0.5", from: 0.5, factor: 1 },
  { name: "0.15 to 0.5", from: 0.15, factor: 10 },
  { name: "below 0.15", from: 0, factor: 100 },
] as const;

export function massRangeOf(mass: number): (typeof MASS_RANGES)[number] {
  return MASS_RANGES[mass >= MASS_RANGES[0].from ? 0 : mass >= MASS_RANGES[1].from ? 1 : 2];
}

/** The relative error allowed in a quantity, given by its index in QUANTITIES, for a star of this mass. */
export function tolerance(accuracy: Accuracy, quantity: number, mass: number): number {
  return LEVELS[accuracy][IS_RESPONSE[quantity] ? "response" : "structure"] * massRangeOf(mass).factor;
}

/** A star this near the edge of a range of mass may lie on its other side. */
const EDGE_MARGIN = 1.05;
/** What `target` comes to, for the kernels: below this mass, so many times the tolerance. */
export const LIGHT_STARS = { LIGHT_MASS: MASS_RANGES[0].from / EDGE_MARGIN, LIGHT_TOLERANCE: MASS_RANGES[1].factor };

/** What step sizes are chosen for. It is strict a little below each edge of a range, and for the lightest stars. */
export function target(accuracy: Accuracy, quantity: number, mass: number): number {
  return tolerance(accuracy, quantity, Math.max(EDGE_MARGIN * mass, MASS_RANGES[1].from));
}
