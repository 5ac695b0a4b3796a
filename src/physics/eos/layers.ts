// An EOS as layers, each a law over a range of pressure, and its matter at any pressure or enthalpy.

import { bisect } from "../numerics.js";
import { MEV_PER_FM3 } from "../units.js";
import { type LawFunctions, newMatter } from "./laws/law.js";
import { type PolytropeLaw, polytropeFunctions } from "./laws/polytrope.js";
import { type SoundSpeedLaw, soundSpeedFunctions } from "./laws/sound-speed.js";
import { type SpectralLaw, spectralFunctions } from "./laws/spectral.js";
import { type TableLaw, tableFunctions } from "./laws/table.js";

/** Laws that meet without a jump, taken as one: a crust, whose kinks are not worth a step each on the GPU. */
export interface JoinedLaw {
  readonly kind: "joined";
  readonly layers: Layers;
}

export type Law = PolytropeLaw | SoundSpeedLaw | SpectralLaw | TableLaw | JoinedLaw;

/** A law over a range of pressure and of log-enthalpy h. The energy density may jump from one layer to the next. */
export interface Layer {
  readonly law: Law;
  readonly logPLow: number;
  readonly logPHigh: number;
  readonly enthalpyLow: number;
  readonly enthalpyHigh: number;
}

/** From the surface inward. Plain data, so that worker threads can take it and many EOSs can share a crust. */
export type Layers = readonly Layer[];

const joinedFunctions: LawFunctions<JoinedLaw> = {
  matter(joined, logP, side, out) {
    const { law } = layerAt(joined.layers, side);
    functionsOf(law).matter(law, logP, side, out);
  },
  enthalpyRise: (joined, logP) => enthalpyAt(joined.layers, logP),
  logPressure: (joined, enthalpyRise) => logPressureAt(joined.layers, enthalpyRise),
  causalUpTo: (joined, logP) => causalUpTo(joined.layers, logP),
  knots: (joined) =>
    joined.layers.flatMap(({ law, logPLow, logPHigh }) => [
      logPLow,
      ...Array.from(functionsOf(law).knots?.(law) ?? []).filter((knot) => logPLow < knot && knot < logPHigh),
    ]),
};

export function functionsOf(law: Law): LawFunctions<Law> {
  switch (law.kind) {
    case "table":
      return tableFunctions;
    case "polytrope":
      return polytropeFunctions;
    case "soundSpeed":
      return soundSpeedFunctions;
    case "spectral":
      return spectralFunctions;
    case "joined":
      return joinedFunctions;
  }
}

export function innermost(layers: Layers): Layer {
  return layers[layers.length - 1];
}

/** Adds a law on the high-pressure side. `logPLow` is needed for the first one only. */
export function addLayer(layers: Layer[], law: Law, logPHigh: number, logPLow = innermost(layers).logPHigh): void {
  const enthalpyLow = layers.length > 0 ? innermost(layers).enthalpyHigh : 0;
  layers.push({
    law,
    logPLow,
    logPHigh,
    enthalpyLow,
    enthalpyHigh: enthalpyLow + functionsOf(law).enthalpyRise(law, logPHigh),
  });
}

/** The layers up to this pressure, to build on. */
export function layersBelow(layers: Layers, logP: number): Layer[] {
  const kept = layers.filter((layer) => layer.logPHigh <= logP);
  const cut = layers[kept.length];
  if (cut && cut.logPLow < logP) addLayer(kept, cut.law, logP, cut.logPLow);
  return kept;
}

/** On a boundary, the layer of lower density. */
export function layerAt(layers: Layers, logP: number): Layer {
  let index = 0;
  while (index < layers.length - 1 && layers[index].logPHigh < logP) index++;
  return layers[index];
}

const scratch = newMatter();

export function lawEnergy(law: Law, logP: number): number {
  functionsOf(law).matter(law, logP, logP, scratch);
  return scratch.energy;
}

export function energyAt(layers: Layers, logP: number): number {
  return lawEnergy(layerAt(layers, logP).law, logP);
}

