// What every extra that has a shader inherits.

import { expect } from "vitest";
import { loadEos } from "../../src/index.js";
import { INTEGRATED_EXTRAS } from "../../src/physics/extras/quantities.js";
import { solverFor, TWINS, testWith } from "../support.js";
import { failsItsCheck, scaling, solverWith } from "./wrong-shader.js";

for (const { name, column } of INTEGRATED_EXTRAS) {
  const options = { extra: [name], stars: 6, from: 20, to: 500 };

  testWith("adapter", `${name}: the GPU's values are the CPU's, with a jump and without a crust too`, async () => {
    const eosList = await Promise.all(["sly", TWINS, "bag:B=60"].map((eos) => loadEos(eos)));
    const { passed, columns } = await (await solverFor("standard")).validate(eosList, options);
    expect(columns.quantity).toContain(column);
    expect(passed).toBe(true);
  });

  testWith("adapter", `${name}: a shader whose value is 3% too large fails the run's check`, async () => {
    const value = `${name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())}Value`;
    const wrong = await solverWith({ [`extras/${name}`]: scaling(value, 1.03) });
    await failsItsCheck(wrong.grid([await loadEos("sly")], options));
  });
}
