import { collect, type Result, type StreamOptions } from "../dataset.js";
import type { Solver } from "../solver.js";
import type { SummaryColumns, SummaryOptions } from "./columns.js";
import type { Draws } from "./draws.js";
import { MOST_CHECKED_DRAWS } from "./job.js";

/** Solves a sampler's many small requests, and checks a share of all their draws: the first, and one in so many after. */
export class SharedCheck {
  /** How many draws have been checked. */
  checked = 0;
  /** The draws before the next that is due. */
  private due = 0;

  constructor(private readonly solver: Solver) {}

  async ensemble(draws: Draws, options: SummaryOptions & StreamOptions): Promise<Result<SummaryColumns>> {
    const stride = Math.max(draws.rowsPerCheck, Math.ceil(draws.count / MOST_CHECKED_DRAWS));
    const checked: number[] = [];
    for (let row = this.due; row < draws.count; row += stride) checked.push(row);
    const job = this.solver.ensembleJob({ ...draws, checked }, options);
    const result = await collect<SummaryColumns>(job, options);
    this.checked += job.check.rows;
    // A draw that was due, but had no star, passes its turn to the next.
    const next =
      checked.length === 0 ? this.due : job.check.rows > 0 ? checked[checked.length - 1] + draws.rowsPerCheck : 0;
    this.due = Math.max(0, next - draws.count);
    return result;
  }
}
