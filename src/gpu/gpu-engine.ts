// Integrates stars on a WebGPU device.

import type { Arena } from "../base/arena.js";
import type { StellarMatter } from "../physics/eos/eos.js";
import { partsOfQuantities, quantityNames } from "../physics/extras/quantities.js";
import { modificationOf, type Quantities, structureOf } from "../physics/modification.js";
import { runTogether, type Waiting } from "../physics/search/drivers.js";
import { type Probe, type ProbeRequest, probeOf, type Search } from "../physics/search/probes.js";
import { BEYOND_FLOAT32, MASS, OK, OUTSIDE_EOS } from "../physics/star.js";
import { INERTIA_UNIT, SOLAR_MASS } from "../physics/units.js";
import type { Device, StarsCommand } from "./commands.js";
import { LEAST_ENTHALPY } from "./packing/cells.js";
import { packedOnce } from "./packing/pack-matter.js";
import { Records, type Words } from "./packing/records.js";
import { type Program, programOf } from "./shaders.js";

/** About how far a star runs in the stretched variable: its steps are this over their length. */
const STAR_LENGTH = 8;

/** The central log-enthalpy that stands in for one that the kernel cannot take. */
const HARMLESS_ENTHALPY = 0.2;

/** About the plain steps of one star, times their length. */
export function workOf(quantities: Quantities): number {
  const { integratedExtras } = partsOfQuantities(quantities);
  const steps = (modificationOf(quantities)?.work ?? 1) * STAR_LENGTH;
  return integratedExtras.reduce((product, { work = 1 }) => product * work, steps);
}

/** The star kernel that gives these quantities. */
export function starProgram(quantities: Quantities): Program {
  const { observables, integratedExtras, settings } = partsOfQuantities(quantities);
  const modification = modificationOf(quantities);
  const constants = {
    TIDES: Number(observables !== "mr"),
    ALL: Number(observables === "all"),
    COLUMNS: quantityNames(quantities).length,
    SOLAR_MASS,
    INERTIA_UNIT,
    ...modification?.constants,
  };
  for (const extra of integratedExtras) Object.assign(constants, extra.constants?.(settings));
  const added = [
    ...integratedExtras.map(({ name }) => `extras/${name}`),
    ...(modification ? [modification.shader] : []),
  ];
  return { files: [...programOf("stars").files, ...(modification?.follows ?? [])], added, constants };
}

/** The code of a status, from the word that a kernel wrote. */
export function statusOfWord(word: number): number {
  return word - 1;
}

/** A command's results, whose last column has the status words. */
export function columnsOf(words: Words, count: number): Words[] {
  return Array.from({ length: words.length / count }, (_, i) => words.subarray(i * count, (i + 1) * count));
}

/** Neighbouring stars of one EOS, by its index, and of one fixed step. It begins where the run before it ends. */
export type StarRun = Readonly<Record<"end" | "eos" | "step", number>>;

/** Stars to integrate, by their central log-enthalpies. */
export interface StarRequest {
  /** A list is packed for the GPU once, for as long as requests name the same array. */
  readonly eosList: readonly StellarMatter[];
  readonly runs: readonly StarRun[];
  readonly enthalpy: Float64Array;
  readonly observables: Quantities;
  /** Where the results may be laid out. */
  readonly arena?: Arena;
}

/** Integrates stars of one fluid in float32. It turns central values into a device's commands, on any thread, and gives an array for each quantity. */
export class GpuEngine {
  constructor(readonly device: Device) {}

  /** Runs the searches side by side. Search i is of `eosList[eosOf(i)]`, and sees no star but its own. */
  search<T>(
    eosList: readonly StellarMatter[],
    searches: readonly Search<T>[],
    quantities: Quantities,
    eosOf = (search: number): number => search,
  ): Promise<T[]> {
    const answer = async (waiting: readonly Waiting<ProbeRequest>[]): Promise<Probe[][]> => {
      const observables = waiting[0].question.structureOnly ? structureOf(quantities) : quantities;
      const enthalpy = new Float64Array(waiting.flatMap(({ question }) => question.enthalpies));
      let end = 0;
      const runs = waiting.map(({ search, question: { enthalpies, step } }) => {
        end += enthalpies.length;
        return { end, eos: eosOf(search), step };
      });
      const { values, status } = await this.stars({ eosList, runs, enthalpy, observables });
      const names = quantityNames(observables);
      const probeAt = (star: number): Probe =>
        probeOf(enthalpy[star], names, { values: values.map((column) => column[star]), status: status[star] });
      return waiting.map(({ question }, run) =>
        question.enthalpies.map((_, i) => probeAt((runs[run - 1]?.end ?? 0) + i)),
      );
    };
    // Searches begin with the cheap kernel. Those that are done with it wait, so that dispatches stay full.
    return runTogether(searches, answer, ({ structureOnly }) => structureOnly);
  }

