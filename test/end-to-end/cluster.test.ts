import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { findAdapter } from "../../src/gpu/adapters/adapters.js";
import {
  isotov,
  newFolder,
  outputOf,
  plainCsv,
  ROOT,
  randomFrom,
  randomRows,
  testWith,
  UNDER_DENO,
  until,
} from "../support.js";

const SCRIPT = join(ROOT, "scripts/slurm-cluster.sh");
let cluster: string | undefined;
afterAll(() => cluster && execFileSync(SCRIPT, ["stop", cluster]));

function environment(more = {}) {
  cluster ??= execFileSync(SCRIPT, ["start"], { encoding: "utf8" }).trim();
  return { ...process.env, ...more, SLURM_CONF: join(cluster, "slurm.conf") };
}

const slurm = (program, ...words) => execFileSync(program, words, { env: environment(), encoding: "utf8" });

/** Submits to the private cluster, and waits until its queue is empty. */
async function submitted(words, cwd, more = {}) {
  const result = isotov(["submit", ...words], { cwd, env: environment(more) });
  await until(() => slurm("squeue", "--noheader") === "", 300);
  return result;
}

testWith(
  "slurm",
  "submit runs an array and its merge under awkward paths, and again runs only what is missing",
  async () => {
    const cwd = join(newFolder(), `a b'"$HOME%j`);
    const [table, run] = ["t\n$(touch owned) `x`.csv", "run %a; #1"];
    mkdirSync(cwd);
    writeFileSync(join(cwd, table), plainCsv(randomRows(randomFrom(1))));
    const job = ["grid", table, "--stars", "200"];
    const words = [
      ...job,
      "--run-dir",
      run,
      "--shards",
      "3",
      "--partition",
      "test",
      "--time",
      "5",
      "--sbatch=--comment=a b",
      "--out",
      "the $result.csv",
    ];
    const unbroken = outputOf(job, { cwd });
    expect((await submitted(words, cwd)).stderr).toContain("submitted 3 shards of 3");
    expect(readFileSync(join(cwd, "the $result.csv"), "utf8")).toBe(unbroken);
    for (const path of ["the $result.csv", `${run}/pieces/000004.piece`]) rmSync(join(cwd, path));
    expect((await submitted(words, cwd)).stderr).toContain("submitted 1 shard of 3");
    expect(readFileSync(join(cwd, "the $result.csv"), "utf8")).toBe(unbroken);
    expect([readdirSync(join(cwd, run, "logs")).length, existsSync(join(cwd, "owned"))]).toEqual([6, false]);
  },
);

testWith("slurm", "a job that asked for a GPU and finds none fails, and Slurm's refusal is passed on", async () => {
  const cwd = newFolder();
  const words = ["ensemble", "bag", "--sample", "8", "--run-dir", "run"];
  expect((await submitted([...words, "--gpus", "1"], cwd)).status).toBe(0);
  const logs = readdirSync(join(cwd, "run/logs"))
    .sort()
    .map((name) => readFileSync(join(cwd, "run/logs", name), "utf8"));
  const hasGpu = (await findAdapter())?.description.kind === "hardware";
  expect(logs).toEqual(
    (hasGpu ? [/wrote/, /made/] : [/is not finished/, /asked for a GPU/]).map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  expect(await submitted([...words, "--partition", "absent"], cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/sbatch refused.*partition/),
  });
});

test("--dry-run prints both scripts and touches nothing; what Slurm cannot take is refused", () => {
  const cwd = newFolder();
  const words = [
    "submit",
    "grid",
    "sly",
    "--shards",
    "4",
    "--gpus",
    "a100:1",
    "--account",
    "astro",
    "--dry-run",
    "--run-dir",
  ];
  const [array, merge] = outputOf([...words, "run"], { cwd })
    .split("#!/bin/sh")
    .slice(1);
  expect(array).toMatch(/--array=0-3[\s\S]*--account=astro[\s\S]*--gres=gpu:a100:1[\s\S]*--require-hardware/);
  expect([merge.includes("--account=astro"), merge.includes("gres"), readdirSync(cwd)]).toEqual([true, false, []]);
  for (const more of [["run\n#SBATCH --exclusive"], ["run", "--time", "1\necho"], ["run", "--sbatch=--array=1"]])
    expect(isotov([...words, ...more], { cwd }).status).toBe(2);
});

testWith("slurm", "a refused merge tells the array's id, and submitting again doubles nothing", () => {
  const options = {
    cwd: newFolder(),
    env: environment({ SBATCH_PARTITION: "test", SBATCH_ACCOUNT: "theirs", SBATCH_TIMELIMIT: "9" }),
  };
  const words = [
    "submit",
    "grid",
    "sly",
    "--run-dir",
    "run",
    "--shards",
    "2",
    "--partition",
    "waiting",
    "--account",
    "ours",
    "--time",
    "5",
  ];
  const refused = isotov([...words, "--merge-partition", "absent"], options);
  const array = refused.stdout.trim();
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringMatching(new RegExp(`refused the merge[^]*isotov merge[^]*scancel ${array}\\n`)),
  ]);
  const [first, second] = [1, 2].map(() => outputOf([...words, "--merge-partition", "other"], options));
  const [, merge] = first.split("\n");
  expect([first, second]).toEqual([`${array}\n${merge}\n`, first]);
  const queue = slurm("squeue", "--noheader", "--sort=i", "--format=%F %P %a %l");
  slurm("scancel", merge, array);
  expect(queue).toBe(`${array} waiting ours 5:00\n${merge} other ours 5:00\n`);
});

testWith("slurm wgpu", "a task runs under Deno as a command does", async () => {
  const cwd = newFolder();
  await submitted(["grid", "sly", "--run-dir", "run", "--runtime", "deno", "--format", "json"], cwd, {
    PATH: UNDER_DENO.PATH,
  });
  expect(JSON.parse(readFileSync(join(cwd, "run/result.json"), "utf8")).provenance.adapters[0].runtime).toMatch(
    /^Deno/,
  );
});

testWith("slurm", "submit infer sends one job, whose samples are merged into a result", async () => {
  const cwd = newFolder();
  const words = ["infer", "bag", "--pulsar=1.5:0.2", "--prior=B=50:70", "--samples=100"];
  expect((await submitted([...words, "--run-dir=run", "--out=post.npz"], cwd)).status).toBe(0);
  expect(outputOf(["posterior", "post.npz"], { cwd })).toBe(outputOf(words, { cwd }));
});
