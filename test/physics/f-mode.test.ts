import { expect, test } from "vitest";
import { loadDraws, loadEos, loadObservations } from "../../src/index.js";
import { staticStar } from "../../src/physics/cpu/reference.js";
import { centreOf } from "../../src/physics/eos/central-values.js";
import { mismatchAt } from "../../src/physics/extras/f-mode.js";
import { ACCURACY, C, expectWithin, MSUN, needsOf, reference, solverFor, testWith } from "../support.js";

const extra = ["f-mode"];
const starsOf = async (level, name, at) =>
  (await (await solverFor(level)).grid([await loadEos(name)], { at, extra })).columns;

/** ω in km⁻¹. */
const omegaOf = ({ f_mode_khz }, row) => (2e8 * Math.PI * f_mode_khz[row]) / C;
/** ω² in units of M/R³. */
const squareOf = (columns, row) =>
  (omegaOf(columns, row) ** 2 * columns.radius_km[row] ** 3) / (MSUN * columns.mass_msun[row]);

for (const level of ["cpu", "fast", "standard", "high"])
  testWith(`shared ${needsOf(level)}`, `${level}: every row of reference/f-modes.csv`, async () => {
    const [ofFrequency, ofDamping] = level === "cpu" ? [1e-6, 1e-4] : [1, 10].map((one) => one * ACCURACY[level][1]);
    const rows = reference("f-modes.csv");
    for (const name of new Set(rows.map(({ eos }) => eos))) {
      const own = rows.filter(({ eos }) => eos === name);
      const found = await starsOf(
        level,
        name,
        own.map((row) => row.p_c_mev_fm3),
      );
      for (const [row, expected] of own.entries()) {
        expectWithin(found.f_mode_khz[row], expected.f_mode_khz, ofFrequency, name);
        expectWithin(found.f_mode_damping_s[row], expected.f_mode_damping_s, ofDamping, name);
      }
    }
  });

for (const level of ["cpu", "standard"])
  testWith(
    needsOf(level),
    `${level}: a light uniform star has Kelvin's frequency, and the quadrupole formula's damping`,
    async () => {
      const found = await starsOf(level, "uniform:eps=500", [0.01, 5000]);
      expectWithin(squareOf(found, 0), 4 / 5, level === "cpu" ? 1e-4 : 2e-3);
      // 1/τ = (2/25) M R² ω⁴ (Detweiler 1975).
      const rate = (2 / 25) * MSUN * found.mass_msun[0] * found.radius_km[0] ** 2 * omegaOf(found, 0) ** 4;
      expectWithin(found.f_mode_damping_s[0], 1e5 / (rate * C), level === "cpu" ? 1e-3 : 1e-2);
      // Beside Buchdahl's limit, trapped waves lie below the f-mode.
      expect(found.status).toEqual(["ok", "no_f_mode"]);
    },
  );

test("under a wide envelope, no root lies below the reference's mode, and an overtone lies close above", async () => {
  const [eos, at] = [await loadEos("sly"), 2.5];
  const square = squareOf(await starsOf("cpu", "sly", [at]), 0);
  const { solved } = staticStar(eos, centreOf(eos, "pressure", at)[2], "mr", 1e-7);
  const signs = Array.from({ length: 30 }, (_, i) => Math.sign(mismatchAt(solved, (square * (i + 0.5)) / 20)[0]));
  expect(signs.slice(0, 21)).toEqual([...new Array(20).fill(1), -1]);
  expect(signs.slice(21)).toContain(1);
});

testWith("adapter", "the kernel finds that mode too, where the core's and the envelope's cross", async () => {
  const options = { extra, from: 1.5, to: 5, stars: 8 };
  expect((await (await solverFor("standard")).validate([await loadEos("sly")], options)).passed).toBe(true);
});

testWith("adapter shared", "a measured frequency weighs the draws", async () => {
  const { mass_msun, f_mode_khz } = reference("f-modes.csv").find((row) => row.p_c_mev_fm3 === 73.532456);
  const observations = await loadObservations({ measured: { [`f_mode_khz_at_${mass_msun}`]: [f_mode_khz, 0.02] } });
  const draws = await loadDraws("bag", { params: { B: [60, 70] } });
  const { log_likelihood } = (await (await solverFor("standard")).ensemble(draws, { observations })).columns;
  expect(log_likelihood[0]).toBeCloseTo(-Math.log(0.02 * Math.sqrt(2 * Math.PI)), 1);
  expect(log_likelihood[1]).toBeLessThan(-10);
});

test("slow conversion, which the f-mode does not have, is refused", async () => {
  const options = { extra: ["radial-mode", "f-mode"], conversion: "slow", at: [100] };
  await expect((await solverFor("cpu")).grid([await loadEos("sly")], options)).rejects.toThrow("converts rapidly");
});
