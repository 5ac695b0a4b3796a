// Runs the command within the test's own process, which spares it the start of Node and of a device, and a cold compiler.
// A test of signals, streams, limits, the environment or the runtime starts a real process, with `isotov` of support.ts.

import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { afterAll, expect, vi } from "vitest";
import { setAudience } from "../src/base/options/spelling.js";
import { protectFiles } from "../src/base/platform/protected-files.js";
import { fileSource } from "../src/base/platform/sources.js";
import { buildProgram } from "../src/cli/program.js";
import { readArray } from "../src/input/containers/arrays.js";
import { openContainer } from "../src/input/containers/open.js";
import { newFolder, USUAL_THREADS } from "./support.js";

const solvers = vi.hoisted(() => new Map());
vi.mock("../src/api/open-solver.js", async (original) => {
  const { openSolver } = await original();
  return {
    async openSolver(options = {}) {
      const key = JSON.stringify([options, options.onWarning?.name]);
      if (!solvers.has(key)) solvers.set(key, await openSolver({ ...USUAL_THREADS, ...options }));
      return Object.assign(Object.create(solvers.get(key)), { close: async () => {} });
    },
  };
});
afterAll(async () => {
  vi.doUnmock("../src/api/open-solver.js");
  await Promise.all([...solvers.values()].map((solver) => solver.close()));
});

/** Gives the exit code and what the command printed. `prepare` sees its options before it runs. */
export async function runHere(words, { cwd = process.cwd(), input = "", prepare = async () => {} } = {}) {
  const [printed, home] = [{ stdout: "", stderr: "" }, process.cwd()];
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((chunk, done) => {
      printed[stream] += Buffer.from(chunk).toString();
      if (typeof done === "function") done();
      return true;
    }),
  );
  spies.push(vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([input])));
  process.chdir(cwd);
  setAudience("command");
  try {
    await buildProgram(prepare, words).parseAsync(words, { from: "user" });
    return { status: process.exitCode ?? 0, ...printed };
  } catch (error) {
    if (error.exitCode === undefined) throw error;
    return {
      status: error.exitCode,
      stdout: printed.stdout,
      stderr: `${printed.stderr}isotov: error: ${error.message}\n`,
    };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = undefined;
    process.chdir(home);
    setAudience("library");
    protectFiles({}, []);
  }
}

/** The standard output of a command that must succeed. */
export async function printedBy(words, options) {
  const { status, stdout, stderr } = await runHere(words, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Provenance repeats the options, and would make every one of them seem to have an effect. */
async function contentOf(path) {
  if (!/\.(npz|h5)$/.test(path)) return readFileSync(path);
  const { arrays } = (await openContainer(fileSource(path))).contents;
  const values = [];
  for (const array of arrays.filter((one) => one.path !== "provenance"))
    values.push(array.path, await readArray(path, array));
  return values.join();
}

/** Runs in a copy of the folder `inputs`. `result` stands for all that the command printed on standard output or wrote. */
export async function resultOf(words, inputs, options) {
  const cwd = newFolder();
  cpSync(inputs, cwd, { recursive: true });
  const filesIn = () => readdirSync(cwd, { recursive: true }).filter((name) => statSync(join(cwd, name)).isFile());
  const before = filesIn();
  const { status, stdout, stderr } = await runHere(words, { ...options, cwd });
  // The last column of `compare` is a time.
  const hash = createHash("sha256").update(
    (words[0] === "compare" ? stdout.replace(/,[^,]*$/gm, "") : stdout).replaceAll(cwd, ""),
  );
  for (const name of filesIn().filter((one) => !before.includes(one) && !one.startsWith("run")))
    hash.update(name).update(await contentOf(join(cwd, name)));
  return { status, stdout, stderr, cwd, result: hash.digest("hex") };
}
