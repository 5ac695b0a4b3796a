import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDraws, loadObservations, posterior } from "../../src/index.js";
import { lvkColumns } from "../../src/physics/eos/models/lvk-prior.js";
import { printedBy, runHere } from "../in-process.js";
import {
  fileOf,
  newFolder,
  parseCsv,
  plainCsv,
  randomFrom,
  SHARED,
  sized,
  solverFor,
  testWith,
  wanderingRows,
} from "../support.js";

const rowOf = ({ columns }, quantity) =>
  ["q05", "median", "q95"].map((name) => columns[name][columns.quantity.indexOf(quantity)]);

test("a uniform prior under a Gaussian has its quantiles, its evidence and its effective samples", async () => {
  const [rows, random] = [100_000, randomFrom(1)];
  const x = Float64Array.from({ length: rows }, () => random(-10, 10));
  const log_likelihood = x.map((value) => -1000 - ((value - 1) ** 2 + Math.log(2 * Math.PI)) / 2);
  const found = await posterior({ rows, columns: { x, log_likelihood } });
  for (const [i, exact] of [1 - 1.6449, 1, 1 + 1.6449].entries())
    expect(Math.abs(rowOf(found, "x")[i] - exact)).toBeLessThan(0.04);
  expect(Math.abs(found.logEvidence + 1000 + Math.log(20))).toBeLessThan(3 * found.logEvidenceError);
  expect(found.effectiveSamples / rows).toBeCloseTo(Math.sqrt(Math.PI) / 10, 2);
  expect(found.samples(5000).columns.x.reduce((sum, value) => sum + (value - 1) ** 2, 0) / 5000).toBeCloseTo(1, 1);
  expect(found.warnings).toEqual([]);
});

test("the prior lvk is what plain rejection from its box leaves, and a row depends on its number alone", () => {
  const random = randomFrom(1);
  const logIndex = ([a, b, c, d], x) => a + x * (b + x * (c + x * d));
  const grid = Array.from({ length: 41 }, (_, i) => 12.3081 * (1 - i / 40));
  const passes = (gammas) =>
    grid.every((x) => Math.log(0.6) < logIndex(gammas, x) && logIndex(gammas, x) < Math.log(4.5));
  const kept = [];
  while (kept.length < 1500) {
    const gammas = [random(0.2, 2), random(-1.6, 1.7), random(-0.6, 0.6), random(-0.02, 0.02)];
    if (passes(gammas)) kept.push(gammas);
  }
  const columns = Object.values(lvkColumns(3, 0, 20_000));
  for (const [k, values] of columns.entries()) {
    const sorted = values.toSorted();
    for (const share of [0.1, 0.5, 0.9]) {
      const below = kept.filter((gammas) => gammas[k] < sorted[share * sorted.length]).length / kept.length;
      expect(Math.abs(below - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / kept.length));
    }
  }
  expect(Object.values(lvkColumns(3, 777, 778)).map(([value]) => value)).toEqual(columns.map((values) => values[777]));
});

testWith("adapter shared", "GW170817 gives LIGO–Virgo's radius", async () => {
  const observations = await loadObservations({
    binary: [join(SHARED, "observations/GW170817.npz")],
    massPrior: [1, 3],
    bounds: { max_mass_msun: [1.97], max_cs2: [null, 1.21] },
  });
  const draws = await loadDraws("spectral", { prior: "lvk", sample: sized(30_000, 100_000), seed: 2 });
  const found = await posterior(await (await solverFor("standard")).ensemble(draws, { observations }));
  for (const [i, theirs] of [10.55, 11.88, 13.3].entries())
    expect(Math.abs(rowOf(found, "radius_km_at_1.4")[i] - theirs)).toBeLessThan(0.2);
});

function starFile() {
  const random = randomFrom(2);
  const bell = (mean, spread) => mean + spread * (random() + random() + random() - 1.5);
  return fileOf(
    `mass radius\n${Array.from({ length: 500 }, () => `${bell(1.4, 0.3)} ${bell(12, 2)}\n`).join("")}`,
    "<b>.txt",
  );
}
const ENSEMBLE = ["ensemble", "piecewise", "--sample", "600", "--seed", "1", "--pulsar", "2:0.1"];

testWith("adapter", "every format, and a run folder of shards, gives one posterior and its figures", async () => {
  const [folder, star] = [newFolder(), starFile()];
  const words = [...ENSEMBLE, "--mass-radius", star];
  const run = join(folder, "run");
  for (const shard of ["1/2", "0/2"]) await printedBy([...words, "--run-dir", run, "--shard", shard]);
  expect(await printedBy(["merge", run])).toBe(await printedBy(words));
  expect(await printedBy(["merge", run])).toContain(",-inf\n");
  const expected = parseCsv(await printedBy(["posterior", run]));
  expect(Object.keys(expected[0])).toEqual(["quantity", "median", "q05", "q16", "q84", "q95"]);
  for (const format of ["csv", "json", "npz", "h5"]) {
    const out = join(folder, `draws.${format}`);
    await printedBy(["merge", run, "--out", out]);
    const rows = parseCsv(await printedBy(["posterior", out]));
    expect(rows.map(({ quantity }) => quantity)).toEqual(expected.map(({ quantity }) => quantity));
    for (const [i, { median }] of rows.entries()) expect(median, format).toBeCloseTo(expected[i].median, 4);
  }
  const [plot, corner] = ["bands.svg", "corner.svg"].map((name) => join(folder, name));
  const { status, stderr } = await runHere([
    "posterior",
    run,
    "--plot",
    plot,
    "--corner",
    corner,
    "--corner-columns=gamma3,max_mass_msun",
  ]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/more draws are needed/)]);
  expect(readFileSync(plot, "utf8")).toContain(">&lt;b&gt;<");
  expect(readFileSync(corner, "utf8")).toMatch(/>Γ<tspan[^>]*>3</);
  writeFileSync(star, "1.4 12\n", { flag: "a" });
  const resumed = await runHere([...words, "--run-dir", run]);
  expect([resumed.status, resumed.stderr]).toEqual([2, expect.stringContaining("<b>.txt")]);
});

testWith("adapter", "tables and a server are weighed as a summary is", async () => {
  const flags = ["--pulsar", "2:0.1", "--mass-radius", starFile(), "--bounds", "radius_km_at_1.2=:16"];
  const likelihoodsOf = async (...words) =>
    parseCsv(await printedBy([...words, ...flags])).map((row) => row.log_likelihood);
  const folder = newFolder();
  const tables = [1, 2].map((seed) => join(folder, `${seed}.csv`));
  for (const [seed, path] of tables.entries()) writeFileSync(path, plainCsv(wanderingRows(randomFrom(seed))));
  expect(await likelihoodsOf("ensemble", folder)).toEqual(await likelihoodsOf("summary", "--backend=gpu", ...tables));
  const served = JSON.parse(await printedBy(["serve", "bag", ...flags], { input: '{"params": {"B": [50]}}\n' }));
  expect(served.columns.log_likelihood[0]).toBeCloseTo(
    (await likelihoodsOf("summary", "--backend=gpu", "bag:B=50"))[0],
    6,
  );
});

test.each([
  ["x,y\n1,2\n", /no likelihood.*--pulsar/],
  ["x,log_likelihood\n1,-inf\n2,-inf\n", /none of its 2 draws survives/],
])("a result that has no posterior is refused", async (text, cause) => {
  const { status, stderr } = await runHere(["posterior", fileOf(text, "draws.csv")]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});
