// `submit`: sends a grid or an ensemble to Slurm.

import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
import { writeStdout } from "../../base/platform/process.js";
import { sketchFor } from "../../output/figures/sequence-figures.js";
import { checkOutputs } from "../../output/write.js";
import { ENSEMBLE, GRID, invocationOf, type JobKind } from "../jobs.js";
import { addOutputOptions, examples, type Flags, numberOf, repeated, writeOptions } from "../options.js";
import { count, say } from "../report.js";
import { withSolver } from "../session.js";

const EXAMPLES = [
  "submit grid table.dat --stars 1e9 --run-dir run --shards 8 --gpus 1 --time 1:00:00 --out grid.h5",
  "submit ensemble piecewise --sample 1e7 --run-dir run --shards 16 --partition gpu --sbatch=--mem=4G --dry-run",
];

async function send(
  kind: JobKind,
  operands: readonly string[],
  flags: Flags,
  { sbatch, mergeSbatch }: Record<string, string[] | undefined>,
): Promise<void> {
  const { runDir = "", partition, account, gpus, time, out, format, plot } = flags;
  if ([...operands, flags.params, flags.massRadius, flags.binary].flat().includes("-"))
    throw new InputError("a batch job cannot read standard input. Save it to a file.");
  if (gpus && flags.backend === "cpu") throw new InputError("--gpus contradicts --backend cpu. Drop one of them.");
  // The run folder may not exist yet, and the outputs may be meant for it.
  const standIn = (path?: string): string | undefined =>
    path && resolve(dirname(path)) === resolve(runDir) ? join(tmpdir(), basename(path)) : path;
  checkOutputs({ ...writeOptions(flags), out: standIn(out), plot: standIn(plot) });
  const makeJob = await kind.prepare(operands, flags);
  const { submit } = await import("../../compute/runs/slurm.js");
  // The login node only describes the job, so it needs no adapter.
  await withSolver({ accuracy: flags.accuracy, backend: "cpu" }, async (solver) => {
    const job = makeJob(solver);
    if (plot) sketchFor(job);
    const invocation = invocationOf(kind, operands, flags);
    const shards = numberOf("--shards", flags.shards ?? "1");
    const sent = await submit(job, runDir, {
      invocation,
      shards,
      partition,
      account,
      gpus,
      time,
      sbatch,
      out,
      format,
      plot,
      mergePartition: flags.mergePartition,
      mergeSbatch,
      onQueued({ role, id, shards: open, isNew }) {
        process.stdout.write(`${id}\n`);
        if (role === "array")
          say(
            isNew
              ? `submitted ${count(open, "shard")} of ${shards} as job array ${id}`
              : `job array ${id} is still queued, and is not sent again`,
          );
      },
      dryRun: Boolean(flags.dryRun),
    });
    if (flags.dryRun) return writeStdout([sent.arrayScript, sent.mergeScript].filter(Boolean).join("\n"));
    if (!sent.arrayJob) say("every piece is finished");
    say(`job ${sent.mergeJob} will merge them into ${sent.out}; logs are in ${runDir}/logs`);
  });
}

export function addSubmit(program: Command): void {
  const submit = examples(
    program.command("submit").description("run a grid or an ensemble as a Slurm job array, then merge it"),
    ...EXAMPLES,
  );
  for (const [index, kind] of [GRID, ENSEMBLE].entries()) {
    const command = submit.command(kind.name).description(kind.description);
    kind.describe(command);
    command
      .optionsGroup("Slurm:")
      .requiredOption(
        "--run-dir <folder>",
        "on a file system that the nodes share; submitting again runs only what it lacks",
      )
      .option("--shards <count>", "tasks in the array (default: 1)")
      .option("--partition <name>", "passed to sbatch")
      .option("--account <name>", "passed to sbatch")
      .option("--gpus <count>", "for each task, or TYPE:COUNT; a task that finds no hardware GPU then fails")
      .option("--time <limit>", "for each task, as sbatch takes it")
      .option("--sbatch <option>", "any other option, as in --sbatch=--mem=4G; may be repeated", repeated)
      .option("--merge-partition <name>", "for the merge, which needs no GPU (default: --partition)")
      .option("--merge-sbatch <option>", "as --sbatch, for the merge alone", repeated)
      .option("--dry-run", "print the array's script and the merge's, and submit nothing");
    addOutputOptions(command, kind.plot, "result.csv in the run folder");
    examples(command, EXAMPLES[index]).action(() => send(kind, command.args, command.opts(), command.opts()));
  }
}
