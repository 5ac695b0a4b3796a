// Parametrised matter goes to the GPU as a few numbers a phase, from which shaders/model-cells.wgsl fills the cells.

import { newMatter } from "../../physics/eos/laws/law.js";
import type { PolytropeLaw } from "../../physics/eos/laws/polytrope.js";
import type { SoundSpeedLaw } from "../../physics/eos/laws/sound-speed.js";
import type { SpectralLaw } from "../../physics/eos/laws/spectral.js";
import { functionsOf, type Layer } from "../../physics/eos/layers.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { type Cells, cutIntoCells, SURFACE_OCTAVE } from "./cells.js";
import type { Layouts, Records } from "./records.js";

type ParametrisedLaw = PolytropeLaw | SoundSpeedLaw | SpectralLaw;

export interface Recipe {
  readonly law: ParametrisedLaw;
  readonly cells: Cells;
  readonly floor: Point;
}

interface Point {
  readonly logP: number;
  readonly enthalpyRise: number;
  readonly pressure: number;
  readonly energy: number;
  /** The distance in h over which the matter changes markedly. */
  readonly length: number;
  /** d ln ε/dh */
  readonly softness: number;
}

/** With this many cells to a `length`, the cubics are good to about 1e-6. */
const CELLS_PER_LENGTH = 6;
const MOST_BITS = 5;
/** Beyond this rise in h, the cells may coarsen: the stars there are far past the maximum mass. */
const FULL_ENTHALPY_RISE = 1;
const matter = newMatter();

function pointAt(law: ParametrisedLaw, logP: number, enthalpyRise: number): Point {
  functionsOf(law).matter(law, logP, logP, matter);
  const pressure = Math.exp(logP);
  const sum = matter.energy + pressure;
  const softness = pressure > 0 || law.kind !== "soundSpeed" ? matter.energySlope / pressure : law.softness;
  let length = 1 / (1 + softness);
  if (law.kind !== "soundSpeed") length = Math.min(length, ((law.kind === "spectral" ? 1 : 1.5) * pressure) / sum);
  else if (law.gradient !== 0) length = Math.min(length, 1 / (2 * Math.abs(law.gradient) * sum * softness ** 2));
  return { logP, enthalpyRise, pressure, energy: matter.energy, length, softness: (softness * sum) / matter.energy };
}

/** One phase from `low` to `high`, or several if one would need too many cells. */
function addRecipes(law: ParametrisedLaw, low: Point, high: Point, depth: number, out: Recipe[]): void {
  const pointBetween = (share: number): Point => {
    const logP = low.logP + share * (high.logP - low.logP);
    return pointAt(law, logP, functionsOf(law).enthalpyRise(law, logP));
  };

  const need = (point: Point): number =>
    (CELLS_PER_LENGTH *
      Math.min(low.enthalpyRise + FULL_ENTHALPY_RISE, point.enthalpyRise - low.enthalpyRise + low.length)) /
    point.length;
  let perOctave = need(high);
  // Only a spectral law can be at its softest between its ends.
  for (let part = 1; law.kind === "spectral" && part < 4; part++)
    perOctave = Math.max(perOctave, need(pointBetween(part / 4)));
  if (perOctave > 2 ** MOST_BITS && depth > 0 && low.logP > -Infinity) {
    const middle = pointBetween(0.5);
    addRecipes(law, low, middle, depth - 1, out);
    addRecipes(law, middle, high, depth - 1, out);
  } else if (high.enthalpyRise > low.enthalpyRise) {
    const bits = Math.min(MOST_BITS + 2, Math.max(3, Math.ceil(Math.log2(perOctave))));
    const softness = Math.max(
      high.softness,
      Math.log(high.energy / low.energy) / (high.enthalpyRise - low.enthalpyRise),
    );
    out.push({ law, cells: cutIntoCells(low.enthalpyRise, high.enthalpyRise, low.length, bits, softness), floor: low });
  }
}

export function recipesOf(layer: Layer, law: ParametrisedLaw): Recipe[] {
  const enthalpyRise = layer.enthalpyHigh - layer.enthalpyLow;
  if (law.kind === "polytrope" && law.ratioLow === 0) {
    const floor = { logP: -Infinity, enthalpyRise: 0, pressure: 0, energy: 0, length: SURFACE_OCTAVE, softness: 0 };
    return [{ law, cells: cutIntoCells(0, enthalpyRise, SURFACE_OCTAVE, law.gamma < 1.6 ? 5 : 4), floor }];
  }
  const recipes: Recipe[] = [];
  const points = [pointAt(law, layer.logPLow, 0), pointAt(law, layer.logPHigh, enthalpyRise)];
  // Matter stiffer than light allows has stable stars far up, which get a phase of their own.
  if (enthalpyRise > 1.2 * FULL_ENTHALPY_RISE && points[1].length > 0.52) {
    points.splice(
      1,
      0,
      pointAt(law, functionsOf(law).logPressure(law, FULL_ENTHALPY_RISE, layer.logPHigh), FULL_ENTHALPY_RISE),
    );
  }
  for (let i = 1; i < points.length; i++) addRecipes(law, points[i - 1], points[i], 10, recipes);
  return recipes;
}

export type RecipeField =
  "coefficients" | "law" | "reference" | "pressure" | "energy" | "scale" | "firstCell" | "cells" | "shift";

/** Adds one to the shader's `recipes`. */
export function packRecipe(
  records: Records<RecipeField>,
  { constants }: Layouts,
  { law, cells, floor }: Recipe,
  firstCell: number,
): void {
  const at = records.add();
  const { floats, integers, offsets } = records;
  const coefficients = at + offsets.coefficients;
  if (law.kind === "soundSpeed") {
    integers[at + offsets.law] = constants.SOUND_SPEED;
    floats[coefficients] = 1 / (1 / law.softness + law.gradient * (floor.energy - law.energyLow));
    floats[coefficients + 1] = law.gradient / FOUR_PI;
  } else if (floor.pressure === 0 && law.kind === "polytrope") {
    const n = law.gamma / (law.gamma - 1);
    integers[at + offsets.law] = constants.SURFACE_POLYTROPE;
    floats[coefficients] = n;
    floats[at + offsets.reference] = FOUR_PI * Math.exp(-n * (Math.log(n) + law.logK / law.gamma));
  } else if (law.kind === "polytrope") {
    integers[at + offsets.law] = constants.POLYTROPE;
    floats[coefficients] = 1 - 1 / law.gamma;
  } else {
    integers[at + offsets.law] = constants.ADIABATIC_INDEX;
    floats.set(law.coefficients, coefficients);
    floats[at + offsets.reference] = FOUR_PI * Math.exp(law.logPLow);
  }
  floats[at + offsets.pressure] = FOUR_PI * floor.pressure;
  floats[at + offsets.energy] = FOUR_PI * floor.energy;
  floats[at + offsets.scale] = cells.scale;
  integers[at + offsets.firstCell] = firstCell;
  integers[at + offsets.cells] = cells.count;
  integers[at + offsets.shift] = 23 - cells.bits;
}
