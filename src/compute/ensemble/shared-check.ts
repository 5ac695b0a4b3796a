// The sample check for a sampler or a server, whose draws come in many small calls.

import type { StreamOptions } from "../../base/common-options.js";
import { collect, type Result } from "../../base/dataset.js";
import { pick } from "../../base/options/option.js";
import type { Draws } from "../../input/draws/draws.js";
import type { Job } from "../job.js";
import { SUMMARY_OPTIONS, type SummaryColumns, type SummaryOptions } from "./columns.js";
import { MOST_CHECKED_DRAWS } from "./job.js";

/** The part of a Solver that is needed here. */
export interface EnsembleSolver {
  ensembleJob(draws: Draws, options: SummaryOptions): Job;
}

/** Solves a sampler's many small requests. The first draw is checked on the CPU, and then draws at a fixed spacing across all requests. */
export class SharedCheck {
  /** How many draws have been checked. */
  checked = 0;
  /** How many draws are still to pass before the next check, and how many have passed. A run that resumes must go on from these. */
  schedule = { due: 0, seen: 0 };
  /** The options that have had no effect on any request so far. Undefined before the first. */
  idleOptions?: string[];

  /** With `thins`, the checks are as far apart as in one job of all the draws so far. */
  constructor(
    private readonly solver: EnsembleSolver,
    private readonly thins = false,
  ) {}

  ensemble(draws: Draws, options: SummaryOptions & StreamOptions): Promise<Result<SummaryColumns>> {
    return this.run(draws, options, (job) => collect<SummaryColumns>(job, options));
  }

  /** `read` must read the job to its end. */
  async run<T>(draws: Draws, options: SummaryOptions, read: (job: Job) => Promise<T>): Promise<T> {
    const { due, seen } = this.schedule;
    const spacing = Math.max(draws.rowsPerCheck, this.thins ? Math.floor(seen / MOST_CHECKED_DRAWS) : 0);
    const stride = Math.max(spacing, Math.ceil(draws.count / MOST_CHECKED_DRAWS));
    const checked: number[] = [];
    for (let row = due; row < draws.count; row += stride) checked.push(row);
    const job = this.solver.ensembleJob({ ...draws, checked }, pick(SUMMARY_OPTIONS, options));
    const result = await read(job);
    this.checked += job.check.rows;
    this.idleOptions = [...job.idleWarnings.keys()].filter((option) => this.idleOptions?.includes(option) ?? true);

    // A draw that was due, but had no star, passes its turn to the next.
    const next = checked.length === 0 ? due : job.check.rows > 0 ? checked[checked.length - 1] + spacing : 0;
    this.schedule = { due: Math.max(0, next - draws.count), seen: seen + draws.count };
    return result;
  }
}
