// A model's draw, the table that it is converted to and the table that a posterior exports all give the same stars.

import { join } from "node:path";
import { expect, test } from "vitest";
import { MODEL_NAMES, widePriorOf } from "../../scripts/wide-priors.js";
import { convertEos, loadDraws, loadEos, loadObservations, posterior, writePosteriorFigures } from "../../src/index.js";
import { TABLE_FORMATS } from "../../src/output/convert.js";
import { expectWithin, limitOf, loadText, nameOfDraw, newFolder, solverFor } from "../support.js";

const COLUMNS = ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"];
const EXPORTED = 6;
/** RNS takes only 200 rows. It, LALSuite and LORENE have no jumps, so theirs are widened. */
const LEVEL_OF_FORMAT = { csv: "standard", lal: "fast", rns: "fast", lorene: "fast" };

for (const model of MODEL_NAMES)
  test(`${model}: its tables have its stars`, async () => {
    const solver = await solverFor("cpu");
    const observations = await loadObservations({ bounds: { "radius_km_at_1.4": [5, null], branches: [null, 1] } });
    const draws = await loadDraws(model, { sample: 24, seed: 31 });
    const found = await posterior(await solver.ensemble(draws, { observations }));
    const { columns } = found.samples(EXPORTED);
    const expectStars = (table, row, expectedRow, level, what) => {
      for (const name of COLUMNS.filter((one) => columns[one][expectedRow] > 0))
        expectWithin(table[name][row], columns[name][expectedRow], limitOf(level, name, 1.4), `${what}: ${name}`);
    };

    const folder = join(newFolder(), "export");
    await writePosteriorFigures(found, { export: folder, count: EXPORTED });
    const exported = (await solver.ensemble(await loadDraws(folder))).columns;
    expect(exported.status).toEqual(columns.status);
    for (let row = 0; row < EXPORTED; row++) expectStars(exported, row, row, "standard", `export ${row + 1}`);

    const eos = await loadEos(nameOfDraw(model, draws, columns, 0));
    const pressureOf = async (one) =>
      (await solver.summary([one], { densities: [0.2] })).columns["p_mev_fm3_at_n_0.2"][0];
    expect(await pressureOf(await loadText(convertEos(eos, "csv")))).toBeCloseTo(await pressureOf(eos), 2);
    for (const format of TABLE_FORMATS) {
      const table = await loadText(convertEos(eos, format));
      expectStars((await solver.summary([table])).columns, 0, 0, LEVEL_OF_FORMAT[format], format);
    }
  });

test("every draw of a wide prior that has stars can be converted and read again", async () => {
  for (const model of MODEL_NAMES) {
    const draws = await loadDraws(model, { sample: 12, seed: 4, prior: widePriorOf(model) });
    const { columns } = await (await solverFor("cpu")).ensemble(draws, { masses: [], observables: "mr" });
    for (const row of [...columns.status.keys()].filter((one) => columns.status[one] === "ok")) {
      const eos = await loadEos(nameOfDraw(model, draws, columns, row));
      await expect(loadText(convertEos(eos, "csv")), eos.name).resolves.toBeDefined();
    }
  }
});
