import { join } from "node:path";
import { expect, test } from "vitest";
import { convertEos, loadEos } from "../../src/index.js";
import { expectWithin, fileOf, lal, loadText, python, ROOT, solverFor, testWith } from "../support.js";

const NAMES = ["sly", "css:pt=60,jump=100,cs2=0.9", "css:pt=150,jump=200,cs2=0.8"];
const COLUMNS = ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"];
const summaryOf = async (eosList) => (await (await solverFor("cpu")).summary(eosList)).columns;

test("a table for RNS has at most 200 rows, all rising, and keeps the stars to the standard accuracy", async () => {
  for (const name of [...NAMES, "ps", "bag:B=60"]) {
    const eos = await loadEos(name);
    const text = convertEos(eos, "rns");
    const [[count], ...rows] = text
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    expect([count <= 200, rows.length], name).toEqual([true, count]);
    expect(
      rows.filter((row, i) => i > 0 && !row.every((value, column) => value > rows[i - 1][column])),
      name,
    ).toEqual([]);
    const columns = await summaryOf([await loadText(text), eos]);
    for (const column of COLUMNS)
      expectWithin(...columns[column], /lambda/.test(column) ? 1e-3 : 1e-4, `${name} ${column}`);
  }
});

test("--rows bounds any format, and CSV keeps a jump as two rows at one pressure", async () => {
  const lines = convertEos(await loadEos(NAMES[1]), "csv", { rows: 60 })
    .trim()
    .split("\n")
    .slice(1);
  expect([lines.length, new Set(lines.map((line) => line.split(",")[0])).size]).toEqual([60, 59]);
});

testWith("python shared", "LALSuite reads a table with a jump, and finds its stars", async () => {
  const eosList = await Promise.all([...NAMES, lal("HQC18")].map((name) => loadEos(name)));
  const columns = await summaryOf(eosList);
  const files = eosList.map((eos, i) => fileOf(convertEos(eos, "lal", i === 3 ? { rows: 1000 } : {})));
  for (const [i, line] of python([join(ROOT, "test/output/lal_stars.py"), ...files])
    .trim()
    .split("\n")
    .entries())
    for (const [j, value] of line.split(" ").entries())
      expectWithin(Number(value), columns[COLUMNS[j]][i], j === 2 ? 1e-2 : 1e-3, `${i} ${COLUMNS[j]}`);
});
