// A result that is saved, loaded and solved again has the posterior and the stars that it had in memory.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import {
  convertEos,
  loadDraws,
  loadEos,
  loadObservations,
  openSolver,
  posterior,
  runInFolder,
  writePosteriorFigures,
  writeResult,
} from "../../src/index.js";
import { RESULT_FORMATS } from "../../src/output/write.js";
import { expectWithin, fileOf, newFolder, randomFrom, sized, solverFor } from "../support.js";

const RADIUS = "radius_km_at_1.4";
const [DRAWS, SOLVED_AGAIN] = [sized(14, 30), 3];

const [header, ...lines] = convertEos(await loadEos("h4"), "csv", { rows: 60 })
  .trim()
  .split("\n");
const core = fileOf([header, ...lines.filter((line) => Number(line.split(",")[1]) > 80)].join("\n"), "core.csv");
const random = randomFrom(5);
const params = fileOf(
  `B,a/b\n${Array.from({ length: DRAWS }, () => `${random(50, 70)},${random()}\n`).join("")}`,
  "params.csv",
);

/** `inModel` is false where the model's name cannot say all that made the stars, so that a CSV file cannot be solved again. */
const CASES = {
  "a fixed parameter": { model: "soundspeed:eps_0=250", draws: { sample: DRAWS } },
  "a fixed parameter that only the densest matter shows": {
    model: "soundspeed:eps_5=5000",
    draws: { sample: DRAWS },
    stars: { densities: [1.2] },
  },
  "a prior of one's own": { model: "piecewise", draws: { sample: DRAWS, prior: { logp1: [34.4, 34.8] } } },
  "a table as the base, with a crust": {
    model: `css:base=${core},jump=0`,
    draws: { sample: DRAWS, crust: "sly", interpolation: "loglinear" },
    inModel: false,
  },
  spin: {
    model: "bag",
    draws: { sample: DRAWS, prior: { B: [50, 70] } },
    stars: { spin: 700 },
    observed: {},
    inModel: false,
  },
  "parameters from a file, with a column of the user's": { model: "bag", draws: { params } },
};

/** The first few draws that the bands ask for, with their radius. The bands themselves are not solved. */
async function solvedAgain(found, model) {
  const cpu = await solverFor("cpu");
  const [draws, options] = await new Promise((asked, failed) => {
    const solver = Object.assign(Object.create(cpu), {
      ensembleJob(...request) {
        asked(request);
        throw new Error("only the request is wanted");
      },
    });
    writePosteriorFigures(found, { plot: join(newFolder(), "bands.svg"), solver, model }).catch(failed);
  });
  return (await cpu.ensemble({ ...draws, count: SOLVED_AGAIN }, { ...options, curve: 4, masses: [1.4] })).columns;
}

function withColumnsReversed(csv) {
  return fileOf(Papa.unparse(Papa.parse(readFileSync(csv, "utf8").trim()).data.map((row) => row.reverse())), "a.csv");
}

const mediansOf = ({ columns }) => Object.fromEntries(columns.quantity.map((name, i) => [name, columns.median[i]]));

