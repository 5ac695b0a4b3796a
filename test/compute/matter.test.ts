// The matter at given densities and at stars' centres, and what theory says of it.

import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError, loadDraws, loadEos, loadObservations, openSolver } from "../../src/index.js";
import { allowedShare, quarkMatter } from "../../src/physics/pqcd.js";
import { printedBy, runHere } from "../in-process.js";
import {
  expectWithin,
  fileOf,
  needsOf,
  parseCsv,
  plainCsv,
  randomFrom,
  randomRows,
  reference,
  SHARED,
  solverFor,
  testWith,
} from "../support.js";

/** The energy of 1.66e-24 g, in MeV. */
const BARYON = (1.66e-24 * 2.99792458e10 ** 2) / 1.602176634e-6;

const drawsOf = async (level, model, params, options) =>
  (await (await solverFor(level)).ensemble(await loadDraws(model, { params }), options)).columns;

for (const level of ["cpu", "standard"]) {
  const limit = level === "cpu" ? 1e-7 : 1e-4;

  testWith(
    needsOf(level),
    `the bag model has its exact matter, inside the jump from the vacuum too: ${level}`,
    async () => {
      const found = await drawsOf(
        level,
        "bag",
        { B: [60] },
        { densities: [0.1, 0.5, 1.2], extra: ["centre", "at-max"] },
      );
      // ε − B goes as n^{4/3}.
      const energyAt = (n) => 60 + 180 * ((n * BARYON) / 240) ** (4 / 3);
      for (const n of [0.5, 1.2]) {
        expectWithin(found[`eps_mev_fm3_at_n_${n}`][0], energyAt(n), limit);
        expectWithin(found[`p_mev_fm3_at_n_${n}`][0], (energyAt(n) - 240) / 3, limit);
        expectWithin(found[`cs2_at_n_${n}`][0], 1 / 3, limit);
      }
      expect([found["p_mev_fm3_at_n_0.1"][0], found["cs2_at_n_0.1"][0]]).toEqual([0, 0]);
      expectWithin(found["eps_mev_fm3_at_n_0.1"][0], 0.1 * BARYON, limit);
      for (const star of ["1.4", "max"]) {
        expectWithin(found[`eps_c_mev_fm3_at_${star}`][0], 240 + 3 * found[`p_c_mev_fm3_at_${star}`][0], limit);
        expectWithin(found[`eps_c_mev_fm3_at_${star}`][0], energyAt(found[`n_c_fm3_at_${star}`][0]), limit);
      }
      // Witten 1984: the heaviest star's central density is 19.2 B.
      expectWithin(found.eps_c_mev_fm3_at_max[0], 19.2 * 60, 5e-3);
      expect(found.lambda_at_max[0]).toBeLessThan(found["lambda_at_1.4"][0]);
    },
  );

  testWith(
    needsOf(level),
    `the matter obeys the first law through a jump, and is empty beyond the EOS's end: ${level}`,
    async () => {
      const densities = Array.from({ length: 150 }, (_, i) => (20 + i) / 200);
      for (const [model, params] of [
        ["css", { pt: [40], jump: [200], cs2: [0.7] }],
        ["gp:base=metamodel", { z_4: [1.5], z_7: [-2] }],
      ]) {
        const found = await drawsOf(level, model, params, { densities: [...densities, 2.5] });
        const [p, eps, cs2] = ["p_mev_fm3", "eps_mev_fm3", "cs2"].map((name) =>
          densities.map((n) => found[`${name}_at_n_${n}`][0]),
        );
        const potentials = densities.map((n, i) => (eps[i] + p[i]) / n);
        const rise = potentials.slice(1).reduce((sum, potential, i) => sum + (potential + potentials[i]) / 400, 0);
        expectWithin(eps.at(-1) - eps[0], rise, 2e-5, model);
        const inside = densities.flatMap((_, i) => (cs2[i] === 0 ? p[i] : []));
        expect(inside.length > 30).toBe(model === "css");
        for (const pressure of inside) expectWithin(pressure, 40, 1e-6);
        expect(Number.isNaN(found["p_mev_fm3_at_n_2.5"][0])).toBe(model !== "css");
      }
    },
  );

  testWith(
    `shared ${needsOf(level)}`,
    `chiral EFT has the values of inference.md against Koehn's band: ${level}`,
    async () => {
      const chiralEft = ["low", "high"].map((edge) => join(SHARED, `chiral-eft/koehn-${edge}.dat`)).join(",");
      const laws = [
        [2.5, 2.5],
        [4, 2.5],
        [1, 2.5],
        [2.5, 3.5],
      ];
      // p = K (n/0.16)^Γ, with G = c = M☉ = 1.
      const unit = ((1.602176634e33 * 6.6743e-8) / 2.99792458e10 ** 4) * 1e10 * 1.4766250382 ** 2;
      const params = {
        K: laws.map(([K, gamma]) => (K * unit) / (0.16 * BARYON * unit) ** gamma),
        gamma: laws.map(([, gamma]) => gamma),
      };
      const found = await drawsOf(level, "polytrope", params, { observations: await loadObservations({ chiralEft }) });
      for (const [i, expected] of [-0.04572, -5.27912, -1.6607, -2.01434].entries())
        expect(Math.abs(found.log_likelihood_chiral_eft_1[i] - expected)).toBeLessThan(2e-4);
    },
  );
}

