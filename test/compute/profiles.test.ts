import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadEos, solveStar } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  ACCURACY,
  expectWithin,
  lal,
  loadText,
  MEV,
  MSUN,
  newFolder,
  parseCsv,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  solverFor,
  TWINS,
  testWith,
} from "../support.js";

const FORMULATIONS = ["isotropic", "rescaled", "algebraic"];
const POLYTROPE = await loadEos("polytrope:K=100,gamma=2");
const KINDS = [POLYTROPE, await loadText(plainCsv(randomRows(randomFrom(4), { rows: 60 }))), await loadEos(TWINS)];
const SHARES = Array.from({ length: 150 }, (_, i) => (i + 0.37) / 100);

function expectSameProfile(star, expected, limit) {
  const centre = expected.at(0);
  for (const share of SHARES) {
    const [a, b] = [star, expected].map((one) => one.at(share * expected.radius_iso_km));
    for (const name of ["r_areal_km", "mass_msun", "lapse", "conformal_factor"])
      expectWithin(a[name], b[name], limit, `${name} at ${share}`);
    for (const name of ["p_mev_fm3", "eps_mev_fm3", "rest_mass_density_g_cm3"]) {
      expect(Math.abs(a[name] - b[name]) / centre[name], `${name} at ${share}`).toBeLessThan(limit);
    }
  }
}

test("the three formulations agree on a polytrope, a table and a hybrid star", () => {
  for (const eos of KINDS) {
    const [first, ...others] = FORMULATIONS.map((formulation) => solveStar(eos, { at: 120, formulation }));
    for (const star of others) {
      for (const name of ["mass_msun", "radius_km", "radius_iso_km"]) expectWithin(star[name], first[name], 1e-8);
      expectSameProfile(star, first, 1e-7);
    }
  }
});

for (const level of Object.keys(ACCURACY)) {
  testWith("adapter", `${level}: a batch of GPU profiles is within the accuracy table`, async () => {
    const choices = [20, 36, 120, 400].map((at) => ({ at }));
    for (const eos of KINDS) {
      const { profiles } = await (await solverFor(level)).profiles(eos, choices);
      for (const [i, star] of profiles.entries())
        expectSameProfile(star, solveStar(eos, choices[i]), ACCURACY[level][0]);
      expect(profiles[0].provenance.adapters[0].kind).not.toBe("cpu");
    }
  });
}

test.each(FORMULATIONS)("%s: the check star of physics.md", (formulation) => {
  const star = solveStar(POLYTROPE, { at: (100 * 1.28e-3 ** 2) / MSUN ** 2 / MEV, formulation });
  const found = [star.mass_msun, star.radius_km / MSUN, star.radius_iso_km / MSUN, star.at(0).lapse];
  for (const [i, value] of [1.40016, 9.585624, 8.125144, 0.669861].entries()) expect(found[i]).toBeCloseTo(value, 6);
});

test.each(FORMULATIONS)("%s: the exact uniform star in isotropic coordinates (Wyman 1946)", async (formulation) => {
  const star = solveStar(await loadEos("uniform:eps=500"), { at: 200, formulation });
  const S = 700 / 1100;
  const areal = Math.sqrt((3 * (1 - S * S)) / (8 * Math.PI * 500 * MEV));
  const [M, R] = [(areal * (1 - S * S)) / 2, (areal * (1 + S) ** 2) / 4];
  for (const share of SHARES.filter((value) => value < 1)) {
    const k = M / (2 * R);
    const inner = 1 + k * share ** 2;
    const lapse = (1 - 2 * k + k * (2 - k) * share ** 2) / ((1 + k) * inner);
    const point = star.at(share * R);
    expectWithin(point.conformal_factor, Math.sqrt((1 + k) ** 3 / inner), 1e-9);
    expectWithin(point.lapse, lapse, 1e-9);
    expect(point.p_mev_fm3).toBeCloseTo(500 * (S / lapse - 1), 6);
  }
});

test("the paper's three field equations hold, with residuals that fall at second order", () => {
  for (const eos of [POLYTROPE, KINDS[2]]) {
    const star = solveStar(eos, { at: 120 });
    const residuals = (r, d) => {
      const [before, at, after] = [r - d, r, r + d].map((radius) => star.at(radius));
      const [[m1, m2], [n1, n2]] = ["mu", "nu"].map((f) => [
        (after[f] - before[f]) / (2 * d),
        (after[f] - 2 * at[f] + before[f]) / d ** 2,
      ]);
      const scale = Math.exp(-2 * at.mu) / (8 * Math.PI * MEV * r);
      return [
        -scale * (2 * r * m2 + m1 * (r * m1 + 4)) - at.eps_mev_fm3,
        scale * (m1 * (r * m1 + 2 * r * n1 + 2) + 2 * n1) - at.p_mev_fm3,
        scale * (r * (m2 + n2) + m1 + r * n1 ** 2 + n1) - at.p_mev_fm3,
      ];
    };
    for (const r of [0.35, 1.5].map((share) => share * star.radius_iso_km)) {
      const [coarse, fine] = [residuals(r, 0.2), residuals(r, 0.1)];
      for (const i of [0, 1, 2]) expect(Math.log2(coarse[i] / fine[i])).toBeCloseTo(2, 1);
    }
  }
});

