// What a posterior's mass–radius figure needs: curves of the prior and of the posterior, and the observations' densities.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import type { Column } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { OptionsOf } from "../../base/options/option.js";
import { inGroup } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { objectWith, text } from "../../base/options/types.js";
import { resampled } from "../../base/weighted-samples.js";
import type { Density } from "../../compute/likelihood/density/density.js";
import { files, readEachFile } from "../../compute/likelihood/term.js";
import { readMassRadius } from "../../compute/likelihood/terms/mass-radius.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import type { StoredResult } from "../../input/stored-result.js";
import { Bands } from "../../output/figures/bands.js";
import type { Figure } from "../../output/figures/figure.js";
import { modelNamed } from "../../physics/eos/spec.js";
import type { Solver } from "../solver.js";
import { type Posterior, rowsOf } from "./posterior.js";

export const BAND_OPTIONS = inGroup("Output", {
  solver: {
    type: objectWith<Solver>("ensemble", "a Solver"),
    help: "solves the curves of a model's draws, where the result did not keep them",
  },
  model: {
    type: text("model", "eos"),
    help: "for the bands, where the result neither keeps curves nor names its model, as CSV does not",
  },
  massRadius: {
    type: files,
    help: "the samples whose contours are drawn under the bands",
    otherwise: "the files that the result names",
  },
  ...WARNING_OPTIONS,
});
export type BandOptions = OptionsOf<typeof BAND_OPTIONS>;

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
  const again = `Run the ensemble with ${spell("curve", 48)}`;
  if (!solver || !model)
    throw new InputError(
      `the bands need each draw's curve, which this result does not keep. ${again}, or give ${spell(solver ? "model" : "solver")}.`,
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
  const files: { file: string; columns?: string[] }[] = massRadius
    ? await readEachFile(massRadius, {}, async (file) => ({ file }))
    : observations.map(([, given]) => given);
  const observed = [];
  for (const { file, columns } of files) {
    try {
      const { data, input } = await readMassRadius(file, columns);
      if (input && !massRadius && !provenance?.inputs.some(({ hash }) => hash === input?.hash))
        throw new InputError(`${file} has changed since the draws were weighed.`);
      observed.push({ name: file, density: data });
    } catch (error) {
      if (massRadius || !(error instanceof InputError)) throw error;
      onWarning?.(`${error.message} Its contours are left out; ${spell("massRadius")} can say where it is`);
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
      found.isChain ? 0 : Math.min(DRAWN_CURVES, draws.rows),
    ),
    resampled(weights, DRAWN_CURVES),
  ];
  for (const [i, bands] of [prior, posterior].entries())
    if (chosen[i].length > 0) bands.add(chosen[i].length, await curvesOf(draws, chosen[i], options));
  const { posteriorFigure } = await import("./posterior-figure.js");
  return posteriorFigure(
    found.isChain ? undefined : prior,
    posterior,
    await observedIn(draws, options),
    found.effectiveSamples,
  );
}
