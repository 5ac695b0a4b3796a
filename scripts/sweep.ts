// Validates all the fits, and draws of every model's prior, at each level, under whichever runtime runs it.
//
//   npm run sweep -- [DRAWS] [STARS] [EXTRAS] [CONVERSION]

import { RUNTIME } from "../src/base/platform/runtime.js";
import { type Eos, InputError, listEos, loadEos, openSolver } from "../src/index.js";
import { loadModel } from "../src/input/draws/load.js";
import { drawnParameters, sampleColumns } from "../src/physics/eos/prior.js";
import { ACCURACIES } from "../src/physics/star.js";
import { reportValidation } from "./report-validation.js";

const [draws = 500, stars = 40] = process.argv.slice(2, 4).map(Number);
const extras = { extra: process.argv[4]?.split(","), conversion: process.argv[5] as "slow" | undefined };

async function drawsOf(model: string): Promise<Eos[]> {
  const columns = Object.entries(sampleColumns(drawnParameters(await loadModel(model, {}), {}), 1, 0, draws));
  const eosList: Eos[] = [];
  for (let row = 0; row < draws; row++) {
    try {
      eosList.push(await loadEos(`${model}:${columns.map(([name, values]) => `${name}=${values[row]}`)}`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return eosList;
}

const builtIn = (wanted: string): string[] => listEos().flatMap(({ name, kind }) => (kind === wanted ? [name] : []));
const sets = new Map([["fits", await Promise.all(builtIn("fit").map((name) => loadEos(name)))]]);
// Matter of uniform density has no radial mode.
for (const model of builtIn("model").filter((name) => name !== "uniform" || !extras.extra))
  sets.set(model, await drawsOf(model));

for (const accuracy of ACCURACIES) {
  const solver = await openSolver({ backend: "gpu", accuracy });
  for (const [name, eosList] of sets) {
    const validation = await solver.validate(eosList, {
      stars: name === "fits" ? 5 * stars : stars,
      observables: "all",
      ...extras,
      onSkip: () => {},
    });
    reportValidation(`${RUNTIME}, ${accuracy}, ${new Set(validation.columns.eos).size} of ${name}`, validation);
  }
  await solver.close();
}
