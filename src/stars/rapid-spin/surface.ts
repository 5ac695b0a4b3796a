// Which EOSs can make a rotating star: those whose pressure runs out at the surface.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import type { Eos, StellarMatter } from "../../physics/eos/eos.js";
import { MEV_PER_FM3 } from "../../physics/units.js";

/** A star that ends at a pressure is in balance only to about that pressure over its mean density. This one makes that 1e-5. */
const MOST_SURFACE_PRESSURE = 0.005 * MEV_PER_FM3;

export function isCutOff({ layers }: StellarMatter): boolean {
  return Math.exp(layers[0].logPLow) > MOST_SURFACE_PRESSURE;
}

export function adviceOnCutOff(): string {
  return `Give ${spell("crust", "sly")}, or if the matter is self-bound, add a row at p = 0`;
}

export function checkSurface(eos: Eos): void {
  if (!isCutOff(eos)) return;
  const pressure = (Math.exp(eos.layers[0].logPLow) / MEV_PER_FM3).toPrecision(2);
  throw new InputError(
    `${eos.name}: it stops at p = ${pressure} MeV/fm^3, and a rapidly rotating star needs a surface without pressure. ${adviceOnCutOff()}.`,
  );
}
