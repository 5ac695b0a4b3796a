// `grid` and `ensemble`.

import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
import { sketchFor } from "../../output/figures/sequence-figures.js";
import { checkOutputs } from "../../output/write.js";
import { ENSEMBLE, GRID, invocationOf, type JobKind } from "../jobs.js";
import { addOutputOptions, addRunOptions, examples, type Flags, writeOptions } from "../options.js";
import { count, elapsed, progressReporter, say, sayCheck } from "../report.js";
import { deliver, nounOf, sayAdapter, withSolver } from "../session.js";

const PLOTTED_CURVE = "48";

function shardOf({ shard, runDir, out, plot }: Flags): { index: number; count: number } | undefined {
  if (shard === undefined) return undefined;
  const [, index, total] = (/^(\d+)\/(\d+)$/.exec(shard) ?? []).map(Number);
  if (!(index < total)) throw new InputError(`--shard takes I/N, with I from 0 to N - 1, not "${shard}".`);
  if (!runDir) throw new InputError("--shard needs --run-dir, where the shards meet.");
  if (out || plot) throw new InputError('a shard writes only to --run-dir. Give --out and --plot to "isotov merge".');
  return { index, count: total };
}

async function solve(kind: JobKind, operands: readonly string[], flags: Flags): Promise<void> {
  const { runDir } = flags;
  const shard = shardOf(flags);
  checkOutputs(writeOptions(flags));
  // Curves that only the figure needs stay out of the table. A run folder must keep the same columns on every visit.
  const forPlot = kind === ENSEMBLE && flags.plot && !flags.curve && !runDir;
  const makeJob = await kind.prepare(operands, forPlot ? { ...flags, curve: PLOTTED_CURVE } : flags);
  await withSolver(flags, async (solver) => {
    const job = makeJob(solver);
    if (flags.plot) sketchFor(job);
    if (runDir) {
      const { openRun, runInFolder } = await import("../../compute/runs/run-folder.js");
      const invocation = invocationOf(kind, operands, flags);
      sayAdapter(solver);
      const { made, kept, damaged } = await runInFolder(job, runDir, {
        shard,
        invocation,
        onProgress: progressReporter(nounOf(job)),
      });
      say(
        `${runDir}: made ${count(made, "piece")}${damaged > 0 ? `, ${damaged} in place of damaged ones,` : ""} and kept ${kept}, in ${elapsed()}`,
      );
      if (!shard) await deliver(await openRun(runDir), writeOptions(flags));
    } else {
      sayAdapter(solver);
      await deliver(job, writeOptions(flags), forPlot ? /^curve_/ : undefined);
    }
    sayCheck(job.check, nounOf(job));
  });
}

function addJobCommand(program: Command, kind: JobKind): Command {
  const command = program.command(kind.name).description(kind.description);
  kind.describe(command);
  addOutputOptions(command, kind.plot);
  addRunOptions(command);
  return command.action(() => solve(kind, command.args, command.opts()));
}

export function addGrid(program: Command): void {
  examples(
    addJobCommand(program, GRID),
    "grid sly apr4 --plot mr.svg",
    "grid table.dat --stars 1000000 --out grid.npz",
    "grid polytrope:K=100,gamma=2 --central rest-mass-density --at 7.9e14 --observables all",
  );
}

export function addEnsemble(program: Command): void {
  examples(
    addJobCommand(program, ENSEMBLE),
    "ensemble piecewise --sample 100000 --seed 1 --masses 1.4,2 --out draws.npz",
    "ensemble css:base=apr4,cs2=1 --sample 5000 --prior pt=20:150,jump=0:500 --plot bands.png",
    "ensemble spectral --params posterior.csv --curve 50 --out posterior.h5",
    "ensemble folder-of-tables --out tables.csv",
  );
}