  /** An array for each quantity, with NaN for a star that failed, and the code of each star's status. */
  async stars(request: StarRequest): Promise<{ values: Float32Array[]; status: Uint8Array }> {
    const total = request.enthalpy.length;
    const status = new Uint8Array(total);
    const words = quantityNames(request.observables).length + 1;
    const { arena } = request;
    const into = arena?.isShared ? (arena.take(Float32Array, total * words) as Words) : undefined;
    const values = columnsOf(await this.run(starProgram(request.observables), request, status, { words, into }), total);
    blankFailures(values, values.pop() as Words, status);
    const baryonMass = values[quantityNames(request.observables).indexOf("baryon_mass_msun")];
    let star = 0;
    for (const { end, eos } of baryonMass ? request.runs : [])
      for (const { restMassScale } = request.eosList[eos]; star < end; star++) baryonMass[star] *= restMassScale;
    return { values, status };
  }

  /** For each star, the kernel's (x, e^μ, k, h) after every step; empty if it failed. */
  async traces(request: StarRequest): Promise<Float32Array[]> {
    const status = new Uint8Array(request.enthalpy.length);
    const words = 4 * this.device.layouts.constants.MAX_NODES;
    const all = await this.run(programOf("profiles", { TIDES: 0, ALL: 0 }), request, status, {
      words,
      isStarByStar: true,
    });
    return Array.from(status, (failure, star) =>
      all.slice(star * words + 4, star * words + 4 + (failure ? 0 : 4 * all[star * words])),
    );
  }

  private run(
    program: Program,
    request: StarRequest,
    status: Uint8Array,
    results: Pick<StarsCommand, "words" | "isStarByStar" | "into">,
  ): Promise<Words> {
    const shortest = request.runs.reduce((least, { step }) => Math.min(least, step), Infinity);
    return this.runFromCentres(request, status, {
      work: workOf(request.observables) / shortest,
      passes: [{ program, invocationsEach: 1 }],
      uniforms: modificationOf(request.observables)?.uniforms,
      ...results,
    });
  }

  /** Runs passes that find each star's beginning in `centres`. A star that the kernels cannot take gets its status here. */
  runFromCentres(
    { eosList, runs, enthalpy }: Omit<StarRequest, "observables">,
    status: Uint8Array,
    own: Omit<StarsCommand, "kind" | "matter" | "count" | "ofEachStar">,
  ): Promise<Words> {
    const { layouts } = this.device;
    const list = packedOnce(layouts, eosList);
    const count = enthalpy.length;
    // Not in the arena, since Dawn crashes on an upload from shared memory.
    const enthalpies = new Float32Array(enthalpy);
    const starRuns = new Records<"end" | "firstPhase" | "lastPhase" | "step">(layouts, "StarRun", runs.length);
    const { floats, integers, offsets } = starRuns;
    let star = 0;
    for (const { end, eos, step } of runs) {
      const at = starRuns.add();
      integers[at + offsets.end] = end;
      integers[at + offsets.firstPhase] = list.firstPhase[eos];
      integers[at + offsets.lastPhase] = list.firstPhase[eos + 1] - 1;
      floats[at + offsets.step] = step;
      setAside(enthalpy, [star, end], list.highestEnthalpy[eos], enthalpies, status);
      star = end;
    }
    return this.device.run({
      ...own,
      kind: "stars",
      matter: list.packed,
      count,
      passes: [{ program: programOf("centres"), invocationsEach: 1 / layouts.constants.CENTRES_EACH }, ...own.passes],
      ofEachStar: { enthalpies },
      shared: { starRuns: floats, ...own.shared },
      scratchWords: { centres: layouts.structs.Centre.stride, ...own.scratchWords },
    });
  }
}

/** Each of these stars that the kernel cannot take gets its status, and a harmless centre in `enthalpies`. */
function setAside(
  wanted: Float64Array,
  [start, end]: readonly number[],
  highest: number,
  enthalpies: Float32Array,
  status: Uint8Array,
): void {
  for (let star = start; star < end; star++) {
    const h = wanted[star];
    if (h >= LEAST_ENTHALPY && h <= highest) continue;
    status[star] = h > 0 && h <= highest ? BEYOND_FLOAT32 : OUTSIDE_EOS;
    enthalpies[star] = Math.min(HARMLESS_ENTHALPY, highest);
  }
}

/** `status` has those of the stars that the kernel could not take, and gets the kernel's. */
function blankFailures(values: readonly Float32Array[], statusWords: Words, status: Uint8Array): void {
  const masses = values[MASS];
  for (let star = 0; star < masses.length; star++) {
    const isSolved = status[star] === OK && masses[star] > 0;
    status[star] ||= statusOfWord(statusWords[star]);
    if (isSolved) continue;
    status[star] ||= BEYOND_FLOAT32;
    for (const column of values) column[star] = Number.NaN;
  }
}
