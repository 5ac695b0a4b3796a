// The model gp, and the priors that it needs.

import { expect, test } from "vitest";
import { loadDraws, loadEos } from "../../src/index.js";
import { quantilesOf } from "../../src/physics/distribution.js";
import { soundSpeedOfProcess } from "../../src/physics/eos/models/gaussian-process.js";
import { printedBy } from "../in-process.js";
import { expectWithin, parseCsv, solverFor, testWith } from "../support.js";

const logit = (cs2) => Math.log(cs2 / (1 - cs2));

test("the process has the mean and the covariance of a Gaussian process that is conditioned at n_0", () => {
  for (const length of [0.06, 0.16, 0.35]) {
    const phiOf = (unit) => {
      const cs2At = soundSpeedOfProcess(
        [length, 1.25, 0.4, 0.176, ...Array.from({ length: 48 }, (_, j) => Number(j === unit))],
        0.05,
      );
      return (density) => logit(cs2At(density));
    };
    // φ is linear in the standard normal parameters.
    const [mean, units] = [phiOf(-1), Array.from({ length: 48 }, (_, j) => phiOf(j))];
    const correlation = (a, b) => Math.exp(-((a - b) ** 2) / (2 * length ** 2));
    const densities = [0.176, 0.2, 0.31, 0.5, 0.53, 1.6, 2];
    for (const a of densities) {
      expect(mean(a)).toBeCloseTo(logit(0.4) + correlation(a, 0.176) * (logit(0.05) - logit(0.4)), 10);
      for (const b of densities) {
        const found = units.reduce((sum, phi) => sum + (phi(a) - mean(a)) * (phi(b) - mean(b)), 0);
        expect(
          Math.abs(found - 1.25 * (correlation(a, b) - correlation(a, 0.176) * correlation(b, 0.176))),
        ).toBeLessThan(4e-3);
      }
    }
  }
});

testWith("adapter", "its draws meet their base, are causal, and have the c_s² of physics.md at 1.6 fm⁻³", async () => {
  const solver = await solverFor("standard");
  const densities = [0.1759, 0.1761, 1.6];
  const { columns } = await solver.ensemble(await loadDraws("gp", { sample: 4000, seed: 1 }), { densities });
  const sorted = columns["cs2_at_n_1.6"].toSorted();
  for (const [share, expected] of [
    [0.05, 0.065],
    [0.5, 0.49],
    [0.95, 0.93],
  ])
    expect(Math.abs(sorted[share * 4000] - expected)).toBeLessThan(0.02);
  expect(columns.causal.every((flag, row) => flag === Number(columns.branches[row] > 0))).toBe(true);
  for (const [row, cs2] of columns["cs2_at_n_0.1761"].entries())
    expectWithin(cs2, columns["cs2_at_n_0.1759"][row], 0.02);
  // A row can be solved again, alone and on the CPU.
  const row = columns.branches.findIndex((count, i) => count > 1 && columns.status[i] === "ok");
  const name = `gp:${Object.keys(columns)
    .slice(0, 51)
    .map((key) => `${key}=${columns[key][row]}`)}`;
  const again = (await (await solverFor("cpu")).summary([await loadEos(name)])).columns;
  expect(again.branches[0]).toBe(columns.branches[row]);
  expectWithin(columns.max_mass_msun[row], again.max_mass_msun[0], 1e-4);
});

test("normal and log-uniform priors have their quantiles", async () => {
  for (const [share, z] of [
    [0.5, 0],
    [0.975, 1.959963985],
    [1e-6, -4.753424309],
  ])
    expect(quantilesOf(["normal", 60, 15])(share)).toBeCloseTo(60 + 15 * z, 6);
  // The median of the half-normal distribution.
  expect(quantilesOf(["normal", 0, 1, 0, 50])(0.5)).toBeCloseTo(0.67448975, 7);
  const rows = parseCsv(
    await printedBy("ensemble css:cs2=1 --sample 2 --prior pt=log:10:300,jump=normal:200:10 --backend cpu".split(" ")),
  );
  const shares = parseCsv(await printedBy("ensemble css:cs2=1 --sample 2 --prior pt=1:2 --backend cpu".split(" ")));
  for (const [i, { pt }] of rows.entries()) expectWithin(pt, 10 * 30 ** (shares[i].pt - 1), 1e-12);
});
