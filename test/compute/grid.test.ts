import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "../../src/base/version.js";
import { loadEos, openSolver } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  CLI,
  expectWithin,
  fileOf,
  isotov,
  newFolder,
  parseCsv,
  plainCsv,
  ROOT,
  randomFrom,
  randomRows,
  solverFor,
  start,
  TWINS,
  testWith,
  until,
} from "../support.js";

const changes = (flags) => [...flags.keys()].filter((i) => i > 0 && flags[i] !== flags[i - 1]);

testWith("adapter", "a million stars run from 0.1 M☉ to past the maximum, and `stable` changes once", async () => {
  const { columns } = await (await solverFor("standard")).grid([await loadEos("sly")], { stars: 1e6 });
  expect(columns.status.every((status) => status === "ok")).toBe(true);
  expect(columns.mass_msun[0]).toBeCloseTo(0.1, 2);
  const [last, ...more] = changes(columns.stable);
  expect([columns.stable[0], more]).toEqual([1, []]);
  // reference/summaries.csv
  expectWithin(columns.mass_msun[last], 2.048418, 1e-4);
  expectWithin(columns.radius_km[last], 9.975, 2e-4);
  expect(changes(columns.causal)).toHaveLength(1);
  // A dense grid's central values are those of the same stars asked for alone.
  const alone = await (await solverFor("cpu")).grid([await loadEos("sly")], { at: [columns.p_c_mev_fm3[654_321]] });
  expectWithin(columns.eps_c_mev_fm3[654_321], alone.columns.eps_c_mev_fm3[0], 1e-11);
});

test("twin stars: both stable branches are found, as reference/README.md gives them", async () => {
  const { columns } = await (await solverFor("cpu")).grid([await loadEos(TWINS)], { stars: 600 });
  const [first, second, third, ...more] = changes(columns.stable);
  expect(more).toEqual([]);
  expect(columns.p_c_mev_fm3[first - 1]).toBeLessThanOrEqual(35);
  expect(columns.p_c_mev_fm3[first]).toBeGreaterThan(35);
  expect(Math.abs(columns.p_c_mev_fm3[second] - 55)).toBeLessThan(5);
  expect(columns.mass_msun[third]).toBeCloseTo(1.899, 3);
  expect(columns.causal.every(Boolean)).toBe(true);
});

test("stars below the least mass, and on the spiral past the maximum, are unstable", async () => {
  const solver = await solverFor("cpu");
  expect([...(await solver.grid([await loadEos("sly")], { at: [0.05, 0.4, 10, 5000] })).columns.stable]).toEqual([
    0, 0, 1, 0,
  ]);
  const { columns } = await solver.grid([await loadEos("bag:B=60")], { from: 1000, to: 5e6, stars: 40 });
  expect(columns.mass_msun.some((mass, i) => mass > columns.mass_msun[i - 1])).toBe(true);
  expect(columns.stable.some(Boolean)).toBe(false);
});

test("every kind of central value names the check star of physics.md", async () => {
  const unit = 1 / 1.4766250382 ** 2 / ((6.6743e-8 / 2.99792458e10 ** 2) * 1e10);
  const mev = (unit * 2.99792458e10 ** 2) / 1.602176634e33;
  const rho = 1.28e-3;
  const values = {
    pressure: 100 * rho ** 2 * mev,
    "energy-density": (rho + 100 * rho ** 2) * mev,
    "rest-mass-density": rho * unit,
    "baryon-density": (rho * unit) / 1.66e15,
    enthalpy: Math.log(1 + 200 * rho),
  };
  for (const [central, value] of Object.entries(values)) {
    const { columns } = await (await solverFor("cpu")).grid([await loadEos("polytrope:K=100,gamma=2")], {
      central,
      at: [value],
      observables: "all",
    });
    expect(columns.mass_msun[0], central).toBeCloseTo(1.40016, 6);
    expect(columns.baryon_mass_msun[0]).toBeCloseTo(1.506176, 6);
  }
});

testWith("adapter", "a star that cannot be solved keeps its row, with its reason and no numbers", async () => {
  const text = await printedBy(["grid", TWINS, "--central", "energy-density", "--at", "1e-12,300,500,900"]);
  const rows = parseCsv(text);
  expect(rows.map((row) => row.status)).toEqual(["beyond_float32", "ok", "inside_density_jump", "ok"]);
  for (const row of [rows[0], rows[2]])
    expect([row.mass_msun, row.radius_km, row.lambda, row.stable]).toEqual([null, null, null, 0]);
  expect(text).not.toMatch(/nan|inf/i);
});

test("worker threads give the stars of one thread", async () => {
  const results = [];
  for (const threads of [1, 2]) {
    const solver = await openSolver({ backend: "cpu", threads });
    results.push((await solver.grid([await loadEos("sly"), await loadEos("h4")], { stars: 3000 })).columns.lambda);
    await solver.close();
    await expect(solver.grid([await loadEos("sly")])).rejects.toThrow(/closed/);
  }
  expect(results[1]).toEqual(results[0]);
});

