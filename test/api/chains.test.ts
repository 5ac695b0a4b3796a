// Nothing is counted twice when a sampler's chain, or a posterior's own samples, come back as parameters.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { loadDraws, loadObservations, posterior, writePosteriorFigures, writeResult } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { fileOf, newFolder, solverFor, testWith } from "../support.js";

const B = Array.from({ length: 301 }, (_, i) => 50 + i / 10);
const steep = B.map((value) => 50 - value);
const solved = async (params, options) =>
  (await solverFor("standard")).ensemble(await loadDraws("bag", { params }), options);
const medianOf = ({ columns }, name) => columns.median[columns.quantity.indexOf(name)];

testWith("adapter", "a chain's log_likelihood is no weight unless the user says so", async () => {
  const chain = await solved({
    B,
    log_likelihood: steep,
    log_prior: steep,
    logwt: B.map((value) => (value > 70 ? 0 : -99)),
  });
  const { choices } = await posterior(chain).catch((error) => error);
  expect(choices.map(({ options }) => options)).toEqual([
    { logWeights: "logwt" },
    { weights: "equal" },
    { logWeights: "log_likelihood" },
  ]);
  const equal = await posterior(chain, { weights: "equal" });
  expect(medianOf(equal, "B")).toBeCloseTo(65, 6);
  expect([equal.logEvidence, equal.columns.quantity.at(-1)]).toEqual([Number.NaN, "effective_samples"]);
  expect(medianOf(await posterior(chain, { logWeights: "logwt" }), "B")).toBeCloseTo(75.05, 6);
  await expect(posterior(chain, { weights: "logwt" })).rejects.toThrow(/logWeights/);
  const [plot, corner] = ["bands.svg", "corner.svg"].map((name) => join(newFolder(), name));
  await writePosteriorFigures(equal, { plot, corner, solver: await solverFor("standard") });
  for (const figure of [plot, corner]) expect(readFileSync(figure, "utf8")).not.toMatch(/>prior/);
});

testWith("adapter", "a log_likelihood that came alone is used, with a warning", async () => {
  const found = await posterior(await solved({ B, log_likelihood: steep }));
  expect(medianOf(found, "B")).toBeCloseTo(49.95 + Math.LN2, 2);
  expect(found.warnings[0]).toMatch(/came with the draws/);
});

testWith("adapter", "a posterior's samples go back as parameters, from any format", async () => {
  const observations = await loadObservations({ pulsar: [[1.9, 0.05]] });
  const samples = (await posterior(await solved({ B }, { observations, curve: 4 }))).samples(20);
  for (const name of ["samples.csv", "samples.npz", "samples.h5"]) {
    const out = join(newFolder(), name);
    await writeResult(samples, { out });
    const again = await solved(out);
    for (const [row, mass] of again.columns.max_mass_msun.entries())
      expect(mass).toBeCloseTo(samples.columns.max_mass_msun[row], 4);
    await expect(posterior(again)).rejects.toMatchObject({ choices: [{ options: { weights: "equal" } }] });
  }
});

testWith("adapter", "it tells of acausal weight, and of the prior that was excluded", async () => {
  // The second is acausal, the third no EOS, and the fourth too light.
  const params = fileOf(
    "logp1,gamma1,gamma2,gamma3\n34.67,2.9,2.25,2.14\n34.27,2.83,3.45,3.35\n34.4,3,3,-1\n34,2.5,2.3,2.3\n",
  );
  const remarks = async (bounds) => {
    const out = join(newFolder(), "draws.csv");
    await runHere([
      "ensemble",
      "piecewise",
      "--params",
      params,
      "--pulsar",
      "1.4:0.1",
      "--bounds",
      bounds,
      "--out",
      out,
    ]);
    return (await runHere(["posterior", out])).stderr;
  };
  const loose = await remarks("max_mass_msun=1.9:");
  expect(loose).toMatch(/4\d% of the weight is on acausal draws.*--bounds max_cs2=:1/);
  expect(loose).toMatch(/25% are unphysical.*25% are out of bounds.*add 0.69/);
  expect(await remarks("max_cs2=:1")).not.toMatch(/acausal/);
});
