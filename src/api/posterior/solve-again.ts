// Makes a result's draws again from its recipe, for whatever its figures and exports need and it did not keep.

import type { Column, Numbers, Result } from "../../base/dataset.js";
import { chosenRowsOf } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { OptionsOf } from "../../base/options/option.js";
import { inGroup, pick } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { objectWith, text } from "../../base/options/types.js";
import { resampled } from "../../base/weighted-samples.js";
import type { SummaryOptions } from "../../compute/ensemble/columns.js";
import { SUMMARY_OPTIONS, starColumns, summarySettings } from "../../compute/ensemble/columns.js";
import { HEAVIEST } from "../../compute/ensemble/outcome.js";
import { summaryOnCpu } from "../../compute/ensemble/search-draws.js";
import type { Recipe } from "../../compute/recipe.js";
import { modelLabelOf, recipeOf } from "../../compute/recipe.js";
import type { Draws } from "../../input/draws/draws.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import { openMaker } from "../../input/draws/makers.js";
import type { StoredResult } from "../../input/stored-result.js";
import { loadEos } from "../../input/tables/load.js";
import { tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE } from "../../physics/accuracy/sample-check.js";
import type { Model } from "../../physics/eos/models/model.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { modelNamed } from "../../physics/eos/spec.js";
import { OPTIONS_OF_EXTRAS } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import { NEAR_END } from "../../physics/search/tuning.js";
import { MASS, QUANTITIES } from "../../physics/star.js";
import type { Solver } from "../solver.js";

export const AGAIN_OPTIONS = inGroup("Output", {
  solver: {
    type: objectWith<Solver>("ensemble", "a Solver"),
    help: "solves a model's draws again, for what the result did not keep",
  },
  model: {
    type: text("model", "eos"),
    help: "for bands and exports, where the result does not name its model, as CSV does not",
  },
});

export type AgainOptions = OptionsOf<typeof AGAIN_OPTIONS>;

/** A model that is known to give a result's own stars, and the options of their kind. */
export interface CheckedModel {
  readonly spec: ModelSpec;
  readonly stars: SummaryOptions;
}

/** So many rows are solved on the CPU, at up to so many of the result's masses. One row may differ, as one beside a jump can. */
const [CHECKED_ROWS, CHECKED_MASSES, MOST_DIFFERING] = [16, 2, 1];
/** A stored number may differ by this many times its limit. */
const MARGIN = 2;

export function recipeOfResult({ provenance }: StoredResult): Recipe {
  return recipeOf(provenance ?? {});
}

/** The options that make stars of the result's kind. Those of an extra go only with that extra. */
export function starOptionsOf(draws: StoredResult): SummaryOptions {
  const entries = Object.entries(pick(SUMMARY_OPTIONS, recipeOfResult(draws).stars));
  return Object.fromEntries(entries.filter(([option]) => !(option in OPTIONS_OF_EXTRAS)));
}

/** The draws of these rows, from their parameters. */
export function drawsIn(spec: ModelSpec, columns: Record<string, Column>): Draws {
  const parameters = spec.model.parameters.flatMap(({ name }) => (columns[name] ? [[name, columns[name]]] : []));
  return drawsOfColumns(spec, "the result", Object.fromEntries(parameters));
}

/** For some rows, each stored mass, radius or Λ that this model does not give. */
async function differencesFromColumns({ spec, stars }: CheckedModel, result: StoredResult): Promise<string[]> {
  const stored = result.columns as Record<string, Numbers | undefined>;
  const masses = Object.keys(stored)
    .flatMap((name) => /^radius_km_at_([\d.]+)$/.exec(name)?.[1] ?? [])
    .slice(0, CHECKED_MASSES)
    .map(Number);
  const settings = summarySettings({ ...stars, masses });
  const compared = [{ name: "max_mass_msun", star: HEAVIEST, part: MASS }, ...starColumns(settings)];
  const hasStar = Float64Array.from({ length: result.rows }, (_, row) =>
    Number(compared.some(({ name }) => Number(stored[name]?.[row]) > 0)),
  );
  const rows = [...new Set(resampled(hasStar, CHECKED_ROWS))];
  if (rows.length === 0) return [];
  const draws = drawsIn(spec, chosenRowsOf(result, rows));
  const batch = await (await openMaker(draws.maker))(draws.slice(0, rows.length));
  // CSV does not say at which level it was solved.
  const { accuracy = "fast" } = recipeOfResult(result);
  const differences = rows.flatMap((row, i) => {
    const matter = batch.matterOf(i);
    if (typeof matter === "string") return `its row ${row + 1} has stars, but the model's draw is ${matter}`;
    const found = summaryOnCpu(matter, settings, CHECK_TOLERANCE);
    const odd = compared.find(({ name, star, part }) => {
      const [value, mass] = [Number(stored[name]?.[row]), masses[star] ?? found.value(HEAVIEST, MASS)];
      const isHeld = star === HEAVIEST || !(relativeError(mass, Number(stored.max_mass_msun?.[row])) < NEAR_END);
      return (
        value > 0 &&
        isHeld &&
        relativeError(found.value(star, part), value) > MARGIN * tolerance(accuracy, QUANTITIES[part], mass)
      );
    });
    return odd
      ? `its row ${row + 1} has ${odd.name} = ${stored[odd.name]?.[row].toPrecision(5)}, where the model gives ${found.value(odd.star, odd.part).toPrecision(5)}`
      : [];
  });
  return differences.length > Math.min(MOST_DIFFERING, rows.length - 1) ? differences : [];
}

async function modelInRecipe({ model: { name = "", fixed = {}, base } }: Recipe, need: string): Promise<ModelSpec> {
  const eos =
    base &&
    (await loadEos(base.name, base.reading).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `the model's base is needed again. ${error.message} If it has moved, give ${spell("model")} with its new place.`,
      );
    }));
  if (eos?.hash !== base?.hash)
    throw new InputError(`${base?.name}, the model's base, is not as it was when the draws were solved. So ${need}.`);
  return { model: modelNamed(name) as Model, fixed, base: eos };
}

/** `need` says what the model is needed for, and how the result could have kept that itself. */
export async function checkedModelOf(draws: StoredResult, options: AgainOptions, need: string): Promise<CheckedModel> {
  const recipe = recipeOfResult(draws);
  if (!options.model && !recipe.model.name)
    throw new InputError(`${need}${draws.provenance ? "" : `, or give ${spell("model")}`}.`);
  const spec = options.model
    ? await loadModel(options.model, { ...recipe.model.base?.reading })
    : await modelInRecipe(recipe, need);
  const model = { spec, stars: starOptionsOf(draws) };
  const [difference] = await differencesFromColumns(model, draws);
  if (!difference) return model;
  const remedy = options.model
    ? `Give ${spell("model")} as the run had it, with its base and every parameter that its name fixed.${draws.provenance ? "" : " If the run had other options that change its stars, such as a crust or a spin, write it as .npz, .h5 or .json, which keep them."}`
    : "Its columns have been changed, or an earlier release got them wrong. Solve its draws again as an ensemble.";
  throw new InputError(
    `the result's stars are not those of ${options.model ?? modelLabelOf(recipe)}: ${difference}. ${remedy}`,
  );
}

export async function solveAgain(
  draws: Draws,
  { stars }: CheckedModel,
  { solver }: AgainOptions,
  wanted: SummaryOptions,
  need: string,
): Promise<Result> {
  if (!solver) throw new InputError(`${need}, or give ${spell("solver")}.`);
  // The first run has said what there is to say of these draws.
  return solver.ensemble({ ...draws, checked: [0] }, { masses: [], ...stars, ...wanted });
}
