import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ReadBacks } from "../../src/gpu/read-back.js";
import { listEos, openRun } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  CLI,
  expectWithin,
  isotov,
  limitOf,
  longTestWith,
  newFolder,
  outputOf,
  parseCsv,
  plainCsv,
  ROOT,
  randomFrom,
  randomRows,
  SHARED,
  sized,
  start,
  testWith,
  UNDER_DENO,
  until,
  WITH_DENO,
} from "../support.js";

const names = (kind) =>
  listEos().flatMap((eos) => (eos.kind === kind ? [kind === "fit" ? eos.name : eos.example] : []));

for (const level of ["fast", "standard", "high"]) {
  for (const [needs, runner] of [
    ["adapter", runHere],
    ...(sized(level === "standard", true) ? [["wgpu", (words) => isotov(words, { env: UNDER_DENO })]] : []),
  ]) {
    testWith(needs, `${level}, ${needs}: all 34 fits and every model pass validate`, async () => {
      const words = [
        "validate",
        ...names("fit"),
        ...names("model"),
        "--accuracy",
        level,
        "--observables",
        "all",
        "--stars",
        "40",
      ];
      const { status, stderr } = await runner(words);
      expect(status, stderr).toBe(0);
      expect(stderr.includes("wgpu")).toBe(needs === "wgpu");
    });
  }
}

for (const backend of ["vulkan", "gl"]) {
  testWith(
    "wgpu shared",
    `wgpu on ${backend}: tables and twins in an ensemble are within the accuracy table`,
    async () => {
      for (const words of [
        ["ensemble", join(SHARED, "eos/lal")],
        ["ensemble", "css", "--sample", "60"],
      ]) {
        const found = parseCsv(
          outputOf([...words, "--backend", "gpu"], { env: { ...UNDER_DENO, DENO_WEBGPU_BACKEND: backend } }),
        );
        for (const [i, row] of parseCsv(await printedBy([...words, "--backend", "cpu"])).entries()) {
          expect(found[i].status).toBe(row.status);
          for (const name of ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"].filter((column) => row[column]))
            expectWithin(found[i][name], row[name], limitOf("standard", name, 1.4), name);
        }
      }
    },
  );
}

/** This package, beside a Dawn that fails as it does on an old system. */
function withBrokenDawn() {
  const home = newFolder();
  for (const part of ["dist/src", "shaders", "package.json"])
    cpSync(join(ROOT, part), join(home, part), { recursive: true });
  mkdirSync(join(home, "node_modules/webgpu"), { recursive: true });
  writeFileSync(
    join(home, "node_modules/webgpu/index.js"),
    'throw new Error("libc.so.6: version `GLIBC_2.34\' not found");',
  );
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((other) => other !== "webgpu"))
    symlinkSync(join(ROOT, "node_modules", name), join(home, "node_modules", name));
  return (words, options) =>
    spawnSync(process.execPath, [join(home, "dist/src/cli/main.js"), ...words], { encoding: "utf8", ...options });
}

testWith("wgpu", "where Dawn does not load, the command goes on under Deno, with its streams and its exit code", () => {
  const run = withBrokenDawn();
  const input = plainCsv(randomRows(randomFrom(1)));
  const { status, stdout, stderr } = run(["grid", "-", "--backend", "gpu", "--format", "json"], {
    env: WITH_DENO,
    input,
  });
  expect([status, stderr.match(/Deno/g).length], stderr).toEqual([0, 1]);
  expect(JSON.parse(stdout).provenance.adapters[0].runtime).toMatch(/^Deno 2/);
  expect(run(["grid", "absent.csv"], { env: WITH_DENO }).status).toBe(2);
  const without = { env: { PATH: "/absent", HOME: "/absent" } };
  expect(run(["grid", "sly", "--backend", "gpu"], without)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/GLIBC_2.34.*npm install.*deno/),
  });
  expect(run(["doctor"], without).stdout).toMatch(/Advice:\n.*GLIBC_2.34.*\n$/);
});

