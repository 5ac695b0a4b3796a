// Integrates stars on a WebGPU device.

import type { AdapterDescription } from "../base/adapter.js";
import { Arena } from "../base/arena.js";
import type { Engine, StarRequest } from "../physics/engine.js";
import type { StellarMatter } from "../physics/eos/eos.js";
import { partsOfQuantities, type Quantities, quantityNames } from "../physics/extras/quantities.js";
import { BEYOND_FLOAT32, OUTSIDE_EOS, type Stars } from "../physics/star.js";
import type { Device } from "./commands.js";
import { LEAST_ENTHALPY } from "./packing/cells.js";
import { MatterList } from "./packing/pack-matter.js";
import { Records, type Words } from "./packing/records.js";

/** About how far a star runs in the stretched variable: its steps are this over their length. */
const STAR_LENGTH = 8;

/** The central log-enthalpy that stands in for one that the kernel cannot take. */
const HARMLESS_ENTHALPY = 0.2;

/** About the plain steps of one star, times their length. */
export function workOf(quantities: Quantities): number {
  const { integratedExtras, settings } = partsOfQuantities(quantities);
  return integratedExtras.reduce(
    (product, { work = 1 }) => product * work,
    settings.spin ? 2 * STAR_LENGTH : STAR_LENGTH,
  );
}

const packedLists = new WeakMap<readonly StellarMatter[], MatterList>();

/** Turns requests for stars into a device's commands, on any thread. */
export class GpuEngine implements Engine {
  readonly adapter: AdapterDescription;

  constructor(readonly device: Device) {
    this.adapter = device.adapter;
  }

  async stars(request: StarRequest): Promise<Stars> {
    const total = request.enthalpy.length;
    const status = new Uint8Array(total);
    const all = await this.run("stars", request, status);
    const values = quantityNames(request.observables).map((_, i) => all.subarray(i * total, (i + 1) * total));
    blankFailures(values, status);
    const baryonMass = values[quantityNames(request.observables).indexOf("baryon_mass_msun")];
    let star = 0;
    for (const { end, eos } of baryonMass ? request.runs : [])
      for (const { restMassScale } = request.eosList[eos]; star < end; star++) baryonMass[star] *= restMassScale;
    return { values, status };
  }

  async traces(request: StarRequest): Promise<Float32Array[]> {
    const status = new Uint8Array(request.enthalpy.length);
    const words = 4 * this.device.layouts.constants.MAX_NODES;
    const all = await this.run("profiles", request, status);
    return Array.from(status, (failure, star) =>
      all.slice(star * words + 4, star * words + 4 + (failure ? 0 : 4 * all[star * words])),
    );
  }

  /** A star that the kernel cannot take gets its status here. */
  private run(
    kind: "stars" | "profiles",
    { eosList, runs, enthalpy, observables, arena = new Arena() }: StarRequest,
    status: Uint8Array,
  ): Promise<Words> {
    const { layouts } = this.device;
    const list = packedLists.get(eosList) ?? new MatterList(layouts, eosList);
    packedLists.set(eosList, list);
    const count = enthalpy.length;
    // Not in the arena, since Dawn crashes on an upload from shared memory.
    const enthalpies = new Float32Array(enthalpy);
    const starRuns = new Records<"end" | "firstPhase" | "lastPhase" | "step">(layouts, "StarRun", runs.length);
    const { floats, integers, offsets } = starRuns;
    let [star, shortest] = [0, Infinity];
    for (const { end, eos, step } of runs) {
      const at = starRuns.add();
      integers[at + offsets.end] = end;
      integers[at + offsets.firstPhase] = list.firstPhase[eos];
      integers[at + offsets.lastPhase] = list.firstPhase[eos + 1] - 1;
      floats[at + offsets.step] = step;
      shortest = Math.min(shortest, step);
      for (const highest = list.highestEnthalpy[eos]; star < end; star++) {
        const h = enthalpy[star];
        if (h >= LEAST_ENTHALPY && h <= highest) continue;
        status[star] = h > 0 && h <= highest ? BEYOND_FLOAT32 : OUTSIDE_EOS;
        enthalpies[star] = Math.min(HARMLESS_ENTHALPY, highest);
      }
    }
    return this.device.run({
      kind,
      matter: list.packed,
      quantities: observables,
      count,
      work: workOf(observables) / shortest,
      enthalpies,
      starRuns: floats,
      into: arena.isShared ? (arena.take(Float32Array, count * quantityNames(observables).length) as Words) : undefined,
    });
  }
}

/** The kernel gives a failed star minus its status for a mass. */
function blankFailures(values: readonly Float32Array[], status: Uint8Array): void {
  const masses = values[0];
  for (let star = 0; star < masses.length; star++) {
    if (status[star] === 0 && masses[star] > 0) continue;
    status[star] ||= -masses[star] || BEYOND_FLOAT32;
    for (const column of values) column[star] = Number.NaN;
  }
}
