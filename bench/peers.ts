// Any other solver, through the protocol in docs/performance.md.

import { spawnSync } from "node:child_process";
import { shellWords } from "../src/base/shell.js";
import { meets, PRESSURES, type Solution, worstErrors } from "./errors.js";
import type { Cost } from "./measure.js";

export type Solve = (tolerance: number, repeats: number) => { cpuSeconds: number; solution: Solution } | null;

export interface Setting {
  readonly tolerance: number;
  readonly errors: number[];
  /** From the quickest of a few short runs; good enough to choose a setting by. */
  readonly cpuSeconds: number;
}

const TIGHTEST = 1e-11;
const LONGEST_MILLISECONDS = 180_000;

/** What a peer's command printed: its CPU-seconds, and then a row of numbers on each line. Throws if it failed. */
function runPeer(command: string, words: readonly string[], input: string): { cpuSeconds: number; rows: number[][] } {
  const { status, stdout, stderr } = spawnSync(`${command} ${shellWords(words)}`, {
    shell: true,
    input,
    encoding: "utf8",
    timeout: LONGEST_MILLISECONDS,
    maxBuffer: 2 ** 28,
  });
  const [[cpuSeconds], ...rows] = stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  if (status !== 0 || !(cpuSeconds > 0)) throw new Error(`${command} failed: ${stderr}`);
  return { cpuSeconds, rows };
}

/** Runs a peer's command as a trial. `onColumns` is given the numbers that it printed, column by column. */
export function costOfPeer(
  command: string,
  path: string,
  input: string,
  onColumns: (columns: number[][]) => void,
): Cost {
  const { cpuSeconds, rows } = runPeer(command, [path], input);
  onColumns(rows[0].map((_, i) => rows.map((row) => row[i])));
  return { cpuSeconds, seconds: cpuSeconds, megabytes: Number.NaN };
}

export function peerSolver(command: string, table: string): Solve {
  return (tolerance, repeats) => {
    try {
      const input = `${PRESSURES.join("\n")}\n`.repeat(repeats);
      const { cpuSeconds, rows } = runPeer(command, [table, tolerance.toExponential(3)], input);
      if (rows.length !== repeats * PRESSURES.length) return null;
      return { cpuSeconds, solution: [0, 1, 2].map((i) => rows.slice(0, PRESSURES.length).map((star) => star[i])) };
    } catch {
      // A peer fails at a setting that it cannot take.
      return null;
    }
  };
}

/** Ever tighter settings, four to a decade, each against the solver's own tightest, until 1e-6 is well met. */
export function ladderOf(solve: Solve): Setting[] {
  const exact = solve(TIGHTEST, 1)?.solution;
  const settings: Setting[] = [];
  for (let rung = 0; exact && rung <= 36 && settings.filter(({ errors }) => meets(errors, "1e-6")).length < 3; rung++) {
    const tolerance = 10 ** (-rung / 4);
    const runs = [0, 1].flatMap(() => solve(tolerance, 1) ?? []);
    if (runs.length > 0)
      settings.push({
        tolerance,
        errors: worstErrors(runs[0].solution, exact),
        cpuSeconds: Math.min(...runs.map((run) => run.cpuSeconds)),
      });
  }
  return settings;
}
