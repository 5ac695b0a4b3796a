// What a posterior's mass–radius figure needs: curves of the prior and of the posterior, and the observations' densities.

import type { Column } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { resampled } from "../../base/weighted-samples.js";
import type { Density } from "../../compute/likelihood/density/density.js";
import { readMassRadius } from "../../compute/likelihood/terms/mass-radius.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import type { StoredResult } from "../../input/stored-result.js";
import { Bands } from "../../output/figures/bands.js";
import type { Figure } from "../../output/figures/figure.js";
import { modelNamed } from "../../physics/eos/spec.js";
import type { Solver } from "../solver.js";
import { type Posterior, rowsOf } from "./posterior.js";
import { posteriorFigure } from "./posterior-figure.js";

export interface BandOptions {
  /** Solves the curves of a model's draws, where the result did not keep them. */
  readonly solver?: Solver;
  /** That model, where the result does not name it, as CSV does not. */
  readonly model?: string;
  /** The files of the contours. Default: those that the result names. */
  readonly massRadius?: readonly string[];
  readonly onWarning?: (message: string) => void;
}

const [DRAWN_CURVES, CURVE_STARS] = [3000, 64];

function modelOf({ provenance }: StoredResult): string | undefined {
  const { model, fixed = {} } = (provenance?.options ?? {}) as { model?: string; fixed?: Record<string, number> };
  if (!model) return undefined;
  const base = modelNamed(model)?.hasBase ? [`base=${provenance?.inputs[0].name}`] : [];
  return `${model}${model.includes(":") ? "," : ":"}${[...base, ...Object.entries(fixed).map((pair) => pair.join("="))]}`.replace(
    /[,:]$/,
    "",
  );
}

async function curvesOf(
  draws: StoredResult,
  rows: readonly number[],
  options: BandOptions,
): Promise<Record<string, Column>> {
  const columns = rowsOf(draws, rows);
  if (columns.curve_mass_msun) return columns;
  const { solver, model = modelOf(draws) } = options;
  const again = "Run the ensemble with --curve 48";
  if (!solver || !model)
    throw new InputError(
      `--plot needs each draw's curve, which this result does not keep. ${again}, or name its --model.`,
    );
  const spec = await loadModel(model, {});
  if (!options.model && spec.base && spec.base.hash !== draws.provenance?.inputs[0].hash)
    throw new InputError(`${spec.base.name}, the model's base, is not as it was when the draws were solved. ${again}.`);
  const parameters = spec.model.parameters.flatMap(({ name }) => (columns[name] ? [[name, columns[name]]] : []));
  const solved = await solver.ensemble(drawsOfColumns(spec, "the result", Object.fromEntries(parameters)), {
    masses: [],
    curve: CURVE_STARS,
    observables: "mr",
  });
  return solved.columns;
}

async function observedIn(
  { provenance }: StoredResult,
  { massRadius, onWarning }: BandOptions,
): Promise<{ name: string; density: Density }[]> {
  const observations = Object.entries(provenance?.options.observations ?? {}).filter(([column]) =>
    column.includes("mass_radius"),
  );
  const files: { file: string; columns?: string[] }[] =
    massRadius?.map((file) => ({ file })) ?? observations.map(([, given]) => given);
  const observed = [];
  for (const { file, columns } of files) {
    try {
      const { data, input } = await readMassRadius(file, columns);
      if (!massRadius && !provenance?.inputs.some(({ hash }) => hash === input?.hash))
        throw new InputError(`${file} has changed since the draws were weighed.`);
      observed.push({ name: file, density: data });
    } catch (error) {
      if (massRadius || !(error instanceof InputError)) throw error;
      onWarning?.(`${error.message} Its contours are left out; --mass-radius FILE says where it is`);
    }
  }
  return observed;
}

export async function bandsFigure(found: Posterior, options: BandOptions): Promise<Figure> {
  const { draws, weights } = found;
  const [prior, posterior] = [new Bands(), new Bands()];
  const chosen = [
    resampled(
      weights.map(() => 1),
      Math.min(DRAWN_CURVES, draws.rows),
    ),
    resampled(weights, DRAWN_CURVES),
  ];
  for (const [i, bands] of [prior, posterior].entries())
    bands.add(chosen[i].length, await curvesOf(draws, chosen[i], options));
  return posteriorFigure(prior, posterior, await observedIn(draws, options), found.effectiveSamples);
}
