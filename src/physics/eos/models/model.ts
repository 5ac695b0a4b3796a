// What each model must provide, and how one is laid on another.

import type { Distribution } from "../../distribution.js";
import { MEV_PER_FM3 } from "../../units.js";
import { type MatterState, stateAtDensity, stateAtPressure } from "../at-density.js";
import type { StellarMatter } from "../eos.js";
import { addLayer, functionsOf, innermost, type Law, type Layer, type Layers } from "../layers.js";

export interface Parameter {
  readonly name: string;
  /** What other codes call it, in a file of parameters. */
  readonly aliases?: readonly string[];
  /** Without one, it is given as a bare number. */
  readonly unit?: "MeV" | "MeV/fm^3" | "fm^-3";
  /** What `ensemble --sample` draws from when `--prior` does not name this parameter. */
  readonly prior?: Distribution;
  /** For a parameter that picks one of a few things: how a model's name writes each. Its value is the index, so add only at the end. */
  readonly choices?: readonly string[];
  /** Whether it is one of many that mean nothing one by one. Lists and sliders leave those out. */
  readonly isLatent?: true;
  /** Whether it belongs to a part that the model does not have as it is named, such as a fourth piece of three. */
  readonly isUnused?: true;
  /** The value when none is given. Without one, the parameter is required. */
  readonly fallback?: number;
}

/** A prior over all of a model's parameters that is more than a box, and that the option `prior` names. */
export interface NamedPrior {
  /** The ranges that hold it. */
  readonly box: Readonly<Record<string, readonly [number, number]>>;
  /** The rows from `start` up to `end`, each of which depends on the seed and its number alone. */
  columns(seed: number, start: number, end: number): Record<string, Float64Array>;
  /** The prior is uniform in some shares, each between 0 and 1, wherever it allows the parameters that they give. */
  valuesAt(shares: readonly number[]): readonly number[];
  allows(values: readonly number[]): boolean;
  /** The shares of one of the rows. */
  sharesOf(seed: number, row: number): readonly number[];
}

/** In MeV and fm: how far a model follows its base, which need not be built beyond that. */
export interface Reach {
  readonly pressure?: number;
  readonly energy?: number;
  readonly density?: number;
}

/** The matter that all of a model's draws begin with. */
export interface Foundation {
  readonly layers: Layers;
  /** The ln p at which a draw leaves it, or NaN for a draw that the host is to build. Without layers, draws begin in the vacuum. */
  join?(values: ArrayLike<number>): number;
}

/** How the device builds a model's draws. The host builds any that it refuses, and is the reference. */
export interface ModelShader {
  /** Files of shaders/models. */
  readonly files: readonly string[];
  /** Constants that those need. */
  readonly constants?: Readonly<Record<string, number>>;
  /** Numbers that follow from a draw's values in float64, and come after them. Undefined for a draw that the host is to build. */
  readonly derived?: { readonly count: number; of(values: Float64Array): readonly number[] | undefined };
  /** The cells that a draw may need, where that is more than most models' do. */
  readonly cells?: number;
  foundation(base: StellarMatter): Foundation | undefined;
}

/** Builds the layers from values in the order of the model's parameters, or says why they are unphysical. */
export type Builder = (values: ArrayLike<number>, reach?: Reach) => Layers | string;

/**
 * A family of EOSs with named parameters, such as `css`. A name that gives every parameter is one EOS; an ensemble draws those
 * that the name leaves open. A model only builds layers from values: reading, drawing and solving are shared by all.
 */
export interface Model {
  readonly name: string;
  readonly description: string;
  readonly example: string;
  readonly parameters: readonly Parameter[];
  /**
   * For a model in which some parameters decide whether others count: `parameters` again, with the priors and defaults that hold once
   * these are fixed and those are drawn or given as columns. Or why they do not go together.
   */
  parametersWith?(fixed: Readonly<Record<string, number>>, varied: readonly string[]): readonly Parameter[] | string;
  /** Whether the model sits on another EOS, named by `base=` (default sly). */
  readonly hasBase: boolean;
  /** Columns by which a file of parameters is known to mean another EOS than this model's, and why. */
  readonly foreignColumns?: { readonly names: readonly string[]; readonly reason: string };
  /** Whether its parameters are drawn with those of a model that has it for a base. */
  readonly isDrawnAsBase?: true;
  readonly namedPriors?: Readonly<Record<string, NamedPrior>>;
  /** Without one, the host builds every draw. */
  readonly shader?: ModelShader;
  reach?(values: ArrayLike<number>): Reach;
  /** Called once for a whole ensemble, so what draws have in common is made here. */
  builder(base: StellarMatter): Builder;
}

