// Sends a job to Slurm, as an array of shards and a merge.

import { InputError, IsotovError } from "../../base/errors.js";
import type { OptionsOf, OptionTable, OptionType } from "../../base/options/option.js";
import { inGroup, settingsOfCall } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { callback, onOrOff, repeated, text, whole } from "../../base/options/types.js";
import { join, kindOf, makeFolder, resolve } from "../../base/platform/files.js";
import { commandFor } from "../../base/platform/runtime.js";
import { foldIntoRanges } from "../../base/ranges.js";
import { shellWords } from "../../base/shell.js";
import { WRITE_OPTIONS } from "../../output/write.js";
import { claimFolder, type Invocation, pieceCount, type RunIdentity } from "./manifest.js";
import { MOST_SHARDS, RUN_OPTIONS } from "./options.js";
import { queuedJobs, recordJobs, sbatch } from "./queue.js";
import { readPiece } from "./run-folder.js";

/** `isNew` is false for a job that an earlier call left in the queue. */
export interface QueuedJob {
  role: "array" | "merge";
  id: string;
  shards: number;
  isNew: boolean;
}

export const SLURM_OPTIONS = inGroup("Slurm", {
  shards: { type: whole(1, MOST_SHARDS), help: "tasks in the array", default: 1 },
  partition: { type: text("name"), help: "passed to sbatch" },
  account: { type: text("name"), help: "passed to sbatch" },
  gpus: { type: text("count"), help: "for each task, or TYPE:COUNT; a task that finds no hardware GPU then fails" },
  time: { type: text("limit"), help: "for each task, as sbatch takes it" },
  sbatch: {
    type: repeated(text("option")),
    help: "any other option of sbatch, in its long form, as in --sbatch=--mem=4G",
  },
  mergePartition: { type: text("name"), help: "for the merge, which needs no GPU", otherwise: "that of the tasks" },
  mergeSbatch: { type: repeated(text("option")), help: "an option of sbatch for the merge alone" },
  dryRun: {
    type: onOrOff,
    help: "make the array's script and the merge's, and neither submit them nor touch the folder",
  },
});

export const SUBMIT_OPTIONS = {
  ...SLURM_OPTIONS,
  out: { ...WRITE_OPTIONS.out, otherwise: "result.csv in the run folder" },
  format: { ...WRITE_OPTIONS.format, type: WRITE_OPTIONS.format.type as OptionType<string> },
  plot: WRITE_OPTIONS.plot,
  invocation: { ...RUN_OPTIONS.invocation, required: true },
  onQueued: { type: callback<(job: QueuedJob) => void>(), help: "called for each job as soon as it has an id" },
} as const satisfies OptionTable;
export type SubmitOptions = OptionsOf<typeof SUBMIT_OPTIONS> & { readonly invocation: Invocation };

export interface Submission {
  /** The shards that have pieces to make. If there are none, only the merge is sent. */
  readonly shards: readonly number[];
  readonly arrayScript?: string;
  readonly mergeScript: string;
  readonly arrayJob?: string;
  readonly mergeJob?: string;
  readonly out: string;
}

const OURS = /^--(array|dependency|wrap|parsable|wait|test-only)(=|$)/;
const OF_A_PARTITION = /^--(partition|qos|constraint|nodelist|reservation)=/;
const ASKS_FOR_GPU = /^--(gpus[\w-]*|gres=(.*,)?gpu)/;
const ONLY_WITH_GPU = /^--(gres|gpu|mem-per-gpu|cpus-per-gpu|ntasks-per-gpu)/;

/** sbatch reads these lines itself, with quotes but no expansion, and has no way to write a line break or a backslash. */
function directive(option: string): string {
  const [, name, value] = /^(--[a-z][\w-]*)(?:=(.*))?$/s.exec(option) ?? [];
  if (!name) throw new InputError(`write the sbatch option "${option}" in its long form, as in --mem=4G.`);
  if (/[\p{Cc}\\]/u.test(option))
    throw new InputError(
      `Slurm cannot take a line break, a control character or a backslash, as in ${JSON.stringify(option)}. Choose another name.`,
    );
  if (value === undefined) return `#SBATCH ${name}`;
  return `#SBATCH ${name}=${/^[\w%:,./=+-]+$/.test(value) ? value : `"${value.replaceAll('"', '\\"')}"`}`;
}

function script(options: readonly string[], cwd: string, words: readonly string[], tail = ""): string {
  const program = commandFor("#cli");
  return [
    "#!/bin/sh",
    ...options.map(directive),
    `cd ${shellWords([cwd])} || exit 3`,
    `exec ${shellWords([...program, ...words])}${tail}`,
    "",
  ].join("\n");
}

