// Observers' files of ../shared/field/more/README.md, with its right values, and other files of their kinds.

import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { loadEos, loadObservations } from "../../src/index.js";
import { fileOf, needsOf, SHARED, solverFor, testWith } from "../support.js";

const more = (name) => join(SHARED, "field/more", name);
const CHIRP_AND_RATIO = [["chirp_mass_source", "mass_ratio", "lambda1", "lambda2", "weight"]];
const RIGHT = [
  [{ massRadius: [more("weight-mass-radius.txt")] }, [-0.79, -1.4, -3.88, -3.63, -8.53]],
  [{ massRadius: [more("M13-grid.txt")] }, [-1.48, -1.68, -2.09, -2.39, -4.67]],
  [{ massRadius: [more("HESS-J1731.txt")], massPrior: [0.5, "max"] }, [-1.29, -0.94, -2.99]],
  [{ binary: [more("lalinference-mild-logprior.dat")] }, [null, null, null, -16.7, -22.6]],
  [
    { binary: [more("GW170817-chirp-q.npy")], binaryColumns: CHIRP_AND_RATIO },
    [-13.93, -13.72, -13.36, -17.12, -22.11],
  ],
];

async function weighed(level, options) {
  const eos = await Promise.all(["sly", "apr4", "wff1", "h4", "ms1"].map((name) => loadEos(name)));
  return (await (await solverFor(level)).summary(eos, { observations: await loadObservations(options) })).columns
    .log_likelihood;
}

for (const level of ["cpu", "standard"])
  testWith(`shared ${needsOf(level)}`, `${level}: each file gives its right ln L`, async () => {
    for (const [options, values] of RIGHT) {
      const found = await weighed(level, options);
      // The README allows 0.3, and more below −10.
      for (const [i, value] of values.entries())
        if (value) expect(Math.abs(found[i] - value), JSON.stringify(options)).toBeLessThan(value < -15 ? 0.5 : 0.3);
    }
  });