testWith("wgpu", "a signal reaches the command under Deno, and a run folder is shared by both runtimes", async () => {
  const folder = join(newFolder(), "run");
  const words = ["grid", "sly", "--stars", "3e6", "--observables", "mr", "--run-dir", folder];
  const { child, exited } = start([...words, "--shard", "0/1"], { env: UNDER_DENO });
  await until(
    () =>
      readdirSync(join(folder, "..")).length > 0 &&
      readdirSync(folder, { recursive: true }).some((name) => name.endsWith(".piece")),
  );
  child.kill("SIGTERM");
  expect(await exited).toBe(143);
  outputOf([...words, "--shard", "0/1"]);
  const { adapters } = (await openRun(folder)).provenance();
  expect(adapters.map(({ runtime }) => runtime.split(" ")[0])).toEqual(["Deno", "Node"]);
});

testWith("wgpu", "the library, its workers, HDF5 and figures run under Deno", () => {
  const cwd = newFolder();
  const program = `import { loadDraws, openSolver, writeResult } from ${JSON.stringify(join(ROOT, "dist/src/index.js"))};
    const solver = await openSolver({ backend: "gpu", threads: 2, onWarning: console.log });
    const job = solver.ensembleJob(await loadDraws("bag", { sample: 26000 }), { curve: 50 });
    await writeResult(job, { out: "draws.h5", plot: "bands.png" });
    await solver.close();
    console.log(job.check.rows);`;
  writeFileSync(join(cwd, "main.mjs"), program);
  const { stdout, stderr } = spawnSync(
    "deno",
    ["run", "-A", "--unstable-webgpu", "--node-modules-dir=manual", "main.mjs"],
    { cwd, env: { ...WITH_DENO, NO_COLOR: "1" }, encoding: "utf8" },
  );
  expect([stdout, readdirSync(cwd)], stderr).toEqual(["6\n", ["bands.png", "draws.h5", "main.mjs"]]);
});

longTestWith("linux adapter", "under a limit on virtual memory the command works, or exits 3 with the remedy", () => {
  const statuses = [900_000, 1_200_000, 1_500_000].map((kilobytes) => {
    const line = `ulimit -v ${kilobytes}; exec "$0" "$1" grid sly --out grid.h5`;
    const { status, stderr } = spawnSync("sh", ["-c", line, process.execPath, CLI], {
      cwd: newFolder(),
      encoding: "utf8",
      timeout: 60_000,
    });
    expect(stderr).toMatch(status === 3 ? /virtual memory.*ulimit -v unlimited.*\n$/ : /wrote grid.h5/);
    return status;
  });
  expect(statuses.filter((status) => status !== 0 && status !== 3)).toEqual([]);
});

testWith("wgpu", "this Deno gives a buffer's new words before its mapping resolves", () => {
  const words = ["run", "-A", "--unstable-webgpu", join(ROOT, "dist/src/gpu/adapters/probe.js"), "vulkan"];
  expect(spawnSync("deno", words, { env: WITH_DENO, encoding: "utf8" }).stdout).toMatch(/\}\nreads early\n$/);
});

test("a range is never asked for during a first mapping, and is waited for where it is refused", async () => {
  const events = [];
  let isMapped = false;
  const buffer = {
    mapAsync: () =>
      new Promise(setImmediate).then(() => {
        isMapped = true;
      }),
    getMappedRange() {
      events.push(isMapped ? "given" : "refused");
      if (!isMapped) throw new Error("it is not mapped");
      return Float32Array.of(7).buffer;
    },
    unmap: () => {
      isMapped = false;
    },
  };
  const readBacks = new ReadBacks(true);
  for (let submit = 0; submit < 2; submit++)
    await readBacks.map(buffer, 4, { end: () => events.push("free") })((words) => events.push(words[0]));
  expect(events).toEqual(["given", 7, "free", "refused", "given", 7, "free"]);
});