testWith("shared adapter", "the device has the metamodel's matter of reference/metamodel.csv", async () => {
  const rows = reference("metamodel.csv").filter(({ n_fm3 }) => n_fm3 > 0.09);
  expect(rows.length).toBeGreaterThan(5);
  for (const row of rows) {
    const found = await drawsOf(
      "standard",
      "metamodel",
      Object.fromEntries(
        Object.entries(row)
          .slice(0, 12)
          .map(([name, value]) => [name, [value]]),
      ),
      { densities: [row.n_fm3] },
    );
    expectWithin(found[`p_mev_fm3_at_n_${row.n_fm3}`][0], row.p_mev_fm3, 1e-4);
    expectWithin(found[`eps_mev_fm3_at_n_${row.n_fm3}`][0], row.eps_mev_fm3, 1e-4);
  }
});

test("perturbative QCD has the values of its authors' code, from inference.md", () => {
  for (const [X, pressure, density] of [
    [0.5, 2334.58, 6.14633],
    [1, 3823.28, 6.47281],
    [2, 4284.4, 6.87061],
  ]) {
    expectWithin(quarkMatter(X)[0], pressure, 3e-6);
    expectWithin(quarkMatter(X)[1], density, 3e-6);
  }
  const points = [
    [0.8, 1000, 800, 0.0864],
    [0.8, 1000, 600, 0.8822],
    [0.8, 1000, 300, 1],
    [1.6, 1700, 50, 0.2258],
    [1.6, 2000, 300, 0.8864],
    [1.6, 2500, 1100, 0.1668],
    [1.6, 2600, 1300, 0],
  ];
  for (const [density, energy, pressure, share] of points)
    expect(Math.abs(allowedShare({ density, energy, pressure }) - share)).toBeLessThan(3e-4);
});

testWith(
  "adapter",
  "the device weighs by theory as the host does, and counts the draws that end before pQCD's density",
  async () => {
    const warnings = [];
    const solver = await openSolver({ backend: "gpu", onWarning: (text) => warnings.push(text) });
    for (const pqcd of [1.6, 2.5, "max"]) {
      const observations = await loadObservations({ pqcd, chiralEft: "hebeler" });
      const { columns } = await solver.ensemble(await loadDraws("gp", { sample: 200 }), {
        observations,
        densities: [1.6, 2.1],
        extra: ["centre"],
      });
      const [p, eps] =
        pqcd === "max"
          ? ["p_c_mev_fm3_at_max", "eps_c_mev_fm3_at_max"]
          : ["p", "eps"].map((name) => `${name}_mev_fm3_at_n_${Math.min(pqcd, 2.1)}`);
      const rows = [...columns.status.keys()].filter((row) => columns.status[row] === "ok");
      for (const row of rows) {
        const density = pqcd === "max" ? columns.n_c_fm3_at_max[row] : Math.min(pqcd, 2.1);
        const expected = allowedShare({ density, pressure: columns[p][row], energy: columns[eps][row] });
        expect(Math.abs(Math.exp(columns.log_likelihood_pqcd_1[row]) - expected), `${pqcd} ${row}`).toBeLessThan(1e-3);
      }
      expect(rows.filter((row) => columns.log_likelihood_pqcd_1[row] < -0.1).length).toBeGreaterThan(5);
    }
    await solver.close();
    expect(warnings).toEqual([expect.stringMatching(/in 200 of 200 rows, the EOS ends below 2.5/)]);
  },
);

