// Solves a grid's stars, at steps that are first shown to give the accuracy.

import { LEVELS } from "../../physics/accuracy/levels.js";
import { bandStep, checkedStars, runsInBands, UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Engine, StarRequest, StarRun } from "../../physics/engine.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import type { Quantities } from "../../physics/extras/quantities.js";
import { partsOfQuantities, STATUSES } from "../../physics/extras/quantities.js";
import { searchTogether } from "../../physics/search/probes.js";
import { SPINS_TOO_FAST, spinsTooFast } from "../../physics/spin.js";
import type { Accuracy, Floats } from "../../physics/star.js";
import { LAPSE } from "../../physics/star.js";

function nonZero(codes: Uint8Array): number[] {
  const found: number[] = [];
  for (let i = 0; i < codes.length; i++) if (codes[i] !== 0) found.push(i);
  return found;
}

/** Stars of several EOSs: those of EOS i end at `ends[i]`. */
export interface DenseRequest extends Pick<StarRequest, "eosList" | "enthalpy" | "arena"> {
  readonly ends: readonly number[];
}

/** Solves many stars of few EOSs, each once, at a step that was first shown to be accurate for its band. */
export class DenseSolver {
  private readonly steps = new WeakMap<StellarMatter, Map<number, Promise<number>>>();

  constructor(
    private readonly accuracy: Accuracy,
    private readonly observables: Quantities,
  ) {}

  /** `failures` has the status of each star that is not `ok`, in their order. */
  async solve(engine: Engine, request: DenseRequest): Promise<{ values: Floats[]; failures: Map<number, string> }> {
    const { accuracy, observables } = this;
    const { eosList, enthalpy, ends } = request;
    const { runs, unproven } = await this.runsFor(engine, request);
    const { values, status: codes } = await engine.stars({ ...request, runs, observables });
    const status = new Map<number, string>(nonZero(codes).map((star) => [star, STATUSES[codes[star]]]));
    // Where no step suits a whole band, each star is checked by itself, and only those that fail are lost.
    const searches = unproven.map((star) => checkedStars([enthalpy[star]], accuracy));
    const checked = await searchTogether(engine, eosList, searches, observables, (i) =>
      ends.findIndex((end) => unproven[i] < end),
    );
    checked.forEach(([probe], i) => {
      status.set(unproven[i], probe ? STATUSES[probe.status] : UNRESOLVED);
      values.forEach((column, quantity) => {
        column[unproven[i]] = probe ? probe.value(quantity) : Number.NaN;
      });
    });
    if (partsOfQuantities(observables).settings.spin)
      for (let star = 0; star < enthalpy.length; star++) {
        if (!spinsTooFast(values[LAPSE][star])) continue;
        status.set(star, SPINS_TOO_FAST);
        for (const column of values) column[star] = Number.NaN;
      }
    return { values, failures: new Map([...status].filter(([, text]) => text !== "ok").sort(([a], [b]) => a - b)) };
  }

  /** The stars' steps, and the stars whose band has no step that is accurate throughout. */
  async runsFor(engine: Engine, request: DenseRequest): Promise<{ runs: StarRun[]; unproven: number[] }> {
    const usual = LEVELS[this.accuracy].step;
    const inBands = runsInBands(request.enthalpy, request.ends);
    const steps =
      engine.adapter.kind === "cpu" ? inBands.map(() => usual) : await this.stepsOf(engine, request.eosList, inBands);
    const unproven: number[] = [];
    const runs = inBands.map(({ end, eos, band }, i) => {
      if (!(steps[i] > 0) && !Number.isNaN(band))
        for (let star = inBands[i - 1]?.end ?? 0; star < end; star++) unproven.push(star);
      return { end, eos, step: steps[i] || usual };
    });
    return { runs, unproven };
  }

  /** The step of each band, or NaN. Those that are not yet known are calibrated in the same dispatches. */
  stepsOf(
    engine: Engine,
    eosList: readonly StellarMatter[],
    bands: readonly { eos: number; band: number }[],
  ): Promise<number[]> {
    const missing: { eos: number; band: number }[] = [];
    // Runs after the loop below has listed all that is missing.
    const calibrated = Promise.resolve().then(() => {
      const searches = missing.map(({ eos, band }) => bandStep(eosList[eos].layers, band, this.accuracy));
      return searchTogether(engine, eosList, searches, this.observables, (i) => missing[i].eos);
    });
    const steps = bands.map(({ eos, band }) => {
      const known = this.knownOf(eosList[eos]);
      if (!known.has(band)) {
        const index = missing.push({ eos, band }) - 1;
        const step = calibrated.then((found) => found[index]);
        step.catch(() => known.delete(band));
        known.set(band, step);
      }
      return known.get(band) as Promise<number>;
    });
    return Promise.all(steps);
  }

  /** Takes a step that another thread has calibrated. */
  learn(eos: StellarMatter, band: number, step: number): void {
    this.knownOf(eos).set(band, Promise.resolve(step));
  }

  /** A centre that no matter has lies in the band NaN. */
  private knownOf(eos: StellarMatter): Map<number, Promise<number>> {
    const known = this.steps.get(eos) ?? new Map([[Number.NaN, Promise.resolve(Number.NaN)]]);
    this.steps.set(eos, known);
    return known;
  }
}
