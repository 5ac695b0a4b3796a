// Users' files, with the right values of ../shared/field/README.md.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { checkEos, loadDraws, loadEos } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import { expectWithin, fileOf, isotov, needsOf, parseCsv, SHARED, solverFor, testWith } from "../support.js";

const field = (name) => join(SHARED, "field", name);
const COLUMNS = ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"];
const RIGHT = [
  ["bag57-from-zero.csv", [2.0147, 10.98, 477.8]],
  ["bag57-falling.csv", [null, 10.98]],
  ["quark-crossing-zero.dat", [2.4, 11.26, 610], 0.01],
  ["rho-eps-press.dat", [2.059, 11.9]],
  ["energy-per-baryon.table", [null, 12.45, 449]],
  ["folder/ms2.dat", [null, 13.7], 0.003, { crust: "sly" }],
  ["MPA1.npz", [2.469, 12.5], 0.015],
  ["SFHo.pizza", [2.059, 11.9]],
  ["eos.table", [null, 13.2], 0.01],
  ["per-cm2.csv", [2.272, 13.94]],
  ["H4-no-crust.csv", [null, 13.7], 0.01, { crust: field("crust.txt") }],
  [
    "H4-no-crust.csv",
    [null, 13.7],
    0.01,
    { crust: field("crust.txt"), crustColumns: ["n", "_", "_", "eps", "p"], crustUnits: "cgs" },
  ],
  ["log10.txt", [2.098, 12.81], 0.003, { columns: ["log10_eps", "log10_p"], units: "si" }],
  ["zero-density-row.csv", [1.864]],
];

for (const level of ["cpu", "standard"]) {
  const needs = `shared ${needsOf(level)}`;

  testWith(needs, `${level}: each file gives its right stars`, async () => {
    for (const [name, values, limit = 0.003, options = {}] of RIGHT) {
      const { columns } = await (await solverFor(level)).summary([await loadEos(field(name), options)]);
      for (const [i, value] of values.entries()) if (value) expectWithin(columns[COLUMNS[i]][0], value, limit, name);
    }
  });

  testWith(needs, `${level}: RePrimAnd's APR4 is the built-in fit, and row 2 of the parameters is sly`, async () => {
    const solver = await solverFor(level);
    const { columns } = await solver.summary(
      await Promise.all([field("APR4.eos.h5"), "ap4", "APR4", "sly"].map((name) => loadEos(name))),
    );
    const drawn = await solver.ensemble(await loadDraws("piecewise", { params: field("piecewise-params.txt") }));
    for (const name of COLUMNS) {
      expectWithin(columns[name][0], columns[name][2], 1e-3, name);
      expect(columns[name][1]).toBe(columns[name][2]);
      // The device builds a draw's layers itself, so they differ from the host's by rounding.
      expectWithin(drawn.columns[name][1], columns[name][3], 1e-5, name);
    }
  });

  testWith(needs, `${level}: a Gaussian-process ensemble, a causal table and a white dwarf`, async () => {
    const solver = await solverFor(level);
    const { columns } = await solver.ensemble(await loadDraws(field("three-draws.h5")));
    expect(columns.eos).toEqual(["eos_0", "eos_1", "eos_2"]);
    for (const [i, mass] of [2.0148, 2.0758, 2.0844].entries()) expectWithin(columns.max_mass_msun[i], mass, 2e-4);
    const [mpa1, dwarf] = await Promise.all(["MPA1.npz", "white-dwarf.txt"].map((name) => loadEos(field(name))));
    expect((await solver.summary([mpa1, dwarf])).columns).toMatchObject({
      status: ["ok", "eos_ends_before_maximum"],
      causal: Uint8Array.of(1, 1),
    });
    const grid = (await solver.grid([dwarf], { stars: 20 })).columns;
    expect(grid.stable.every(Boolean)).toBe(true);
    expectWithin(grid.mass_msun.at(-1), 0.496, 0.003);
  });
}

testWith("shared", "a folder's first warning is the missing crust, with its true size", () => {
  const { stdout, stderr } = isotov(["ensemble", field("folder"), "--backend", "cpu"]);
  const [, loss] = /^isotov: warning: 1 table with no crust.*\n.*ms2.dat.* ([\d.]+) km/.exec(
    stderr.slice(stderr.indexOf("isotov: warning")),
  );
  expectWithin(parseCsv(stdout).at(-1)["radius_km_at_1.4"] + Number(loss), 13.7, 0.003);
  expect(stderr).toMatch(/5 tables with a falling pressure.*(\n {2}.*dat: .*){3}\n {2}and 2 more/);
});

testWith("shared", "a core alone is read, with a warning that it holds no surface", async () => {
  expect((await checkEos(field("core-only.txt"))).eos.warnings[0]).toMatch(/holds no star's surface/);
});

testWith("shared", "the flags that a refusal names read the file, or the crust", async () => {
  const crust = fileOf(readFileSync(field("crust.txt"), "utf8").replace(/^\S+\s+\S+\s+\S+\s+/gm, ""));
  for (const words of [[field("log10.txt")], [field("H4-no-crust.csv"), "--crust", crust]]) {
    const { status, stderr } = await runHere(["summary", ...words]);
    const choices = stderr.match(/--(crust-)?columns \S+ --(crust-)?units \S+/g);
    expect([status, choices.length]).toEqual([2, 2]);
    for (const flags of choices) await printedBy(["summary", ...words, ...flags.split(" "), "--backend", "cpu"]);
  }
});
