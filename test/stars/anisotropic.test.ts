// Anisotropic stars, against ../shared/reference/anisotropic.csv and the exact uniform star.

import { expect, test } from "vitest";
import { loadEos } from "../../src/index.js";
import { expectWithin, limitOf, MEV, MSUN, needsOf, reference, solverFor, testWith } from "../support.js";

for (const level of ["cpu", "fast", "standard", "high"]) {
  // The file has nine digits.
  const limitFor = (column) => (level === "cpu" ? 1e-8 : limitOf(level, column, 1));
  const gridOf = async (name, options) => (await (await solverFor(level)).grid([await loadEos(name)], options)).columns;

  testWith(`shared ${needsOf(level)}`, `${level}: both laws give the reference's stars`, async () => {
    for (const row of reference("anisotropic.csv")) {
      const columns = await gridOf(row.eos, { at: [row.p_c_mev_fm3], anisotropy: row.anisotropy });
      for (const name of ["mass_msun", "radius_km", "lapse_c"])
        expectWithin(columns[name][0], row[name], limitFor(name), `${row.eos} ${row.anisotropy} ${name}`);
    }
  });

  testWith(needsOf(level), `${level}: a uniform star of Bowers and Liang is the exact one`, async () => {
    const columns = await gridOf("uniform:eps=500", { at: [20, 100, 400], anisotropy: "bowers-liang:-2,0.5,3" });
    for (const [row, strength] of columns.anisotropy.entries()) {
      // p_c = ε (1 − y)/(3y − 1), with y = (1 − 2M/R)^(1/2 − λ/4π).
      const p = columns.p_c_mev_fm3[row];
      const compactness = (1 - ((500 + p) / (500 + 3 * p)) ** (1 / (0.5 - strength / (4 * Math.PI)))) / 2;
      const radius = Math.sqrt((3 * compactness) / (4 * Math.PI * 500 * MEV));
      expectWithin(columns.radius_km[row], radius, limitFor("radius_km"));
      expectWithin(columns.mass_msun[row], (compactness * radius) / MSUN, limitFor("mass_msun"));
    }
  });

  testWith(needsOf(level), `${level}: no strength gives the plain star, and too much gives a status`, async () => {
    const at = [30, 300, 2000];
    const plain = await gridOf("sly", { at, observables: "mr" });
    for (const [law, tooMuch] of [
      ["bowers-liang", 7],
      ["horvat", 40],
    ]) {
      const columns = await gridOf("sly", { at, anisotropy: `${law}:0,${tooMuch}` });
      for (const name of ["mass_msun", "radius_km", "radius_iso_km", "lapse_c"])
        for (const row of at.keys()) expectWithin(columns[name][row], plain[name][row], level === "cpu" ? 1e-8 : 2e-6);
      expect([columns.stable.slice(0, 3), columns.status.slice(4)]).toEqual([
        plain.stable,
        ["no_surface", "no_surface"],
      ]);
    }
  });
}

test("each strength's sequence runs just past its own maximum, where stability ends", async () => {
  const solver = await solverFor("cpu");
  const { columns } = await solver.grid([await loadEos("sly")], { stars: 80, anisotropy: "horvat:-1,1" });
  for (const first of [0, 80]) {
    const [masses, stable] = [columns.mass_msun, columns.stable].map((column) => column.slice(first, first + 80));
    expect(Math.abs(stable.lastIndexOf(1) - masses.indexOf(Math.max(...masses)))).toBeLessThanOrEqual(1);
    expect(stable.at(-1)).toBe(0);
  }
});

test("a sequence whose stars end while the mass still rises runs up to the last of them", async () => {
  const [solver, eosList] = [await solverFor("cpu"), [await loadEos("sly")]];
  const { columns } = await solver.grid(eosList, { stars: 3, anisotropy: "horvat:3,3", extra: ["centre"] });
  const beyond = await solver.grid(eosList, { at: [1.002 * columns.p_c_mev_fm3[2]], anisotropy: "horvat:3" });
  expect([...columns.status, ...beyond.columns.status]).toEqual(["ok", "ok", "ok", "no_surface"]);
});

test("what anisotropic stars cannot have is refused", async () => {
  const [solver, eos] = [await solverFor("cpu"), await loadEos("sly")];
  for (const [options, message] of [
    [{ observables: "tidal" }, /how the anisotropy responds/],
    [{ extra: ["k3"] }, /how the anisotropy responds/],
    [{ spin: 100 }, /different kinds of star/],
    [{ anisotropy: "horvat" }, /a law and its strengths/],
    [{ anisotropy: "horvat:1,x" }, /a law and its strengths/],
  ])
    expect(() => solver.gridJob([eos], { anisotropy: "horvat:1", ...options })).toThrow(message);
});
