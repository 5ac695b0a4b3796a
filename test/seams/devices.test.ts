// The GPU and the CPU agree row by row on priors far wider than the defaults. scripts/wide-sweep.ts takes more draws.

import { expect } from "vitest";
import { differingRows, MODEL_NAMES, wideDraws } from "../../scripts/wide-priors.js";
import { solverFor, testWith } from "../support.js";

/** About one draw of a Gaussian process in a hundred is hard, and fewer of the other models. */
const drawsOf = (model) => (model === "gp" ? 400 : 150);

for (const model of MODEL_NAMES)
  testWith("adapter", `${model}: the GPU's rows are the CPU's on a wide prior`, async () => {
    const [found, expected] = await Promise.all(
      ["standard", "cpu"].map(async (level) => wideDraws(await solverFor(level), model, drawsOf(model), 1)),
    );
    expect(expected.radius_km_at_1.filter(Boolean).length).toBeGreaterThan(5);
    expect(differingRows(found, expected, "standard")).toEqual([]);
  });
