// Solves stars of two fluids on a device: the host's side of shaders/two-fluids.wgsl.

import type { Fluid } from "../physics/dark/fluid.js";
import { DARK_MAGNIFICATION } from "../physics/dark/search.js";
import type { DarkSearch } from "../physics/dark/share.js";
import type { Eos } from "../physics/eos/eos.js";
import { STATUSES } from "../physics/extras/quantities.js";
import { BEYOND_FLOAT32, MASS } from "../physics/star.js";
import type { Device } from "./commands.js";
import { MatterList } from "./packing/pack-matter.js";
import { Records } from "./packing/records.js";

const COLUMNS = DARK_MAGNIFICATION + 1;
/** About how far such a star runs in the stretched variable, times the cost of its steps over plain ones. */
const WORK = 30;

const packed = new WeakMap<readonly Fluid[], MatterList>();

/** The central log-enthalpies of some stars, and the step for each. */
export type TwoFluidCentres = Record<"baryons" | "dark" | "steps", ArrayLike<number>>;

/**
 * Solves each star once. Gives a column for each of TWO_FLUID_QUANTITIES, for the baryons' mass, and for the two magnifications of an error in h. A star that failed has no positive mass.
 * A pair of fluids is packed once for each array.
 */
export async function solveTwoFluids(
  device: Device,
  fluids: readonly [Eos, Fluid],
  { baryons, dark, steps }: TwoFluidCentres,
): Promise<Float32Array[]> {
  const count = baryons.length;
  if (count === 0) return Array.from({ length: COLUMNS }, () => new Float32Array());
  const list = packed.get(fluids) ?? new MatterList(device.layouts, fluids);
  packed.set(fluids, list);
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
    kind: "twoFluids",
    matter: list.packed,
    quantities: "tidal",
    count,
    work: WORK / shortest,
    columns: COLUMNS,
    centres: centres.words,
    fluids: [first, second - 1, second, end - 1],
  });
  return Array.from({ length: COLUMNS }, (_, column) => words.subarray(column * count, (column + 1) * count));
}

/** Runs a search for each of the baryons' central log-enthalpies, side by side. */
export async function searchTwoFluids<T>(
  device: Device,
  fluids: readonly [Eos, Fluid],
  enthalpies: ArrayLike<number>,
  searches: readonly DarkSearch<T>[],
): Promise<T[]> {
  const results = new Array<T>(searches.length);
  let waiting = [...searches.keys()];
  let answerOf = (_place: number): number[] | string => "";
  while (waiting.length > 0) {
    const [baryons, dark, steps]: number[][] = [[], [], []];
    waiting = waiting.filter((search, place) => {
      const turn = searches[search].next(answerOf(place));
      if (turn.done) results[search] = turn.value;
      else {
        baryons.push(enthalpies[search]);
        dark.push(turn.value[0]);
        steps.push(turn.value[1]);
      }
      return !turn.done;
    });
    const columns = await solveTwoFluids(device, fluids, { baryons, dark, steps });
    answerOf = (place) =>
      columns[MASS][place] > 0
        ? columns.map((column) => column[place])
        : STATUSES[-columns[MASS][place] || BEYOND_FLOAT32];
  }
  return results;
}
