// The files of ../shared/field/0.3/README.md, with its right values.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { loadEos, loadObservations } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import { expectWithin, fileOf, parseCsv, SHARED, solverFor, testWith } from "../support.js";

const field = (name) => join(SHARED, "field/0.3", name);
const summaryOf = async (names, options, reading) =>
  (await (await solverFor("cpu")).summary(await Promise.all(names.map((name) => loadEos(name, reading))), options))
    .columns;
const refusalOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

testWith("shared", "each table gives its right maximum mass and radius", async () => {
  for (const [name, mass, radius, limit] of [
    ["pycompose-1d.h5", 2.0881, 12.59, 1e-4],
    ["pycompose-1d.athtab", 2.0881, 12.59, 1e-4],
    // The same matter in RNS's format, with fewer rows.
    ["pycompose-first-p-1.rns", 2.0881, 12.59, 3e-3],
    ["E-over-V.dat", 2.0274, 12.77, 4e-4],
    ["one-choice.dat", 2.5327, 12.853, 1e-4],
    ["fm4-with-n.dat", 2.0207, null, 1e-4],
  ]) {
    const columns = await summaryOf([field(name)]);
    expectWithin(columns.max_mass_msun[0], mass, limit, name);
    if (radius) expectWithin(columns["radius_km_at_1.4"][0], radius, limit, name);
  }
});

testWith("shared", "numbers with powers of ten are read, and so is a density in units of n0", async () => {
  expect((await loadEos(field("powers.csv"))).notes.join()).toContain("83 rows");
  expect((await loadEos(field("n-over-n0.csv"))).notes.join()).toContain("0.16");
  const columns = await summaryOf([field("n-over-n0.csv")], { densities: [0.176, 0.32] });
  expectWithin(columns["p_mev_fm3_at_n_0.176"][0], 2.163, 4e-4);
  expectWithin(columns["p_mev_fm3_at_n_0.32"][0], 23.64, 4e-4);
});

testWith("shared", "a band in units of n0 weighs as it should", async () => {
  const observations = await loadObservations({ chiralEft: field("band-n-over-n0.txt"), chiralEftRange: [0.1, 0.176] });
  const { log_likelihood } = await summaryOf(["wff1", "sly", "h4"], { observations });
  for (const [i, value] of [-1.866, 0, -9.125].entries()) expect(log_likelihood[i]).toBeCloseTo(value, 2);
});

testWith("shared", "what is no table of p and eps is refused as what it is", async () => {
  expect((await refusalOf(loadEos(field("mu-p.dat"), { units: "mev-fm3" }))).message).toContain("chemical potential");
  expect((await refusalOf(loadEos(field("shen-3d.dat")))).message).toContain("composition");
});

testWith("shared", "a table of heavy dark matter gives the stars of its model", async () => {
  const starOf = async (...dark) =>
    parseCsv(await printedBy([..."grid sly --at 100 --dark-at 1e5 --backend cpu --dark".split(" "), ...dark]))[0];
  const table = await starOf(field("dark-100GeV.csv"), "--columns", "eps,p", "--units", "mev-fm3");
  const model = await starOf("fermion:m=100000,y=0");
  for (const column of ["mass_msun", "radius_km", "dark_fraction"])
    expectWithin(table[column], model[column], 2e-3, column);
});

testWith("shared", "the right reading of samples is the first that is offered", async () => {
  const offeredFor = async (...words) => {
    const { status, stderr } = await runHere(["summary", "sly", "--backend", "cpu", ...words]);
    expect(status, stderr).toBe(2);
    return /^ +(--.*?)(?: {2}|$)/m.exec(stderr)[1].split(" ");
  };
  expect((await offeredFor("--mass-radius", field("post_equal_weights.dat")))[1]).toMatch(/^mass,radius(,_)*$/);
  const binary = ["--binary", field("lambda-fit.csv"), "--redshift", "0"];
  const [row] = parseCsv(
    await printedBy(["summary", "sly", "--backend", "cpu", ...binary, ...(await offeredFor(...binary))]),
  );
  expect(row.log_likelihood).toBeCloseTo(-8.01, 1);
});

testWith("shared", "a stated n0 is taken, and a table at 1 MeV is known to be warm", async () => {
  const rewritten = (name, header, change) => {
    const rows = readFileSync(field(name), "utf8").trim().split("\n").slice(1);
    return fileOf(
      [
        header,
        ...rows.map((row) =>
          change(
            row
              .trim()
              .split(/[\s,]+/)
              .map(Number),
          ).join(),
        ),
      ].join("\n"),
    );
  };
  const rescaled = rewritten(
    "n-over-n0.csv",
    "# n0 = 0.15 fm^-3\np [MeV/fm^3],eps [MeV/fm^3],n_over_n0",
    ([p, eps, n]) => [p, eps, (n * 16) / 15],
  );
  expectWithin((await summaryOf([rescaled], { densities: [0.32] }))["p_mev_fm3_at_n_0.32"][0], 23.64, 4e-4);
  const warm = rewritten("warm-slice-QMCRMF1.dat", "nb [fm^-3],rho [g/cm^3],P [dyn/cm^2]", ([n, eps, p]) => [
    n,
    eps,
    p + n * 1.602e33,
  ]);
  expect((await loadEos(warm)).warnings.join()).toContain("thermal");
});
