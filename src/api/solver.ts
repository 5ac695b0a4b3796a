// The Solver, through which every front reaches grids, ensembles and stars.

import type { AdapterDescription } from "../base/adapter.js";
import { collect, type Result, type StreamOptions } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import type { SummaryColumns, SummaryOptions } from "../compute/ensemble/columns.js";
import { EnsembleJob } from "../compute/ensemble/job.js";
import { type GridColumns, GridJob } from "../compute/grid/job.js";
import {
  type GridOptions,
  type GridSettings,
  gridSettings,
  planSequence,
  type Sequence,
} from "../compute/grid/plan.js";
import type { Context, Job } from "../compute/job.js";
import { type ComparisonColumns, compare } from "../compute/star/compare.js";
import type { StarProfile } from "../compute/star/profile.js";
import { type StarOptions, solveProfiles } from "../compute/star/solve.js";
import { type Validation, validate } from "../compute/validate.js";
import { onEngine } from "../gpu/device-access.js";
import { type Draws, eosDraws } from "../input/draws/draws.js";
import type { SampleCheck } from "../physics/accuracy/sample-check.js";
import type { Engine } from "../physics/engine.js";
import type { Eos } from "../physics/eos/eos.js";

export interface PlanOptions extends GridOptions {
  /** Called for each EOS that does not reach the range asked for, which is then left out. Without it, that is an error. */
  readonly onSkip?: (error: InputError) => void;
}

/**
 * Holds one device, or the CPU in its place, at one accuracy. Its pipelines are compiled when they are first needed, so a second
 * call is faster than the first. Open one with `openSolver`, use it for as many calls as you like, and close it.
 */
export class Solver {
  constructor(private readonly context: Context) {}

  /** What is integrating the stars now. */
  get adapter(): AdapterDescription {
    return this.context.device.adapter;
  }

  /** One row a star, in memory. */
  async grid(eosList: readonly Eos[], options: PlanOptions & StreamOptions = {}): Promise<Result<GridColumns>> {
    return collect(this.gridJob(eosList, options), options);
  }

  /** A grid to read in batches, write to a file or keep in a run folder. Nothing is solved until then. */
  gridJob(eosList: readonly Eos[], options: PlanOptions = {}): Job {
    const settings = gridSettings(options);
    return new GridJob(this.context, this.plan(eosList, settings, options), settings);
  }

  /** One row an EOS: its maximum mass, and its radius and Λ at given masses. */
  summary(eosList: readonly Eos[], options: SummaryOptions & StreamOptions = {}): Promise<Result<SummaryColumns>> {
    return this.ensemble(eosDraws(eosList), options);
  }

  /** The summary of each draw. Get the draws from `loadDraws`. */
  async ensemble(draws: Draws, options: SummaryOptions & StreamOptions = {}): Promise<Result<SummaryColumns>> {
    return collect(this.ensembleJob(draws, options), options);
  }

  ensembleJob(draws: Draws, options: SummaryOptions = {}): Job {
    return new EnsembleJob(this.context, draws, options);
  }

  /** Every star of a grid on the GPU against the CPU reference. */
  async validate(eosList: readonly Eos[], options: PlanOptions & StreamOptions = {}): Promise<Validation> {
    const settings = gridSettings(options);
    return validate(this.context, this.plan(eosList, settings, options), settings, options);
  }

  /** The interiors of a batch of stars. */
  profiles(
    eos: Eos,
    stars: readonly StarOptions[],
    { signal }: StreamOptions = {},
  ): Promise<{ profiles: StarProfile[]; check: SampleCheck }> {
    return this.onEngine((engine) => solveProfiles(this.context, engine, eos, stars, signal));
  }

  /** The three formulations and the GPU along a sequence, of 20 stars unless `options` say otherwise. */
  async compare(eos: Eos, options: GridOptions & StreamOptions = {}): Promise<Result<ComparisonColumns>> {
    const settings = gridSettings({
      ...options,
      stars: options.stars ?? (options.at ? undefined : 20),
      observables: "mr",
    });
    const sequence = planSequence(eos, settings);
    return this.onEngine((engine) => compare(this.context, engine, sequence, settings, options));
  }

  async close(): Promise<void> {
    await this.context.device.close();
  }

  private async onEngine<T>(work: (engine: Engine) => Promise<T>): Promise<T> {
    await this.context.device.ready();
    return onEngine(this.context.device, work);
  }

  private plan(eosList: readonly Eos[], settings: GridSettings, { onSkip }: PlanOptions): Sequence[] {
    const sequences: Sequence[] = [];
    for (const [index, eos] of eosList.entries()) {
      try {
        const sequence = planSequence(eos, settings);
        if (sequence.endsEarly && !settings.to && !settings.at)
          this.context.warn(`${eos.name}: it ends before the maximum mass, and so does its curve`);
        sequences.push(sequence);
      } catch (error) {
        const nothingLeft = sequences.length === 0 && index === eosList.length - 1;
        if (!onSkip || nothingLeft || !(error instanceof InputError)) throw error;
        onSkip(error);
      }
    }
    if (sequences.length === 0) throw new InputError("no EOS was given.");
    return sequences;
  }
}
