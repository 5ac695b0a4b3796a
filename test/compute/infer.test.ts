// `infer`, mostly on the bag model, whose maximum mass is known exactly: 2.0147 M☉ at B = 57 MeV/fm³, and in proportion to 1/√B.

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { chanceOf, ranksOf } from "../../scripts/calibrate.js";
import { compareModels, loadDraws, loadObservations, posterior, writeResult } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  expectWithin,
  longTestWith,
  newFolder,
  outputOf,
  parseCsv,
  solverFor,
  start,
  testWith,
  until,
} from "../support.js";

const [MASS, SIGMA] = [1.9, 0.004];
const TRUE_B = 57 * (2.0147 / MASS) ** 2;
const SIGMA_B = (2 * TRUE_B * SIGMA) / MASS;
/** Of a prior that is uniform in B over this width. */
const logEvidenceOver = (width) => Math.log(SIGMA_B / SIGMA / width);
const rowOf = ({ columns }, quantity) =>
  Object.fromEntries(Object.entries(columns).map(([key, values]) => [key, values[columns.quantity.indexOf(quantity)]]));

const sharp = () => loadObservations({ measured: { max_mass_msun: [MASS, SIGMA] } });
const sampled = new Map();
async function inferred(seed, prior = { B: [30, 200] }) {
  const key = JSON.stringify([seed, prior]);
  const options = { observations: await sharp(), samples: 1000, seed, prior };
  if (!sampled.has(key)) sampled.set(key, await (await solverFor("standard")).infer("bag", options));
  return sampled.get(key);
}

testWith("adapter", "sharp data give the exact posterior and evidence, in every format", async () => {
  const found = await inferred(1);
  const { median, q16, q84 } = rowOf(found, "B");
  expect([found.hasPriorDraws, found.warnings, found.effectiveSamples >= 1000]).toEqual([false, [], true]);
  expect(Math.abs(median - TRUE_B) / SIGMA_B).toBeLessThan(0.15);
  expectWithin((q84 - q16) / 2, SIGMA_B, 0.1);
  expect(Math.abs(found.logEvidence - logEvidenceOver(170))).toBeLessThan(3 * found.logEvidenceError);
  for (const ending of ["csv", "h5"]) {
    const out = join(newFolder(), `samples.${ending}`);
    await writeResult(found.draws, { out });
    const again = await posterior(out);
    expectWithin(again.logEvidence, found.logEvidence, 1e-10);
    expectWithin(again.effectiveSamples, found.effectiveSamples, 1e-10);
  }
});

testWith(
  "adapter",
  "where the prior's draws suffice, they are the result, and few more are solved than are needed",
  async () => {
    const solver = await solverFor("standard");
    const observations = await loadObservations({ pulsar: [[1.9, 0.1]] });
    const found = await solver.infer("bag", { observations, samples: 300, seed: 3 });
    const { columns } = await solver.ensemble(await loadDraws("bag", { sample: found.draws.rows, seed: 3 }), {
      observations,
    });
    expect(found.draws.columns).toEqual(columns);
    expect(found.effectiveSamples).toBeGreaterThanOrEqual(300);
    expect(found.effectiveSamples).toBeLessThan(360);
  },
);

testWith("adapter", "a Gaussian process's table has its scales, and not its 48 normal parameters", async () => {
  const observations = await loadObservations({ pulsar: [[1.9, 0.1]] });
  const draws = await (await solverFor("standard")).ensemble(await loadDraws("gp", { sample: 50 }), { observations });
  const { quantity } = (await posterior(draws)).columns;
  expect(quantity).toContain("length");
  expect(quantity.filter((name) => name.startsWith("z_"))).toEqual([]);
});

testWith("adapter", "runs are pooled, models compared, and other observations refused", async () => {
  const [first, second, narrow] = [await inferred(1), await inferred(2), await inferred(1, { B: [60, 70] })];
  const pooled = await posterior([first.draws, second.draws]);
  expect(pooled.effectiveSamples).toBe(first.effectiveSamples + second.effectiveSamples);
  await expect(posterior([first.draws, first.draws])).rejects.toThrow(/count twice/);
  const { columns } = await compareModels([first.draws, narrow.draws]);
  expect(columns.result).toEqual(["result 2", "result 1"]);
  expect(Math.abs(columns.log_bayes_factor[1] + Math.log(17))).toBeLessThan(3 * columns.log_bayes_factor_error[1]);
  const observations = await loadObservations({ pulsar: [[1.9, 0.1]] });
  const other = await (await solverFor("standard")).infer("bag", { observations, samples: 100 });
  await expect(compareModels([first.draws, other.draws])).rejects.toThrow(/different observations/);
});

testWith("adapter", "observations in conflict are named, and those that are not are left out", async () => {
  const solver = await solverFor("standard");
  const observations = await loadObservations({
    measured: [{ max_mass_msun: [1.9, 0.03] }, { B: [150, 2] }],
    pulsar: [[1.05, 0.02]],
  });
  const error = await solver.infer("bag", { observations, samples: 100 }).catch((thrown) => thrown);
  expect([error.exitCode, error.message]).toEqual([
    2,
    expect.stringMatching(/meet `measured` max_mass_msun=1.9:0.03 and `measured` B=150:2 together/),
  ]);
});

testWith("adapter", "a killed run resumes to the same bytes, whatever the threads", async () => {
  const cwd = newFolder();
  const words = ["infer", "bag", `--measured=max_mass_msun=${MASS}:${SIGMA / 2}`, "--samples=500", "--backend=gpu"];
  const table = await printedBy([...words, "--threads=1", "--out=whole.csv"], { cwd });
  const { child, exited } = start([...words, "--run-dir=run"], { cwd });
  await until(() => existsSync(join(cwd, "run/steps/000004.piece")));
  child.kill("SIGKILL");
  await exited;
  expect((await runHere(["posterior", "run"], { cwd })).stderr).toMatch(
    /not finished.*isotov infer bag .*--run-dir \S+$/ms,
  );
  writeFileSync(join(cwd, "run/steps/000003.piece"), "cut short");
  rmSync(join(cwd, "run/steps/000002.piece"));
  expect(outputOf([...words, "--threads=2", "--run-dir=run", "--out=resumed.csv"], { cwd })).toBe(table);
  expect(readFileSync(join(cwd, "resumed.csv"))).toEqual(readFileSync(join(cwd, "whole.csv")));
  expect(parseCsv(await printedBy(["posterior", "run"], { cwd }))).toEqual(parseCsv(table));
  expect(readdirSync(join(cwd, "run/pieces"))).toEqual(["000000.piece"]);
});

longTestWith("adapter", "the true values' ranks are uniform, and those in a collapsed posterior are not", async () => {
  const [solver, folder, found] = [await solverFor("standard"), newFolder(), []];
  const chancesWith = async (infer) => {
    const ranks = await ranksOf({ ensemble: solver.ensemble.bind(solver), infer }, 3, folder, 100, (one) =>
      found.push(one),
    );
    return ranks[0].map((_, column) => chanceOf(ranks.map((own) => own[column])));
  };
  expect(Math.min(...(await chancesWith(solver.infer.bind(solver))))).toBeGreaterThan(0.004);
  // The same posteriors, each with all its weight on one of its samples.
  const collapsed = found.map(({ draws, weights }) => {
    const heaviest = weights.indexOf(Math.max(...weights));
    return { draws, weights: weights.map((_, row) => Number(row === heaviest)) };
  });
  expect(Math.max(...(await chancesWith(async () => collapsed.shift())))).toBeLessThan(1e-6);
});
