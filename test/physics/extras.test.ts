import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDraws, loadEos } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  ACCURACY,
  C,
  expectWithin,
  lal,
  loadReferenced,
  longTestWith,
  MSUN,
  needsOf,
  newFolder,
  outputOf,
  parseCsv,
  reference,
  solverFor,
  TWINS,
  testWith,
  UNDER_DENO,
} from "../support.js";

const RIDERS = ["k3", "k4", "quadrupole", "radial-mode"];
/** The interface's table: the error of f², in kHz². */
const MODE_LIMITS = { fast: 0.2, standard: 0.02, high: 0.005 };
const signedSquare = (value) => value * Math.abs(value);

function expectMode(level, found, expected, mass, what) {
  if (level === "cpu") return expectWithin(found, expected, 1e-6, what);
  const limit = Math.max(MODE_LIMITS[level], 2 * ACCURACY[level][1] * expected ** 2) * (mass < 0.5 ? 10 : 1);
  expect(Math.abs(signedSquare(found) - signedSquare(expected)), what).toBeLessThan(limit);
}

for (const level of ["cpu", "fast", "standard", "high"]) {
  testWith(`shared ${needsOf(level)}`, `${level}: every star of reference/perturbations.csv`, async () => {
    const solver = await solverFor(level);
    for (const row of reference("perturbations.csv")) {
      const [eos, at, what] = [await loadReferenced(row), [row.p_c_mev_fm3], `${row.eos} at ${row.p_c_mev_fm3}`];
      const { columns } = await solver.grid([eos], { at, extra: RIDERS });
      const slow = await solver.grid([eos], { at, extra: RIDERS, conversion: "slow" });
      const limit = level === "cpu" ? 1e-6 : ACCURACY[level][1] * (row.mass_msun < 0.5 ? 10 : 1);
      for (const name of ["k3", "k4", "quadrupole"])
        expectWithin(columns[name][0], row[name], limit, `${name} of ${what}`);
      expectMode(level, columns.radial_mode_khz[0], row.radial_mode_khz, row.mass_msun, what);
      expectMode(level, slow.columns.radial_mode_khz[0], row.radial_mode_slow_khz, row.mass_msun, what);
    }
  });
}

for (const level of ["fast", "standard", "high"]) {
  testWith("adapter shared", `${level}: the extras pass validate, from light stars to past the maximum`, async () => {
    const names = ["sly", "ps", "bag:B=60", "polytrope:K=100,gamma=2", "metamodel", TWINS, lal("HQC18")];
    const eosList = await Promise.all(names.map((name) => loadEos(name)));
    const { columns } = await (await solverFor(level)).validate(eosList, { stars: 30, extra: RIDERS });
    expect(columns.quantity).toContain("radial_mode_khz");
    const slow = await (await solverFor(level)).validate(eosList.slice(-2), {
      stars: 12,
      extra: RIDERS,
      conversion: "slow",
    });
    for (const { eos, pass } of [columns, slow.columns]) expect(eos.filter((_, row) => !pass[row])).toEqual([]);
  });
}

for (const level of ["cpu", "high"]) {
  testWith(needsOf(level), `${level}: weak gravity gives Newton's Love numbers, quadrupole and mode`, async () => {
    const solve = async (name, extra) =>
      (await (await solverFor(level)).grid([await loadEos(name)], { central: "enthalpy", at: [1e-4], extra })).columns;
    // Uniform density: k_l = 3/4(l − 1), and Maclaurin's −QM/J² = 25R/8M.
    const uniform = await solve("uniform:eps=500", RIDERS.slice(0, 3));
    expectWithin(uniform.k3[0], 3 / 8, 3e-3);
    expectWithin(uniform.k4[0], 1 / 4, 3e-3);
    expectWithin(uniform.quadrupole[0], (25 / 8) * (uniform.radius_km[0] / (uniform.mass_msun[0] * MSUN)), 3e-3);
    // Brooker and Olle 1955 for n = 1; and ω²R³/GM = 2.706 for n = 3/2 (Hurley, Roberts and Wright 1966).
    const first = await solve("polytrope:K=100,gamma=2", RIDERS);
    expectWithin(first.k3[0], 0.10645, 3e-3);
    expectWithin(first.k4[0], 0.06024, 3e-3);
    const { radial_mode_khz, mass_msun, radius_km } = await solve("polytrope:K=10,gamma=1.6666667", RIDERS);
    expectWithin(
      (((2e8 * Math.PI * radial_mode_khz[0]) / C) ** 2 * radius_km[0] ** 3) / (mass_msun[0] * MSUN),
      2.706,
      3e-3,
    );
  });

  testWith(
    needsOf(level),
    `${level}: with rapid conversion the mode grows just where the mass falls; with slow, twins outlive it`,
    async () => {
      const solver = await solverFor(level);
      const options = { from: 10, to: 2500, stars: 80, extra: ["radial-mode"], observables: "mr" };
      const { columns } = await solver.grid([await loadEos(TWINS), await loadEos("sly")], options);
      expect([...columns.radial_mode_khz].map((frequency) => Number(frequency > 0))).toEqual([...columns.stable]);
      const slow = (await solver.grid([await loadEos(TWINS)], { ...options, to: 100, conversion: "slow" })).columns;
      expect([slow.stable.includes(0), slow.radial_mode_khz.every((frequency) => frequency > 0)]).toEqual([true, true]);
    },
  );
}

