// Stars with dark matter.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadEos, writeResult } from "../../src/index.js";
import { enthalpyOfPressure, HIGHEST_ENTHALPY, particlesNamed } from "../../src/stars/two-fluids/fluid.js";
import { DARK_MASS, twoFluidStar } from "../../src/stars/two-fluids/reference.js";
import { darkStarOnCpu } from "../../src/stars/two-fluids/search.js";
import { runHere } from "../in-process.js";
import {
  expectWithin,
  limitOf,
  longTestWith,
  needsOf,
  newFolder,
  parseCsv,
  reference,
  solverFor,
  testWith,
} from "../support.js";

const POLYTROPE = "polytrope:K=100,gamma=2";
const COLUMNS = ["mass_msun", "dark_mass_msun", "radius_km", "dark_radius_km", "lambda"];
const gridOf = async (level, eos, options) =>
  (await (await solverFor(level)).grid([await loadEos(eos)], options)).columns;

for (const level of ["cpu", "fast", "standard", "high"])
  testWith(
    `shared ${needsOf(level)}`,
    `${level} gives the reference's cores and halos, by pressure and by share`,
    async () => {
      for (const row of reference("dark.csv")) {
        const options = { dark: row.dark, at: [row.p_c_mev_fm3] };
        const found = await gridOf(level, POLYTROPE, { ...options, darkAt: [row.dark_p_c_mev_fm3] });
        for (const column of COLUMNS) {
          // The file has six decimals of a mass, and six digits of Λ.
          const rounding = 2e-6 + (column === "lambda" ? 5e-6 : 5e-7 / row[column]);
          expectWithin(
            found[column][0],
            row[column],
            rounding + (level === "cpu" ? 0 : limitOf(level, column, 1)),
            `${row.dark} ${column}`,
          );
        }
        if (level !== "standard") continue;
        const again = await gridOf(level, POLYTROPE, { ...options, darkFraction: [found.dark_fraction[0]] });
        expectWithin(again.dark_p_c_mev_fm3[0], row.dark_p_c_mev_fm3, 1e-3);
      }
    },
  );

testWith("adapter", "two halves of one fluid make its star, and lose stability at its maximum mass", async () => {
  // At one enthalpy, twice the K gives half the p and ε.
  const half = "polytrope:K=200,gamma=2";
  const { columns } = await (await solverFor("cpu")).summary([await loadEos(POLYTROPE)]);
  const at = [0.3, 0.99, 1.01].map((share) => share * columns.p_c_mev_fm3_at_max[0]);
  const whole = await gridOf("cpu", POLYTROPE, { at });
  const halves = at.map((pressure) => pressure / 2);
  const both = await gridOf("standard", half, { at: halves, dark: await loadEos(half), darkAt: halves });
  for (const star of at.keys()) {
    for (const column of ["mass_msun", "radius_km", "radius_iso_km", "lapse_c", "lambda"])
      expectWithin(both[column][4 * star], whole[column][star], limitOf("standard", column, 1), column);
    expectWithin(both.dark_fraction[4 * star], 0.5, 1e-4);
  }
  expect([0, 4, 8].map((row) => both.stable[row])).toEqual([1, 1, 0]);
});

testWith("adapter", "no dark matter gives the plain star, across a jump too", async () => {
  const [eos, at] = ["css:base=sly,pt=35,jump=350,cs2=1", [20, 40, 300]];
  const [plain, none] = [
    await gridOf("cpu", eos, { at }),
    await gridOf("standard", eos, { at, dark: "boson:m=400,y=0.05", darkFraction: [0] }),
  ];
  for (const column of ["mass_msun", "radius_km", "lambda"])
    for (const star of at.keys()) expectWithin(none[column][star], plain[column][star], limitOf("standard", column, 1));
  expect([none.stable, [...none.dark_radius_km]]).toEqual([plain.stable, [0, 0, 0]]);
});

