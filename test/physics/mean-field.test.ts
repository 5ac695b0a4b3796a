import { expect, test } from "vitest";
import { loadDraws, loadEos } from "../../src/index.js";
import { stateAtDensity } from "../../src/physics/eos/at-density.js";
import { innermost } from "../../src/physics/eos/layers.js";
import { ACCURACY, expectWithin, needsOf, reference, solverFor, testWith } from "../support.js";

/** The parameters that a name sets, as columns of one row. */
const columnsOf = (name) =>
  Object.fromEntries(
    (name.split(":")[1] ?? "hyperons=0").split(",").map((pair) => [pair.split("=")[0], [Number(pair.split("=")[1])]]),
  );

for (const level of ["cpu", "fast", "standard", "high"])
  testWith(`shared ${needsOf(level)}`, `${level}: the matter of reference/mean-field.csv`, async () => {
    const rows = reference("mean-field.csv");
    for (const name of new Set(rows.map(({ eos }) => eos))) {
      const own = rows.filter(({ eos }) => eos === name);
      // As a draw, which the device builds.
      const draws = { ...(await loadDraws("rmf", { params: columnsOf(name) })), checked: [] };
      const { columns } = await (await solverFor(level)).ensemble(draws, { densities: own.map((row) => row.n_fm3) });
      for (const row of own)
        for (const part of ["p_mev_fm3", "eps_mev_fm3"])
          expectWithin(columns[`${part}_at_n_${row.n_fm3}`][0], row[part], ACCURACY[level]?.[0] ?? 1e-8, name);
    }
  });

test("its matter obeys the first law through each hyperon's onset, and its sound speed is its slope", async () => {
  // With these potentials, every hyperon appears.
  const eos = await loadEos("rmf:m_star=0.8,l_sym=60,zeta=0,hyperons=1,u_sigma=-30,u_xi=-30");
  const { rows, couplings } = innermost(eos.layers).law.formula;
  const [muN, muE, W, B, F, S] = rows.at(-1).unknowns;
  // The mass, charge, I₃ and strangeness of Λ, Σ⁺, Σ⁰, Σ⁻, Ξ⁰ and Ξ⁻, and the multiplet of each.
  for (const [mass, charge, isospin, strange, multiplet] of [
    [1115.683, 0, 0, 1, 1],
    [1189.37, 1, 1, 1, 2],
    [1192.642, 0, 0, 1, 2],
    [1197.449, -1, -1, 1, 2],
    [1314.86, 0, 0.5, 2, 3],
    [1321.71, -1, -0.5, 2, 3],
  ])
    expect(muN - charge * muE - W - isospin * B + (strange * (W + Math.SQRT2 * F)) / 3).toBeGreaterThan(
      mass - couplings.scalarRatios[multiplet] * S,
    );
  // The rows crowd at each onset, where c_s² has a cusp.
  for (const { density: n } of rows.slice(1, -1)) {
    const [below, at, above] = [1 - 1e-6, 1, 1 + 1e-6].map((factor) => stateAtDensity(eos, n * factor));
    expectWithin((above.energy - below.energy) / 2e-6, at.energy + at.pressure, 1e-7, `mu at ${n}`);
    expectWithin((above.pressure - below.pressure) / (above.energy - below.energy), at.cs2, 1e-3, `cs2 at ${n}`);
  }
  // The stars take n from the first law, integrated over the rows.
  const { enthalpyLow, enthalpyHigh } = innermost(eos.layers);
  const [first, last] = [rows[0], rows.at(-1)].map(({ energy, pressure, density }) => (energy + pressure) / density);
  expectWithin(Math.exp(enthalpyHigh - enthalpyLow), last / first, 1e-7);
});

test("it ends where the nucleons' mass reaches 0", async () => {
  const { rows } = innermost((await loadEos("rmf:m_star=0.55,l_sym=70,zeta=0,hyperons=1")).layers).law.formula;
  expect(rows.at(-1).density).toBeLessThan(2);
  expect(rows.at(-1).effectiveMass).toBeGreaterThan(0);
  expect(rows.at(-1).effectiveMass).toBeLessThan(0.2);
});

testWith("adapter", "fields with no stable solution are unphysical on both devices", async () => {
  // Λ_v < 0 turns the ρ field's mass negative in the core; then a_ρ, a_ω and a_σ are negative in turn.
  const params = { l_sym: [110, 0, 47, 47], zeta: [0, 0.024, 1, 0.024], k_sat: [238, 238, 238, 5000] };
  for (const level of ["cpu", "standard"]) {
    const { columns } = await (await solverFor(level)).ensemble(await loadDraws("rmf", { params }));
    expect(columns.status).toEqual(
      ["star's core", "rho", "omega", "sigma"].map((cause) =>
        expect.stringMatching(`^unphysical: the fields have no stable solution.*${cause}`),
      ),
    );
    expect(columns.max_mass_msun.filter((mass) => mass > 0)).toHaveLength(0);
  }
});

testWith("adapter", "with hyperons, the device's matter and stars are the CPU's at the highest accuracy", async () => {
  const draws = { ...(await loadDraws("rmf:hyperons=1", { sample: 60, seed: 2 })), checked: [] };
  const options = { densities: [0.12, 0.14, 0.35, 0.4, 0.5] };
  const [found, expected] = await Promise.all(
    ["high", "cpu"].map(async (level) => (await (await solverFor(level)).ensemble(draws, options)).columns),
  );
  expect(Object.keys(found)).toContain("u_xi");
  expect(found.status).toEqual(expected.status);
  for (const name of Object.keys(found).filter((one) => /^max_mass|_at_n_/.test(one)))
    for (const [row, value] of expected[name].entries())
      if (value > 0) expectWithin(found[name][row], value, ACCURACY.high[Number(/cs2/.test(name))], `${name} ${row}`);
});

test("a hyperon's potential is refused without hyperons, and their switch cannot be drawn", async () => {
  await expect(loadEos("rmf:u_xi=-24")).rejects.toThrow("Add hyperons=1");
  await expect(loadEos("rmf:hyperons=2")).rejects.toThrow("one of 0, 1");
  await expect(loadDraws("css:base=rmf", { sample: 1, prior: { u_xi: [-20, 0] } })).rejects.toThrow("Add hyperons=1");
  await expect(loadDraws("rmf", { params: { u_xi: [-20] } })).rejects.toThrow("Add hyperons=1");
  await expect(loadDraws("rmf", { sample: 1, prior: { hyperons: [0, 1] } })).rejects.toThrow("cannot be drawn");
});