test("the metric and its first derivative are continuous at a bare surface", async () => {
  const star = solveStar(await loadEos("bag:B=60"), { mass: 1.6 });
  const [inside, on, outside] = [-1e-5, 0, 1e-5].map((offset) => star.at(star.radius_iso_km + offset));
  expect([on.inside, outside.inside, outside.eps_mev_fm3]).toEqual([true, false, 0]);
  expectWithin(on.eps_mev_fm3, 240, 1e-9);
  for (const name of ["mu", "nu"]) expectWithin(on[name] - inside[name], outside[name] - on[name], 1e-5);
});

test("star has a row on the surface and on the jump, and asks which twin is meant", async () => {
  const { status, stderr } = await runHere(["star", TWINS, "--mass", "0.94"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/two stable stars.*--branch 1.*--branch 2/);
  const rows = parseCsv(
    await printedBy(["star", TWINS, "--mass", "0.94", "--branch", "2", "--plot", join(newFolder(), "star.svg")]),
  );
  const surface = rows.findLast((row) => row.inside);
  expect([surface.p_mev_fm3, surface.mass_msun]).toEqual([expect.closeTo(0, 9), expect.closeTo(0.94, 8)]);
  expect(rows.filter((row) => Math.abs(row.p_mev_fm3 - 35) < 1e-6)).toHaveLength(1);
  expect(rows.every((row, i) => i === 0 || row.r_iso_km > rows[i - 1].r_iso_km)).toBe(true);
});

testWith("shared", "GMSR(H4) reaches 2.336 M☉, and a heavier star is refused", async () => {
  const eos = await loadEos(lal("GMSR_H4_BSK24"));
  expect(solveStar(eos, { mass: 2.3359 }).mass_msun).toBeCloseTo(2.3359, 8);
  expect(() => solveStar(eos, { mass: 2.34 })).toThrow(/maximum mass, 2.3359/);
});

test("a polytrope agrees with LORENE", () => {
  // nrotstar at zero rotation and a central log-enthalpy of 0.2, through scripts/compare-lorene.ts.
  expectWithin(solveStar(POLYTROPE, { central: "enthalpy", at: 0.2 }).mass_msun, 1.325493812, 1e-9);
});

testWith("adapter", "compare sets the formulations and the GPU side by side", async () => {
  const rows = parseCsv(await printedBy(["compare", "sly", "--at", "50,300", "--plot", join(newFolder(), "cost.svg")]));
  expect(rows.map((row) => row.formulation)).toEqual([...FORMULATIONS, "gpu", ...FORMULATIONS, "gpu"]);
  for (const row of rows) {
    expect(Math.max(Math.abs(row.mass_difference), Math.abs(row.radius_difference))).toBeLessThan(
      row.formulation === "gpu" ? 1e-4 : 1e-8,
    );
    expect(row.evaluations).toBeGreaterThan(20);
  }
});

testWith(
  "python",
  "h5py reads initial data as [x, y, z], and the Hamiltonian constraint converges at second order",
  async () => {
    const cwd = newFolder();
    const write = (size, name) =>
      printedBy(
        ["initial-data", "polytrope:K=100,gamma=2", "--mass", "1.4", "--size", size, "--extent", "6", "--out", name],
        { cwd },
      );
    await write("17", "coarse.h5");
    await write("33", "fine.h5");
    await write("5,7,8", "box.h5");
    const code = `
import h5py, json, numpy as np
def residual(name, stride):
    f = h5py.File(name); psi = f["conformal_factor"][:]
    laplacian = sum(np.roll(psi, 1, a) - 2 * psi + np.roll(psi, -1, a) for a in range(3)) / f.attrs["spacing"][0] ** 2
    return abs(laplacian + 2 * np.pi * ${MEV} * f["energy_density"][:] * psi ** 5)[::stride, ::stride, ::stride][1:-1, 1:-1, 1:-1].max()
f, box = h5py.File("fine.h5"), h5py.File("box.h5")
assert all(np.isfinite(f[name][:]).all() for name in f) and f["x"][16] == 0
assert np.allclose(f["gzz"], f["conformal_factor"][:] ** 4) and not f["gxy"][:].any()
assert box["lapse"].shape == (5, 7, 8) and list(box.attrs["origin"]) == [-6] * 3 and box["pressure"].attrs["units"] == "MeV/fm^3"
print(json.dumps([np.log2(residual("coarse.h5", 1) / residual("fine.h5", 2)), box["lapse"][1, 2, 5], f["lapse"][16, 16, 16]]))`;
    const [order, offCentre, centre] = JSON.parse(python(["-c", code], { cwd }));
    const star = solveStar(POLYTROPE, { mass: 1.4 });
    expect(order).toBeCloseTo(2, 1);
    expectWithin(offCentre, star.atPoint(-3, -2, 18 / 7).lapse, 1e-12);
    expectWithin(centre, star.at(0).lapse, 1e-12);
  },
);

test("one script draws the paper's figures, from any EOSs", () => {
  const out = newFolder();
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(ROOT, "dist/scripts/paper-figures.js"), "sly", "--out", out],
    { encoding: "utf8" },
  );
  expect(status, stderr).toBe(0);
  expect(readdirSync(out)).toHaveLength(6);
});
