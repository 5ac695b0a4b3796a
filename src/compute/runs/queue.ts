// Slurm's commands, and a run folder's record of the jobs that were sent for it.

import { InputError, MachineError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { join, writeWhole } from "../../base/platform/files.js";
import { textOf } from "../../base/platform/machine.js";
import { environment, runProgram } from "../../base/platform/process.js";

const RECORD_FORMAT_VERSION = 1;

interface Jobs {
  readonly array?: string;
  readonly merge?: string;
  readonly mergeScript?: string;
}

/** These would make an array of the merge, wait for a job's end, or filter the queue. */
const IGNORED_VARIABLES = /^(SBATCH_(ARRAY_INX|WAIT)$|SQUEUE_)/;

function slurm(program: string, words: readonly string[], input = ""): { output?: string; failure: string } {
  const env = Object.fromEntries(Object.entries(environment()).filter(([name]) => !IGNORED_VARIABLES.test(name)));
  const outcome = runProgram(program, words, input, env);
  if (!outcome)
    throw new MachineError(
      `there is no ${program} here. Run this on the cluster's login node, or print the scripts with ${spell("dryRun")}.`,
    );
  return outcome;
}

/** Gives the job's id. `options` go as arguments, since SBATCH_ACCOUNT and its kin override a script's own lines. */
export function sbatch(script: string, options: readonly string[]): string {
  const { output, failure } = slurm("sbatch", ["--parsable", ...options], script);
  if (output !== undefined) return output.trim().split("\n").at(-1)?.split(";")[0] ?? "";
  const message = `sbatch refused the job: ${failure}`;
  throw /unable to contact|timed out|configuration source/i.test(message)
    ? new MachineError(message)
    : new InputError(message);
}

export function recordJobs(folder: string, jobs: Jobs): Promise<void> {
  return writeWhole(
    join(folder, "slurm.json"),
    `${JSON.stringify({ format_version: RECORD_FORMAT_VERSION, ...jobs }, null, 2)}\n`,
  );
}

/** Those of the folder's recorded jobs that still wait or run. */
export function queuedJobs(folder: string): Jobs {
  const path = join(folder, "slurm.json");
  let jobs: Jobs;
  try {
    jobs = JSON.parse(textOf(path) || "{}") ?? {};
  } catch {
    throw new InputError(
      `${path} is damaged. Check with squeue that none of this run's jobs is queued, and delete it.`,
    );
  }
  if (!jobs.array && !jobs.merge) return {};
  const states = "--states=PENDING,RUNNING,SUSPENDED,CONFIGURING";
  const { output, failure } = slurm("squeue", ["--noheader", "--all", "--format=%F", states]);
  if (output === undefined)
    throw new MachineError(
      `squeue cannot tell whether job ${jobs.array ?? jobs.merge} is still queued: ${failure}. If it is not, delete ${path}.`,
    );
  const ifQueued = (id?: string): string | undefined => (id && output.split(/\s+/).includes(id) ? id : undefined);
  return { ...jobs, array: ifQueued(jobs.array), merge: ifQueued(jobs.merge) };
}
