import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { headlessAdvice } from "../src/platform/headless.js";
import { allottedGpu, allottedThreads, cardNamed, environmentFor, listCards } from "../src/platform/machine.js";
import { isotov, newFolder, outputOf, plainCsv, ROOT, randomFrom, randomRows, testWith, until } from "./support.js";

const SCRIPT = join(ROOT, "scripts/slurm-cluster.sh");
let cluster: string | undefined;
afterAll(() => cluster && execFileSync(SCRIPT, ["stop", cluster]));

/** Submits to the private cluster, and waits until its queue is empty. */
async function submitted(words, cwd) {
  cluster ??= execFileSync(SCRIPT, ["start"], { encoding: "utf8" }).trim();
  const env = { ...process.env, SLURM_CONF: join(cluster, "slurm.conf") };
  const result = isotov(["submit", ...words], { cwd, env });
  await until(() => execFileSync("squeue", ["--noheader"], { env, encoding: "utf8" }) === "", 300);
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
  const hasGpu = outputOf(["doctor"]).includes("Chosen: GPU");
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

/** The files that Linux shows for a node with a management display and two identical NVIDIA cards. */
function nodeWithCards() {
  const root = newFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [address, vendor] of [
    ["0000:02:00.0", "0x1a03"],
    ["0000:3b:00.0", "0x10de"],
    ["0000:af:00.0", "0x10de"],
  ]) {
    write(`sys/bus/pci/devices/${address}/vendor`, `${vendor}\n`);
    write(`sys/bus/pci/devices/${address}/class`, "0x030200\n");
    write(
      `proc/driver/nvidia/gpus/${address}/information`,
      `Model: \t A100\nGPU UUID: \t GPU-${address.slice(5, 7)}\n`,
    );
  }
  return { root, write };
}

testWith("linux", "Slurm's allotment picks one of identical cards by its PCI address", () => {
  const cards = listCards(nodeWithCards().root);
  for (const env of [
    { SLURM_JOB_GPUS: "1", CUDA_VISIBLE_DEVICES: "0" },
    { SLURM_JOB_GPUS: "0,1", SLURM_STEP_GPUS: "1" },
    { SLURM_JOB_GPUS: "0", CUDA_VISIBLE_DEVICES: "GPU-af" },
  ]) {
    expect(environmentFor(cardNamed(allottedGpu(env), cards)).DRI_PRIME).toBe("pci-0000_af_00_0");
  }
  expect([cardNamed("3B:00.0", cards), allottedGpu({ CUDA_VISIBLE_DEVICES: "1" })]).toEqual([cards[0], undefined]);
  expect(allottedThreads({ SLURM_CPUS_PER_TASK: "1" })).toBe(1);
});

testWith("linux", "doctor names the loader, driver and device that a headless node lacks", () => {
  const { root, write } = nodeWithCards();
  expect(headlessAdvice(true, root, {}).join("\n")).toMatch(
    /libvulkan1[\s\S]*nvidia-vulkan-icd[\s\S]*no kernel driver[\s\S]*\/dev\/nvidia/,
  );
  for (const path of ["usr/lib64/libvulkan.so.1", "etc/vulkan/icd.d/nvidia_icd.json"]) write(path, "x");
  for (const { address } of listCards(root)) symlinkSync(root, join(root, "sys/bus/pci/devices", address, "driver"));
  mkdirSync(join(root, "dev"));
  symlinkSync("unreachable", join(root, "dev/nvidia0"));
  expect(headlessAdvice(true, root, {})).toEqual([expect.stringMatching(/may not open \/dev\/nvidia0/)]);
});
