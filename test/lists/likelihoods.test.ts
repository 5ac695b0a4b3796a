// What every likelihood that has a shader inherits.

import { join } from "node:path";
import { expect, test } from "vitest";
import { TERMS } from "../../src/compute/likelihood/terms/index.js";
import { loadDraws, loadObservations } from "../../src/index.js";
import { inputsOfCases } from "../seams/option-cases.js";
import { aloneAndOnWorkers, solverFor, testWith } from "../support.js";
import { failsItsCheck, solverWith } from "./wrong-shader.js";

/** Observations of each kind. Their files are those of the options' cases. */
const CASES = {
  pulsar: () => ({ pulsar: [[1.9, 0.3]] }),
  mass_radius: (folder) => ({ massRadius: [join(folder, "star.txt")] }),
  binary: (folder) => ({ binary: [join(folder, "binary.txt")] }),
  nsbh: (folder) => ({ nsbh: [join(folder, "nsbh.txt")] }),
  chiral_eft: () => ({ chiralEft: ["hebeler"] }),
  pqcd: () => ({ pqcd: "max" }),
};

const lowered = (code) =>
  code.replace(/rows\[result\] = (.*);/g, "rows[result] = $1; rows[result] -= f32(rows[result] != 0);");
let [folder, wrong] = [];

for (const { name } of TERMS.filter(({ onDevice }) => onDevice)) {
  async function weighedBy(solver) {
    expect(Object.keys(CASES)).toContain(name);
    folder ??= await inputsOfCases();
    const draws = await loadDraws("css:base=sly", { sample: 24, prior: { pt: [60, 300], jump: [0, 50] } });
    return solver.ensemble(draws, { observations: await loadObservations(CASES[name](folder)) });
  }

  testWith("adapter", `${name}: the GPU's ln L is the CPU's`, async () => {
    const [found, expected] = [
      await weighedBy(await solverFor("standard")),
      await weighedBy(await solverFor("cpu")),
    ].map(({ columns }) => [...columns[`log_likelihood_${name}_1`]]);
    expect(expected.filter(Number.isFinite).length).toBeGreaterThan(5);
    expect(found).toEqual(expected.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 1.5) : value)));
  });

  testWith("adapter", `${name}: a shader whose ln L is too low by 1 fails the run's check`, async () => {
    wrong ??= await solverWith({ "likelihood/weigh": lowered });
    await failsItsCheck(weighedBy(wrong));
  });
}

test("worker threads give every kind's ln L as one thread does", async () => {
  folder ??= await inputsOfCases();
  const observations = await loadObservations(Object.assign({}, ...Object.values(CASES).map((of) => of(folder))));
  const draws = await loadDraws("css:base=sly", { sample: 64, prior: { pt: [60, 300], jump: [0, 50] } });
  const [alone, shared] = await aloneAndOnWorkers((solver) => solver.ensemble(draws, { observations }));
  expect(alone.log_likelihood_binary_1.some(Number.isFinite)).toBe(true);
  expect(shared).toEqual(alone);
});
