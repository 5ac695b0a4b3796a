// The command gives the library's rows. python/tests/test_seams.py holds Python to the command's.

import { expect, test } from "vitest";
import { MODEL_NAMES } from "../../scripts/wide-priors.js";
import { loadDraws, loadObservations } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { solverFor } from "../support.js";

test("for every model, the command's ensemble is the library's", async () => {
  const observations = await loadObservations({ pulsar: [[2, 0.2]] });
  const flags = ["--sample=4", "--seed=3", "--backend=cpu", "--pulsar=2:0.2", "--masses=1,1.6", "--format=json"];
  for (const model of MODEL_NAMES) {
    const draws = await loadDraws(model, { sample: 4, seed: 3 });
    const { columns } = await (await solverFor("cpu")).ensemble(draws, { masses: [1, 1.6], observations });
    const { rows } = JSON.parse((await runHere(["ensemble", model, ...flags])).stdout);
    expect(Object.keys(rows[0])).toEqual(Object.keys(columns));
    for (const [name, values] of Object.entries(columns))
      for (const [row, value] of Array.from(values).entries())
        if (Number.isFinite(value))
          expect(Math.abs(rows[row][name] - value), `${model} ${name}`).toBeLessThanOrEqual(1e-12 * Math.abs(value));
        else if (name === "status") expect(rows[row][name]).toBe(value);
  }
});
