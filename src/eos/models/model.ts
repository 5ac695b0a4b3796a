import { addLayer, functionsOf, innermost, type Law, type Layer, type Layers } from "../layers.js";

export interface Parameter {
  readonly name: string;
  /** What other codes call it, in a file of parameters. */
  readonly aliases?: readonly string[];
  /** The range that `ensemble --sample` draws from when `--prior` does not name this parameter. */
  readonly prior?: readonly [number, number];
  /** The value when none is given. Without one, the parameter is required. */
  readonly fallback?: number;
}

/** Builds the layers from values in the order of the model's parameters, or says why they are unphysical. */
export type Builder = (values: ArrayLike<number>) => Layers | string;

export interface Model {
  readonly name: string;
  readonly description: string;
  readonly example: string;
  readonly parameters: readonly Parameter[];
  /** Whether the model sits on another EOS, named by `base=` (default sly). */
  readonly hasBase: boolean;
  /** Called once for a whole ensemble, so what draws have in common is made here. */
  builder(base: Layers): Builder;
}

/** Laws with no end of their own stop this far above their start in h, well beyond any stable star. */
export const OPEN_GAIN = 3;

/** In km⁻². Beyond these, central pressures leave the range of float32. */
const LOG_P_RANGE = 60;

export function addOpenLayer(layers: Layer[], law: Law, logPLow: number, logPCap = Infinity): Layers | string {
  addLayer(layers, law, Math.min(logPCap, functionsOf(law).logPressure(law, OPEN_GAIN, logPCap)), logPLow);
  const { logPHigh, enthalpyHigh } = innermost(layers);
  const sound = Math.abs(logPHigh) < LOG_P_RANGE && enthalpyHigh > 0 && enthalpyHigh < Infinity;
  return sound ? layers : "the parameters give pressures far outside those of any star";
}
