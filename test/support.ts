import { spawn, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import Papa from "papaparse";
import { afterAll, expect, test } from "vitest";
import { findAdapter, listAdapters } from "../src/gpu/adapters/adapters.js";
import { loadEos, openSolver } from "../src/index.js";

export const ROOT = resolve(import.meta.dirname, "..");
export const CLI = join(ROOT, "dist/src/cli/main.js");
export const SHARED = join(ROOT, "../shared");
export const lal = (name) => join(SHARED, `eos/lal/LALSimNeutronStarEOS_${name}.dat`);
export const TWINS = "css:base=sly,pt=35,jump=350,cs2=1";

/** The size of a sweep: under `npm test`, and under `npm run test:long`. */
export const sized = (usual, long) => (process.env.LONG_TESTS ? long : usual);

/** The accuracy table of the interface: [masses, radii and lapse; Λ, k₂ and moment of inertia]. */
export const ACCURACY = { fast: [2e-3, 1e-2], standard: [1e-4, 1e-3], high: [2e-5, 2e-4] };
export const limitOf = (level, column, mass) =>
  ACCURACY[level][/k2|lambda|inertia/.test(column) ? 1 : 0] * (mass >= 0.5 ? 1 : mass >= 0.15 ? 10 : 100);

// The constants of ../shared/physics.md, in km.
export const MSUN = 1.4766250382;
export const C = 2.99792458e10;
export const MEV = ((1.602176634e33 * 6.6743e-8) / C ** 4) * 1e10;

const scratch = mkdtempSync(join(tmpdir(), "isotov-test-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const PYTHON_PROGRAMS = join(ROOT, "python/.venv", process.platform === "win32" ? "Scripts" : "bin");
const findPython = () => existsSync(join(ROOT, "python/.venv/installed.txt")) && join(PYTHON_PROGRAMS, "python");
/** An environment in which isotov finds Deno, and one in which it runs under it. */
export const WITH_DENO = { ...process.env, PATH: `${process.env.PATH}${delimiter}${PYTHON_PROGRAMS}` };
export const UNDER_DENO = { ...WITH_DENO, ISOTOV_RUNTIME: "deno" };

const NEEDS = {
  adapter: ["there is no WebGPU adapter", () => findAdapter().catch(() => null)],
  swiftshader: [
    "SwiftShader (Debian: chromium-common) is not installed",
    async () => (await listAdapters().catch(() => [])).some(({ name }) => /swiftshader/.test(name)),
  ],
  shared: [
    "../shared, with the real tables and reference values, is not there",
    () => existsSync(join(SHARED, "reference")),
  ],
  python: ["there is no python/.venv, which npm test makes if there is a Python", findPython],
  wgpu: [
    "Deno finds no WebGPU adapter",
    () => isotov("grid bag:B=60 --at 100 --backend gpu".split(" "), { env: UNDER_DENO }).status === 0,
  ],
  slurm: [
    "Slurm's daemons and munge are not installed",
    () => ["slurmctld", "slurmd", "munged"].every((name) => existsSync(`/usr/sbin/${name}`)),
  ],
  chromium: ["there is no chromium on the PATH", async () => (await import("../scripts/browser.js")).findChromium()],
  vulkan: [
    "there is no C compiler, or no libvulkan-dev, to build a faulty driver",
    () => existsSync("/usr/bin/cc") && existsSync("/usr/include/vulkan/vulkan.h"),
  ],
  linux: ["this needs Linux", () => process.platform === "linux"],
};
const found = new Map();

/** A test that needs something of the machine. Without it, it skips and says why; or in CI it fails, unless TESTS_MAY_LACK names that. */
export function testWith(needs, name, body) {
  test(name, async (context) => {
    for (const need of needs.split(" ").filter(Boolean)) {
      const [reason, isThere] = NEEDS[need];
      const isFirst = !found.has(need);
      if (isFirst) found.set(need, Boolean(await isThere()));
      if (found.get(need)) continue;
      if (process.env.CI && !process.env.TESTS_MAY_LACK?.split(" ").includes(need)) throw new Error(reason);
      if (isFirst) process.stderr.write(`Skipping tests: ${reason}.\n`);
      context.skip(reason);
    }
    await body();
  });
}

/** A slow test, which only `npm run test:long` runs. */
export const longTestWith = sized(() => {}, testWith);

/** They serve every file that this process runs, so that each pipeline is made once. */
globalThis.solversOfTests ??= new Map();
const solvers = globalThis.solversOfTests;

/** The tests keep every core busy, so worker threads would only add their own start. A test of threads asks for them. */
export const USUAL_THREADS = sized({ threads: 1 }, {});

/** "cpu", or the GPU at an accuracy level. */
export function solverFor(level) {
  if (!solvers.has(level))
    solvers.set(
      level,
      openSolver({ ...USUAL_THREADS, ...(level === "cpu" ? { backend: "cpu" } : { backend: "gpu", accuracy: level }) }),
    );
  return solvers.get(level);
}

/** What a job on the CPU gives on one thread, and with workers. It must have two batches or more, or no worker starts. */
export async function aloneAndOnWorkers(job) {
  const [columns, warnings] = [[], []];
  for (const threads of [1, 2]) {
    const solver = await openSolver({ backend: "cpu", threads, onWarning: (message) => warnings.push(message) });
    columns.push((await job(solver).finally(() => solver.close())).columns);
  }
  // The main thread takes over from a worker that fails.
  expect(warnings.join()).not.toMatch(/worker thread failed/);
  return columns;
}

export const needsOf = (level) => (level === "cpu" ? "" : "adapter");

export const newFolder = () => mkdtempSync(join(scratch, "case-"));

/** A folder with the built package, whose files a test may spoil. */
export function copyOfProduct() {
  const copy = newFolder();
  for (const name of ["dist/src", "shaders", "package.json"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

export function fileOf(content, name = "table.dat") {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const loadText = (content, options = {}) => loadEos(fileOf(content), options);

export function isotov(words, options = {}) {
  return spawnSync(process.execPath, [CLI, ...words], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    timeout: 250_000,
    ...options,
  });
}

/** The standard output of a command that must succeed. */
export function outputOf(words, options = {}) {
  const { status, stdout, stderr } = isotov(words, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

export function start(words, options = {}) {
  const child = spawn(process.execPath, [CLI, ...words], { stdio: "ignore", ...options });
  return { child, exited: new Promise((done) => child.on("close", (code, signal) => done(code ?? signal))) };
}

export async function until(condition, milliseconds = 2) {
  for (const began = Date.now(); !condition(); await new Promise((done) => setTimeout(done, milliseconds))) {
    if (Date.now() - began > 120_000) throw new Error("what the test waits for did not happen");
  }
}

export function python(words, options = {}) {
  const { status, stdout, stderr } = spawnSync(findPython(), words, { encoding: "utf8", ...options });
  expect(status, stderr).toBe(0);
  return stdout;
}

export const parseCsv = (text) => Papa.parse(text.trimEnd(), { header: true, dynamicTyping: true }).data;
export const reference = (name) => parseCsv(readFileSync(join(SHARED, "reference", name), "utf8"));
export const loadReferenced = ({ eos, interpolation }) =>
  loadEos(eos.startsWith("eos/") ? join(SHARED, eos) : eos, { interpolation: interpolation ?? undefined });

export function expectWithin(value, expected, limit, what = "") {
  expect(Math.abs(value / expected - 1), `${what}: ${value} against ${expected}`).toBeLessThanOrEqual(limit);
}

/** Seeded and uniform between two numbers (Park and Miller's generator). */
export function randomFrom(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  return (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}

/** Rows of p, ε (MeV/fm³) and n (fm⁻³) for a random run of polytropes under a crust, with density jumps if asked. */
export function randomRows(random, { rows = 120, jumps = 0 } = {}) {
  const cores = [random(2.7, 3.4), random(2.4, 3.2), random(2, 2.8)];
  const jumpsAt = Array.from({ length: jumps }, () => random(0.2, 0.7)).sort();
  const mass = (1.66e-24 * 1e39 * C ** 2) / 1.602176634e33;
  let n = 1e-9;
  let p = 0.45 * (n / 0.08) ** 1.35;
  let eps = mass * n;
  const table = [{ p, eps, n }];
  while (n < 1.6) {
    const gamma = n < 0.08 ? 1.35 : cores[n < 0.3 ? 0 : n < 0.6 ? 1 : 2];
    const ratio = n < 0.04 ? Math.exp(36 / rows) : Math.exp(7 / rows);
    const next = p * ratio ** gamma;
    eps = (eps - p / (gamma - 1)) * ratio + next / (gamma - 1);
    n *= ratio;
    p = next;
    table.push({ p, eps, n });
    if (n > jumpsAt[0]) {
      const factor = random(1.03, 1.6);
      jumpsAt.shift();
      eps = (eps + p) * factor - p;
      n *= factor;
      table.push({ p, eps, n });
    }
  }
  return table;
}

export const plainCsv = (rows) => `p [MeV/fm^3],eps [MeV/fm^3]\n${rows.map(({ p, eps }) => `${p},${eps}\n`).join("")}`;

/** Rows of p and ε (MeV/fm³): a crust, and above it a sound speed that wanders, as a Gaussian process's does. */
export function wanderingRows(random, rows = 500) {
  const waves = Array.from({ length: 7 }, (_, k) => random(-1.5, 1.5) / (k + 1) ** 0.7);
  const crust = Math.round(0.4 * rows);
  const table = Array.from({ length: crust }, (_, i) => {
    const eps = 75 * 1e-8 ** (1 - i / (crust - 1));
    return { p: 0.4 * (eps / 75) ** 1.35, eps };
  });
  for (let i = 1; i <= rows - crust; i++) {
    const x = (3.7 * i) / (rows - crust);
    const phi = Math.max(0, 4.8 - 2 * x) + waves.reduce((sum, size, k) => sum + size * Math.sin(1.1 * (k + 1) * x), 0);
    const { p, eps } = table.at(-1);
    table.push({ p: p + (75 * Math.exp(x) - eps) / (1 + Math.exp(phi)), eps: 75 * Math.exp(x) });
  }
  return table;
}

/** The name of the EOS in one row of a model's ensemble. */
export function nameOfDraw(model, draws, columns, row) {
  return `${model}${model.includes(":") ? "," : ":"}${draws.schema.map(({ name }) => `${name}=${columns[name][row]}`)}`;
}
