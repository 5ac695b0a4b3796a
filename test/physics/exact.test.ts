import { expect, test } from "vitest";
import { findAdapter, openGpuDevice } from "../../src/gpu/adapters/adapters.js";
import { GpuEngine } from "../../src/gpu/gpu-engine.js";
import { loadEos } from "../../src/index.js";
import { referenceStar } from "../../src/physics/cpu/reference.js";
import { loveNumber } from "../../src/physics/exterior.js";
import { expectWithin, limitOf, loadText, MEV, MSUN, needsOf, plainCsv, solverFor, testWith } from "../support.js";

/** Tolman's solution VII, ε = ε_c (1 − x) with x = (a/R)², in the form of Lattimer and Prakash 2001. */
function tolmanVii(compactness, radius) {
  const f = (x) => 1 - compactness * x * (5 - 3 * x);
  const w = (x) => Math.log(x - 5 / 6 + Math.sqrt(f(x) / (3 * compactness)));
  const phase = (x) => (w(1) - w(x)) / 2 + Math.atan(Math.sqrt(compactness / (3 * (1 - 2 * compactness))));
  const pressure = (x) =>
    (Math.sqrt(3 * compactness * f(x)) * Math.tan(phase(x)) - (compactness / 2) * (5 - 3 * x)) /
    (4 * Math.PI * radius ** 2);
  const rows = Array.from({ length: 2400 }, (_, i) => 1 - 1e-4 * 1e4 ** Math.sqrt(i / 2399)).map((x) => ({
    p: pressure(x) / MEV,
    eps: (15 * compactness * (1 - x)) / (8 * Math.PI * radius ** 2) / MEV,
  }));
  // Nearer the surface the closed form cancels in float64, and p ∝ ε².
  const skin = [1e-6, 1e-4, 1e-2, 0.1, 0.5].map((share) => ({ p: rows[0].p * share ** 2, eps: rows[0].eps * share }));
  return { rows: [...skin, ...rows], lapse: Math.sqrt(1 - (5 * compactness) / 3) * Math.cos(phase(0)) };
}

for (const level of ["cpu", "fast", "standard", "high"]) {
  const limit = (column) => (level === "cpu" ? 1e-8 : limitOf(level, column, 1));

  testWith(needsOf(level), `${level}: Schwarzschild's uniform star, up to near Buchdahl's limit`, async () => {
    for (const compactness of [0.1, 0.2, 0.3, 0.4, 0.43]) {
      const S = Math.sqrt(1 - 2 * compactness);
      const radius = Math.sqrt((3 * compactness) / (4 * Math.PI * 500 * MEV));
      const at = [(500 * (1 - S)) / (3 * S - 1)];
      const { columns } = await (await solverFor(level)).grid([await loadEos("uniform:eps=500")], {
        at,
        observables: "all",
      });
      const exact = {
        mass_msun: (compactness * radius) / MSUN,
        radius_km: radius,
        radius_iso_km: (radius * (1 + S) ** 2) / 4,
        lapse_c: (3 * S - 1) / 2,
        redshift: 1 / S - 1,
      };
      for (const [column, value] of Object.entries(exact))
        expectWithin(columns[column][0], value, limit(column), `${compactness} ${column}`);
      expect(columns.causal[0]).toBe(0);
    }
  });

  testWith(needsOf(level), `${level}: Tolman VII`, async () => {
    for (const compactness of [0.12, 0.25]) {
      const { rows, lapse } = tolmanVii(compactness, 12);
      const { columns } = await (await solverFor(level)).grid([await loadText(plainCsv(rows))], {
        at: [rows.at(-1).p],
      });
      // The table's own interpolation is good to 1e-7.
      for (const [column, value] of Object.entries({
        mass_msun: (12 * compactness) / MSUN,
        radius_km: 12,
        lapse_c: lapse,
      })) {
        expectWithin(columns[column][0], value, Math.max(1e-7, limit(column)), `${compactness} ${column}`);
      }
    }
  });
}

testWith("", "weak gravity gives Newton's Love numbers and moment of inertia", async () => {
  const eosList = await Promise.all(["uniform:eps=500", "polytrope:K=100,gamma=2"].map((name) => loadEos(name)));
  const { columns } = await (await solverFor("cpu")).grid(eosList, {
    at: [1e-8],
    central: "enthalpy",
    observables: "all",
  });
  expectWithin(columns.k2[0], 0.75, 1e-6);
  expectWithin(columns.k2[1], 15 / (2 * Math.PI ** 2) - 0.5, 1e-6);
  expectWithin(
    columns.inertia_1e45_g_cm2[0],
    0.4 * columns.mass_msun[0] * 1.98840987e33 * columns.radius_km[0] ** 2 * 1e-35,
    1e-6,
  );
});

test("the series for k₂ is Hinderer's closed formula", () => {
  for (const [c, y] of [
    [0.15, 0.9],
    [0.25, 0.4],
    [0.42, -0.5],
  ]) {
    const shared = (1 - 2 * c) ** 2 * (2 + 2 * c * (y - 1) - y);
    const below =
      2 * c * (6 - 3 * y + 3 * c * (5 * y - 8)) +
      4 * c ** 3 * (13 - 11 * y + c * (3 * y - 2) + 2 * c * c * (1 + y)) +
      3 * shared * Math.log(1 - 2 * c);
    expectWithin(loveNumber(c, y - 2), (1.6 * c ** 5 * shared) / below, 1e-10);
  }
});

testWith("adapter", "the kernel's error falls at fourth order, until float32 ends it", async () => {
  const device = await openGpuDevice(await findAdapter(), 1024);
  const engine = new GpuEngine(device);
  const request = {
    eosList: [await loadEos("polytrope:K=100,gamma=2")],

    enthalpy: new Float64Array(32).map((_, i) => 0.2 + i / 100),
    observables: "tidal",
  };
  const exact = request.enthalpy.map((h) => referenceStar(request.eosList[0], h, "tidal").values[0]);
  const errors = [];
  for (const step of [0.3, 0.15, 0.03]) {
    const { values } = await engine.stars({ ...request, runs: [{ end: 32, eos: 0, step }] });
    errors.push(Math.max(...exact.map((mass, i) => Math.abs(values[0][i] / mass - 1))));
  }
  device.close();
  const order = Math.log2(errors[0] / errors[1]);
  expect(order).toBeGreaterThan(3.8);
  expect(order).toBeLessThan(4.8);
  expect(errors[2]).toBeLessThan(3e-6);
});