/** c_s² = dp/dε */
export function lawSoundSpeed(law: Law, logP: number): number {
  functionsOf(law).matter(law, logP, logP, scratch);
  return Math.exp(logP) / scratch.energySlope;
}

export function soundSpeedSquaredAt(layers: Layers, logP: number): number {
  return lawSoundSpeed(layerAt(layers, logP).law, logP);
}

export function enthalpyAt(layers: Layers, logP: number): number {
  const { law, enthalpyLow } = layerAt(layers, logP);
  return enthalpyLow + functionsOf(law).enthalpyRise(law, logP);
}

export function logPressureWithin(layer: Layer, enthalpy: number): number {
  if (enthalpy <= layer.enthalpyLow) return layer.logPLow;
  if (enthalpy >= layer.enthalpyHigh) return layer.logPHigh;
  const logP = functionsOf(layer.law).logPressure(layer.law, enthalpy - layer.enthalpyLow, layer.logPHigh);
  return Math.min(layer.logPHigh, Math.max(layer.logPLow, logP));
}

export function layerAtEnthalpy(layers: Layers, enthalpy: number): Layer {
  let index = 0;
  while (index < layers.length - 1 && layers[index].enthalpyHigh < enthalpy) index++;
  return layers[index];
}

export function logPressureAt(layers: Layers, enthalpy: number): number {
  return logPressureWithin(layerAtEnthalpy(layers, enthalpy), enthalpy);
}

export function causalUpTo(layers: Layers, logP: number): boolean {
  for (const { law, logPLow, logPHigh } of layers) {
    if (logPLow < logP && !functionsOf(law).causalUpTo(law, Math.min(logP, logPHigh))) return false;
  }
  return true;
}

/** The last ln p at which `holds` is true, for a property that holds from the surface up to some pressure. */
export function lastLogPressure(layers: Layers, holds: (logP: number) => boolean): number {
  const { logPHigh } = innermost(layers);
  return holds(logPHigh) ? logPHigh : bisect(holds, Math.max(layers[0].logPLow, logPHigh - 300), logPHigh);
}

/** The ln p above which sound outruns light, or infinity. */
export function causalLimit(layers: Layers): number {
  const limit = lastLogPressure(layers, (logP) => causalUpTo(layers, logP));
  return limit === innermost(layers).logPHigh ? Infinity : limit;
}

/** The same, as a log-enthalpy. */
export function causalEnthalpy(layers: Layers): number {
  const limit = causalLimit(layers);
  return limit < Infinity ? enthalpyAt(layers, limit) : Infinity;
}

export interface Jump {
  readonly logP: number;
  readonly enthalpy: number;
  readonly energyBelow: number;
  readonly energyAbove: number;
}

/** The first-order phase transitions, from the surface inward. */
export function jumpsOf(layers: Layers): Jump[] {
  const jumps: Jump[] = [];
  for (let index = 1; index < layers.length; index++) {
    const { law, logPLow: logP, enthalpyLow: enthalpy } = layers[index];
    const energyBelow = lawEnergy(layers[index - 1].law, logP);
    const energyAbove = lawEnergy(law, logP);
    if (energyAbove > energyBelow * (1 + 1e-9)) jumps.push({ logP, enthalpy, energyBelow, energyAbove });
  }
  return jumps;
}

/** A jump that multiplies ε by this can bend a sequence of stars. */
export const LARGE_JUMP = 1.01;

/** The log-enthalpies of the large jumps. */
export function largeJumps(layers: Layers): number[] {
  return jumpsOf(layers)
    .filter((jump) => jump.energyAbove > LARGE_JUMP * jump.energyBelow)
    .map((jump) => jump.enthalpy);
}

/** Matter that ends below this energy density makes no neutron star. */
const LEAST_CORE_ENERGY = 50 * MEV_PER_FM3;

export function makesDwarfs(layers: Layers): boolean {
  const { law, logPHigh } = innermost(layers);
  return law.kind === "table" && lawEnergy(law, logPHigh) < LEAST_CORE_ENERGY;
}