test("a long call reports progress and can be aborted", async () => {
  const abort = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) && abort.abort();
  await expect(
    (await solverFor("cpu")).grid([await loadEos("bag:B=60")], { stars: 1e6, signal: abort.signal, onProgress }),
  ).rejects.toThrow(/abort/);
  expect(seen).toEqual([{ done: expect.any(Number), total: 1e6 }]);
});

test.each([
  ["grid slyy", /Did you mean "sly"/],
  ["grid polytrop:K=1,gamma=2", /Did you mean "polytrope"/],
  ["grid polytrope:K=100", /gamma is missing/],
  ["grid polytrope:K=100,gama=2", /Did you mean "gamma"/],
  ["grid bag:B=-1", /B must be positive/],
  ["grid absent.dat", /cannot read absent.dat/],
  ["grid sly --at 1e12", /outside this EOS/],
  ["grid sly --from 300 --to 30", /not below/],
  ["grid sly --from 5000", /is empty/],
  ["grid sly --stars 1e15", /whole number from 1 to/],
  ["grid sly --stars 0", /whole number/],
  ["grid sly --stars many", /takes a number/],
  ["grid sly --accuracy best", /fast, standard, high/],
  ["grid sly --out grid.txt", /must end in/],
  ["grid sly --out absent/grid.csv", /cannot write/],
  ["grid sly --plot mr.jpg", /svg or .png/],
  ["grid sly --shard 2/2 --run-dir run", /from 0/],
  ["grid sly --star 5", /unknown option/],
  ["summary sly --dark boson:m=400,y=0.05", /Only these commands take it: grid, validate, submit grid\./],
  ["star sly --mass 2.5", /maximum mass, 2.0484/],
  ["star sly", /either --mass/],
  ["ensemble piecewise", /by --params, or by --sample/],
  ["ensemble css --sample 5 --prior jmp=1:2", /Did you mean "jump"/],
  ["merge .", /not a run folder/],
])("isotov %s gets one clear line, and exit code 2", (line, message) => {
  const { status, stdout, stderr } = isotov(line.split(" "), { cwd: newFolder() });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.split("\n").filter((text) => text && !text.includes("Using the CPU"))).toEqual([
    expect.stringMatching(message),
  ]);
});

testWith("adapter", "standard error holds our own lines only, and names the adapter and the check", () => {
  const { stderr } = isotov(["grid", "--stars", "20"]);
  expect(stderr).toMatch(/^(isotov: .*\n)+$/);
  expect(stderr).toMatch(/running on the (GPU|software)[\s\S]*worst error/);
});

test("one bad table is named, and does not cost the others", async () => {
  const bad = fileOf("1 2\n3 x\n");
  const good = fileOf(plainCsv(randomRows(randomFrom(1))));
  const { status, stdout, stderr } = await runHere(["grid", bad, good, "sly", "--stars", "3"]);
  expect([status, parseCsv(stdout).length]).toEqual([2, 6]);
  expect(stderr).toContain(bad);
  expect(parseCsv((await runHere(["summary", bad, good])).stdout).map((row) => row.status)).toEqual([
    "unreadable",
    "ok",
  ]);
});

testWith("linux", "a closed pipe ends quietly", () => {
  const { status, stderr } = spawnSync(
    "bash",
    ["-o", "pipefail", "-c", '"$0" "$1" grid sly --stars 1e8 | head -n 2', process.execPath, CLI],
    { encoding: "utf8" },
  );
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/error|EPIPE/);
});

testWith("linux", "an interrupted run leaves the old file, and nothing else", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "grid.csv"), "earlier");
  const { child, exited } = start(["grid", "sly", "--stars", "1e8", "--out", "grid.csv"], { cwd: folder });
  await until(() => readdirSync(folder).some((name) => name !== "grid.csv" && statSync(join(folder, name)).size > 0));
  child.kill("SIGINT");
  expect(await exited).toBe(130);
  expect(readdirSync(folder)).toEqual(["grid.csv"]);
  expect(readFileSync(join(folder, "grid.csv"), "utf8")).toBe("earlier");
});

test("every command has help with examples, and the version is the package's", async () => {
  for (const command of [
    "grid",
    "validate",
    "summary",
    "ensemble",
    "serve",
    "star",
    "initial-data",
    "compare",
    "eos check",
    "submit grid",
    "merge",
    "doctor",
  ]) {
    expect(await printedBy([...command.split(" "), "--help"])).toContain(`Examples:\n  isotov ${command}`);
  }
  expect(await printedBy(["eos", "list"])).toMatch(/apr4[\s\S]*soundspeed/);
  expect(VERSION).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});