/** Laws with no end of their own stop this far above their start in h, well beyond any stable star. */
export const OPEN_ENTHALPY_RISE = 3;

/** Of |ln p|, with p in km⁻². Beyond it, central pressures leave the range of float32. */
const LOG_P_RANGE = 60;

export function addOpenLayer(layers: Layer[], law: Law, logPLow: number, logPCap = Infinity): Layers | string {
  addLayer(layers, law, Math.min(logPCap, functionsOf(law).logPressure(law, OPEN_ENTHALPY_RISE, logPCap)), logPLow);
  const { logPHigh, enthalpyHigh } = innermost(layers);
  const sound = Math.abs(logPHigh) < LOG_P_RANGE && enthalpyHigh > 0 && enthalpyHigh < Infinity;
  return sound ? layers : "the parameters give pressures far outside those of any star";
}

export function endsBeforeReach({ pressure, energy, density }: MatterState, reach: Reach): boolean {
  return pressure < (reach.pressure ?? 0) || energy < (reach.energy ?? 0) || density < (reach.density ?? 0);
}

/**
 * The ln p at which a base has the density of the parameter at `index`, or NaN if it has no such matter with a c_s² below `mostCs2`. Most
 * ensembles ask for only one.
 */
export function joinAtDensity(
  base: StellarMatter,
  index: number,
  mostCs2 = Infinity,
): (values: ArrayLike<number>) => number {
  let [asked, found] = [Number.NaN, Number.NaN];
  return (values) => {
    if (values[index] === asked) return found;
    asked = values[index];
    const { density, pressure, cs2 } = stateAtDensity(base, asked);
    found = density === asked && cs2 > 0 && cs2 < mostCs2 ? Math.log(pressure * MEV_PER_FM3) : Number.NaN;
    return found;
  };
}

/** A model on another, whose parameters stand beside its own. */
export function stacked(top: Model, base: Model): Model {
  const name = `${top.name}:base=${base.name}`;
  const own = top.parameters.length;
  return {
    name,
    description: top.description,
    example: top.example.replace(/:(base=\w+,)?/, `:base=${base.name},`),
    parameters: [...top.parameters, ...base.parameters],
    parametersWith(fixed, varied) {
      const lists = [top, base].map((model) => model.parametersWith?.(fixed, varied) ?? model.parameters);
      return lists.find((list) => typeof list === "string") ?? (lists.flat() as Parameter[]);
    },
    hasBase: false,
    foreignColumns: top.foreignColumns,
    shader: top.reach &&
      top.shader &&
      base.shader && { ...top.shader, ...base.shader, files: [...base.shader.files, ...top.shader.files] },
    builder: () => (values) => {
      const reach = top.reach?.(values) ?? {};
      const below = base.builder(NO_BASE)(Array.from(values).slice(own), reach);
      if (typeof below === "string") return below;

      const matter = matterOfModel(below);
      return endsBeforeReach(stateAtPressure(matter, innermost(below).logPHigh), reach)
        ? `the ${base.name}'s pressure falls before it joins its extension`
        : top.builder(matter)(values);
    },
  };
}

/** A model's layers as matter. Its baryon density comes from a law that knows it, or else from its base. */
export function matterOfModel(layers: Layers, base: StellarMatter = NO_BASE): StellarMatter {
  for (const { law, enthalpyLow } of layers)
    if (law.kind === "table" && law.restMassLow)
      return { layers, restMassScale: (law.restMassLow * Math.exp(enthalpyLow)) / (law.energy[0] + law.pressure[0]) };
  const baryons =
    base.baryons ?? (layers[0].law.kind === "soundSpeed" && base.layers.length === 0 ? "selfBound" : undefined);
  return { layers, restMassScale: base.restMassScale, ...(baryons && { baryons }) };
}

/** Stands in for the base of a model that has none. */
export const NO_BASE: StellarMatter = { layers: [], restMassScale: 1 };
