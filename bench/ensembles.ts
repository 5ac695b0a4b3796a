import type { Engine } from "../src/engine.js";
import { EnsembleJob } from "../src/ensemble/job.js";
import { GridJob } from "../src/grid/job.js";
import { gridSettings, planSequence } from "../src/grid/plan.js";
import { listEos, loadDraws, loadEos } from "../src/index.js";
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
  for (const { name: model, example } of listEos().filter(({ name }) => MODELS.includes(name))) {
    const job = new EnsembleJob(
      { engine: counting, accuracy: "standard", adapters: [] },
      await loadDraws(model, { sample: draws }),
      {},
    );
    stars = 0;
    await drain(job);
    starsEach.set(model, stars / draws);
    rounds.add(model, draws, () => costOf(() => drain(job)));
    const settings = gridSettings({ stars: 10 * draws });
    const grid = new GridJob(
      { engine: gpu, accuracy: "standard", adapters: [] },
      [planSequence(await loadEos(example), settings)],
      settings,
    );
    await drain(grid);
    rounds.add(`${model} grid`, grid.rows, () => costOf(() => drain(grid)));
  }
  return (gridRates) =>
    markdownTable(
      "Ensembles",
      [
        "model",
        "EOSs per CPU-second",
        "stars for each",
        "share of the main grid's star rate",
        "share of a grid's of this model",
      ],
      [...starsEach].map(([model, each]) => {
        const rates = rounds.rates(model);
        const shareOf = (others: readonly number[]): string =>
          spread(
            ratios(
              rates.map((rate) => rate * each),
              others,
            ),
          );
        return [model, spread(rates), figure(each), shareOf(gridRates), shareOf(rounds.rates(`${model} grid`))];
      }),
    );
}
