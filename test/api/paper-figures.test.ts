// A figure shows all that went into it. The stars are bag models, which the CPU solves quickly.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { outputsOf } from "../../src/api/posterior/outputs.js";
import { BAND_DENSITIES } from "../../src/api/posterior/posterior-bands.js";
import { loadDraws, loadEos, loadObservations, posterior, writeResult } from "../../src/index.js";
import { Bands } from "../../src/output/figures/bands.js";
import { domainsOf, legendEntriesOf, outlineOf } from "../../src/output/figures/figure.js";
import { normalQuantile } from "../../src/physics/normal.js";
import { normalDraw } from "../../src/physics/random.js";
import { expectWithin, fileOf, newFolder, solverFor } from "../support.js";

const binaryText = (seed) =>
  `m1_source m2_source lambda1 lambda2\n${Array.from({ length: 1000 }, (_, row) =>
    [1.5, 1.2, 400, 1200].map((mean, i) => mean * (1 + [0.01, 0.01, 0.2, 0.2][i] * normalDraw(seed, row, i))).join(" "),
  ).join("\n")}`;
const binary = fileOf(binaryText(1), "GW1.txt");

async function posteriorOf(model, options = {}) {
  const observations = await loadObservations({
    pulsar: [[1.9, 0.1]],
    massRadius: ["1.4:0.1,11:1"],
    binary: [binary],
    ...options,
  });
  const draws = await loadDraws(model, { sample: 12, prior: model === "bag" ? { B: [50, 70] } : { pt: [60, 200] } });
  const kept = { curve: 16, densities: [0.1, 0.3, 0.5, 0.7], extra: ["centre"] };
  return posterior(await (await solverFor("cpu")).ensemble(draws, { observations, ...kept }));
}
const HYBRID = "css:jump=100,cs2=1";

async function figureOf(all, kind, options = {}) {
  const warnings = [];
  const { figures } = await outputsOf(all, { [kind]: "a.svg", ...options, onWarning: (text) => warnings.push(text) });
  const figure = figures.get("a.svg");
  return { ...figure, warnings, names: legendEntriesOf(figure).map(({ name }) => name) };
}
const rangeOf = (panel, name, style, axis) => {
  const values = panel.series
    .filter((one) => one.name === name && one.style === style)
    .flatMap(({ points }) => points.map((point) => point[axis]));
  return [Math.min(...values), Math.max(...values)];
};

test("one set of levels serves bands and contours, and every observation is where its data put it", async () => {
  const { panels, names, warnings } = await figureOf([await posteriorOf("bag")], "plot", {
    levels: [50, 90],
    show: ["bag:B=57"],
  });
  expect(warnings).toEqual([]);
  const [pulsar, star] = ["pulsar, 1.9 ± 0.1 M☉", "1.4 M☉, 11 km"];
  expect(names).toEqual([
    "prior, 90%",
    "posterior, 90%",
    "posterior, 50%",
    "median",
    "bag:B=57",
    pulsar,
    star,
    "GW1",
    "data, 50%",
    "data, 90%",
  ]);
  expectWithin(rangeOf(panels[0], pulsar, "dashed", 1)[1], 1.9 + 0.16449, 1e-4);
  // In two dimensions, 90% of a Gaussian lies within 2.146 deviations.
  expectWithin(rangeOf(panels[0], star, "dashed", 0)[1], 11 + 2.146, 3e-3);
  const [lighter, heavier] = rangeOf(panels[1], "GW1", "dashed", 0);
  expectWithin(lighter, 1.2 * (1 - 0.02146), 4e-3);
  expectWithin(heavier, 1.5 * (1 + 0.02146), 4e-3);
  expectWithin(rangeOf(panels[1], "GW1", "dashed", 1)[1], 1200 * (1 + 0.2 * 2.146), 0.04);
  // Witten's maximum mass for this bag constant.
  expectWithin(rangeOf(panels[0], "bag:B=57", undefined, 1)[1], 2.0147, 2e-4);
  const { x, y } = domainsOf(panels[0]);
  for (const [radius, mass] of panels[0].series.flatMap(outlineOf))
    if (mass >= y[0]) expect(radius >= x[0] && radius <= x[1] && mass <= y[1]).toBe(true);
});

