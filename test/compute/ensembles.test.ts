import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDraws, loadEos } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  CLI,
  expectWithin,
  fileOf,
  limitOf,
  loadText,
  newFolder,
  outputOf,
  parseCsv,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  sized,
  solverFor,
  TWINS,
  testWith,
} from "../support.js";

/** The box of Abbott et al. 2018 for the spectral model, with its cut on the adiabatic index. */
function spectralDraws(count) {
  const random = randomFrom(1);
  const params = { gamma0: [], gamma1: [], gamma2: [], gamma3: [] };
  while (params.gamma0.length < count) {
    const c = [random(0.2, 2), random(-1.6, 1.7), random(-0.6, 0.6), random(-0.02, 0.02)];
    const allowed = (x) =>
      Math.abs(c[0] + x * (c[1] + x * (c[2] + x * c[3])) - Math.log(0.6 * 4.5) / 2) < Math.log(4.5 / 0.6) / 2;
    if ([12.3, 9, 6, 3, 1.5, 0].every(allowed)) for (const i of [0, 1, 2, 3]) params[`gamma${i}`].push(c[i]);
  }
  return { params };
}

const DRAWS = Number(process.env.PRIOR_DRAWS ?? sized(60, 120));
const sampled = (prior = {}) => ({ sample: DRAWS, seed: 11, prior });
const PRIORS = {
  polytrope: () => sampled({ K: [20, 400], gamma: [1.5, 3] }),
  piecewise: sampled,
  spectral: () => spectralDraws(DRAWS),
  css: sampled,
  bag: sampled,
  soundspeed: sampled,
};

for (const [model, prior] of Object.entries(PRIORS)) {
  testWith("adapter", `${model}: draws over a wide prior agree with the CPU`, async () => {
    const draws = await loadDraws(model, prior());
    const options = { masses: [1.4, 2], observables: "all" };
    const cpu = (await (await solverFor("cpu")).ensemble(draws, options)).columns;
    for (const level of ["fast", "standard", "high"]) {
      const gpu = (await (await solverFor(level)).ensemble(draws, options)).columns;
      const solved = [...cpu.status.keys()].filter((row) => cpu.status[row] === "ok");
      expect(solved.length).toBeGreaterThan(DRAWS / 2);
      expect(solved.filter((row) => gpu.status[row] === "ok").length / solved.length).toBeGreaterThanOrEqual(0.99);
      const wrong = [];
      for (const [column, values] of Object.entries(gpu).filter(([name]) => /^max_mass|_at_\d/.test(name))) {
        for (const [row, value] of values.entries()) {
          const mass = Number(column.split("_at_")[1] ?? cpu.max_mass_msun[row]);
          const nearEnd = column !== "max_mass_msun" && Math.abs(cpu.max_mass_msun[row] / mass - 1) < 0.01;
          if (gpu.status[row] !== "ok" || nearEnd || Object.is(value, cpu[column][row])) continue;
          if (!(Math.abs(value / cpu[column][row] - 1) <= limitOf(level, column, mass)))
            wrong.push([level, row, column, value, cpu[column][row]]);
        }
      }
      expect(wrong).toEqual([]);
    }
  });
}

test("summary: twins, a mass that is not reached, and a table that ends early", async () => {
  const short = await loadText(plainCsv(randomRows(randomFrom(1)).filter(({ p }) => p < 120)));
  const { columns } = await (await solverFor("cpu")).summary(
    [await loadEos(TWINS), short, await loadEos("polytrope:K=1,gamma=1.3")],
    { masses: [0.94, 3] },
  );
  expect(columns.status).toEqual(["ok", "eos_ends_before_maximum", "no_stable_star"]);
  expect([...columns.branches]).toEqual([2, 1, 0]);
  const hadronic = (
    await (await solverFor("cpu")).summary([await loadEos("sly"), await loadEos("apr4")], { masses: [0.94] })
  ).columns;
  expectWithin(columns["radius_km_at_0.94"][0], hadronic["radius_km_at_0.94"][0], 1e-8);
  // Read et al. give 0.989 c and 1.160 c for the fastest sound in the heaviest stars of these two.
  expect([...hadronic.causal]).toEqual([1, 0]);
  expect([columns.radius_km_at_3[0], columns.max_mass_msun[1]]).toEqual([Number.NaN, Number.NaN]);
  expect(columns["radius_km_at_0.94"][1]).toBeGreaterThan(9);
});