testWith("adapter", "the I-Love-Q relations of Yagi and Yunes 2017 hold within their scatter", async () => {
  const fitted = (coefficients, x) => Math.exp(coefficients.reduce((sum, c, k) => sum + c * Math.log(x) ** k, 0));
  const eosList = await Promise.all(["sly", "apr4", "h4", "ms1", "metamodel"].map((name) => loadEos(name)));
  const { columns } = await (await solverFor("standard")).summary(eosList, {
    masses: [1.2, 1.8],
    observables: "all",
    extra: ["quadrupole"],
  });
  for (const mass of [1.2, 1.8]) {
    for (const [row, lambda] of columns[`lambda_at_${mass}`].entries()) {
      const inertia = (columns[`inertia_1e45_g_cm2_at_${mass}`][row] * 1e30 * 6.6743e-8) / C ** 2 / (mass * MSUN) ** 3;
      expectWithin(inertia, fitted([1.496, 0.05951, 0.02238, -6.953e-4, 8.345e-6], lambda), 0.01);
      expectWithin(
        columns[`quadrupole_at_${mass}`][row],
        fitted([0.194, 0.09163, 0.04812, -4.283e-3, 1.245e-4], lambda),
        0.015,
      );
    }
  }
});

testWith("adapter", "an ensemble's extras are the CPU's", async () => {
  const draws = await loadDraws("css", { sample: 24, seed: 2 });
  const options = { masses: [1.1], extra: [...RIDERS, "sound-speed"], conversion: "slow" };
  const [found, expected] = await Promise.all(
    ["standard", "cpu"].map(async (level) => (await (await solverFor(level)).ensemble(draws, options)).columns),
  );
  expect(found.status).toEqual(expected.status);
  for (const [row, k3] of [...expected["k3_at_1.1"].entries()].filter(([, value]) => value > 0)) {
    for (const name of ["k3_at_1.1", "k4_at_1.1", "quadrupole_at_1.1", "max_cs2"])
      expectWithin(found[name][row], expected[name][row], 1e-3, `${name} ${k3}`);
    expectMode("standard", found["radial_mode_khz_at_1.1"][row], expected["radial_mode_khz_at_1.1"][row], 1.1);
  }
});

test("the largest sound speed is a peak's, once the centre is past it", async () => {
  const eos = await loadEos("soundspeed:cs2_1=0.25,cs2_2=0.8,cs2_3=0.3,cs2_4=0.9,cs2_5=0.4");
  const { columns } = await (await solverFor("cpu")).grid([eos], {
    central: "energy-density",
    at: [400, 700, 1150, 1500],
    extra: ["sound-speed"],
  });
  for (const [row, cs2] of [0.525, 0.8, 0.825, 0.9].entries()) expectWithin(columns.max_cs2[row], cs2, 1e-6);
  // Γp/(ε + p) of the check star.
  const star = (
    await (
      await solverFor("cpu")
    ).grid([await loadEos("polytrope:K=100,gamma=2")], { at: [56.7604954], extra: ["sound-speed"] })
  ).columns;
  expectWithin(star.max_cs2[0], 0.256 / 1.256, 1e-6);
});

longTestWith("wgpu swiftshader", "the extras pass on the other two compilers", () => {
  const words = ["validate", TWINS, "--stars", "24", "--extra", String(RIDERS), "--accuracy", "high"];
  for (const rows of [outputOf(words, { env: UNDER_DENO }), outputOf([...words, "--adapter", "swiftshader"])].map(
    parseCsv,
  ))
    expect(rows.filter(({ quantity, pass }) => quantity === "k4" && pass).length).toBeGreaterThan(0);
});

test("an unknown extra is refused with the nearest, and figures follow the columns", async () => {
  expect(await runHere(["grid", "sly", "--extra", "quadrupol"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"quadrupole"?'),
  });
  const plot = join(newFolder(), "figure.svg");
  const text = await printedBy([
    "grid",
    "sly",
    "--stars",
    "12",
    "--observables",
    "all",
    "--extra",
    "radial-mode,quadrupole",
    "--backend",
    "cpu",
    "--plot",
    plot,
  ]);
  expect(text).toMatch(/^eos,.*,redshift,quadrupole,radial_mode_khz\n/);
  expect(readFileSync(plot, "utf8")).toMatch(/\(kHz\).*I\/M³.*−QM\/J²/s);
});
