// The cells that the host fills: a built-in crust's, once however many EOSs share it, and those of any other formula.

import { functionsOf, innermost, type JoinedLaw, lawEnergy } from "../../physics/eos/layers.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { type Cells, cellStart, cutIntoCells, RESAMPLED_BITS, SURFACE_OCTAVE } from "./cells.js";

/** `matterAt` gives p and ε at a log-enthalpy. */
export function fillCells(matterAt: (enthalpy: number) => readonly [number, number], cells: Cells): Float32Array {
  const texels = new Float32Array(4 * cells.count);
  let u = 1;
  let p = 0;
  let slope = 0;
  for (let edge = 0; edge <= cells.count; edge++) {
    const nextU = cellStart(edge, cells.bits);
    const [pressure, energy] = matterAt(cells.riseLow + (nextU - 1) / cells.scale);
    const nextP = FOUR_PI * pressure;
    const nextSlope = (nextP + FOUR_PI * energy) / cells.scale;
    if (edge > 0) {
      const width = nextU - u;
      const mean = Math.min(nextSlope, Math.max(slope, (nextP - p) / width));
      const cubic = (slope + nextSlope - 2 * mean) / width;
      texels[4 * edge - 4] = p;
      texels[4 * edge - 3] = slope;
      texels[4 * edge - 2] = (mean - slope) / width - cubic;
      texels[4 * edge - 1] = cubic / width;
    }
    u = nextU;
    p = nextP;
    slope = nextSlope;
  }
  return texels;
}

const cache = new WeakMap<JoinedLaw, { cells: Cells; texels: Float32Array }>();

export function crustCells(law: JoinedLaw): { cells: Cells; texels: Float32Array } {
  let known = cache.get(law);
  if (!known) {
    const cells = cutIntoCells(0, innermost(law.layers).enthalpyHigh, SURFACE_OCTAVE, RESAMPLED_BITS);
    const matterAt = (enthalpy: number): [number, number] => {
      const logP = functionsOf(law).logPressure(law, enthalpy, Infinity);
      return [Math.exp(logP), lawEnergy(law, logP)];
    };
    known = { cells, texels: fillCells(matterAt, cells) };
    cache.set(law, known);
  }
  return known;
}
