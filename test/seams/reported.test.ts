// The wrong results of ../shared/field/0.3/README.md that arose where two features meet, with its right values.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { differingRows, MASSES } from "../../scripts/wide-priors.js";
import { loadDraws, loadObservations, ValidationError } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { expectWithin, newFolder, parseCsv, ROOT, SHARED, solverFor, testWith } from "../support.js";

const FIELD = join(SHARED, "field/0.3");
const RADIUS = "radius_km_at_1.4";
const PULSAR = "--pulsar 2.08:0.07";

/** A test whose commands run in a folder of its own, with that README's files. A command must end with `status`. */
function inFolder(name, body) {
  testWith("shared adapter", name, async () => {
    const cwd = newFolder();
    cpSync(FIELD, cwd, { recursive: true });
    cpSync(join(FIELD, "../H4-no-crust.csv"), join(cwd, "H4-no-crust.csv"));
    const isotov = async (line, status = 0) => {
      const done = await runHere(line.split(" "), { cwd });
      expect(done.status, `${line}\n${done.stderr}`).toBe(status);
      const rows = parseCsv(done.stdout);
      return { ...done, rows, median: (quantity) => rows.find((row) => row.quantity === quantity).median };
    };
    await body(isotov, (file) => join(cwd, file));
  });
}

const bandAt14 = (file) =>
  parseCsv(readFileSync(file, "utf8")).find(
    (row) => row.quantity === "radius_km" && row.of === "posterior" && row.mass_msun === 1.4,
  ).median;

inFolder("a second --prior, --bounds or --densities holds beside the first", async (isotov) => {
  for (const { pt, jump } of (await isotov("ensemble css --sample 2 --prior pt=20:30 --prior jump=1:2")).rows)
    expect([pt >= 20 && pt <= 30, jump >= 1 && jump <= 2]).toEqual([true, true]);
  const bounded = await isotov("summary sly --bounds max_mass_msun=2.1: --bounds max_mass_msun=:2.3");
  expect(bounded.stdout).toMatch(/,-inf/i);
  const { rows } = await isotov("summary sly --densities 0.2 --densities 0.3");
  expect(Object.keys(rows[0])).toEqual(expect.arrayContaining(["cs2_at_n_0.2", "cs2_at_n_0.3"]));
});

inFolder("initial-data tells of units that do not do what they seem to", async (isotov) => {
  expect((await isotov("initial-data sly --mass 1.4 --units msun --size 3 --out a.h5")).stderr).toContain(
    "--units is for reading tables",
  );
  const thin = "initial-data polytrope:K=100,gamma=2 --central rest-mass-density --at 1.28e-3 --size 3 --out b.h5";
  expect((await isotov(thin)).stderr).toMatch(/warning: .*--at.* g\/cm\^3/);
});

inFolder(
  "a spinning summary says which of its columns are of a static star, and that its radius falls short",
  async (isotov) => {
    const { stderr } = await isotov("summary sly --spin 716 --observables all");
    expect(stderr).toMatch(/warning: .*static star/);
    expect(stderr).toMatch(/warning: .*radi/);
  },
);

inFolder("the band of a CSV file is of its own model, or is refused", async (isotov, at) => {
  const own = await isotov(`infer soundspeed:eps_0=250 ${PULSAR} --samples 400 --out s.csv`);
  expect((await isotov("posterior s.csv --model soundspeed --bands b.csv", 2)).stderr).toContain(
    "not those of soundspeed",
  );
  await isotov("posterior s.csv --model soundspeed:eps_0=250 --bands b.csv");
  for (const radius of [own.median(RADIUS), bandAt14(at("b.csv"))]) expectWithin(radius, 12.67, 3e-3);
});

inFolder("a base table keeps its crust when the draws are solved again", async (isotov, at) => {
  await isotov(`infer css:base=H4-no-crust.csv --crust sly ${PULSAR} --samples 200 --out c.npz --bands b.csv`);
  expectWithin(bandAt14(at("b.csv")), 13.76, 1e-3);
  await isotov("posterior c.npz --model css:base=H4-no-crust.csv --bands b.csv");
  expectWithin(bandAt14(at("b.csv")), 13.76, 1e-3);
});

inFolder("static and spinning ensembles are not pooled", async (isotov) => {
  const ensemble = "ensemble bag --sample 40 --bounds max_mass_msun=1:";
  await isotov(`${ensemble} --out static.npz`);
  await isotov(`${ensemble} --seed 1 --spin 700 --out spinning.npz`);
  expect((await isotov("posterior static.npz spinning.npz", 2)).stderr).toContain("--spin");
});

