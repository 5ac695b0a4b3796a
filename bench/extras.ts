// What each extra costs against a plain grid, and the metamodel against `piecewise`, in a warm solver.

import type { Dataset } from "../src/base/dataset.js";
import { loadDraws, loadEos, type Solver } from "../src/index.js";
import { type Bench, markdownTable, ratios, spread } from "./measure.js";
import { drain } from "./solvers.js";

const EXTRAS = [["k3", "k4", "quadrupole"], ["radial-mode"], ["f-mode"], ["sound-speed"]] as const;
const NUCLEAR = ["metamodel", "soundspeed:base=metamodel"];
const MEAN_FIELDS = ["rmf", "rmf:hyperons=1"];

/** Returns what prints the trials. */
export async function addExtras({ rounds, scale }: Bench, solver: Solver): Promise<() => string> {
  const add = (name: string, count: number, job: Dataset): Promise<void> =>
    rounds.addWarm(`extras ${name}`, count, () => drain(job));
  const [stars, sample] = [1e6, 2e4].map((size) => Math.round(size * scale));
  const eos = await loadEos("sly");
  for (const extra of [[], ...EXTRAS]) await add(`${extra}`, stars, solver.gridJob([eos], { stars, extra }));
  for (const model of ["piecewise", ...NUCLEAR, ...MEAN_FIELDS])
    await add(model, sample, solver.ensembleJob(await loadDraws(model, { sample })));
  const ratio = (above: string, below: string): string =>
    spread(ratios(rounds.rates(`extras ${above}`), rounds.rates(`extras ${below}`)));
  return () =>
    markdownTable(
      "Extras and the metamodel",
      ["what", "measured"],
      [
        ...EXTRAS.map((extra) => [
          `\`--extra ${extra}\`: times the CPU time of a plain \`grid sly\``,
          ratio("", `${extra}`),
        ]),
        ...NUCLEAR.map((model) => [`\`${model}\`: share of the rate of \`piecewise\``, ratio(model, "piecewise")]),
        ...MEAN_FIELDS.map((model) => [`\`${model}\`: share of the rate of \`metamodel\``, ratio(model, "metamodel")]),
      ],
    );
}