test("the figure of the matter has the band of chiral EFT, over the densities at which it counted", async () => {
  const found = await posteriorOf(HYBRID, { chiralEft: "hebeler", chiralEftRange: [0.12, 0.2] });
  const { points } = (await figureOf([found], "plotMatter")).panels[0].series.find(({ name }) => name === "chiral EFT");
  expectWithin(points[0][0], 0.12, 0.01);
  expectWithin(points.at(-1)[0], 0.2, 0.01);
  for (const [n, low, high] of points) {
    expectWithin(low, 1.676 * (n / 0.16) ** 2.486, 1e-9);
    expectWithin(high, 2.814 * (n / 0.16) ** 2.571, 1e-9);
  }
});

test("several posteriors share a figure, which has each observation once, and a corner plot has their medians", async () => {
  const all = [
    await posteriorOf("bag"),
    await posteriorOf(HYBRID, {
      pulsar: [
        [1.9, 0.1],
        [1.7, 0.2],
      ],
    }),
  ];
  const { names } = await figureOf(all, "plot", { levels: [95] });
  expect(names.filter((name) => /95%|pulsar|GW1/.test(name)).sort()).toEqual(
    ["bag, 95%", "css, 95%", "data, 95%", "GW1", "pulsar, 1.7 ± 0.2 M☉", "pulsar, 1.9 ± 0.1 M☉"].sort(),
  );
  const corner = await figureOf(all, "corner", { labels: ["quarks", "hybrid"], cornerColumns: ["max_mass_msun"] });
  expect(corner.names).toEqual(["quarks", "quarks, prior", "hybrid", "hybrid, prior"]);
  for (const [i, { columns }] of all.entries())
    expectWithin(
      Number.parseFloat(corner.panels[0].titles[i].text),
      columns.median[columns.quantity.indexOf("max_mass_msun")],
      3e-3,
    );
  await expect(figureOf(all, "plot", { labels: ["one"] })).rejects.toThrow(/one name of its own for each/);
});

test("an observation that has changed or gone is not drawn, and one that weighed nothing is not passed off as data", async () => {
  const own = fileOf(binaryText(2), "GW2.txt");
  const found = await posteriorOf("bag", { binary: [own] });
  const moved = fileOf(binaryText(2), "moved.txt");
  writeFileSync(own, binaryText(3));
  expect(await figureOf([found], "plot")).toMatchObject({
    warnings: [expect.stringMatching(/has changed.*not drawn/)],
  });
  rmSync(own);
  expect((await figureOf([found], "plot")).names).not.toContain("GW2");
  expect(await figureOf([found], "plot", { binary: [moved] })).toMatchObject({
    warnings: [],
    names: expect.arrayContaining(["moved"]),
  });
  expect((await figureOf([found], "plot", { pulsar: [[2.3, 0.1]] })).warnings.join()).toMatch(
    /did not weigh these draws/,
  );
});

test("a grid's figure has the observations that are named, and says which it cannot show", async () => {
  const solver = await solverFor("cpu");
  const eos = [await loadEos("bag:B=60")];
  for (const observables of ["tidal", "mr"]) {
    const [folder, warnings] = [newFolder(), []];
    const [out, plot] = ["grid.csv", "grid.svg"].map((name) => join(folder, name));
    const options = { out, plot, pulsar: [[2, 0.1]], binary: [binary], onWarning: (text) => warnings.push(text) };
    await writeResult(await solver.grid(eos, { stars: 10, observables }), options);
    const svg = readFileSync(plot, "utf8");
    expect([svg.includes(">pulsar, 2 ± 0.1"), svg.includes(">GW1<"), warnings.length]).toEqual(
      observables === "mr" ? [true, false, 1] : [true, true, 0],
    );
  }
});

