// One EOS, and one set of parameters, written in many ways.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkEos, loadDraws, loadEos } from "../../src/index.js";
import { energyAt } from "../../src/physics/eos/layers.js";
import {
  C,
  expectWithin,
  fileOf,
  loadText,
  MEV,
  MSUN,
  newFolder,
  plainCsv,
  randomFrom,
  randomRows,
  solverFor,
} from "../support.js";

const ROWS = randomRows(randomFrom(5), { rows: 200 });
const [DYN, NEUTRON] = [1.602176634e33, 939.56542];
const BARYON = (1.66e-24 * 1e39 * C ** 2) / DYN;
const GRAM = DYN / C ** 2;
const table = (header, cells, rows = ROWS) => `${header}${rows.map((row) => `${cells(row).join(" ")}\n`).join("")}`;
const expectSameMatter = (eos, rows = ROWS) => {
  for (const { p, eps } of rows.filter((_, i) => i % 9 === 4))
    expectWithin(energyAt(eos.layers, Math.log(p * MEV)) / MEV, eps, 1e-7);
};

test.each([
  ["E/A with the rest mass", "n p E/A\n", ({ p, eps, n }) => [n, p, eps / n]],
  ["E/A without it", "n[fm^-3] P[MeV/fm^3] energy[MeV]\n", ({ p, eps, n }) => [n, p, eps / n - NEUTRON]],
  ["an energy per baryon that is called e", "nb e p\n", ({ p, eps, n }) => [n, eps / n, p]],
  ["the same with no header", "", ({ p, eps, n }) => [n, eps / n, p]],
  ["epsl in cgs", "rho epsl press\n", ({ p, eps, n }) => [n * BARYON * GRAM, (eps / n / BARYON - 1) * C ** 2, p * DYN]],
  [
    "eps in G = c = Msun = 1",
    "rho eps press\n",
    ({ p, eps, n }) => [n * BARYON * MEV * MSUN ** 2, eps / n / BARYON - 1, p * MEV * MSUN ** 2],
  ],
  ["a density that is called eps", "n eps p\n", ({ p, eps, n }) => [n, eps, p]],
  [
    "eos.table with other quantities first",
    "",
    ({ p, eps, n }) => [0, n, 0.1, p, 0, (eps + p) / n - NEUTRON, eps / n / NEUTRON - 1],
  ],
  ["log10", "log10(eps) log10(P)\n", ({ p, eps }) => [Math.log10(eps), Math.log10(p)]],
  [
    "log10 with units",
    "log10(e[g/cm3]) log10(p/(dyn/cm2))\n",
    ({ p, eps }) => [Math.log10(eps * GRAM), Math.log10(p * DYN)],
  ],
  ["a natural logarithm called log", "log_e log_p\n", ({ p, eps }) => [Math.log(eps), Math.log(p)]],
  ["cm^-2", "", ({ p, eps }) => [eps * MEV * 1e-10, p * MEV * 1e-10]],
  [
    "units on a second line",
    "n energy pressure\n(fm**-3) (J m**-3) (Pa)\n",
    ({ p, eps, n }) => [n, (eps * DYN) / 10, (p * DYN) / 10],
  ],
  ["a first row of zeros", "eps p\n0 0\n", ({ p, eps }) => [eps, p]],
])("%s", async (_, header, cells) => expectSameMatter(await loadText(table(header, cells))));

test("flags describe any table with no header", async () => {
  const text = table("", ({ p, eps, n }) => [Math.log(p), 7, n * 1e39, eps / n - NEUTRON]);
  expectSameMatter(await loadText(text, { columns: ["ln_p[MeV/fm3]", "_", "n[cm-3]", "per_baryon_net"] }));
  expectSameMatter(
    await loadText(
      table("", ({ p, eps }) => [eps * GRAM, p]),
      { columns: ["eps[g/cm3]", "p[MeV/fm3]"] },
    ),
  );
});

