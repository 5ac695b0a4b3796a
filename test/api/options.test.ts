import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { pythonFiles } from "../../scripts/python-signatures.js";
import { referencePage } from "../../scripts/reference-page.js";
import {
  InputError,
  loadDraws,
  loadEos,
  loadObservations,
  openSolver,
  solveStar,
  writeResult,
} from "../../src/index.js";
import { fileOf, newFolder, outputOf, parseCsv, ROOT, solverFor, TWINS } from "../support.js";

test("an unknown option is a warning that names the nearest, and the call goes on", async () => {
  const warnings = [];
  const solver = await openSolver({ backend: "cpu", acuracy: "high", onWarning: (text) => warnings.push(text) });
  const sly = await loadEos("sly");
  expect((await solver.grid([sly], { stars: 3, observable: "all" })).rows).toBe(3);
  const { columns } = await solver.summary([sly], { pulsar: [[2.08, 0.07]] });
  await solver.close();
  expect(columns.log_likelihood).toBeUndefined();
  expect(warnings).toEqual([
    "openSolver has no option `acuracy`, and ignores it. Did you mean `accuracy`?",
    "grid has no option `observable`, and ignores it. Did you mean `observables`?",
    expect.stringMatching(/summary ignores `pulsar`. Give it to loadObservations/),
  ]);
});

test("with no onWarning, the runtime prints the warning of an unknown option", async () => {
  const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await loadObservations({ pulsar: [[2, 0.1]], mass_prior: [1, 3] });
  expect(emitted.mock.calls).toEqual([[expect.stringMatching(/Did you mean `massPrior`\?/), "IsotovWarning"]]);
  emitted.mockRestore();
});

test("a value of the wrong type is an InputError that names its option", async () => {
  const [solver, sly] = [await solverFor("cpu"), await loadEos("sly")];
  const calls = {
    stars: () => solver.grid([sly], { stars: "20" }),
    at: () => solver.grid([sly], { at: 100 }),
    signal: () => solver.grid([sly], { signal: true }),
    masses: () => solver.summary([sly], { masses: "1.4" }),
    observations: () => solver.summary([sly], { observations: { pulsar: [[2, 0.1]] } }),
    crust: () => loadEos("sly", { crust: true }),
    columns: () => loadEos("sly", { columns: "p,eps" }),
    prior: () => loadDraws("bag", { sample: 3, prior: { B: 60 } }),
    params: () => loadDraws("bag", { params: [[60]] }),
    pulsar: () => loadObservations({ pulsar: [2.08, 0.07] }),
    binary: () => loadObservations({ binary: "samples.txt" }),
    bounds: () => loadObservations({ bounds: { max_mass_msun: 2 } }),
    threads: () => openSolver({ threads: "2" }),
    mass: async () => solveStar(sly, { mass: "1.4" }),
    out: async () => writeResult(solveStar(sly, { at: 100 }).table(), { out: 7 }),
  };
  for (const [name, call] of Object.entries(calls)) {
    const error = await call().catch((thrown) => thrown);
    expect(error, name).toBeInstanceOf(InputError);
    expect(error.message).toContain(`\`${name}\` takes`);
  }
});

test("an error's choices are options that make the same call succeed", async () => {
  const twins = await loadEos(TWINS);
  const error = await (async () => solveStar(twins, { mass: 0.945 }))().catch((thrown) => thrown);
  expect(error.message).toMatch(/Pick one with branch: 1 .* or branch: 2/);
  const radii = error.choices.map(({ options }) => solveStar(twins, { mass: 0.945, ...options }).radius_km);
  expect(radii[0]).toBeGreaterThan(radii[1]);
});

test("the library's likelihood of parameters is the ensemble's column", async () => {
  const observations = await loadObservations({ pulsar: [[2.08, 0.07]] });
  const likelihood = await (await solverFor("cpu")).likelihood("bag", { observations });
  const file = fileOf("B\n50\n60\n", "params.csv");
  const rows = parseCsv(
    outputOf(["ensemble", "bag", "--params", file, "--pulsar", "2.08:0.07", "--backend", "cpu"], { cwd: newFolder() }),
  );
  expect([likelihood.parameters, likelihood.prior]).toEqual([["B"], { B: [30, 200] }]);
  for (const [row, value] of (await likelihood.at({ B: [50, 60] })).entries())
    expect(value).toBeCloseTo(rows[row].log_likelihood, 6);
});

test("Python's signatures and the manual's reference are those of the table of options", () => {
  for (const [path, content] of Object.entries({ ...pythonFiles(), "docs/reference.md": referencePage() }))
    expect(readFileSync(join(ROOT, path), "utf8") === content, `${path} is stale: npm run generate`).toBe(true);
});
