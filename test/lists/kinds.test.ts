// What every kind of star inherits.

import { expect, test } from "vitest";
import { loadEos } from "../../src/index.js";
import { STAR_KINDS } from "../../src/stars/index.js";
import { aloneAndOnWorkers, solverFor, TWINS, testWith } from "../support.js";
import { failsItsCheck, scaling, solverWith } from "./wrong-shader.js";

/** For each kind, the options that ask for it, and a change that makes its shader wrong. */
const CASES = {
  static: [{}, { tov: (code) => code.replace("let W = P + q;", "let W = 1.02 * P + q;") }],
  "slow spin": [{ spin: 300 }, { "stars/slow-spin": scaling("slowSpinFactors", 1.002) }],
  "two fluids": [
    { dark: "boson:m=400,y=0.05", darkAt: [30] },
    {
      "stars/two-fluids": (code) =>
        code.replace("= values[column];", "= select(1.0, 20, column < 9) * values[column];"),
    },
  ],
  anisotropic: [{ anisotropy: "horvat:1" }, { "stars/anisotropy": scaling("support", 1.02) }],
  "rapid spin": [
    { keplerFraction: 0.7, stars: 2, from: 100 },
    { "stars/rapid-spin/equations": (code) => code.replace("0.75 * shear", "0.5 * shear") },
  ],
};

test("every kind of star has a case", () => {
  expect(Object.keys(CASES)).toEqual(STAR_KINDS.map(({ name }) => name));
});

for (const [name, [ofKind, changes]] of Object.entries(CASES)) {
  const options = { stars: 4, from: 30, to: 500, ...ofKind };

  testWith("adapter", `${name}: the GPU's stars are the CPU's, with a jump too`, async () => {
    const eosList = await Promise.all(["sly", TWINS].map((eos) => loadEos(eos)));
    expect((await (await solverFor("standard")).validate(eosList, options)).passed).toBe(true);
  });

  test(`${name}: worker threads give the stars of one thread`, async () => {
    const stars = 2 * (STAR_KINDS.find((kind) => kind.name === name).batches?.onCpu ?? 256);
    const eosList = [await loadEos("polytrope:K=100,gamma=2")];
    const [alone, shared] = await aloneAndOnWorkers((solver) =>
      solver.grid(eosList, { ...options, to: 100, from: 50, stars }),
    );
    expect(alone.status).toContain("ok");
    expect(shared).toEqual(alone);
  });

  testWith("adapter", `${name}: a wrong shader fails the run's check, and validate`, async () => {
    const [wrong, eosList] = [await solverWith(changes), [await loadEos("sly")]];
    await failsItsCheck(wrong.grid(eosList, options));
    expect((await wrong.validate(eosList, options)).passed).toBe(false);
  });
}
