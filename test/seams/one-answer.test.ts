// `grid`, `summary`, `star` and `eos check` agree on which stars are stable, which is the heaviest, and whether matter is causal.

import { join } from "node:path";
import { expect } from "vitest";
import { MODEL_NAMES, widePriorOf } from "../../scripts/wide-priors.js";
import { checkEos, loadDraws, loadEos, solveStar } from "../../src/index.js";
import {
  expectWithin,
  fileOf,
  nameOfDraw,
  plainCsv,
  randomFrom,
  randomRows,
  SHARED,
  solverFor,
  TWINS,
  testWith,
} from "../support.js";

const GRID_STARS = 150;

async function expectOneAnswer(name) {
  const [solver, eos, report] = [await solverFor("cpu"), await loadEos(name), await checkEos(name)];
  const summary = (await solver.summary([eos], { extra: ["sound-speed"] })).columns;
  const heaviest = report.branches.reduce((a, b) => (b.mass > a.mass ? b : a));
  expect(report.branches.length, name).toBe(summary.branches[0]);
  expect(heaviest.isMaximum, name).toBe(summary.status[0] === "ok");
  if (heaviest.isMaximum) expectWithin(heaviest.mass, summary.max_mass_msun[0], 1e-6, name);
  expect(summary.causal[0] === 1, name).toBe(!(report.acausalFrom?.p < heaviest.p * (1 - 1e-9)));
  expect(summary.causal[0] === 1, name).toBe(summary.max_cs2[0] <= 1);

  // A range from far below the lightest neutron star.
  const grid = (await solver.grid([eos], { stars: GRID_STARS, from: Math.max(1e-6, 2 * report.from.p) })).columns;
  const stable = Array.from(grid.mass_msun).filter((_, row) => grid.stable[row]);
  expect(Math.max(...stable), name).toBeLessThanOrEqual(heaviest.mass * (1 + 1e-6));
  expect(Math.max(...stable), name).toBeGreaterThan(heaviest.mass * 0.9);

  const radius = summary["radius_km_at_1.4"][0];
  if (summary.branches[0] === 1 && radius > 0) {
    expectWithin((await solveStar(eos, { mass: 1.4 })).radius_km, radius, 1e-6, name);
    expect(
      grid.radius_km.filter((km, row) => grid.stable[row] && grid.mass_msun[row] > 1.4 && km > 2 * radius),
    ).toHaveLength(0);
  }
}

for (const model of MODEL_NAMES)
  testWith("", `${model}: the commands agree on draws of a wide prior`, async () => {
    const draws = await loadDraws(model, { sample: 60, seed: 2, prior: widePriorOf(model) });
    const { columns } = await (await solverFor("cpu")).ensemble(draws, { masses: [] });
    // One draw of each kind: whether it has a maximum, whether it is causal, and how many branches it has.
    const kinds = columns.status.map((status, row) => [status, columns.causal[row], columns.branches[row]].join());
    const rows = [...new Set(kinds)].map((kind) => kinds.indexOf(kind)).filter((row) => columns.branches[row] > 0);
    expect(rows).not.toEqual([]);
    for (const row of rows) await expectOneAnswer(nameOfDraw(model, draws, columns, row));
  });

testWith("", "they agree on random tables that are warm, or that end about where sound outruns light", async () => {
  const random = randomFrom(8);
  for (let i = 0; i < 4; i++) {
    const rows = randomRows(random);
    // Below the cold rows, the photons' pressure stays as the density falls.
    const thermal = 3e-12 * random(0.5, 2);
    const thin = [1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3].map((share) => ({
      p: rows[0].p * share ** 1.35,
      eps: rows[0].eps * share,
    }));
    await expectOneAnswer(fileOf(plainCsv([...thin, ...rows].map(({ p, eps }) => ({ p: p + thermal, eps })))));

    const core = rows.filter(({ eps }) => eps < 400);
    const { p, eps } = core.at(-1);
    const stiffening = [0.5, 0.7, i % 2 ? random(1.00001, 1.0001) : random(0.98, 1)].map((_, k, all) => ({
      p: p + 40 * all.slice(0, k + 1).reduce((a, b) => a + b),
      eps: eps + 40 * (k + 1),
    }));
    await expectOneAnswer(fileOf(plainCsv([...core, ...stiffening])));
  }
});

testWith("shared", "they agree on twins, on warm tables and on a table that ends where c_s = 1", async () => {
  await expectOneAnswer(TWINS);
  for (const file of ["warm-slice-QMCRMF1.dat", "warm-slice-SFHo.lorene", "causal-cut.csv"])
    await expectOneAnswer(join(SHARED, "field/0.3", file));
});