test("a measurement, an upper limit and a Gaussian mass and radius have their closed forms", async () => {
  const words =
    "summary sly --backend cpu --measured radius_km_at_1.60=12:0.5 --measured p_mev_fm3_at_n_0.32=20:5 --upper-limit max_mass_msun=2.1:0.05";
  const [row] = parseCsv(await printedBy([...words.split(" "), "--mass-radius", "1.6:0.001,12:0.5,0.6"]));
  const logNormal = (x, mean, sigma) => -(((x - mean) / sigma) ** 2) / 2 - Math.log(sigma * Math.sqrt(2 * Math.PI));
  expect(row.log_likelihood_measured_1).toBeCloseTo(logNormal(row["radius_km_at_1.6"], 12, 0.5), 9);
  expect(row.log_likelihood_measured_2).toBeCloseTo(logNormal(row["p_mev_fm3_at_n_0.32"], 20, 5), 9);
  // Φ((2.1 − 2.0482)/0.05)
  expect(Math.exp(row.log_likelihood_upper_limit_1)).toBeCloseTo(0.85, 2);
  expect(row.log_likelihood_mass_radius_1).toBeCloseTo(
    row.log_likelihood_measured_1 - Math.log(row.max_mass_msun - 1),
    2,
  );
});

test("a table whose baryon density is inferred says so, when a result depends on it", async () => {
  const rows = randomRows(randomFrom(1));
  const said = async (content, ...words) => (await runHere([...words, fileOf(content), "--backend", "cpu"])).stderr;
  const listed = `p [MeV/fm^3],eps [MeV/fm^3],n [fm^-3]\n${rows.map(({ p, eps, n }) => `${p},${eps},${n}\n`).join("")}`;
  expect(await said(plainCsv(rows), "summary")).not.toMatch(/baryon density/);
  expect(await said(listed, "summary", "--densities", "0.3")).not.toMatch(/has no baryon density/);
  expect(await said(plainCsv(rows), "summary", "--pqcd", "max")).toMatch(/has no baryon density, so that is inferred/);
  expect(await said(plainCsv(rows.filter(({ n }) => n > 0.05)), "grid", "--at", "50", "--extra", "centre")).toMatch(
    /good to a few percent/,
  );
});

test("a wrong band, column or name is refused with its cause", async () => {
  const band = (row, header = "n p_min p_max") =>
    fileOf(`${header}\n${[0.08, 0.12, 0.16, 0.2].map((n) => row(n, 2 * (n / 0.16) ** 2.5).join(" ")).join("\n")}\n`);
  const cases = [
    [{ chiralEft: band((n, p) => [n, 1.6e33 * p, 2e33 * p]) }, /Convert it to MeV\/fm\^3/],
    [{ chiralEft: band((n, p) => [n / 0.16, p, 2 * p]) }, /no band of chiral EFT in fm\^-3/],
    [{ chiralEft: band((n, p) => [n, 2 * p, p]) }, /lower edge.*is not below/],
    [{ chiralEft: band((n, p) => [n, p, 2 * p]), chiralEftRange: [0.1, 0.3] }, /runs from 0.08 to 0.2/],
    [{ chiralEft: band((n, p) => [n, p, p, 2 * p], "a b c d") }, /does not say which/],
    [{ chiralEft: "hebeler", chiralEftRange: [0.1, 0.4] }, /runs from 0.1 to 0.32/],
    [{ chiralEft: "hebler" }, /Did you mean "hebeler"/],
    [{ pqcd: 10 }, /fm\^-3, not 10/],
    [{ massRadius: ["13:1,1.4:0.1"] }, /MASS:ERROR,RADIUS:ERROR/],
    [{ measured: { radius_at_max: [12, 1] } }, /no column of numbers. Did you mean "radius_km_at_max"/],
  ];
  const [solver, sly] = [await solverFor("cpu"), await loadEos("sly")];
  for (const [options, cause] of cases) {
    const error = await loadObservations(options)
      .then((observations) => solver.summary([sly], { observations }))
      .catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(cause)]);
  }
});
