// Solves stars of two fluids on a device: the host's side of shaders/two-fluids.wgsl.

import type { Fluid } from "../physics/dark/fluid.js";
import { TWO_FLUID_QUANTITIES } from "../physics/dark/reference.js";
import type { DarkSearch } from "../physics/dark/search.js";
import type { Eos } from "../physics/eos/eos.js";
import { STATUSES } from "../physics/extras/quantities.js";
import { BEYOND_FLOAT32 } from "../physics/star.js";
import type { Device } from "./commands.js";
import { MatterList } from "./packing/pack-matter.js";
import { Records } from "./packing/records.js";

/** The quantities, and the two gains that follow them. */
const COLUMNS = TWO_FLUID_QUANTITIES.length + 2;
/** About how far such a star runs in the stretched variable, times the cost of its steps over plain ones. */
const WORK = 30;

const packed = new WeakMap<readonly Fluid[], MatterList>();

/** Runs a search for each of the baryons' central log-enthalpies, side by side. A pair of fluids is packed once for each array. */
export async function searchTwoFluids<T>(
  device: Device,
  fluids: readonly [Eos, Fluid],
  enthalpies: ArrayLike<number>,
  searches: readonly DarkSearch<T>[],
): Promise<T[]> {
  const list = packed.get(fluids) ?? new MatterList(device.layouts, fluids);
  packed.set(fluids, list);
  const [first, second, end] = list.firstPhase;
  const results = new Array<T>(searches.length);
  let [waiting, answerOf]: [number[], (place: number) => number[] | string] = [[...searches.keys()], () => ""];
  for (;;) {
    const centres = new Records<"enthalpy" | "step">(device.layouts, "Centre", 2 * waiting.length);
    const { floats, offsets } = centres;
    let shortest = Infinity;
    waiting = waiting.filter((search, place) => {
      const turn = searches[search].next(answerOf(place));
      if (turn.done) {
        results[search] = turn.value;
        return false;
      }
      const at = centres.add();
      floats[at + offsets.enthalpy] = enthalpies[search];
      floats[at + offsets.step] = turn.value[1];
      floats[centres.add() + offsets.enthalpy] = turn.value[0];
      shortest = Math.min(shortest, turn.value[1]);
      return true;
    });
    const count = waiting.length;
    if (count === 0) return results;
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
    answerOf = (place) => {
      if (!(words[place] > 0)) return STATUSES[-words[place] || BEYOND_FLOAT32];
      const values: number[] = [];
      for (let column = 0; column < COLUMNS; column++) values.push(words[column * count + place]);
      return values;
    };
  }
}
