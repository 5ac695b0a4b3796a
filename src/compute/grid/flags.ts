// A grid's columns `stable`, `causal` and `status`.

import { appendRun, type TextRuns } from "../../base/text-runs.js";

/** Sets the flag of each value from `low` to `high`. */
export function flagRange(values: Float64Array, sorted: boolean, low: number, high: number, flags: Uint8Array): void {
  const [first, last] = [values[0], values[values.length - 1]];
  if (sorted && (last < low || first > high)) return;
  if (sorted && low <= first && last <= high) flags.fill(1);
  else for (let row = 0; row < values.length; row++) if (low <= values[row] && values[row] <= high) flags[row] = 1;
}

/** `failures` are in the order of their rows. */
export function statusRuns(failures: ReadonlyMap<number, string>, rows: number): TextRuns {
  const runs: TextRuns = [];
  let next = 0;
  for (const [row, status] of failures) {
    appendRun(runs, "ok", row - next);
    appendRun(runs, status, 1);
    next = row + 1;
  }
  appendRun(runs, "ok", rows - next);
  return runs;
}
