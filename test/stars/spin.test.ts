// Spinning stars.

import { expect, test } from "vitest";
import { loadDraws, loadEos, loadObservations } from "../../src/index.js";
import { C, expectWithin, limitOf, loadReferenced, MSUN, needsOf, reference, solverFor, testWith } from "../support.js";

/** The fit to SLy, as one draw of `piecewise`. */
const SLY = { logp1: [34.384], gamma1: [3.005], gamma2: [2.988], gamma3: [2.851] };

for (const level of ["cpu", "fast", "standard", "high"])
  testWith(`shared ${needsOf(level)}`, `${level} gives the reference's spinning stars`, async () => {
    for (const row of reference("spin.csv")) {
      const { columns } = await (await solverFor(level)).grid([await loadReferenced(row)], {
        at: [row.p_c_mev_fm3],
        spin: row.spin_hz,
      });
      for (const column of ["mass_msun", "radius_km"])
        expectWithin(
          columns[column][0],
          row[column],
          level === "cpu" ? 2e-8 : limitOf(level, column, 1),
          `${row.eos} ${column}`,
        );
    }
  });

test("a light, uniform star flattens as Maclaurin's spheroid", async () => {
  // At a fixed central pressure, with ω² = Ω²R³/M: the mean radius grows by ω²/3, and the equator lies 5ω²/12 beyond it.
  const [solver, eos, spin] = [await solverFor("cpu"), await loadEos("uniform:eps=500"), 100];
  const [still, spun] = [
    await solver.grid([eos], { at: [0.005] }),
    await solver.grid([eos], { at: [0.005], spin }),
  ].map(({ columns }) => columns);
  const square = (((2 * Math.PI * spin * 1e5) / C) ** 2 * still.radius_km[0] ** 3) / (still.mass_msun[0] * MSUN);
  expectWithin(spun.radius_km[0] / still.radius_km[0] - 1, (1 / 3 + 5 / 12) * square, 1e-3);
  expectWithin(spun.mass_msun[0] / still.mass_msun[0] - 1, square, 1e-3);
});

test("RNS is approached as the spin falls", async () => {
  // RNS 1.1d on 101 by 301 points, for Γ = 2 and ε_c = 0.144384, in units of K^½: Ω, M and the equator's radius.
  const rns = [
    [0.0587278, 0.140967, 0.965588],
    [0.0960863, 0.14255, 0.977878],
    [0.150765, 0.14664, 1.01049],
  ];
  const [solver, eos, unit] = [await solverFor("cpu"), await loadEos("polytrope:K=100,gamma=2"), 10 * MSUN];
  const ours = [];
  for (const [speed] of rns) {
    const { columns } = await solver.grid([eos], { at: [56.760499], spin: (speed * C) / (2e5 * Math.PI * unit) });
    ours.push([speed, columns.mass_msun[0] / 10, columns.radius_km[0] / unit]);
  }
  for (const column of [1, 2]) {
    // RNS's grid shifts all its stars alike, so the slopes in Ω² are compared. Theirs is extrapolated to Ω = 0, and ours is constant.
    const slope = (rows, i) => (rows[i + 1][column] - rows[i][column]) / (rows[i + 1][0] ** 2 - rows[i][0] ** 2);
    const [a, b, c] = rns.map(([speed]) => speed ** 2);
    expect(slope(ours, 0)).toBeLessThan(slope(rns, 0));
    expectWithin(slope(ours, 0), slope(rns, 0) - ((slope(rns, 1) - slope(rns, 0)) * (a + b)) / (c - a), 0.03);
  }
});

testWith("adapter", "jumps and self-bound stars hold the accuracy, and light stars spin too fast", async () => {
  const list = [await loadEos("css:base=sly,pt=35,jump=350,cs2=1"), await loadEos("bag:B=60")];
  const solver = await solverFor("standard");
  expect((await solver.validate(list, { spin: 716, stars: 30, extra: ["quadrupole"] })).passed).toBe(true);
  const { columns } = await solver.grid([list[0]], { spin: 716, at: [5, 500] });
  expect([columns.status, columns.mass_msun[0]]).toEqual([["spins_too_fast", "ok"], Number.NaN]);
});

testWith("adapter", "a summary's maximum and its stars of given masses are the spinning ones", async () => {
  const [solver, options] = [await solverFor("standard"), { spin: 716, masses: [0.6, 1.4], curve: 3 }];
  const { columns } = await solver.ensemble(await loadDraws("piecewise", { params: SLY }), options);
  const grid = (await solver.grid([await loadEos("sly")], { spin: 716, stars: 5000, from: 50, to: 1000 })).columns;
  expectWithin(columns.max_mass_msun[0], Math.max(...grid.mass_msun), 2e-4);
  expectWithin(columns["radius_km_at_1.4"][0], grid.radius_km[grid.mass_msun.findIndex((mass) => mass > 1.4)], 2e-4);
  expect([columns.status[0], columns["radius_km_at_0.6"][0], columns.curve_mass_msun[0]]).toEqual([
    "spins_too_fast",
    Number.NaN,
    Number.NaN,
  ]);
  const observations = await loadObservations({ pulsar: [[2, 0.1]] });
  await expect(solver.summary([await loadEos("sly")], { spin: 716, observations })).rejects.toThrow(/static stars/);
});

testWith("adapter", "a run checks the stars that it gives, though most of its stars spin too fast", async () => {
  const solver = await solverFor("standard");
  const grid = solver.gridJob([await loadEos("sly")], { spin: 1300, stars: 1000 });
  const draws = await loadDraws("piecewise", { params: SLY });
  const ensemble = solver.ensembleJob(draws, { spin: 716, masses: [0.6, 1.4], observables: "all" });
  for (const job of [grid, ensemble]) {
    for await (const { columns } of job.batches()) expect(columns.status[0]).toBe("spins_too_fast");
    expect(job.check.rows).toBe(1);
    expect(job.check.worst.error).toBeGreaterThan(0);
  }
});

for (const level of ["cpu", "standard", "high"])
  testWith(needsOf(level), `${level} takes no star at the fastest spin for the maximum mass`, async () => {
    const [solver, spin] = [await solverFor(level), 1000];
    const list = await Promise.all([45, 45.5, 46, 46.5, 49].map((B) => loadEos(`bag:B=${B}`)));
    const { max_mass_msun: maxima } = (await solver.summary(list, { spin })).columns;
    for (const [row, eos] of list.entries()) {
      const { status, mass_msun } = (await solver.grid([eos], { spin, stars: 100, from: 150, to: 300 })).columns;
      const masses = mass_msun.slice(status.indexOf("ok"));
      // Only the last EOS has a maximum among the stars that spin slowly enough. The others' masses fall from the first of those stars on.
      expect(Math.max(...masses) > masses[0], eos.name).toBe(row === 4);
      if (row === 4) expectWithin(maxima[row], Math.max(...masses), limitOf("standard", "mass_msun", 2));
      else expect(maxima[row], eos.name).toBeNaN();
    }
  });