for (const [name, { model, draws, stars, observed = { pulsar: [[1.9, 0.3]] }, inModel = true }] of Object.entries(
  CASES,
))
  test(`${name}: every format gives the posterior and the stars of the result`, async () => {
    const [solver, folder] = [await solverFor("cpu"), newFolder()];
    const observations = await loadObservations({ ...observed, bounds: { branches: [null, 1] } });
    const job = async () => solver.ensembleJob(await loadDraws(model, draws), { ...stars, observations });
    const result = await solver.ensemble(await loadDraws(model, draws), { ...stars, observations });
    const expected = await posterior(result);

    const files = RESULT_FORMATS.map((format) => join(folder, `result.${format}`));
    for (const out of files) await writeResult(result, { out });
    await runInFolder(await job(), join(folder, "run"));
    for (const source of [result, ...files, withColumnsReversed(files[0]), join(folder, "run")]) {
      const isCsv = String(source).endsWith(".csv");
      const found = await posterior(source);
      expect(Object.keys(found.draws.columns).sort()).toEqual(Object.keys(result.columns).sort());
      const [asChain, expectedAsChain] = await Promise.all(
        [source, result].map((one) => posterior(one, { weights: "equal" })),
      );
      expectWithin(asChain.effectiveSamples, expectedAsChain.effectiveSamples, 1e-6, `${source}`);
      for (const [quantity, median] of Object.entries(mediansOf(expected)))
        expect(mediansOf(found)[quantity], `${source} ${quantity}`).toBeCloseTo(
          median,
          6 - Math.log10(1 + Math.abs(median)),
        );

      if (isCsv && !inModel) {
        await expect(solvedAgain(found, model)).rejects.toThrow(/stars are not those of|crust/);
        continue;
      }
      if (isCsv && model.includes("=")) await expect(solvedAgain(found, model.split(":")[0])).rejects.toThrow();
      const again = await solvedAgain(found, isCsv ? model : undefined);
      const parameter = Object.keys(again).find((column) => new Set(result.columns[column]).size === result.rows);
      for (let i = 0; i < SOLVED_AGAIN; i++) {
        const row = result.columns[parameter].findIndex((value) => Math.abs(value / again[parameter][i] - 1) < 1e-7);
        expectWithin(again[RADIUS][i], result.columns[RADIUS][row], 1e-6, `${source}`);
      }
    }
  });

test("text that a spreadsheet would run comes back from every format as it was given, as a result and as parameters", async () => {
  const notes = ["=1+1", "-a", "@b", "'quoted", "'=c", "plain"];
  const solver = await solverFor("cpu");
  const result = await solver.ensemble(await loadDraws("bag", { params: { B: notes.map(() => 60), "=note": notes } }));
  for (const format of RESULT_FORMATS) {
    const out = join(newFolder(), `result.${format}`);
    await writeResult(result, { out });
    const again = await solver.ensemble(await loadDraws("bag", { params: out }));
    for (const { columns } of [(await posterior(out, { weights: "equal" })).draws, again])
      expect(columns["=note"], format).toEqual(notes);
  }
});

test("weighing draws in two steps gives the posterior of weighing them in one, through every format", async () => {
  const solver = await solverFor("cpu");
  const weigh = async (draws, given) =>
    solver.ensemble(await loadDraws("bag", draws), { observations: await loadObservations(given) });
  const [first, second] = [{ pulsar: [[2, 0.1]] }, { upperLimit: { max_mass_msun: [2.1, 0.1] } }];
  const expected = await posterior(await weigh({ sample: 60 }, { ...first, ...second }));
  const earlier = await weigh({ sample: 60 }, first);
  for (const format of RESULT_FORMATS) {
    const out = join(newFolder(), `first.${format}`);
    await writeResult(earlier, { out });
    const found = await posterior(await weigh({ params: out }, second));
    expectWithin(found.effectiveSamples, expected.effectiveSamples, 1e-5, format);
    expectWithin(found.logEvidence, expected.logEvidence, 1e-5, format);
  }
});

test("draws that are solved again as another model lose their weights, and the user is told", async () => {
  const warnings = [];
  const solver = await openSolver({ backend: "cpu", onWarning: (message) => warnings.push(message) });
  const observations = await loadObservations({ pulsar: [[2, 0.3]] });
  const first = await solver.ensemble(await loadDraws("css:base=h4", { sample: 30 }), { observations });
  for (const [model, isSame] of [
    ["css:base=h4", true],
    ["css", false],
  ]) {
    const { columns } = await solver.ensemble(await loadDraws(model, { params: first.columns }));
    expect(["log_likelihood_earlier_pulsar" in columns, /other stars/.test(warnings.splice(0))]).toEqual([
      isSame,
      !isSame,
    ]);
  }
  await solver.close();
});
