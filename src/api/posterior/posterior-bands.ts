// The bands of a prior and its posterior, and their numbers as a table.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import { type Batch, chosenRowsOf, columnsFrom, type Result } from "../../base/dataset.js";
import { inGroup, type OptionsOf } from "../../base/options/option.js";
import { spell, spellAll } from "../../base/options/spelling.js";
import { onOrOff } from "../../base/options/types.js";
import { resampled } from "../../base/weighted-samples.js";
import type { Draws } from "../../input/draws/draws.js";
import { priorRows, sampledDraws } from "../../input/draws/model-draws.js";
import type { StoredResult } from "../../input/stored-result.js";
import { type BandName, Bands } from "../../output/figures/bands.js";
import { quantileColumns } from "../../output/levels.js";
import type { Posterior } from "./posterior.js";
import {
  AGAIN_OPTIONS,
  type CheckedModel,
  checkedModelOf,
  drawsIn,
  recipeOfResult,
  solveAgain,
  starOptionsOf,
} from "./solve-again.js";

export const BAND_OPTIONS = inGroup("Output", {
  ...AGAIN_OPTIONS,
  wholeEos: {
    type: onOrOff,
    help: "count each draw's matter at every density that it has, and not only up to the centre of its heaviest star",
  },
  ...WARNING_OPTIONS,
});
export type BandOptions = OptionsOf<typeof BAND_OPTIONS>;

const [POSTERIOR_DRAWS, PRIOR_DRAWS, CURVE_STARS] = [3000, 1500, 64];
/** In fm⁻³. */
export const BAND_DENSITIES = Array.from({ length: 39 }, (_, i) => (i < 4 ? (5 + i) / 50 : (1 + i) / 25));

const WANTED = {
  stars: { curve: CURVE_STARS },
  matter: { observables: "mr", densities: BAND_DENSITIES, extra: ["centre"] },
} as const;

/** Which bands are wanted. */
export interface BandParts {
  readonly stars: boolean;
  readonly matter: boolean;
}

export interface PosteriorBands {
  /** A chain has none. */
  readonly prior?: Bands;
  readonly posterior: Bands;
}

/** What the result lacks for these bands. */
export function lacking({ columns }: StoredResult, { stars, matter }: BandParts, wholeEos = false): BandParts {
  const hasMatter =
    Object.keys(columns).filter((name) => name.startsWith("cs2_at_n_")).length > 2 &&
    (wholeEos || "n_c_fm3_at_max" in columns);
  return { stars: stars && !columns.curve_mass_msun, matter: matter && !hasMatter };
}

export async function bandsOf(found: Posterior, parts: BandParts, options: BandOptions): Promise<PosteriorBands> {
  const { draws, weights } = found;
  const lacks = lacking(draws, parts, options.wholeEos);
  const need = lacks.matter
    ? `the bands need each draw's matter, which this result does not keep. Run it with ${spellAll({ densities: [0.16, 0.32, 0.48, 0.64, 0.8, 0.96], extra: ["centre"] })}`
    : `the bands need each draw's curve, which this result does not keep. Run it with ${spell("curve", 48)}`;
  const model = lacks.stars || lacks.matter ? await checkedModelOf(draws, options, need) : undefined;
  if (!model && options.model)
    options.onWarning?.(`${spell("model")} has no effect on the bands, since the result keeps all that they need`);
  if ((parts.stars || !options.wholeEos) && starOptionsOf(draws).spin)
    options.onWarning?.(
      `the bands of spinning stars leave out each star that spins too fast for second order, and the matter of a draw whose heaviest star does, and so favour small stars. The column share of ${spell("bands")} gives what is left`,
    );
  // Each part is solved by itself, so that it is found in the cache whichever figures are asked for with it.
  const solved = async (again: Draws, checked: CheckedModel): Promise<Batch> => {
    const columns = {};
    for (const part of ["stars", "matter"] as const)
      if (parts[part]) Object.assign(columns, (await solveAgain(again, checked, options, WANTED[part], need)).columns);
    return { rows: again.count, columns };
  };
  const bandsFrom = ({ rows, columns }: Batch, repeats?: readonly number[]): Bands => {
    const bands = new Bands(options.wholeEos);
    bands.add(rows, columns, repeats);
    return bands;
  };
  const ofRows = async (rows: readonly number[]): Promise<Bands> => {
    const repeats = new Map<number, number>();
    for (const row of rows) repeats.set(row, (repeats.get(row) ?? 0) + 1);
    const columns = chosenRowsOf(draws, [...repeats.keys()]);
    const batch = model ? await solved(drawsIn(model.spec, columns), model) : { rows: repeats.size, columns };
    return bandsFrom(batch, [...repeats.values()]);
  };
  const posterior = await ofRows(resampled(weights, POSTERIOR_DRAWS));
  if (found.priorWeights)
    return { posterior, prior: await ofRows(resampled(found.priorWeights, Math.min(PRIOR_DRAWS, draws.rows))) };
  const ofPrior = model && priorDrawsOf(found, model);
  return { posterior, prior: ofPrior && bandsFrom(await solved(ofPrior, model)) };
}

/** Whether the prior must be drawn again to be shown: a sampler's result has none of its draws, but says what it was. */
export function mustDrawPrior({ draws, priorWeights, isChain }: Posterior): boolean {
  const { name, prior } = recipeOfResult(draws).model;
  return !priorWeights && !isChain && Boolean(name && prior);
}

/** Of equal weight, also where some observations count as prior. */
export function priorDrawsOf(found: Posterior, { spec }: CheckedModel): Draws | undefined {
  const {
    model: { prior },
    seed = 0,
  } = recipeOfResult(found.draws);
  if (!prior || !mustDrawPrior(found)) return undefined;
  const givenRows = found.draws.provenance?.options.givenRows as number[] | undefined;
  return givenRows ? drawsIn(spec, priorRows(spec, seed, prior, givenRows)) : sampledDraws(spec, PRIOR_DRAWS, 0, prior);
}

/** In percent: those of the table of bands, where none are asked for. */
const TABLED_LEVELS = [50, 68, 90];
/** Each band, and the column that it is taken against. */
const TABLED = {
  radius_km: "mass_msun",
  lambda: "mass_msun",
  p_mev_fm3: "n_fm3",
  eps_mev_fm3: "n_fm3",
  cs2: "n_fm3",
} as const;

/** One row for each band and each mass or density. `share` is that of the weight which reaches it. Of several posteriors, the first column is the label. */
export function tableOfBands(
  posteriors: readonly (PosteriorBands & { readonly label: string })[],
  provenance: Result["provenance"],
  levels: readonly number[] = TABLED_LEVELS,
): Result {
  const rounded = (value: number): number => Number(value.toPrecision(4));
  const shares = Object.entries(quantileColumns(levels, { median: 0.5 }));
  const rows = posteriors.flatMap(({ posterior, prior, label }) =>
    Object.entries({ posterior, prior }).flatMap(([of, bands]) =>
      Object.entries(TABLED).flatMap(([quantity, against]) =>
        (bands?.rows(quantity as BandName) ?? []).map(({ at, share, quantile }) => ({
          ...(posteriors.length > 1 && { label }),
          quantity,
          of,
          ...{ mass_msun: Number.NaN, n_fm3: Number.NaN, [against]: at },
          share: rounded(share),
          ...Object.fromEntries(shares.map(([name, below]) => [name, rounded(quantile(below))])),
        })),
      ),
    ),
  );
  return { rows: rows.length, columns: columnsFrom(rows), provenance };
}
