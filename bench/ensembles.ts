import type { Engine } from "../src/engine.js";
import { loadDraws } from "../src/index.js";
import { EnsembleJob } from "../src/sequence/ensemble.js";
import { costOf, figure, markdownTable, type Rounds, ratios, spread } from "./measure.js";
import { drain } from "./solvers.js";

const MODELS = ["piecewise", "spectral", "css", "soundspeed", "polytrope", "bag"];

/** Adds an ensemble of each model's default prior. Returns what prints them, given the rates of a one-EOS grid. */
export async function addEnsembles(
  rounds: Rounds,
  gpu: Engine,
  draws: number,
): Promise<(gridRates: readonly number[]) => string> {
  let stars = 0;
  const counting: Engine = Object.create(gpu);
  counting.stars = (request) => {
    stars += request.enthalpy.length;
    return gpu.stars(request);
  };
  const starsEach = new Map<string, number>();
  for (const model of MODELS) {
    const job = new EnsembleJob(
      { engine: counting, accuracy: "standard", adapters: [] },
      await loadDraws(model, { sample: draws }),
      {},
    );
    stars = 0;
    await drain(job);
    starsEach.set(model, stars / draws);
    rounds.add(model, draws, () => costOf(() => drain(job)));
  }
  return (gridRates) =>
    markdownTable(
      "Ensembles",
      ["model", "EOSs per CPU-second", "stars for each", "stars per CPU-second, as a share of a grid's"],
      [...starsEach].map(([model, each]) => {
        const rates = rounds.rates(model);
        return [
          model,
          spread(rates),
          figure(each),
          spread(
            ratios(
              rates.map((rate) => rate * each),
              gridRates,
            ),
          ),
        ];
      }),
    );
}
