import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { tableOfEos } from "../../src/compute/eos-table.js";
import { convertEos, loadDraws, loadEos, loadObservations, openSolver, solveStar } from "../../src/index.js";
import {
  ACCURACY,
  expectWithin,
  fileOf,
  lal,
  loadText,
  needsOf,
  newFolder,
  parseCsv,
  reference,
  solverFor,
  testWith,
} from "../support.js";

const extra = ["composition"];
const HYPERONS = "rmf:hyperons=1";
/** From reference/mean-field.csv: the threshold of direct Urca, and the protons and hyperons at 0.5 fm⁻³. */
const [URCA, PROTONS, HYPERON_SHARE] = [0.5521473, 0.122894743, 0.133732823];

/** The one row of an EOS's summary, and its warnings. */
async function summaryOf(eos, options = {}) {
  const warnings = [];
  const solver = await openSolver({ backend: "cpu", threads: 1, onWarning: (text) => warnings.push(text) });
  const { columns } = await solver.summary([await eos], { observables: "mr", extra, densities: [0.5], ...options });
  await solver.close();
  return { ...Object.fromEntries(Object.entries(columns).map(([name, [value]]) => [name, value])), warnings };
}

for (const level of ["cpu", "fast", "standard", "high"])
  testWith(
    `shared ${needsOf(level)}`,
    `${level}: the fractions and thresholds of reference/mean-field.csv`,
    async () => {
      const rows = reference("mean-field.csv");
      const names = [...new Set(rows.map(({ eos }) => eos))];
      const eosList = await Promise.all(names.map((name) => loadEos(name)));
      const densities = rows.map((row) => row.n_fm3);
      const { columns } = await (await solverFor(level)).summary(eosList, { extra, densities });
      const limit = ACCURACY[level]?.[1] ?? 3e-7;
      for (const row of rows) {
        const found = (name) => columns[name][names.indexOf(row.eos)];
        expectWithin(found("urca_n_fm3"), row.urca_n_fm3, limit, row.eos);
        expectWithin(found(`proton_fraction_at_n_${row.n_fm3}`), row.proton_fraction, limit, row.eos);
        expectWithin(found(`hyperon_fraction_at_n_${row.n_fm3}`) || 1, row.hyperon_fraction || 1, limit, row.eos);
      }
    },
  );

testWith("shared", "the metamodel's protons are those of reference/metamodel.csv", async () => {
  for (const { n_fm3, proton_fraction, p_mev_fm3: _, eps_mev_fm3: __, ...parameters } of reference("metamodel.csv")) {
    const eos = await loadEos(`metamodel:${Object.entries(parameters).map((pair) => pair.join("="))}`);
    const { columns } = await (await solverFor("cpu")).grid([eos], { at: [n_fm3], central: "baryon-density", extra });
    expectWithin(columns.proton_fraction_c[0], proton_fraction, 1e-6);
  }
});

test("a threshold's mass is that of the star with this central density, and is empty if that star is unstable", async () => {
  const found = await summaryOf(loadEos(HYPERONS));
  const starAt = async (name, at) => solveStar(await loadEos(name), { at, central: "baryon-density" });
  expectWithin(found.urca_mass_msun, (await starAt(HYPERONS, URCA)).mass_msun, 1e-6);
  expectWithin(found.hyperon_mass_msun, (await starAt(HYPERONS, found.hyperon_n_fm3)).mass_msun, 1e-6);
  const centreAt = async (factor) =>
    (await starAt(HYPERONS, factor * found.hyperon_n_fm3)).table({ points: 2, extra }).columns.hyperon_fraction[0];
  expect([await centreAt(0.9999), Math.sign(await centreAt(1.0001))]).toEqual([0, 1]);

  const late = await summaryOf(loadEos("rmf:m_star=0.75,l_sym=45,zeta=0"), { extra: [...extra, "centre"] });
  expect(late.urca_n_fm3).toBeGreaterThan(late.n_c_fm3_at_max);
  expect(late.urca_mass_msun).toBeNaN();
});