/** What the user asked for, of the array and of the merge. */
function userOptions(options: SubmitOptions): [array: string[], merge: string[]] {
  const { partition, account, gpus, time, mergePartition } = options;
  const flags = (named: Record<string, string | undefined>): string[] =>
    Object.entries(named).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : []));
  const array = [
    ...flags({ partition, account, time, gres: gpus && gpus !== "0" ? `gpu:${gpus}` : undefined }),
    ...(options.sbatch ?? []),
  ];
  const shared = array.filter(
    (option) => !ONLY_WITH_GPU.test(option) && !(mergePartition && OF_A_PARTITION.test(option)),
  );
  const merge = [...shared, ...flags({ partition: mergePartition }), ...(options.mergeSbatch ?? [])];
  const taken = [...array, ...merge].find((option) => OURS.test(option));
  if (taken) throw new InputError(`submit sets ${taken.split("=")[0]} itself. Drop it.`);
  return [array, merge];
}

async function unfinishedShards(
  job: RunIdentity,
  folder: string,
  count: number,
  { dryRun, invocation }: SubmitOptions,
): Promise<number[]> {
  if (dryRun && !kindOf(join(folder, "manifest.json"))) return Array.from({ length: count }, (_, shard) => shard);
  const unfinished = new Set<number>();
  const manifest = await claimFolder(folder, job, invocation);
  for (let index = 0; index < pieceCount(manifest); index++) {
    if (!unfinished.has(index % count) && typeof (await readPiece(folder, manifest, index)) === "string")
      unfinished.add(index % count);
  }
  return [...unfinished].sort((a, b) => a - b);
}

/** Sends the job's unfinished shards to Slurm as an array, and a merge that waits for them. What is still queued is not sent again. */
export async function submit(job: RunIdentity, runDir: string, options: SubmitOptions): Promise<Submission> {
  const {
    invocation,
    dryRun,
    format,
    plot,
    onQueued,
    shards: count,
  } = settingsOfCall("submit", SUBMIT_OPTIONS, options);
  const folder = resolve(runDir);
  const out = resolve(options.out ?? join(folder, `result.${format ?? "csv"}`));
  const [forArray, forMerge] = userOptions(options);
  // In the name of a log, Slurm expands % and nothing else.
  const log = (name: string): string => `--output=${join(folder, "logs").replaceAll("%", "%%")}/${name}.log`;
  const mergeOptions = ["--job-name=isotov-merge", log("merge-%j"), ...forMerge];
  const mergeWords = [
    "merge",
    folder,
    "--out",
    out,
    ...(format ? ["--format", format] : []),
    ...(plot ? ["--plot", resolve(plot)] : []),
  ];
  const mergeScript = script(mergeOptions, invocation.cwd, mergeWords);
  forArray.forEach(directive);

  // Asked first, as a task that ends between the two looks must not seem to have failed.
  const queued = dryRun ? {} : queuedJobs(folder);
  const shards = await unfinishedShards(job, folder, count, options);
  const hardware = forArray.some((option) => ASKS_FOR_GPU.test(option)) ? ["--require-hardware"] : [];
  const arrayOptions = [
    "--job-name=isotov",
    `--array=${foldIntoRanges(shards).join(",")}`,
    log("shard-%A-%a"),
    ...forArray,
  ];
  const words = [...invocation.argv, ...hardware, "--run-dir", folder];
  // A sampler's steps follow one another, so they cannot be shared out.
  const shard = job.request.command === "infer" ? "" : ` --shard "$SLURM_ARRAY_TASK_ID/${count}"`;
  const arrayScript = shards.length > 0 ? script(arrayOptions, invocation.cwd, words, shard) : undefined;
  if (dryRun) return { shards, arrayScript, mergeScript, out };

  makeFolder(folder, "logs");
  const arrayJob = arrayScript && (queued.array ?? sbatch(arrayScript, arrayOptions));
  if (arrayJob) onQueued?.({ role: "array", id: arrayJob, shards: shards.length, isNew: !queued.array });
  const kept = queued.mergeScript === mergeScript && (queued.array || !arrayJob) ? queued.merge : undefined;
  await recordJobs(folder, { array: arrayJob, merge: kept, mergeScript });
  let mergeJob: string;
  try {
    // After any outcome: if a shard failed, the merge's log then says what is missing.
    mergeJob =
      kept ?? sbatch(mergeScript, [...mergeOptions, ...(arrayJob ? [`--dependency=afterany:${arrayJob}`] : [])]);
  } catch (error) {
    if (!(error instanceof IsotovError)) throw error;
    error.message =
      `${error.message.replace("the job", "the merge")}. ${arrayJob ? `Job array ${arrayJob} stays queued. ` : ""}To finish, submit again with ` +
      `${spell("mergePartition", "NAME")}, which queues only the merge; or, once the shards are done, run:\n  ${shellWords(["isotov", ...mergeWords])}` +
      (arrayJob ? `\nTo cancel:\n  scancel ${arrayJob}` : "");
    throw error;
  }
  onQueued?.({ role: "merge", id: mergeJob, shards: 0, isNew: !kept });
  await recordJobs(folder, { array: arrayJob, merge: mergeJob, mergeScript });
  return { shards, arrayScript, mergeScript, arrayJob, mergeJob, out };
}