const rowsIn = (name) =>
  readFileSync(more(name), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
const fileOfRows = (rows) => fileOf(`${rows.map((row) => row.join(" ")).join("\n")}\n`);
const star = (rows, more = {}) =>
  loadObservations({ massRadius: [fileOfRows(rows)], massPrior: [0.5, "max"], ...more });

testWith("shared", "Λ̃ and δΛ̃ give the likelihood of Λ₁ and Λ₂, and a sampler's columns are no weights", async () => {
  const { notes, warnings } = await loadObservations({ binary: [more("lalinference-lambdat.dat")] });
  expect([notes[0], warnings]).toEqual([
    expect.stringMatching(/not divided out/),
    [expect.stringMatching(/166 of its 300/)],
  ]);
  // The longer file begins with the same samples, whose Λ₁ and Λ₂ were derived elsewhere.
  const derived = fileOfRows(rowsIn("lalinference-logl.dat").slice(0, 135));
  const [found, expected] = await Promise.all(
    [more("lalinference-lambdat.dat"), derived].map((file) => weighed("cpu", { binary: [file] })),
  );
  for (const [i, value] of expected.entries()) expect(found[i]).toBeCloseTo(value, 1);
  expect((await loadObservations({ binary: [more("lalinference-logl.dat")] })).notes[0]).toMatch(
    /572 samples of equal weight/,
  );
});

testWith("shared", "a file is refused as what it is, and no flag is offered", async () => {
  const shuffled = fileOfRows(rowsIn("J0030-contour.txt").map((_, i, all) => all[(i * 101) % all.length]));
  for (const [options, message] of [
    [{ massRadius: [more("J0030-contour.txt")] }, /closed line, such as a contour/],
    [{ massRadius: [shuffled] }, /contour/],
    [{ massRadius: [more("ALF2-curve.dat")] }, /one EOS's sequence of stars/],
    [
      {
        massRadius: [
          fileOfRows(
            rowsIn("M13-grid.txt")
              .slice(1)
              .map((row) => row.slice(0, 2)),
          ),
        ],
      },
      /nodes of a grid/,
    ],
    [{ massRadius: [more("lalinference-mild-logprior.dat")] }, /No reading of them/],
    [
      {
        massRadius: [
          fileOfRows([
            ["m1", "snr", "spin"],
            ...rowsIn("weight-mass-radius.txt").map((row) => [row[1], row[2], row[0]]),
          ]),
        ],
      },
      /No reading of them/,
    ],
    [{ binary: [more("nsbh.dat")] }, /a black hole and a neutron star\. Give the file to .?nsbh/],
    [
      { binary: [fileOfRows(rowsIn("nsbh.dat").map((row, i) => (i ? row.with(0, row[0] * 0.7) : row)))] },
      /a black hole/,
    ],
    [{ nsbh: [fileOfRows(rowsIn("nsbh.dat").map((row, i) => (i ? row.with(3, 0) : row)))] }, /two black holes/],
    [{ nsbh: [more("lalinference-logl.dat")] }, /two neutron stars/],
    [
      {
        binary: [more("GW170817-chirp-q.npy")],
        binaryColumns: [CHIRP_AND_RATIO[0].with(0, "m1_source").with(1, "m2_source")],
      },
      /a chirp mass and a mass ratio/,
    ],
  ])
    await expect(loadObservations(options)).rejects.toMatchObject({
      message: expect.stringMatching(message),
      choices: [],
    });
  expect((await loadObservations({ nsbh: [more("nsbh.dat")] })).terms[0].column).toBe("log_likelihood_nsbh_1");
});

testWith("shared", "a hint keeps the weights, and works", async () => {
  await expect(loadObservations({ binary: [more("GW170817-chirp-q.npy")] })).rejects.toMatchObject({
    choices: [{ options: { binaryColumns: CHIRP_AND_RATIO } }],
  });
  const rows = rowsIn("weight-mass-radius.txt").map(([weight, mass, radius]) => [mass, radius, weight]);
  const { choices } = await star(rows).catch((error) => error);
  expect(choices.map(({ options }) => options)).toEqual([{ massRadiusColumns: [["mass", "radius", "weight"]] }]);
  expect((await star(rows, choices[0].options)).notes[0]).toMatch(/2788 effective/);
  const logs = await star(rows.map(([mass, radius, weight]) => [radius, mass, Math.log(weight)])).catch(
    (error) => error,
  );
  expect(logs.choices.map(({ options }) => options.massRadiusColumns[0])).toEqual([["radius", "mass", "log_weight"]]);
  const withLambda = rows.map(([mass, radius]) => [radius, mass, 0.002 * (radius / mass) ** 5.7]);
  expect((await star(withLambda).catch((error) => error)).choices[0].options.massRadiusColumns).toEqual([
    ["radius", "mass", "_"],
  ]);
});

testWith("shared", "weights are honoured under any usual name, and a doubtful column is named", async () => {
  const rows = rowsIn("weight-mass-radius.txt");
  const named = (name, values = rows) => star([[name, "mass", "radius"], ...values]);
  for (const name of ["wt", "P", "posterior", "likelihood"])
    expect((await named(name)).notes[0], name).toMatch(/2788 effective/);
  expect(
    (
      await named(
        "logwt",
        rows.map((row) => row.with(0, Math.log(row[0]))),
      )
    ).notes[0],
  ).toMatch(/2788 effective/);
  expect((await named("weight", [...rows, [-5e-19, 1.4, 12]])).notes[0]).toMatch(/2788 effective/);
  const both = await star([["weight", "mass", "radius", "logwt"], ...rows.map((row) => [...row, Math.log(row[0])])]);
  expect([both.notes[0], both.warnings]).toEqual([expect.stringMatching(/2788 effective/), []]);
  expect((await named("importance")).warnings).toEqual([
    expect.stringMatching(/\(importance\) may be a weight, and is not used/),
  ]);
});

testWith("shared", "samples outside the mass prior are told of, and O2scl's grid is read", async () => {
  expect((await loadObservations({ massRadius: [more("HESS-J1731.txt")] })).warnings).toEqual([
    expect.stringMatching(/74%.*massPrior/),
  ]);
  for (const name of ["4U1702-grid.o2", "4U1702-grid.o2#hist2_table/data/avgs"])
    expect((await loadObservations({ massRadius: [more(name)] })).notes[0]).toMatch(
      /mass in column 2 \(yval\).*a grid of 10000 nodes/,
    );
});

testWith("shared", "a matrix beside its two axes is the grid that its rows would be, unless it is square", async () => {
  const nodes = rowsIn("M13-grid.txt")
    .slice(1)
    .map((row) => row.map(Number));
  const [radius, mass] = [0, 1].map((d) => [...new Set(nodes.map((node) => node[d]))]);
  const probability = radius.map((at) => nodes.filter((node) => node[0] === at).map((node) => node[2]));
  const asJson = (content) => ({ massRadius: [fileOf(JSON.stringify(content), "grid.json")] });
  await expect(loadObservations(asJson({ mass, radius, probability }))).rejects.toThrow(/square grid/);
  const found = await weighed("cpu", asJson({ mass, radius: radius.slice(1), probability: probability.slice(1) }));
  for (const [i, value] of RIGHT[1][1].entries()) expect(Math.abs(found[i] - value)).toBeLessThan(0.3);
});

testWith("shared", "a file's density is estimated once, until the file changes", async () => {
  const path = fileOfRows(rowsIn("weight-mass-radius.txt"));
  const densityOf = async () => (await loadObservations({ massRadius: [path] })).terms[0].data;
  const first = await densityOf();
  expect(await densityOf()).toBe(first);
  appendFileSync(path, "1e-4 1.4 12\n");
  expect(await densityOf()).not.toBe(first);
});