test("the sound-speed model with a constant c_s² is the css model without a jump", async () => {
  const solver = await solverFor("cpu");
  const start = (await solver.grid([await loadEos("sly")], { central: "energy-density", at: [150] })).columns
    .p_c_mev_fm3[0];
  const names = [
    "soundspeed:eps_1=150.000001,cs2_1=0.5,cs2_2=0.5,cs2_3=0.5,cs2_4=0.5,cs2_5=0.5",
    `css:pt=${start},jump=0,cs2=0.5`,
  ];
  const { columns } = await solver.summary(await Promise.all(names.map((name) => loadEos(name))));
  for (const name of ["max_mass_msun", "lambda_at_1.4"]) expectWithin(columns[name][0], columns[name][1], 1e-6);
});

testWith(
  "adapter",
  "an unphysical draw keeps its row, other columns are carried, and no draw depends on another",
  async () => {
    const rows = ['007,"a, b",60,300,1', "008,=1+1,-5,300,1", "009,c,,300,1", "010,d,35,350,1"];
    const run = async (lines, ...more) =>
      (
        await printedBy(["ensemble", "css", "--params", fileOf(`id,note,pt,jump,cs2\n${lines.join("\n")}\n`), ...more])
      ).split("\n");
    const all = await run(rows);
    expect(all.slice(0, 4).map((line) => line.slice(0, 20))).toEqual([
      "id,note,pt,jump,cs2,",
      '007,"a, b",60,300,1,',
      "008,'=1+1,-5,300,1,,",
      "009,c,,300,1,,,,0,0,",
    ]);
    expect([all[2], all[3]]).toEqual([
      expect.stringMatching(/unphysical: pt must/),
      expect.stringMatching(/pt is not a number/),
    ]);
    expect((await run([rows[3], rows[0]], "--batch-size", "5")).slice(1, 3)).toEqual([all[4], all[1]]);
    // The host builds a summary's EOS, and the device a draw's.
    const [named] = parseCsv(await printedBy(["summary", TWINS, "--backend=gpu"]));
    const drawn = parseCsv((await run([rows[3]])).join("\n"))[0];
    for (const column of ["max_mass_msun", "radius_km_at_1.4"])
      expectWithin(drawn[column], named[column], 1e-5, column);
  },
);

test("a parameter file is read as tolerantly as a table, and a wrong column is named", async () => {
  const run = (content, model = "polytrope") =>
    runHere(["ensemble", model, "--params", fileOf(content), "--backend", "cpu"]);
  const clean = (await run("K,gamma\n100.5,2\n90,2.1\n")).stdout;
  expect(parseCsv(clean)).toHaveLength(2);
  for (const content of [
    Buffer.from("\ufeffMy draws\r\n\r\nk;Gamma\r\n100,5;2\r\n90;2,1\r\n", "utf16le"),
    "# K gamma\n1.005D+02 2\n\n90 2.1",
  ])
    expect((await run(content)).stdout).toBe(clean);
  expect(parseCsv((await run("B\n60,5\n70,25\n", "bag")).stdout).map((row) => row.B)).toEqual([60.5, 70.25]);
  expect(await run("K,gama\n100,2\n")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no column "gamma".*"gama" misspelt/),
  });
  expect(await run("K,gamma\n100,2\n90,two\n80,2\n")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 3: "two"/),
  });
});

test("a damaged first draw is never taken for a title", async () => {
  const load = (first) => loadDraws("polytrope", { params: fileOf(`name,K,gamma\n${first}\nb,90.5,2\nc,80.5,2\n`) });
  await expect(load("a,n/a,2")).rejects.toThrow(/line 2: "n\/a"/);
  expect((await load("a,,2")).count).toBe(3);
  await expect(loadDraws("bag", { params: fileOf("B\nn/a\n60\n70\n") })).rejects.toThrow(/line 2/);
});

