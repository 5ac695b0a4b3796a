// Solves stars of one fluid with the star kernel: many of few EOSs, each once, at a step that was first shown to be accurate for its bin.

import type { GpuEngine, StarRun } from "../gpu/gpu-engine.js";
import { LEVELS } from "../physics/accuracy/levels.js";
import { CHECK_TOLERANCE } from "../physics/accuracy/sample-check.js";
import { checkedStars, runsInBins, stepOfBin, UNRESOLVED } from "../physics/accuracy/steps.js";
import { referenceStar } from "../physics/cpu/reference.js";
import type { Eos } from "../physics/eos/eos.js";
import { type QuantitySettings, quantityNames, STATUSES } from "../physics/extras/quantities.js";
import type { Modification, Quantities } from "../physics/modification.js";
import { type Accuracy, BEYOND_LIMIT, OK } from "../physics/star.js";
import { Calibrations } from "./calibrations.js";
import type { SolvedStars, StarBatch, VariantSolver } from "./kind.js";

/** In a function of its own, since a loop within an async one is slow to be compiled. */
function failedAmong(status: Uint8Array): number[] {
  const failed: number[] = [];
  for (let star = 0; star < status.length; star++) if (status[star] !== OK) failed.push(star);
  return failed;
}

export class OneFluidSolver implements VariantSolver {
  readonly quantities: readonly string[];
  readonly remarkOn: Modification["remarkOn"];
  /** The step of each bin, or NaN. */
  readonly calibrations = new Calibrations<number>((engine, eosList, bins) => {
    const searches = bins.map(({ eos, bin }) => stepOfBin(eosList[eos].layers, bin, this.accuracy));
    return engine.search(eosList, searches, this.wanted, (i) => bins[i].eos);
  });
  private readonly wanted: Quantities;

  constructor(
    wanted: QuantitySettings,
    private readonly accuracy: Accuracy,
    private readonly modification?: Modification,
  ) {
    this.wanted = { ...wanted, modification };
    this.quantities = quantityNames(wanted);
    this.remarkOn = modification?.remarkOn;
  }

  async onGpu(engine: GpuEngine, batch: StarBatch): Promise<SolvedStars> {
    const { eosList, enthalpy, ends } = batch;
    const { runs, unproven } = await this.runsFor(engine, batch);
    const { values, status } = await engine.stars({ ...batch, runs, observables: this.wanted });

    // Where no step suits a whole bin, each star is checked by itself, and only those that fail are lost.
    const searches = unproven.map((star) =>
      checkedStars([enthalpy[star]], this.accuracy, this.modification?.stepShare),
    );
    const checked = await engine.search(eosList, searches, this.wanted, (i) =>
      ends.findIndex((end) => unproven[i] < end),
    );
    const unresolved = STATUSES.length;
    for (const [i, [probe]] of checked.entries()) {
      status[unproven[i]] = !probe ? unresolved : probe.isBeyondLimit ? BEYOND_LIMIT : probe.status;
      if (probe) for (const [quantity, column] of values.entries()) column[unproven[i]] = probe.values[quantity];
    }
    const failures = new Map<number, string>();
    for (const star of failedAmong(status)) {
      failures.set(star, status[star] === unresolved ? UNRESOLVED : this.nameOfStatus(status[star]));
      for (const column of values) column[star] = Number.NaN;
    }
    return { values, failures };
  }

  reference(eos: Eos, enthalpy: number, isCheck: boolean): { values: readonly number[]; status: string } {
    const { values, status } = referenceStar(eos, enthalpy, this.wanted, isCheck ? CHECK_TOLERANCE : undefined);
    return { values, status: this.nameOfStatus(status) };
  }

  /** The stars' steps, and the stars whose bin has no step that is accurate throughout. */
  async runsFor(engine: GpuEngine, batch: StarBatch): Promise<{ runs: StarRun[]; unproven: number[] }> {
    const inBins = runsInBins(batch.enthalpy, batch.ends);
    const steps = await this.calibrations.of(engine, batch.eosList, inBins);
    const unproven: number[] = [];
    const runs = inBins.map(({ end, eos }, i) => {
      if (Number.isNaN(steps[i])) for (let star = inBins[i - 1]?.end ?? 0; star < end; star++) unproven.push(star);
      return { end, eos, step: (steps[i] || LEVELS[this.accuracy].step) * (this.modification?.stepShare ?? 1) };
    });
    return { runs, unproven };
  }

  private nameOfStatus(code: number): string {
    return (code === BEYOND_LIMIT && this.modification?.statusBeyondLimit) || STATUSES[code];
  }
}