testWith(
  "adapter",
  "halos of thousands of kilometres and cores of metres hold the accuracy, or have a status",
  async () => {
    const solver = await solverFor("standard");
    const cases = [
      ["bag:B=60", { dark: "fermion:m=10", darkAt: [1e-3] }, (radius) => radius > 2000],
      [
        "css:base=sly,pt=60,jump=300,cs2=1",
        { dark: "fermion:m=100000", darkFraction: [1e-6] },
        (radius) => radius < 0.01,
      ],
    ];
    for (const [eos, given, isOfSize] of cases) {
      const options = { at: [50, 200], ...given };
      expect((await solver.validate([await loadEos(eos)], options)).passed, given.dark).toBe(true);
      expect((await gridOf("standard", eos, options)).dark_radius_km.every(isOfSize), given.dark).toBe(true);
    }
    // A table that ends at 10 MeV/fm³ cannot hold up half a star against such a centre.
    const short = await loadEos({ p: [0, 5, 10], eps: [400, 415, 430], units: "mev-fm3" });
    expect((await gridOf("standard", "sly", { at: [300], dark: short, darkFraction: [0.5] })).status).toEqual([
      "no_such_fraction",
    ]);
  },
);

test("the CPU solves each star of a halo of 400,000 km, and it has the share that was asked for", async () => {
  const grid = await gridOf("cpu", "sly", { dark: "fermion:m=10", darkFraction: [0.2], stars: 6, from: 50, to: 500 });
  expect(new Set(grid.status)).toEqual(new Set(["ok"]));
  // So thin a halo leaves the baryons' star as it is.
  const plain = await gridOf("cpu", "sly", { at: [...grid.p_c_mev_fm3] });
  for (const star of grid.status.keys()) {
    expectWithin(grid.dark_mass_msun[star] / grid.mass_msun[star], 0.2, 1e-6);
    expectWithin(grid.mass_msun[star] - grid.dark_mass_msun[star], plain.mass_msun[star], 1e-4);
  }
});

testWith("adapter", "a star is the same in a dense grid as alone, and has its share", async () => {
  const options = { dark: "boson:m=400,y=0.05", darkFraction: [0.03] };
  const dense = await gridOf("standard", "sly", { ...options, stars: 3000, from: 30, to: 800 });
  for (const star of dense.status.keys()) expectWithin(dense.dark_mass_msun[star] / dense.mass_msun[star], 0.03, 2e-5);
  const alone = await gridOf("standard", "sly", { ...options, at: [dense.p_c_mev_fm3[1234]] });
  for (const column of COLUMNS) expect(alone[column][0], column).toBe(dense[column][1234]);
});

testWith("adapter", "where a core is about to become a halo, a star is accurate or has a status", async () => {
  const hybrid = await loadEos("css:base=sly,pt=60,jump=300,cs2=1");
  const options = { dark: "boson:m=400,y=0.05", darkAt: [10], stars: 100, from: 20, to: 900 };
  expect((await (await solverFor("high")).validate([hybrid], options)).passed).toBe(true);
});

longTestWith("adapter", "a star that is nearly all dark is found, and its share never exceeds 1", async () => {
  const options = { dark: "fermion:m=1000", darkFraction: [0.99, 0.999], stars: 30, from: 30, to: 900 };
  expect((await (await solverFor("standard")).validate([await loadEos("sly")], options)).passed).toBe(true);
  const faint = await gridOf("standard", "sly", { central: "enthalpy", at: [1e-5], dark: options.dark, darkAt: [5] });
  expect(faint.dark_fraction[0]).toBeLessThanOrEqual(1);
});