test("seeded draws fill their prior evenly and independently, and do not depend on their number", async () => {
  const solver = await solverFor("cpu");
  const take = async (sample, seed) =>
    (await solver.ensemble(await loadDraws("polytrope", { sample, seed, prior: { K: [0, 1], gamma: [0, 1] } })))
      .columns;
  const { K, gamma } = await take(40_000, 1);
  const cells = new Array(16).fill(0);
  for (const [i, value] of K.entries()) cells[4 * Math.floor(4 * value) + Math.floor(4 * gamma[i])]++;
  // χ² with 15 degrees of freedom exceeds 38 once in a thousand.
  expect(cells.reduce((sum, count) => sum + (count - 2500) ** 2 / 2500, 0)).toBeLessThan(38);
  expect((await take(10, 1)).K).toEqual(K.slice(0, 10));
  expect((await take(10, 2)).K).not.toEqual(K.slice(0, 10));
});

test("a folder of tables and one long table give the rows of their summaries", async () => {
  const random = randomFrom(6);
  const tables = Array.from({ length: 12 }, () => randomRows(random, { rows: 40 }));
  const folder = newFolder();
  for (const [i, rows] of tables.entries()) writeFileSync(join(folder, `draw${i}.csv`), plainCsv(rows));
  const numbers = (text) => parseCsv(text).map(({ eos, ...rest }) => rest);
  const expected = numbers(
    await printedBy(["summary", "--backend=gpu", ...tables.map((_, i) => join(folder, `draw${i}.csv`))]),
  );
  const long = `eos_id,pressure (MeV/fm3),energy_density (MeV/fm3)\n${tables.flatMap((rows, i) => rows.map(({ p, eps }) => `${i},${p},${eps}\n`)).join("")}`;
  expect(numbers(await printedBy(["ensemble", fileOf(long)]))).toEqual(expected);
  writeFileSync(join(folder, "draw99.csv"), "broken");
  const { status, stdout, stderr } = await runHere(["ensemble", folder]);
  expect([status, stderr.includes("draw99.csv")]).toEqual([2, true]);
  expect(numbers(stdout)).toEqual([...expected, expect.objectContaining({ status: "unreadable" })]);
});

test("a curve runs up to the maximum mass, and the figure's own curves stay out of the table", async () => {
  const { columns } = await (await solverFor("cpu")).summary([await loadEos(TWINS)], { curve: 60 });
  expectWithin(columns.curve_mass_msun[59], 1.899103, 1e-6);
  expect(columns.curve_stable.join("")).toMatch(/^1+0+1+$/);
  const plot = join(newFolder(), "bands.svg");
  expect(await printedBy(["ensemble", "bag", "--sample", "30", "--plot", plot])).not.toContain("curve");
  expect(readFileSync(plot, "utf8")).toMatch(/95%.*68%.*median/);
});

test("serve answers a malformed request with an error, and goes on", () => {
  const requests = [
    "{not json",
    "[1]",
    '{"id":1,"params":{"b":[60]}}',
    '{"id":2,"params":{"B":["x"]}}',
    '{"id":3,"params":{"B":[]}}',
    '{"id":4,"params":{"B":[60]},"curve":"x"}',
    '{"id":5,"params":{"B":[60,-1]},"masses":[1.4,9]}',
  ];
  const replies = outputOf(["serve", "bag"], { input: requests.join("\n") })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(replies.map(({ id, code }) => [id, code])).toEqual([
    [null, 2],
    [null, 2],
    [1, 2],
    [2, 2],
    [3, 2],
    [4, 2],
    [5, undefined],
  ]);
  expect(replies[6].columns).toMatchObject({
    status: ["ok", expect.stringMatching(/unphysical/)],
    radius_km_at_9: [null, null],
  });
  expectWithin(replies[6].columns.max_mass_msun[0], 1.963676, 1e-4);
});

testWith("python linux", "the example Python client works", () => {
  const bin = newFolder();
  writeFileSync(join(bin, "isotov"), `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`);
  chmodSync(join(bin, "isotov"), 0o755);
  expect(
    python([join(ROOT, "docs/isotov_client.py")], { env: { ...process.env, PATH: `${bin}:${process.env.PATH}` } }),
  ).toMatch(/^\[1\.963[67].*nan\]/);
});
