// What is asked of a rapidly rotating star, what is found of it, and to which accuracy.

import { EDGE_MARGIN, massRangeOf } from "../../physics/accuracy/levels.js";
import { jumpsOf, LARGE_JUMP, type Layers, lawEnergy } from "../../physics/eos/layers.js";
import { relativeError } from "../../physics/numerics.js";
import type { Accuracy } from "../../physics/star.js";
import { MEV_PER_FM3 } from "../../physics/units.js";

/** In the order of the kernel's constants. */
export const SPIN_MEASURES = ["spin_hz", "axis_ratio", "kepler_fraction"] as const;
export type SpinMeasure = (typeof SPIN_MEASURES)[number];

/** How fast a star is to turn. */
export interface Spin {
  readonly measure: SpinMeasure;
  readonly value: number;
}

export const AT_REST: Spin = { measure: "kepler_fraction", value: 0 };
export const AT_KEPLER_LIMIT: Spin = { measure: "kepler_fraction", value: 1 };

export function isAtRest({ measure, value }: Spin): boolean {
  return value === (measure === "axis_ratio" ? 1 : 0);
}

/** A grid's columns, in their order. */
export const USUAL_QUANTITIES = [
  "mass_msun",
  "radius_km",
  "radius_iso_km",
  "lapse_c",
  "spin_hz",
  "axis_ratio",
  "baryon_mass_msun",
  "dimensionless_spin",
  "inertia_1e45_g_cm2",
  "t_over_w",
] as const;
/** With the observables `all`. The last two need a finer grid outside the star. */
export const QUANTITIES = [...USUAL_QUANTITIES, "quadrupole", "isco_km"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/**
 * One star as one grid gives it. A star that is asked to spin faster than it can is solved at the Kepler limit, and then `sheds`.
 * `isco_km` is NaN where orbits are stable down to the surface.
 */
export type RotatingStar = Record<Quantity | "kepler_fraction", number> & { readonly sheds: boolean };

export const SHEDS_MASS = "sheds_mass";

/** The largest relative errors: of masses, radii, the frequency and the axis ratio; of what goes with J; and of the quadrupole. */
const LIMITS: Readonly<Record<Accuracy, Record<"structure" | "momentum" | "quadrupole", number>>> = {
  fast: { structure: 5e-3, momentum: 2e-2, quadrupole: 5e-2 },
  standard: { structure: 5e-4, momentum: 2e-3, quadrupole: 1e-2 },
  high: { structure: 1e-4, momentum: 4e-4, quadrupole: 5e-3 },
};

export function limitOf(accuracy: Accuracy, quantity: string, mass: number): number {
  const isOfMomentum = /dimensionless_spin|inertia|t_over_w|isco/.test(quantity);
  const limits = LIMITS[accuracy];
  return (
    limits[quantity === "quadrupole" ? quantity : isOfMomentum ? "momentum" : "structure"] * massRangeOf(mass).factor
  );
}

/** The innermost stable orbit leaves the surface gradually, so a star without one is compared by its radius. */
export function errorOf(
  quantity: Quantity,
  found: Record<Quantity, number>,
  expected: Record<Quantity, number>,
): number {
  const [a, b] = [found, expected].map((star) =>
    quantity === "isco_km" ? star.isco_km || star.radius_km : star[quantity],
  );
  return relativeError(a, b);
}

/** What is asked of the static star for Hartle's quadrupole, which is its last quantity. */
export const HARTLE = { observables: "mr", extra: ["quadrupole"] } as const;

/** In so round a star, a grid's error hides the quadrupole. Hartle's is then taken, which is off by about 1 − the axis ratio. */
export function isSlow(star: RotatingStar): boolean {
  return star.axis_ratio > 0.998;
}

/**
 * The largest difference between one star on two grids, as a share of what is allowed. If both shed mass, it is their difference in the
 * Kepler limit, as a share of the spin's excess over that.
 */
export function disagreement(
  rough: RotatingStar,
  fine: RotatingStar,
  { measure, value }: Spin,
  accuracy: Accuracy,
  quantities: readonly Quantity[],
): number {
  if (rough.sheds !== fine.sheds) return Infinity;
  if (fine.sheds) return Math.abs((rough[measure] - fine[measure]) / (value - fine[measure]));
  const compared = quantities.filter((name) => name !== "quadrupole" || !isSlow(fine));
  return Math.max(
    ...compared.map((name) => errorOf(name, rough, fine) / limitOf(accuracy, name, EDGE_MARGIN * fine.mass_msun)),
  );
}

/** From this share of the Kepler limit on, the equator comes to an edge. Matter within this share of h_c of the surface takes its shape. */
const [SHARP_EQUATOR, NEAR_SURFACE] = [0.8, 0.15];
const DENSE = MEV_PER_FM3;

/**
 * The `disagreement` below which the finer of two of the kernel's grids is accurate. Its error is mostly a small part of their difference.
 * But where dense matter comes to an edge, the error falls only as 1/modes, and can be three times the difference.
 */
export function settledShare(layers: Layers, centralEnthalpy: number, keplerFraction: number): number {
  const isBare = lawEnergy(layers[0].law, Math.max(layers[0].logPLow, -700)) > DENSE;
  const hasShallowJump = jumpsOf(layers).some(
    ({ enthalpy, energyBelow, energyAbove }) =>
      enthalpy < NEAR_SURFACE * centralEnthalpy && energyAbove > LARGE_JUMP * energyBelow + 10 * DENSE,
  );
  return keplerFraction > SHARP_EQUATOR && (isBare || hasShallowJump) ? 0.3 : 1;
}