test("an energy that breaks the first law is refused, with flags that read it", async () => {
  const text = table("n eps p\n", ({ p, eps, n }) => [n ** 1.2, eps, p]);
  const { message, choices } = await loadText(text).catch((error) => error);
  expect(message).toMatch(/first law.*\n {2}columns: \[.*\], units: "/);
  expectSameMatter(await loadText(text, choices[0].options));
});

test("a table that names its columns and units is believed, however soft", async () => {
  const soft = ROWS.map(({ p, eps }) => ({ p: p * 1e-5, eps }));
  const eos = await loadText(plainCsv(soft));
  expectSameMatter(eos, soft);
  expect(eos.warnings[0]).toMatch(/unlike/);
});

test.each([0, -3, -3.9])("self-bound matter whose table starts at p = %d ends at p = 0", async (first) => {
  const rows = Array.from({ length: 300 }, (_, i) => ({ p: first + 4 * i, eps: 240 + 3 * (first + 4 * i) }));
  const { columns } = await (await solverFor("cpu")).summary([
    await loadText(plainCsv(rows)),
    await loadEos("bag:B=60"),
  ]);
  for (const name of ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"]) expectWithin(...columns[name], 3e-3, name);
});

test("a row that is left out makes no causal table acausal", async () => {
  const random = randomFrom(8);
  for (let trial = 0; trial < 20; trial++) {
    const rows = ROWS.filter(({ p, eps }) => p < 0.2 * eps).map((row) => ({ ...row }));
    const at = rows.findIndex(({ eps }) => eps > 20) + Math.floor(random(0, 8));
    rows[at].eps = rows[at - 1].eps - 0.1 * (rows[at + 1].p - rows[at].p);
    rows[at + 1].eps = rows[at].eps + random(1.02, 1.3) * (rows[at + 1].p - rows[at].p);
    expect((await checkEos(fileOf(plainCsv(rows)))).acausalFrom).toBeUndefined();
  }
});

test("CompOSE's cold slice is taken in place of the table that it is of", async () => {
  const folder = join(newFolder(), "table");
  mkdirSync(folder);
  const thermo = table("939.5 938.2 1\n", ({ p, eps, n }) => [
    1,
    ROWS.findIndex((row) => row.n === n) + 1,
    1,
    p / n,
    0,
    0,
    0,
    0,
    0,
    eps / n / 939.5 - 1,
    0,
  ]);
  const files = {
    "eos.nb.ns": table(`1\n${ROWS.length}\n`, ({ n }) => [n]),
    "eos.thermo.ns": thermo,
    "eos.t": "1\n2\n0.1\n50\n",
    "eos.thermo": "hot",
    "eos.nb": "hot",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  for (const path of [folder, join(folder, "eos.thermo.ns")]) expectSameMatter(await loadEos(path));
});

const parametersIn = async (model, text, options = {}) =>
  (await (await solverFor("cpu")).ensemble(await loadDraws(model, { params: fileOf(text), ...options }))).columns;

test.each(["sdgamma", "SDgamma", "eos_spectral_gamma_", "spectral_decomposition_gamma_", "GAMMA_"])(
  "the parameter %s0",
  async (stem) => {
    const columns = await parametersIn("spectral", `${[3, 2, 1, 0].map((k) => stem + k)}\n-0.0002,-0.015,0.15,0.87\n`);
    expect([columns.gamma0[0], columns.gamma3[0], columns.status[0]]).toEqual([0.87, -0.0002, "ok"]);
  },
);

test("a column is renamed, a pressure in Pa converted, and a total left out", async () => {
  const warnings = [];
  const text = "label,log10(p1 [Pa]),first,Gamma2,Γ3\na,33.5,3,3,3\nb,33.25,3,3,3\nTotal,66.75,6,6,6\n";
  const columns = await parametersIn("piecewise", text, {
    rename: { first: "gamma1" },
    onWarning: (message) => warnings.push(message),
  });
  expect([columns.label, [...columns.logp1], warnings]).toEqual([
    ["a", "b"],
    [34.5, 34.25],
    [expect.stringMatching(/total/)],
  ]);
  await expect(parametersIn("piecewise", text)).rejects.toThrow(/rename: \{"COLUMN": "gamma1"\}/);
});

test("a spreadsheet's error is a fault in its row, also in the first column, where it looks like a comment", async () => {
  const lines = plainCsv(randomRows(randomFrom(1))).split("\n");
  for (const cell of ["#DIV/0!", "#N/A", "#NAME?"])
    for (const row of [1, 9]) {
      await expect(loadText(lines.with(row, `${cell},5`).join("\n"))).rejects.toThrow(`line ${row + 1}: "${cell}"`);
      const params = fileOf(["K,gamma", ...Array(12).fill("100,2")].with(row, `${cell},2`).join("\n"));
      const solved = loadDraws("polytrope", { params }).then(async (draws) => (await solverFor("cpu")).ensemble(draws));
      await expect(solved).rejects.toThrow(`line ${row + 1}: "${cell}"`);
    }
});
