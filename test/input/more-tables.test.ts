// The tables and parameters of ../shared/field/more/README.md, with its right values.

import { join } from "node:path";
import { expect } from "vitest";
import { loadDraws, loadEos } from "../../src/index.js";
import { expectWithin, needsOf, SHARED, solverFor, testWith } from "../support.js";

const more = (name) => join(SHARED, "field/more", name);
const KOEHN = "../../chiral-eft/koehn-low.dat";

for (const level of ["cpu", "standard"]) {
  const needs = `shared ${needsOf(level)}`;

  testWith(needs, `${level}: each table gives its right maximum mass and radius`, async () => {
    for (const [name, mass, radius, limit, options] of [
      ["scale-factor.h5", 2.048, 11.706, 3e-4],
      ["stiff-start.csv", null, 13.7, 0.02, { crust: "sly" }],
      ["APR4.spline.eos.h5", null, 11.3196, 1e-4],
      ["BSk20.o2", 2.1667, 11.743, 1e-4],
      ["rho0-press-epsl.dat", 2.3359, 11.827, 1e-4],
    ]) {
      const { columns } = await (await solverFor(level)).summary([await loadEos(more(name), options)]);
      if (mass) expectWithin(columns.max_mass_msun[0], mass, limit, name);
      expectWithin(columns["radius_km_at_1.4"][0], radius, limit, name);
    }
  });

  testWith(needs, `${level}: each file gives its right draws`, async () => {
    const solved = async (...given) => (await (await solverFor(level)).ensemble(await loadDraws(...given))).columns;
    expectWithin(
      (await solved("metamodel", { params: more("metamodel-J-L.csv") }))["radius_km_at_1.4"][0],
      13.19,
      5e-4,
    );
    expectWithin((await solved("spectral", { params: more("rift-spectral.dat") }))["radius_km_at_1.4"][0], 12.58, 5e-4);
    expect((await solved("piecewise", { params: more("tabs.tsv") })).status).toEqual(["ok", "ok"]);
    expect((await (await solverFor(level)).summary([await loadEos(more("hidden-sheet.ods"))])).columns.status).toEqual([
      "ok",
    ]);
    expect((await solved(more("long-link.tar"))).status).toEqual(["ok", "ok", "ok"]);
  });
}

testWith("shared", "Latin-1 names and a chiral EFT band are read unaided, and APR4 has no false warning", async () => {
  expect((await loadEos(more("latin1.npy"))).notes.join()).toMatch(/MeV\/fm\^3/);
  const [unaided, told] = await Promise.all(
    [{}, { columns: ["n", "p", "eps"], units: "mev-fm3" }].map((options) => loadEos(more(KOEHN), options)),
  );
  expect(unaided.layers).toEqual(told.layers);
  expect((await loadEos(more("APR4.spline.eos.h5"))).warnings.filter(({ kind }) => kind !== "acausal")).toEqual([]);
});

testWith("shared", "each other file is refused as what it is, and no flag is offered", async () => {
  for (const [load, message] of [
    [() => loadEos(more("formulas.xlsx")), /formula.*save/is],
    [() => loadDraws("piecewise", { params: more("formulas-zero.xlsx") }), /formula.*save/is],
    [() => loadDraws("spectral", { params: more("lindblom-fits.dat") }), /p0/],
    [() => loadEos(more("2H-sequence.dat")), /sequence of stars/],
    [() => loadEos(more("SFHo-3d.h5")), /temperature.*cold/is],
    [() => loadEos(more("compose-3d-eos.table")), /temperature.*cold/is],
    [() => loadEos(more("wide.h5")), /limit/],
    [() => loadEos(more("far-corner.xlsx")), /far-corner.xlsx/],
  ])
    await expect(load()).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
      choices: [],
    });
});
