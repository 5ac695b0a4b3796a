// What every model inherits. scripts/wide-sweep.ts takes more draws.

import { expect } from "vitest";
import { differingRows, MODEL_NAMES, wideDraws } from "../../scripts/wide-priors.js";
import { loadDraws } from "../../src/index.js";
import { MODELS } from "../../src/physics/eos/models/index.js";
import { solverFor, testWith } from "../support.js";
import { failsItsCheck, solverWith } from "./wrong-shader.js";

/** About one draw of a Gaussian process in a hundred is hard, and fewer of the other models. A pair adds only its join. */
const drawsOf = (model) => (model === "gp" ? 250 : model.includes(":") ? 40 : 80);

for (const model of MODEL_NAMES)
  testWith("adapter", `${model}: the GPU's rows are the CPU's on a wide prior`, async () => {
    const [found, expected] = await Promise.all(
      ["standard", "cpu"].map(async (level) => wideDraws(await solverFor(level), model, drawsOf(model), 1)),
    );
    expect(expected.radius_km_at_1.filter(Boolean).length).toBeGreaterThan(5);
    expect(differingRows(found, expected, "standard")).toEqual([]);
  });

const withShaders = MODELS.filter(({ shader }) => shader);
const misread = (code) => code.replace(/\bparameter\(/g, "1.03 * parameter(");
let wrong = null;

for (const { name } of withShaders)
  testWith("adapter", `${name}: a shader that misreads its parameters fails the run's check`, async () => {
    wrong ??= await solverWith(
      Object.fromEntries(withShaders.map(({ shader }) => [`models/${shader.files.at(-1)}`, misread])),
    );
    await failsItsCheck(wrong.ensemble(await loadDraws(name, { sample: 40 })));
  });
