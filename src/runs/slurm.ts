import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { checkCount, InputError, MachineError } from "../errors.js";
import type { Job } from "../jobs/job.js";
import { errorCode, kindOf } from "../platform/files.js";
import { foldIntoRanges } from "../ranges.js";
import { claimFolder, type Invocation, pieceCount } from "./manifest.js";
import { readPiece } from "./run-folder.js";
import { shellWords } from "./shell.js";

export interface SubmitOptions {
  /** The `grid` or `ensemble` command line that each task runs. It must describe the same job. */
  readonly invocation: Invocation;
  readonly shards: number;
  readonly partition?: string;
  readonly account?: string;
  /** For each task: a count, or TYPE:COUNT. A task that then finds no hardware GPU fails. */
  readonly gpus?: string;
  readonly time?: string;
  /** Further options, each as --name=value or --name. */
  readonly sbatch?: readonly string[];
  /** The merge's output. Default: result.csv in the run folder. */
  readonly out?: string;
  readonly format?: string;
  readonly plot?: string;
  /** Make the scripts, and neither submit them nor touch the folder. */
  readonly dryRun?: boolean;
}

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
const ASKS_FOR_GPU = /^--(gpus[\w-]*|gres=(.*,)?gpu)/;
const ONLY_WITH_GPU = /^--(gres|gpu|mem-per-gpu|cpus-per-gpu|ntasks-per-gpu)/;

/** sbatch reads these lines itself, with quotes but no expansion, and has no way to write a line break or a backslash. */
function directive(option: string): string {
  const [, name, value] = /^(--[a-z][\w-]*)(?:=(.*))?$/s.exec(option) ?? [];
  if (!name) throw new InputError(`write the sbatch option "${option}" in its long form, as in --sbatch=--mem=4G.`);
  if (/[\p{Cc}\\]/u.test(option))
    throw new InputError(
      `Slurm cannot take a line break, a control character or a backslash, as in ${JSON.stringify(option)}. Choose another name.`,
    );
  if (value === undefined) return `#SBATCH ${name}`;
  return `#SBATCH ${name}=${/^[\w%:,./=+-]+$/.test(value) ? value : `"${value.replaceAll('"', '\\"')}"`}`;
}

function script(options: readonly string[], cwd: string, words: readonly string[], tail = ""): string {
  const program = [process.execPath, createRequire(import.meta.url).resolve("#cli")];
  return [
    "#!/bin/sh",
    ...options.map(directive),
    `cd ${shellWords([cwd])} || exit 3`,
    `exec ${shellWords([...program, ...words])}${tail}`,
    "",
  ].join("\n");
}

function sbatch(text: string, flags: readonly string[] = []): string {
  const { error, status, stdout, stderr } = spawnSync("sbatch", ["--parsable", ...flags], {
    input: text,
    encoding: "utf8",
  });
  if (errorCode(error) === "ENOENT")
    throw new MachineError(
      "there is no sbatch here. Run this on the cluster's login node, or print the scripts with --dry-run.",
    );
  if (status === 0) return stdout.trim().split("\n").at(-1)?.split(";")[0] ?? "";
  const message = `sbatch refused the job: ${(stderr || String(error)).trim().split("\n").join("; ")}`;
  throw /unable to contact|timed out|configuration source/i.test(message)
    ? new MachineError(message)
    : new InputError(message);
}

/** Sends the job's unfinished shards to Slurm as an array, and a merge that waits for them. */
export async function submit(job: Job, runDir: string, options: SubmitOptions): Promise<Submission> {
  const { invocation, partition, account, gpus, time, dryRun, format, plot } = options;
  const count = checkCount("the number of shards", options.shards, 1, 1e6);
  const folder = resolve(runDir);
  const out = resolve(options.out ?? join(folder, `result.${format ?? "csv"}`));
  const named = { partition, account, time, gres: gpus && gpus !== "0" ? `gpu:${gpus}` : undefined };
  const given = [
    ...Object.entries(named).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : [])),
    ...(options.sbatch ?? []),
  ];
  const taken = given.find((option) => OURS.test(option));
  if (taken) throw new InputError(`submit sets ${taken.split("=")[0]} itself. Drop it.`);
  // In the name of a log, Slurm expands % and nothing else.
  const log = (name: string): string => `--output=${join(folder, "logs").replaceAll("%", "%%")}/${name}.log`;
  const mergeScript = script(
    ["--job-name=isotov-merge", log("merge-%j"), ...given.filter((option) => !ONLY_WITH_GPU.test(option))],
    invocation.cwd,
    [
      "merge",
      folder,
      "--out",
      out,
      ...(format ? ["--format", format] : []),
      ...(plot ? ["--plot", resolve(plot)] : []),
    ],
  );

  const unfinished = new Set<number>();
  if (dryRun && !kindOf(join(folder, "manifest.json"))) {
    for (let shard = 0; shard < count; shard++) unfinished.add(shard);
  } else {
    const manifest = await claimFolder(folder, job, invocation);
    for (let index = 0; index < pieceCount(manifest); index++) {
      if (!unfinished.has(index % count) && typeof (await readPiece(folder, manifest, index)) === "string")
        unfinished.add(index % count);
    }
  }
  const shards = [...unfinished].sort((a, b) => a - b);
  const hardware = given.some((option) => ASKS_FOR_GPU.test(option)) ? ["--require-hardware"] : [];
  const arrayScript =
    shards.length === 0
      ? undefined
      : script(
          ["--job-name=isotov", `--array=${foldIntoRanges(shards).join(",")}`, log("shard-%A-%a"), ...given],
          invocation.cwd,
          [...invocation.argv, ...hardware, "--run-dir", folder, "--shard"],
          ` "$SLURM_ARRAY_TASK_ID/${count}"`,
        );
  if (dryRun) return { shards, arrayScript, mergeScript, out };
  mkdirSync(join(folder, "logs"), { recursive: true });
  const arrayJob = arrayScript && sbatch(arrayScript);
  // After any outcome: if a shard failed, the merge's log then says what is missing.
  const mergeJob = sbatch(mergeScript, arrayJob ? [`--dependency=afterany:${arrayJob}`] : []);
  return { shards, arrayScript, mergeScript, arrayJob, mergeJob, out };
}
