// One fluid of a star of two, as a function of its own log-enthalpy h: dark particles, or any EOS.

import { InputError } from "../../base/errors.js";
import { parseNumber } from "../../base/numbers.js";
import type { Eos } from "../../physics/eos/eos.js";
import { enthalpyAt, innermost, lawEnergy, layerAtEnthalpy, logPressureWithin } from "../../physics/eos/layers.js";
import { bisect } from "../../physics/numerics.js";
import { MEV_PER_FM3, MEV4 } from "../../physics/units.js";

/** Particles as NEoST has them: of mass `m` in MeV, with a repulsion `y` in MeV⁻¹. */
export interface Particles {
  readonly kind: "fermion" | "boson";
  readonly m: number;
  readonly y: number;
  readonly name: string;
}

export type Fluid = Particles | Eos;

/** The particles' matter is tabulated for the GPU up to this h, far beyond that of any stable star. */
export const HIGHEST_ENTHALPY = 4;

/** Undefined for a name that is neither model's. */
export function particlesNamed(name: string): Particles | undefined {
  const [, word, rest = ""] = /^(fermion|boson)(?::(.*))?$/is.exec(name) ?? [];
  if (!word) return undefined;
  const kind = word.toLowerCase() as Particles["kind"];
  const pairs = rest.split(",").map((pair) => pair.split("=").map((part) => part.trim()));
  const given = Object.fromEntries(pairs.map(([key, value = ""]) => [key.toLowerCase(), parseNumber(value)]));
  const { m, y = 0, ...others } = given;
  const isSound = m > 0 && Number.isFinite(m + y) && (kind === "boson" ? y > 0 : y >= 0);
  if (!isSound || Object.keys(others).length > 0 || Object.keys(given).length < pairs.length)
    throw new InputError(
      `${name}: write it as in ${kind}:m=1000,y=0.05, with the particle's mass m in MeV, and its repulsion y in 1/MeV${kind === "boson" ? ", without which bosons have no pressure" : ""}.`,
    );
  return { kind, m, y, name };
}

/** ∫ x⁴/√(1 + x²) dx from 0. The closed form cancels at small x. */
function fermiIntegral(x: number): number {
  if (x > 0.3) return (3 / 8) * (x * Math.sqrt(1 + x * x) * ((2 * x * x) / 3 - 1) + Math.asinh(x));
  const square = x * x;
  let sum = 0;
  for (let k = 0, term = square * square * x; Math.abs(term) > 1e-16 * sum; k++) {
    sum += term / (2 * k + 5);
    term *= (-square * (2 * k + 1)) / (2 * k + 2);
  }
  return sum;
}

/**
 * p and ε in km⁻². With ħ = c = 1, ε + p = m n e^h, and
 *
 *     bosons:    e^h = 1 + y²n/m                            p = y²n²/2
 *     fermions:  e^h = √(1 + x²) + y²n/m,  n = m³x³/3π²      p = (m⁴/3π²) ∫ x⁴/√(1 + x²) dx + y²n²/2
 */
export function particlesAt({ kind, m, y }: Particles, enthalpy: number): [number, number] {
  if (!(enthalpy > 0)) return [0, 0];
  const rise = Math.expm1(enthalpy);
  let density = (m * rise) / (y * y);
  let pressure = 0;
  if (kind === "fermion") {
    // A grid needs this for each star, and products are many times quicker than powers.
    const unitDensity = (m * m * m) / (3 * Math.PI * Math.PI);
    const coupling = (y * y * unitDensity) / m;
    // Newton's method falls to the root from this upper bound.
    let x = Math.min(Math.sqrt(rise * (rise + 2)), Math.cbrt(rise / coupling));
    for (let step = x; step > 1e-9 * x; x -= step) {
      const root = Math.sqrt(1 + x * x);
      step = (x * x * (1 / (1 + root) + coupling * x) - rise) / (x / root + 3 * coupling * x * x);
    }
    density = unitDensity * x * x * x;
    pressure = m * unitDensity * fermiIntegral(x);
  }
  pressure += (y * y * density * density) / 2;
  return [MEV4 * pressure, MEV4 * (m * density * (1 + rise) - pressure)];
}

export function highestEnthalpyOf(fluid: Fluid): number {
  return "layers" in fluid ? innermost(fluid.layers).enthalpyHigh : HIGHEST_ENTHALPY;
}

/** The log-enthalpies at which the matter may jump, its surface's included. */
export function edgesOf(fluid: Fluid): number[] {
  return "layers" in fluid ? fluid.layers.map(({ enthalpyLow }) => enthalpyLow) : [0];
}

/** p and ε as a function of h, between the two edges that `inside` lies between. */
export function matterAround(fluid: Fluid, inside: number): (enthalpy: number) => [number, number] {
  if (!(inside > 0)) return () => [0, 0];
  if (!("layers" in fluid)) return (enthalpy) => particlesAt(fluid, enthalpy);
  const layer = layerAtEnthalpy(fluid.layers, inside);
  return (enthalpy) => {
    const logP = logPressureWithin(layer, enthalpy);
    return logP === -Infinity ? [0, 0] : [Math.exp(logP), lawEnergy(layer.law, logP)];
  };
}

/** In MeV/fm³. */
export function pressureOf(fluid: Fluid, enthalpy: number): number {
  return matterAround(fluid, enthalpy)(enthalpy)[0] / MEV_PER_FM3;
}

export function enthalpyOfPressure(fluid: Fluid, pressure: number): number {
  if (pressure === 0) return 0;
  if ("layers" in fluid) return enthalpyAt(fluid.layers, Math.log(pressure * MEV_PER_FM3));
  return Math.exp(bisect((log) => pressureOf(fluid, Math.exp(log)) < pressure, -100, Math.log(HIGHEST_ENTHALPY)));
}
