import { expect } from "vitest";
import { loadEos } from "../../src/index.js";
import {
  expectWithin,
  lal,
  limitOf,
  loadReferenced,
  needsOf,
  reference,
  SHARED,
  solverFor,
  testWith,
} from "../support.js";

const cpuLimit = (column) => (/k2|lambda/.test(column) ? 1e-5 : 1e-7);

for (const level of ["cpu", "fast", "standard", "high"]) {
  testWith(`shared ${needsOf(level)}`, `${level}: every star of reference/stars.csv`, async () => {
    const solver = await solverFor(level);
    const all = reference("stars.csv");
    expect(all.length).toBeGreaterThan(200);
    for (let first = 0; first < all.length; first += 5) {
      const rows = all.slice(first, first + 5);
      const { columns } = await solver.grid([await loadReferenced(rows[0])], {
        at: rows.map((row) => row.p_c_mev_fm3),
        observables: "all",
      });
      for (const [i, { eos, interpolation, ...expected }] of rows.entries()) {
        for (const [column, value] of Object.entries(expected).filter(([, cell]) => cell !== null)) {
          const limit =
            level === "cpu" || column.includes("mev") ? cpuLimit(column) : limitOf(level, column, expected.mass_msun);
          expectWithin(columns[column][i], value, limit, `${eos} ${interpolation} ${expected.p_c_mev_fm3} ${column}`);
        }
      }
    }
  });

  testWith(
    `shared ${needsOf(level)}`,
    `${level}: every maximum mass and 1.4 M☉ star of reference/summaries.csv`,
    async () => {
      const rows = reference("summaries.csv");
      const { columns } = await (await solverFor(level)).summary(await Promise.all(rows.map(loadReferenced)));
      for (const [i, row] of rows.entries()) {
        expect(columns.status[i]).toBe("ok");
        for (const column of ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"]) {
          // The file has seven digits.
          expectWithin(
            columns[column][i],
            row[column],
            level === "cpu" ? 2e-6 : limitOf(level, column, 1.4),
            `${row.eos} ${column}`,
          );
        }
        // R changes at a finite rate where M is flat, so this is the limit that docs/ensembles.md gives.
        expectWithin(
          columns.radius_km_at_max[i],
          row.radius_km_at_max,
          level === "cpu" ? 1e-4 : 1e-3,
          `${row.eos} radius at the maximum`,
        );
      }
    },
  );
}

for (const level of ["cpu", "standard", "high"]) {
  testWith(`shared ${needsOf(level)}`, `${level}: RePrimAnd's 1.4 M☉ stars, within 5e-5`, async () => {
    const rows = reference("reprimand.csv");
    const eosList = await Promise.all(rows.map(({ eos }) => loadEos(eos)));
    const { columns } = await (await solverFor(level)).summary(eosList, { observables: "all" });
    for (const [i, row] of rows.entries()) {
      for (const column of ["radius_km", "lambda", "baryon_mass_msun", "inertia_1e45_g_cm2"]) {
        expectWithin(
          columns[`${column}_at_1.4`][i],
          row[column],
          level === "standard" ? limitOf(level, column, 1.4) : 5e-5,
          `${row.eos} ${column}`,
        );
      }
    }
  });
}

testWith("shared", "the 34 fits are those of Read et al., in any letter case", async () => {
  const rows = reference("read2009.csv");
  expect(rows).toHaveLength(34);
  for (const { name, ...values } of rows) {
    const model = await loadEos(`piecewise:${Object.entries(values).map((pair) => pair.join("="))}`);
    expect((await loadEos(name)).layers).toEqual(model.layers);
  }
});

testWith("shared", "CompOSE's SLy9 matches LALSuite's, and two hybrids reach their published masses", async () => {
  const names = [
    `${SHARED}/eos/compose/SLy9`,
    lal("SLY9"),
    `${SHARED}/eos/columns/CSC_v0.70d1.45.csv`,
    `${SHARED}/eos/columns/RGNJL_v0.70d1.45.csv`,
  ];
  const { columns } = await (await solverFor("cpu")).summary(await Promise.all(names.map((name) => loadEos(name))));
  for (const column of ["max_mass_msun", "radius_km_at_1.4"])
    expectWithin(columns[column][0], columns[column][1], 1e-3, column);
  expect(columns.max_mass_msun[2]).toBeCloseTo(1.94, 2);
  expect(columns.max_mass_msun[3]).toBeCloseTo(2.06, 2);
});

testWith("", "the spectral model is LALSuite's", async () => {
  // XLALSimNeutronStarTOVODEIntegrateWithTolerance at 1e-8, on its 500-row table of this model and its own crust.
  const eos = await loadEos("spectral:gamma0=0.87,gamma1=0.15,gamma2=-0.015,gamma3=-0.0002");
  const { columns } = await (await solverFor("cpu")).grid([eos], { at: [40, 300] });
  for (const [i, [mass, radius]] of [
    [1.1651023, 12.515807],
    [2.2550344, 11.952592],
  ].entries()) {
    expectWithin(columns.mass_msun[i], mass, 2e-4);
    expectWithin(columns.radius_km[i], radius, 2e-4);
  }
});