test("the command takes any EOS for the dark fluid, and refuses what two fluids do not have", async () => {
  const words = ["grid", "sly", "--at=100", "--backend=cpu"];
  const [row] = parseCsv((await runHere([...words, "--dark=bag:B=200", "--dark-at=50"])).stdout);
  expect(row.dark_radius_km).toBeLessThan(row.radius_km);
  for (const [flags, cause] of [
    [["--dark=boson:m=400,y=0.05", "--dark-at=1", "--extra=radial-mode"], /--extra is for stars of one fluid/],
    [["--dark=fermion:m=400", "--dark-at=1", "--conversion=rapid"], /--conversion is for stars of one fluid/],
    [["--dark=fermions:m=400", "--dark-at=1"], /Did you mean "fermion"/],
    [["--dark=boson:m=400", "--dark-at=1"], /no pressure/],
    [["--dark=fermion:m=400", "--dark-fraction=5"], /0.05 for 5%/],
  ]) {
    const { status, stderr } = await runHere([...words, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  }
});

testWith(
  "adapter",
  "a figure has a curve for each share and marks halos, though some of its stars lie outside it",
  async () => {
    const grid = await (await solverFor("standard")).grid([await loadEos("sly")], {
      dark: "boson:m=400,y=0.05",
      darkFraction: [0, 0.03],
    });
    const [svg, png] = ["svg", "png"].map((ending) => join(newFolder(), `dark.${ending}`));
    for (const plot of [svg, png]) await writeResult(grid, { plot, out: `${plot}.npz` });
    for (const text of [">0% dark<", ">3% dark<", ">with a dark halo<"])
      expect(readFileSync(svg, "utf8")).toContain(text);
    expect(readFileSync(png).length).toBeGreaterThan(10_000);
  },
);

/** Its core swells the baryons of a light star into an envelope of 1,000 km, within a narrow range of either central pressure. */
const HEAVY = "fermion:m=5000";

longTestWith(
  "adapter",
  "a share is that of the first star to have it, though a heavier core makes a giant",
  async () => {
    const [at, darkAt] = [
      [10, 15.1754, 18],
      [40, 100, 160, 250],
    ];
    const scan = await gridOf("cpu", "sly", { at, dark: HEAVY, darkAt });
    for (const level of ["cpu", "standard"]) {
      const found = await gridOf(level, "sly", { at, dark: HEAVY, darkFraction: [0.02] });
      for (const star of at.keys()) {
        const past = darkAt.findIndex((_, i) => scan.dark_fraction[i * at.length + star] > 0.02);
        expect(found.dark_p_c_mev_fm3[star]).toBeGreaterThan(darkAt[past - 1]);
        expect(found.dark_p_c_mev_fm3[star]).toBeLessThan(darkAt[past]);
      }
    }
  },
);

test("a share that only a star beyond the giants has is found", async () => {
  const fluids = [await loadEos("sly"), particlesNamed(HEAVY)];
  const centres = [enthalpyOfPressure(fluids[0], 15), enthalpyOfPressure(fluids[1], 3000)];
  const { values } = twoFluidStar(fluids, centres, 1e-8);
  const wanted = { highest: HIGHEST_ENTHALPY, fraction: values[DARK_MASS] / values[0] };
  expectWithin(darkStarOnCpu(fluids, centres[0], wanted, 1e-8).enthalpy, centres[1], 1e-5);
});

longTestWith("adapter", "the error of a long step is not taken for a core's collapse", async () => {
  const options = { dark: "fermion:m=2500", darkFraction: [0.5], stars: 20, from: 1, to: 10 };
  const [exact, found] = [await gridOf("cpu", "sly", options), await gridOf("fast", "sly", options)];
  for (const [star, mass] of exact.mass_msun.entries())
    expectWithin(found.radius_km[star], exact.radius_km[star], limitOf("fast", "radius_km", mass));
});

test("giants around a heavy core are unstable where their mass falls, and the neutron stars beyond are stable", async () => {
  const grid = await gridOf("cpu", "sly", { dark: HEAVY, darkAt: [1e4], stars: 60, from: 35, to: 60 });
  // The core's mass hardly changes here, so dM/dp_c has the determinant's sign.
  const falling = [...grid.stable].filter(
    (_, i) => grid.mass_msun[i - 1] > grid.mass_msun[i] && grid.mass_msun[i] > grid.mass_msun[i + 1],
  );
  expect(falling.length).toBeGreaterThan(5);
  expect(falling).not.toContain(1);
  expect([grid.stable[0], grid.stable[59]]).toEqual([1, 1]);
});
