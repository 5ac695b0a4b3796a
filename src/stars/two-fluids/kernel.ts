// Solves stars of two fluids on a device: the host's side of shaders/stars/two-fluids.wgsl.

import type { Device } from "../../gpu/commands.js";
import { columnsOf, statusOfWord } from "../../gpu/gpu-engine.js";
import { cutIntoCells, RESAMPLED_BITS, SURFACE_OCTAVE } from "../../gpu/packing/cells.js";
import { fillCells } from "../../gpu/packing/crust-cells.js";
import { type FilledMatter, packedOnce } from "../../gpu/packing/pack-matter.js";
import { Records } from "../../gpu/packing/records.js";
import { STAR_EQUATIONS } from "../../gpu/shaders.js";
import type { Eos } from "../../physics/eos/eos.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { runTogether } from "../../physics/search/drivers.js";
import { BEYOND_FLOAT32, MASS, OK } from "../../physics/star.js";
import { SOLAR_MASS } from "../../physics/units.js";
import { type Fluid, HIGHEST_ENTHALPY, particlesAt } from "./fluid.js";
import { DARK_MAGNIFICATION } from "./search.js";
import type { DarkSearch } from "./share.js";

const files = [...STAR_EQUATIONS, "stars/two-fluids"];
const PROGRAM = { files, added: [], constants: { TIDES: 1, ALL: 0, SOLAR_MASS } };
const STATUS_WORD = DARK_MAGNIFICATION + 1;
/** About how far such a star runs in the stretched variable, times the cost of its steps over plain ones. */
const WORK = 30;

/** A core of metres has a central log-enthalpy near 2⁻³⁰. Two phases keep the cubics' coefficients within the range of float32. */
const PARTICLE_PHASES = [
  cutIntoCells(0, SURFACE_OCTAVE, SURFACE_OCTAVE ** 2, RESAMPLED_BITS),
  cutIntoCells(SURFACE_OCTAVE, HIGHEST_ENTHALPY, SURFACE_OCTAVE, RESAMPLED_BITS),
];

/** The two fluids as the device takes them. */
export type PackedFluids = readonly [Eos, Eos | FilledMatter];

export function packable(fluid: Fluid): PackedFluids[1] {
  if ("layers" in fluid) return fluid;
  const phases = PARTICLE_PHASES.map((cells) => ({ cells, texels: fillCells((h) => particlesAt(fluid, h), cells) }));
  return { phases, highestEnthalpy: HIGHEST_ENTHALPY };
}

/** The central log-enthalpies of some stars, and the step for each. */
export type TwoFluidCentres = Record<"baryons" | "dark" | "steps", ArrayLike<number>>;

/**
 * Solves each star once. Gives a column for each of TWO_FLUID_QUANTITIES, for the baryons' mass, for the two magnifications of an error
 * in h, and for the status word. A pair of fluids is packed once for each array.
 */
export async function solveTwoFluids(
  device: Device,
  fluids: PackedFluids,
  { baryons, dark, steps }: TwoFluidCentres,
): Promise<Float32Array[]> {
  const count = baryons.length;
  if (count === 0) return Array.from({ length: STATUS_WORD + 1 }, () => new Float32Array());
  const list = packedOnce(device.layouts, fluids);
  const [first, second, end] = list.firstPhase;
  const centres = new Records<"enthalpy" | "step">(device.layouts, "Centre", 2 * count);
  const { floats, offsets } = centres;
  let shortest = Infinity;
  for (let star = 0; star < count; star++) {
    const at = centres.add();
    floats[at + offsets.enthalpy] = baryons[star];
    floats[at + offsets.step] = steps[star];
    floats[centres.add() + offsets.enthalpy] = dark[star];
    shortest = Math.min(shortest, steps[star]);
  }
  const words = await device.run({
    kind: "stars",
    matter: list.packed,
    count,
    work: WORK / shortest,
    passes: [{ program: PROGRAM, invocationsEach: 1 }],
    ofEachStar: { centres: centres.words },
    uniforms: { fluids: new Float32Array(Uint32Array.of(first, second - 1, second, end - 1).buffer) },
    words: STATUS_WORD + 1,
  });
  return columnsOf(words, count);
}

/** The code of the status of one star in those columns. */
export function statusIn(columns: readonly Float32Array[], star: number): number {
  return statusOfWord(columns[STATUS_WORD][star]) || (columns[MASS][star] > 0 ? OK : BEYOND_FLOAT32);
}

/** Runs a search for each of the baryons' central log-enthalpies, side by side. */
export function searchTwoFluids<T>(
  device: Device,
  fluids: PackedFluids,
  enthalpies: ArrayLike<number>,
  searches: readonly DarkSearch<T>[],
): Promise<T[]> {
  return runTogether(searches, async (waiting) => {
    const columns = await solveTwoFluids(device, fluids, {
      baryons: waiting.map(({ search }) => enthalpies[search]),
      dark: waiting.map(({ question }) => question[0]),
      steps: waiting.map(({ question }) => question[1]),
    });
    const values = columns.slice(0, STATUS_WORD);
    return waiting.map((_, star) => {
      const status = statusIn(columns, star);
      return status === OK ? values.map((column) => column[star]) : STATUSES[status];
    });
  });
}