test("a corner plot has the density of a prior with a long tail, and of each of two modes", async () => {
  const shares = Float64Array.from({ length: 8000 }, (_, row) => (row + 0.5) / 8000);
  const x = shares.map((share) => Math.exp(3 * normalQuantile(share)));
  const bell = (value, mean) => Math.exp(-(((value - mean) / 0.1) ** 2) / 2);
  const priorAt = (value) => Math.exp(-((Math.log(value) / 3) ** 2) / 2) / (3 * value * Math.sqrt(2 * Math.PI));
  const log_likelihood = x.map((value) => Math.log((bell(value, 1) + bell(value, 3)) / priorAt(value)));
  const found = await posterior({ rows: x.length, columns: { x, log_likelihood } });
  const [prior, own] = (await figureOf([found], "corner", { cornerColumns: ["x"] })).panels[0].series;
  const near = ({ points }, value) => points.find(([at]) => at >= value);
  expectWithin(near(prior, 2)[1], priorAt(near(prior, 2)[0]), 0.15);
  expectWithin(near(own, 3)[1], 0.5 / (0.1 * Math.sqrt(2 * Math.PI)), 0.35);
  expect(near(own, 2)[1]).toBeLessThan(1e-3);
});

test("a band of self-bound matter begins where its own lower edge has pressure", () => {
  // Bag models, whose pressure is (ε − 4B)/3 above their surface. The last has none at any of these densities.
  const constants = [...Array.from({ length: 99 }, (_, i) => 50 + i / 10), 400];
  const columns = { branches: constants.map(() => 1) };
  for (const n of [0.2, 0.4, 0.6, 0.8])
    Object.assign(columns, {
      [`p_mev_fm3_at_n_${n}`]: constants.map((B) => Math.max(0, (1000 * n - 4 * B) / 3)),
      [`eps_mev_fm3_at_n_${n}`]: constants.map(() => 1000 * n),
      [`cs2_at_n_${n}`]: constants.map(() => 1 / 3),
    });
  const bands = new Bands(true);
  bands.add(constants.length, columns);
  const { points } = bands.series("p_mev_fm3", 95, "prior");
  expect([points[0][0], points.at(-1)[0], points.flat().every(Number.isFinite)]).toEqual([0.4, 0.8, true]);
  expectWithin(points[0][1], (400 - 4 * 59.7) / 3, 0.01);
});

test("a band has the quantiles of its draws, however large or small they are", () => {
  const values = Array.from({ length: 1001 }, (_, i) => 10 ** (((i * 37) % 1001) / 50 - 8));
  const columns = { branches: values.map(() => 1) };
  for (const name of ["p_mev_fm3", "eps_mev_fm3", "cs2"]) columns[`${name}_at_n_1`] = values;
  const bands = new Bands(true);
  bands.add(values.length, columns);
  for (const band of ["p_mev_fm3", "eps_mev_fm3", "cs2"])
    for (const share of [0.025, 0.5, 0.975])
      expectWithin(bands.rows(band)[0].quantile(share), 10 ** (20 * share - 8), 1e-3, band);
});

test("the matter of spinning stars ends at the same density, whether the result kept it or it is solved again", async () => {
  const solver = await solverFor("cpu");
  const shares = [];
  for (const kept of [{}, { densities: BAND_DENSITIES, extra: ["centre"], curve: 16 }]) {
    const draws = await loadDraws("bag", { sample: 8, seed: 1, prior: { B: [45, 90] } });
    const found = await posterior(await solver.ensemble(draws, { spin: 700, ...kept }), { weights: "equal" });
    const { columns } = (await outputsOf([found], { bands: "a.csv", solver })).table;
    shares.push(columns.share.filter((_, row) => columns.quantity[row] === "p_mev_fm3"));
  }
  expect(new Set(shares[0]).size).toBeGreaterThan(3);
  expect(shares[0]).toEqual(shares[1]);
});

test("self-bound matter has no pressure below its surface, and a shown EOS does not end where the model does", async () => {
  const found = await posteriorOf("bag");
  const { table } = await outputsOf([found], { bands: "a.csv" });
  const row = table.columns.n_fm3.findIndex((n, i) => n === 0.1 && table.columns.quantity[i] === "p_mev_fm3");
  expect([table.columns.q05[row], table.columns.q95[row]]).toEqual([0, 0]);
  found.draws.provenance.options.end = ["acausal"];
  // The fit of Read et al. 2009 to WFF1 is acausal from 1.9 M☉, and reaches 2.13.
  expectWithin(
    rangeOf((await figureOf([found], "plot", { show: ["wff1"] })).panels[0], "wff1", undefined, 1)[1],
    2.13,
    3e-3,
  );
});