test("a model on a base has the base's composition up to the join, twins too, and other EOSs say that they have none", async () => {
  const twins = await summaryOf(loadEos("css:base=rmf,hyperons=1,pt=70,jump=400,cs2=1"), { densities: [0.32, 0.5, 1] });
  expect(twins.branches).toBe(2);
  expectWithin(twins.hyperon_mass_msun, (await summaryOf(loadEos(HYPERONS))).hyperon_mass_msun, 1e-6);
  expectWithin(twins["proton_fraction_at_n_0.32"], 0.100937608, 1e-7);
  expect([twins.urca_n_fm3, twins["proton_fraction_at_n_0.5"], twins.proton_fraction_at_n_1]).toEqual([NaN, NaN, NaN]);
  expect(twins.warnings.join()).toMatch(/only the base/);

  const fit = await summaryOf(loadEos("sly"));
  expect([fit.status, fit.urca_n_fm3, fit["proton_fraction_at_n_0.5"]]).toEqual(["ok", NaN, NaN]);
  expect(fit.warnings.join()).toMatch(/has no composition/);
});

test("a bound on a column of the composition brings that column", async () => {
  const observations = await loadObservations({ bounds: { "proton_fraction_at_n_0.5": [0.13, null] } });
  const draws = await loadDraws("rmf", { params: { hyperons: [0, 1] } });
  const { columns } = await (await solverFor("cpu")).ensemble(draws, { observations });
  expect([...columns.log_likelihood]).toEqual([0, -Infinity]);
});

/** The core of the model with hyperons, as rows. */
const coreRows = async () =>
  parseCsv(convertEos(await loadEos(HYPERONS), "csv", { extra, rows: 400 })).filter((row) => row.proton_fraction > 0);
const textOf = (header, rows, cells) => `${header}\n${rows.map((row) => cells(row).join(" ")).join("\n")}\n`;
const matterOf = (row) => [row.n_b_fm3, row.eps_mev_fm3, row.p_mev_fm3];

function expectTheModels(found) {
  expectWithin(found.urca_n_fm3, URCA, 1e-3);
  expectWithin(found["proton_fraction_at_n_0.5"], PROTONS, 1e-3);
  expectWithin(found["hyperon_fraction_at_n_0.5"], HYPERON_SHARE, 1e-3);
}

test("a converted table has the model's composition, in any order of rows, and with labels or --columns", async () => {
  const eos = await loadEos(HYPERONS);
  const converted = await summaryOf(loadText(convertEos(eos, "csv", { extra })));
  expectTheModels(converted);
  expectWithin(converted.hyperon_n_fm3, (await summaryOf(eos)).hyperon_n_fm3, 1e-3);
  expect(converted.warnings).toEqual([]);
  expect(() => convertEos(eos, "lal", { extra })).toThrow("no place");

  const rows = (await coreRows()).reverse();
  const cells = (row) => [...matterOf(row), row.proton_fraction, row.electron_fraction];
  const halves = (row) => [...cells(row), row.hyperon_fraction / 2, row.hyperon_fraction / 2];
  const labelled = textOf("# nB[fm^-3] eps[MeV/fm^3] P[MeV/fm^3] Y_p x_e Y_Lambda Y_Xi-", rows, halves);
  expectTheModels(await summaryOf(loadText(labelled, { crust: "sly" })));
  const bare = textOf("", rows, (row) => [...cells(row), row.hyperon_fraction]);
  expectTheModels(await summaryOf(loadText(bare, { columns: ["n", "eps", "p", "yp", "ye", "yh"], units: "mev-fm3" })));
});

