// Solves a grid's stars, at steps that are first shown to give the accuracy.

import { LEVELS } from "../../physics/accuracy/levels.js";
import { bandEdge, bandOf, bandStep, checkedStars, UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Engine } from "../../physics/engine.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import type { Quantities } from "../../physics/extras/quantities.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { searchTogether } from "../../physics/search/probes.js";
import type { Accuracy, Floats } from "../../physics/star.js";

function nonZero(codes: Uint8Array): number[] {
  const found: number[] = [];
  for (let i = 0; i < codes.length; i++) if (codes[i] !== 0) found.push(i);
  return found;
}

/** Solves many stars of few EOSs, each once, at a step that was first shown to be accurate for its band. */
export class DenseSolver {
  private readonly steps = new WeakMap<StellarMatter, Map<number, Promise<number>>>();

  constructor(
    private readonly accuracy: Accuracy,
    private readonly observables: Quantities,
  ) {}

  /** `failures` has the status of each star that is not `ok`, in their order. */
  async solve(
    engine: Engine,
    eosList: readonly StellarMatter[],
    eosIndex: Uint32Array,
    enthalpy: Float64Array,
  ): Promise<{ values: Floats[]; failures: Map<number, string> }> {
    const { accuracy, observables } = this;
    const { step, unproven } = await this.stepsFor(engine, eosList, eosIndex, enthalpy);
    const { values, status: codes } = await engine.stars({ eosList, eosIndex, enthalpy, step, observables });
    const status = new Map<number, string>(nonZero(codes).map((star) => [star, STATUSES[codes[star]]]));

    // Where no step suits a whole band, each star is checked by itself, and only those that fail are lost.
    const searches = unproven.map((star) => checkedStars([enthalpy[star]], accuracy));
    const checked = await searchTogether(engine, eosList, searches, observables, (i) => eosIndex[unproven[i]]);
    checked.forEach(([probe], i) => {
      status.set(unproven[i], probe ? STATUSES[probe.status] : UNRESOLVED);
      values.forEach((column, quantity) => {
        column[unproven[i]] = probe ? probe.value(quantity) : Number.NaN;
      });
    });
    return { values, failures: new Map([...status].filter(([, text]) => text !== "ok").sort(([a], [b]) => a - b)) };
  }

  /** Each star's step, and the stars whose band has no step that is accurate throughout. */
  async stepsFor(
    engine: Engine,
    eosList: readonly StellarMatter[],
    eosIndex: Uint32Array,
    enthalpy: Float64Array,
  ): Promise<{ step: Float32Array; unproven: number[] }> {
    const step = new Float32Array(enthalpy.length).fill(LEVELS[this.accuracy].step);
    const unproven: number[] = [];
    for (const run of engine.adapter.kind === "cpu" ? [] : this.runsOf(engine, eosList, eosIndex, enthalpy)) {
      const proven = await run.step;
      if (proven > 0) step.fill(proven, run.start, run.end);
      else for (let star = run.start; star < run.end; star++) unproven.push(star);
    }
    return { step, unproven };
  }

  /** The runs of neighbouring stars that share an EOS and a band, with the step of each. */
  private runsOf(
    engine: Engine,
    eosList: readonly StellarMatter[],
    eosIndex: Uint32Array,
    enthalpy: Float64Array,
  ): { start: number; end: number; step: Promise<number> }[] {
    const runs = [];
    const missing: { eos: number; band: number }[] = [];
    // Runs after the loop below has listed all that is missing, so that those bands share their dispatches.
    const calibrated = Promise.resolve().then(() => {
      const searches = missing.map(({ eos, band }) => bandStep(eosList[eos].layers, band, this.accuracy));
      return searchTogether(engine, eosList, searches, this.observables, (i) => missing[i].eos);
    });
    for (let start = 0, end = 1; start < enthalpy.length; start = end++) {
      if (!(enthalpy[start] > 0)) continue;
      const eos = eosIndex[start];
      const band = bandOf(enthalpy[start]);
      // Narrowed by more than rounding, so that `bandOf` alone decides for a star on an edge.
      const low = bandEdge(band) * (1 + 1e-12);
      const high = bandEdge(band + 1) * (1 - 1e-12);
      while (end < enthalpy.length && eosIndex[end] === eos && low < enthalpy[end] && enthalpy[end] < high) end++;
      const known = this.steps.get(eosList[eos]) ?? new Map<number, Promise<number>>();
      this.steps.set(eosList[eos], known);
      let step = known.get(band);
      if (!step) {
        const index = missing.push({ eos, band }) - 1;
        step = calibrated.then((steps) => steps[index]);
        // The caller meets a failure at its first await, and leaves the other promises unheard.
        step.catch(() => known.delete(band));
        known.set(band, step);
      }
      runs.push({ start, end, step });
    }
    return runs;
  }
}