inFolder("an inference's samples keep their weights when they are weighed again", async (isotov) => {
  await isotov(`infer piecewise ${PULSAR} --samples 1500 --out first.npz`);
  const limit = "--upper-limit max_mass_msun=2.3:0.1";
  await isotov(`ensemble piecewise --params first.npz ${limit} --out second.npz`);
  const atOnce = await isotov(`infer piecewise ${PULSAR} ${limit} --samples 1500`);
  expectWithin((await isotov("posterior second.npz")).median(RADIUS), atOnce.median(RADIUS), 0.015);
});

inFolder("a result of a release that had a fault says so", async (isotov) => {
  const fixtures = join(ROOT, "test/fixtures/0.2.0");
  const weighed = readdirSync(fixtures).find((name) => name.endsWith(".npz"));
  expect((await isotov(`posterior ${join(fixtures, weighed)}`)).stderr).toMatch(/warning: .*0\.2\.0/);
});

inFolder("a chain's columns and weights are kept, in any order", async (isotov) => {
  expect((await isotov("posterior chain-loglike-last.csv --weights equal")).median("effective_samples")).toBe(60);
  expect((await isotov("posterior chain-na.csv --weights equal")).median("logp1")).toBeCloseTo(34.45, 2);
  const { rows } = await isotov("ensemble metamodel --params jester-layout.h5");
  expect(rows.map((row) => row.weights)).toEqual([1, 2, 3, 4, 5]);
});

inFolder("an export that failed leaves nothing in the way of the next", async (isotov, at) => {
  await isotov(`ensemble bag --sample 300 ${PULSAR} --out a.csv`);
  await isotov("posterior a.csv --model uniform --export ex", 2);
  await isotov("posterior a.csv --model bag --export ex --count 3");
  expect(readdirSync(at("ex"))).toHaveLength(3);
});

inFolder("infer does not advise infer", async (isotov) => {
  const { stderr } = await isotov("infer bag --measured B=60:60 --samples 100");
  expect([stderr.includes("use infer"), stderr.includes("--samples 200")]).toEqual([false, true]);
});

inFolder("a warm table has one branch of neutron stars, and a word on its thermal pressure", async (isotov) => {
  for (const [file, radius] of [
    ["warm-slice-QMCRMF1.dat", 11.764],
    ["warm-slice-SFHo.lorene", 11.896],
  ]) {
    const { rows, stderr } = await isotov(`summary ${file}`);
    expectWithin(rows[0][RADIUS], radius, 1e-4);
    expect([rows[0].branches, stderr]).toEqual([1, expect.stringContaining("thermal")]);
  }
});

inFolder("a core that the crust does not fit is warned of", async (isotov) => {
  expect((await isotov("summary GM1-core.dat --crust sly")).stderr).toMatch(/warning: .*join/);
});

testWith("shared adapter", "the GPU finds the maxima of hard draws of a Gaussian process", async () => {
  const [found, expected] = await Promise.all(
    ["standard", "cpu"].map(async (level) => {
      const draws = await loadDraws("gp", { params: join(FIELD, "gp-wide.csv") });
      return (await (await solverFor(level)).ensemble(draws, { masses: MASSES })).columns;
    }),
  );
  expect(found.status).toEqual(new Array(10).fill("ok"));
  expect(differingRows(found, expected, "standard")).toEqual([]);
});

testWith("adapter", "a step of an inference that failed its check fails it again when the run is resumed", async () => {
  const solver = await solverFor("standard");
  const checked = [];
  const faulty = Object.assign(Object.create(solver), {
    ensembleJob(draws, options) {
      // The fault lies in the very rows that the third check looks at.
      const rows = draws.checked?.length > 0 && JSON.stringify([draws.slice(0, 1), draws.checked]);
      if (rows && !checked.includes(rows)) checked.push(rows);
      if (rows && rows === checked[2]) throw new ValidationError("the third step that is checked is wrong");
      return solver.ensembleJob(draws, options);
    },
  });
  const options = {
    observations: await loadObservations({ measured: { max_mass_msun: [2.1, 0.001] } }),
    runDir: newFolder(),
  };
  for (const _ of ["first", "resumed"])
    await expect(faulty.infer("bag", options).then(() => "passed")).rejects.toThrow("third step");
});

inFolder("no output replaces a file that the result was made from", async (isotov) => {
  await isotov("ensemble css:base=H4-no-crust.csv --crust sly --sample 20 --pulsar 2:0.3 --run-dir run");
  await isotov("merge run --out H4-no-crust.csv", 2);
  await isotov("posterior run --samples H4-no-crust.csv", 2);
});
