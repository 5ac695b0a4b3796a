// The SLy crust, and how any crust is joined to a core.

import { C_CGS, DYN_PER_CM2, G_PER_CM3 } from "../units.js";
import { polytropeFrom, surfacePolytrope } from "./laws/polytrope.js";
import { tableLaw } from "./laws/table.js";
import { addLayer, energyAt, innermost, type Layer, type Layers, lastLogPressure, layersBelow } from "./layers.js";

/** The SLy crust of Read, Lackey, Owen and Friedman 2009: p/c² = Kρ^Γ in g/cm³. */
const PIECES = [
  { K: 6.8011e-9, gamma: 1.58425 },
  { K: 1.06186e-6, gamma: 1.28733 },
  { K: 5.3217e1, gamma: 0.62223 },
  { K: 3.99874e-8, gamma: 1.35692 },
].map(({ K, gamma }) => ({ gamma, logK: Math.log(K * C_CGS ** 2 * DYN_PER_CM2) - gamma * Math.log(G_PER_CM3) }));

/** p = Kρ^Γ in the true rest-mass density. */
export interface PowerLaw {
  readonly gamma: number;
  readonly logK: number;
}

/** The ln p at which two power laws have the same pressure and rest-mass density. */
export function crossing(a: PowerLaw, b: PowerLaw): number {
  return a.logK + (a.gamma * (b.logK - a.logK)) / (a.gamma - b.gamma);
}

export const INNER_CRUST: PowerLaw = PIECES[3];
export const INNER_CRUST_LOG_P = crossing(PIECES[2], INNER_CRUST);

function slyCrust(): Layers {
  const layers: Layer[] = [];
  addLayer(layers, surfacePolytrope(PIECES[0].gamma, PIECES[0].logK), crossing(PIECES[0], PIECES[1]), -Infinity);
  for (let i = 1; i < PIECES.length; i++) {
    const { logPHigh } = innermost(layers);
    // The last piece runs on to 1e15 g/cm³; each core cuts it where the two meet.
    const end = PIECES[i + 1]
      ? crossing(PIECES[i], PIECES[i + 1])
      : PIECES[i].logK + PIECES[i].gamma * Math.log(1e15 * G_PER_CM3);
    addLayer(layers, polytropeFrom(PIECES[i].gamma, logPHigh, energyAt(layers, logPHigh)), end);
  }
  const joined: Layer[] = [];
  addLayer(joined, { kind: "joined", layers }, innermost(layers).logPHigh, -Infinity);
  return joined;
}

export const SLY_CRUST = slyCrust();

/**
 * The layers of `crust` that lead up to matter which begins at this pressure and energy density, or null if the crust
 * does not reach below it. A crust that is no denser there meets it in a jump. A denser one is cut at 80% of that
 * density, and a power law bridges the rest, so that ε never falls.
 */
export function crustUpTo(crust: Layers, logP: number, energy: number): Layer[] | null {
  if (crust[0].logPLow >= logP) return null;
  if (innermost(crust).logPHigh >= logP && energyAt(crust, logP) <= energy) return layersBelow(crust, logP);
  const cut = lastLogPressure(crust, (at) => at < logP && energyAt(crust, at) <= 0.8 * energy);
  if (cut <= crust[0].logPLow) return null;
  const layers = layersBelow(crust, cut);
  const bridge = tableLaw(
    Float64Array.of(cut, logP).map(Math.exp),
    Float64Array.of(energyAt(crust, cut), energy),
    "loglinear",
  );
  addLayer(layers, bridge, logP);
  return layers;
}
