// What users stored with a release must open, whole, in every later one. The fixtures are never regenerated.

import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { printedBy } from "../in-process.js";
import { expectWithin, newFolder, parseCsv, ROOT, testWith } from "../support.js";

const RELEASE = join(ROOT, "test/fixtures/0.2.0");
const stored = (name) => readFileSync(join(RELEASE, name), "utf8");

test.each(["grid", "ensemble"])("a %s run folder of 0.2.0, with extras and observations, opens whole", async (name) => {
  const folder = join(RELEASE, `${name}-run`);
  expect(await printedBy(["merge", folder])).toBe(stored(`${name}.csv`));
  expect(JSON.parse(await printedBy(["merge", folder, "--format", "json"]))).toEqual(
    JSON.parse(stored(`${name}.json`)),
  );
});

test.each(["-run", ".npz", ".h5", ".json", ".csv"])(
  "ensemble%s of 0.2.0 gives the posterior that it gave then",
  async (form) => {
    const found = parseCsv(await printedBy(["posterior", join(RELEASE, `ensemble${form}`)]));
    const expected = parseCsv(stored("posterior.csv"));
    expect(found.map(({ quantity }) => quantity)).toEqual(expected.map(({ quantity }) => quantity));
    // Text keeps nine digits of a float32.
    for (const [row, { quantity, median }] of expected.entries())
      expectWithin(found[row].median, median, 1e-8, quantity);
  },
);

for (const name of ["grid", "ensemble"])
  testWith("adapter", `a ${name} that 0.2.0 left half done resumes by the command in its manifest`, async () => {
    const cwd = newFolder();
    cpSync(RELEASE, cwd, { recursive: true });
    rmSync(join(cwd, `${name}-run/pieces/000001.piece`));
    const { argv } = JSON.parse(stored(`${name}-run/manifest.json`)).invocation;
    const resumed = parseCsv(await printedBy([...argv, "--run-dir", `${name}-run`], { cwd }));
    const expected = parseCsv(stored(`${name}.csv`));
    expect(Object.keys(resumed[0])).toEqual(Object.keys(expected[0]));
    expect(resumed.slice(0, 4)).toEqual(expected.slice(0, 4));
    const mass = name === "grid" ? "mass_msun" : "max_mass_msun";
    for (const [row, values] of expected.entries()) {
      expectWithin(resumed[row][mass], values[mass], 2e-4, `row ${row}`);
      if (Number.isFinite(values.log_likelihood))
        expect(resumed[row].log_likelihood).toBeCloseTo(values.log_likelihood, 1);
    }
  });

const LATER = join(ROOT, "test/fixtures/0.3.0");

test.each(["-run", ".npz"])("infer%s of 0.3.0 gives the posterior and the evidence that it gave then", async (form) => {
  const found = parseCsv(await printedBy(["posterior", join(LATER, `infer${form}`)]));
  expect(found).toEqual(parseCsv(readFileSync(join(LATER, "posterior.csv"), "utf8")));
});

test("a run folder of 0.3.0 with dark matter opens whole", async () => {
  expect(await printedBy(["merge", join(LATER, "dark-run")])).toBe(readFileSync(join(LATER, "dark.csv"), "utf8"));
});

const OF_0_4 = join(ROOT, "test/fixtures/0.4.0");
const storedBy04 = (name) => readFileSync(join(OF_0_4, name), "utf8");

for (const name of ["rotating", "anisotropic", "rmf"])
  testWith("adapter", `the ${name} run folder of 0.4.0 opens whole, and resumes where it lacks its piece`, async () => {
    expect(await printedBy(["merge", join(OF_0_4, `${name}-run`)])).toBe(storedBy04(`${name}.csv`));
    const cwd = newFolder();
    cpSync(join(OF_0_4, `${name}-run`), join(cwd, "run"), { recursive: true });
    rmSync(join(cwd, "run/pieces/000000.piece"));
    const { argv } = JSON.parse(storedBy04(`${name}-run/manifest.json`)).invocation;
    const [resumed, expected] = [
      await printedBy([...argv, "--run-dir", "run"], { cwd }),
      storedBy04(`${name}.csv`),
    ].map(parseCsv);
    expect(Object.keys(resumed[0])).toEqual(Object.keys(expected[0]));
    const mass = name === "rmf" ? "max_mass_msun" : "mass_msun";
    for (const [row, values] of expected.entries()) expectWithin(resumed[row][mass], values[mass], 5e-4, `row ${row}`);
  });

test("samples of 0.4.0 with a given observation, and those of a cut, give the posteriors that they gave then", async () => {
  expect(await printedBy(["posterior", join(OF_0_4, "given.npz")])).toBe(storedBy04("given-posterior.csv"));
  expect(await printedBy(["posterior", join(OF_0_4, "cut.npz"), "--levels=95"])).toBe(storedBy04("cut-posterior.csv"));
});

// The steps of version 2 include moves on a surrogate. A change to the sampler that fails this needs a new version.
for (const [version, folder] of [
  [1, LATER],
  [2, join(ROOT, "test/fixtures/sampler-2")],
])
  testWith(
    "adapter",
    `an inference that sampler version ${version} left half done resumes from its steps, to the posterior that it would have had`,
    async () => {
      const cwd = newFolder();
      cpSync(join(folder, "infer-half-run"), join(cwd, "run"), { recursive: true });
      const stepsIn = (run) => readdirSync(join(run, "steps")).map((name) => readFileSync(join(run, "steps", name)));
      const kept = stepsIn(join(cwd, "run"));
      const { argv } = JSON.parse(readFileSync(join(cwd, "run/manifest.json"), "utf8")).invocation;
      const found = parseCsv(await printedBy([...argv, "--run-dir", "run"], { cwd }));
      const steps = stepsIn(join(cwd, "run"));
      expect(steps.length).toBeGreaterThan(kept.length);
      // A step that is solved again is written again, with another header.
      expect(steps.slice(0, kept.length).every((step, i) => step.equals(kept[i]))).toBe(true);
      const expected = parseCsv(readFileSync(join(folder, "infer-half-posterior.csv"), "utf8"));
      const medianOf = (table, name) => table.find(({ quantity }) => quantity === name).median;
      // On another adapter the chains part, so these are a third of the posterior's width, and three errors of the evidence.
      expect(Math.abs(medianOf(found, "B") - medianOf(expected, "B"))).toBeLessThan(0.01);
      expect(Math.abs(medianOf(found, "log_evidence") - medianOf(expected, "log_evidence"))).toBeLessThan(0.06);
    },
  );