test("what a table leaves out is assumed aloud, and what it gets wrong leaves the cells empty", async () => {
  const rows = parseCsv(convertEos(await loadEos("rmf"), "csv", { extra, rows: 400 }));
  const withColumn = (label, cell, own = rows) =>
    summaryOf(loadText(textOf(`n eps[MeV/fm^3] p[MeV/fm^3] ${label}`, own, (row) => [...matterOf(row), cell(row)])));
  const protons = await withColumn("Yp", (row) => row.proton_fraction);
  expectWithin(protons.urca_n_fm3, 0.5845808, 1e-3);
  expect(protons["hyperon_fraction_at_n_0.5"]).toBeNaN();
  expect(protons.warnings.join()).toMatch(/lists no electrons.*neither neutrons nor hyperons/);

  const percent = await withColumn("Yp", (row) => 100 * row.proton_fraction || "nan");
  expect([percent.status, percent.urca_n_fm3]).toEqual(["ok", NaN]);
  expect(percent.warnings.join()).toMatch(/line \d+ of .* protons per baryon/);

  const gap = await withColumn("Yp", (row) => (row.n_b_fm3 > 0.45 ? "n/a" : row.proton_fraction));
  expect([gap.urca_n_fm3, gap["proton_fraction_at_n_0.5"]]).toEqual([NaN, NaN]);
  expect(gap.warnings.join()).toMatch(/fractions are no numbers/);

  const core = rows.filter((row) => row.n_b_fm3 > 0.15);
  const open = await withColumn("Yp", () => 0.2, core);
  expect(open.urca_n_fm3).toBeNaN();
  expect(open.warnings.join()).toMatch(/direct Urca is open where the composition begins/);
});

test("CompOSE's eos.compo is read from a folder and from a zip, and a damaged one keeps the stars", async () => {
  const rows = await coreRows();
  const q = ({ n_b_fm3: n, p_mev_fm3: p, eps_mev_fm3: eps }) => [p / n, 0, 0, 0, 0, 0, eps / n / 939 - 1, 0];
  const particles = (row) => [0, row.electron_fraction, 1, row.muon_fraction, 100, row.hyperon_fraction];
  // Some of the nucleons are bound, in α particles and in one kind of nucleus.
  const nucleons = (row) => [10, row.neutron_fraction - 0.009, 11, row.proton_fraction - 0.003, 4002, 0.001];
  const indexed = (cells) => (row) => [1, rows.indexOf(row) + 1, 1, ...cells(row)];
  const compo = indexed((row) => [1, 6, ...particles(row), ...nucleons(row), 1, 999, 80, 10, 1e-4]);
  const files = {
    "eos.nb": textOf(`1\n${rows.length}`, rows, (row) => [row.n_b_fm3]),
    "eos.thermo": textOf("939 939 1", rows, indexed(q)),
    "eos.compo": textOf("", rows, compo),
  };
  const folder = join(newFolder(), "table");
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const eos = await loadEos(folder);
  expectTheModels(await summaryOf(eos));
  const zipped = zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));
  expectTheModels(await summaryOf(loadEos(fileOf(zipped, "table.zip"))));

  writeFileSync(join(folder, "eos.compo"), files["eos.compo"].slice(0, -20));
  const damaged = await summaryOf(loadEos(folder));
  expect([damaged.status, damaged.urca_n_fm3]).toEqual(["ok", NaN]);
  expect(damaged.warnings.join()).toMatch(new RegExp(`eos.compo, line ${rows.length + 1}`));
  expect((await loadEos(folder)).hash).toBe(eos.hash);
});

testWith(
  "shared",
  "the electrons that are inferred for a LALSuite table have the table's chemical potential",
  async () => {
    const path = lal("GPPVA_DD2_BSK24");
    const [, density, , , , potential] = readFileSync(path, "utf8").trim().split("\n").at(-1).split("\t").map(Number);
    const { electron_fraction } = tableOfEos(await loadEos(path), { extra }).columns;
    expectWithin(electron_fraction.at(-1), (potential / 197.3269804) ** 3 / (3 * Math.PI ** 2 * density), 1e-3);
  },
);
