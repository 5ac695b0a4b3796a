// A prior's band, and its posterior's, as they fill in.

import { loadDraws } from "../../api/draws.js";
import type { Observations } from "../../api/observations.js";
import { LOG_LIKELIHOOD, loadObservations, OBSERVATION_OPTIONS, observationsAmong } from "../../api/observations.js";
import { contoursOfObservations } from "../../api/posterior/contours.js";
import { posteriorOfDraws } from "../../api/posterior/posterior.js";
import { BAND_DENSITIES } from "../../api/posterior/posterior-bands.js";
import { tooFewWarnings } from "../../api/posterior/remarks.js";
import type { Solver } from "../../api/solver.js";
import type { Job } from "../../api/stars.js";
import { type Batch, joinedRows, type Numbers } from "../../base/dataset.js";
import { checkCount } from "../../base/errors.js";
import { optionsOfFlags } from "../../base/options/option.js";
import { Bands } from "../../output/figures/bands.js";
import type { Series } from "../../output/figures/figure.js";
import { BAND_SEED, BAND_STARS, type Observed, observationFlags, type View } from "../view.js";

export type BandWanted = Pick<View, "band" | "draws" | "typed" | "observed">;

export interface Band {
  readonly done: number;
  readonly total: number;
  /** For each of the four panels. */
  readonly series: readonly (readonly Series[])[];
  /** With observations. */
  readonly effective?: number;
  /** The evidence and the main quantiles, one a line. */
  readonly findings?: readonly string[];
  readonly warnings: readonly string[];
}

const MOST_DRAWS = 100_000;
const PANELS = ["radius_km", "lambda", "pressureByEnergy", "soundByEnergy"] as const;
/** The columns whose quantiles are shown: a name for each, and its unit. */
const SHOWN = {
  "radius_km_at_1.4": ["R at 1.4 M☉", " km"],
  "lambda_at_1.4": ["Λ at 1.4 M☉", ""],
  max_mass_msun: ["maximum mass", " M☉"],
};
/** The fewest and the most draws between two showings of the band. Within those, their number doubles each time. */
const STRIDES = { cpu: [8, 16], software: [64, 512], hardware: [256, 8192] };
/** Weights are counted from one likelihood, until a draw exceeds its logarithm by this. */
const LARGEST_LOG_WEIGHT = 300;

/** How one file was read, and its contours, which a binary lacks. */
export async function readObserved(
  one: Observed,
): Promise<Pick<Observations, "notes" | "warnings"> & { contours: Series[] }> {
  const observations = await loadObservations(
    optionsOfFlags(OBSERVATION_OPTIONS, observationFlags({ typed: {}, observed: [one] })),
  );
  const { notes, warnings } = observations;
  return { notes, warnings, contours: contoursOfObservations(one.file, observations) };
}

let latest: { key: string; observations?: Observations } | undefined;

export async function bandJob(solver: Solver, wanted: BandWanted, withMatter = false): Promise<Job> {
  const sample = checkCount("the number of draws", Number(wanted.draws), 1, MOST_DRAWS);
  const flags = observationFlags(wanted);
  const key = JSON.stringify(flags);
  if (latest?.key !== key)
    latest = { key, observations: await observationsAmong(optionsOfFlags(OBSERVATION_OPTIONS, flags)) };
  return solver.ensembleJob(await loadDraws(wanted.band, { sample, seed: BAND_SEED }), {
    curve: BAND_STARS,
    ...(withMatter && { densities: BAND_DENSITIES, extra: ["centre"] }),
    observations: latest.observations,
  });
}

class WeighedBands {
  private bands = new Bands();
  private origin = -Infinity;
  private readonly batches: Batch[] = [];

  add(batch: Batch): void {
    const logsOf = ({ columns }: Batch): Numbers => columns[LOG_LIKELIHOOD] as Numbers;
    const best = Math.max(...logsOf(batch).filter(Number.isFinite));
    const startsAnew = best > this.origin + LARGEST_LOG_WEIGHT;
    this.batches.push(batch);
    if (startsAnew) [this.bands, this.origin] = [new Bands(), best];
    for (const one of startsAnew ? this.batches : [batch])
      this.bands.add(
        one.rows,
        one.columns,
        logsOf(one).map((log) => Math.exp(log - this.origin) || 0),
      );
  }

  get shown(): Pick<Band, "series" | "effective" | "findings" | "warnings"> {
    if (this.origin === -Infinity) return { series: [], effective: 0, warnings: ["no draw has the observed stars"] };
    const names = [...Object.keys(SHOWN), "branches", "causal", LOG_LIKELIHOOD];
    const draws = joinedRows(
      this.batches.map(({ rows, columns }) => ({
        rows,
        columns: Object.fromEntries(names.map((name) => [name, columns[name]])),
      })),
    );
    const { columns, effectiveSamples, logEvidence, logEvidenceError } = posteriorOfDraws("the band", draws);
    const quantiles = Object.entries(SHOWN).map(([column, [name, unit]]) => {
      const row = columns.quantity.indexOf(column);
      const [median, low, high] = [columns.median, columns.q05, columns.q95].map((values) =>
        Number(values[row].toPrecision(3)),
      );
      return `${name}: ${median}${unit} (90%: ${low} to ${high})`;
    });
    return {
      series: PANELS.map((band) => this.bands.series({ "posterior, 90%": 0.9, "posterior, 50%": 0.5 }, band)),
      effective: effectiveSamples,
      findings: [...quantiles, `ln evidence: ${logEvidence.toFixed(2)} ± ${logEvidenceError.toFixed(2)}`],
      warnings: tooFewWarnings(draws, effectiveSamples),
    };
  }
}

export async function* fillBand(solver: Solver, wanted: BandWanted): AsyncIterable<Band> {
  const job = await bandJob(solver, wanted, true);
  const [prior, posterior] = [new Bands(), new WeighedBands()];
  const isWeighed = job.schema.some(({ name }) => name === LOG_LIKELIHOOD);
  for (let done = 0; done < job.rows; ) {
    const [first, most] = STRIDES[solver.adapter.kind];
    const end = Math.min(job.rows, done + Math.min(most, Math.max(first, done)));
    for await (const batch of job.range(done, end)) {
      prior.add(batch.rows, batch.columns);
      if (isWeighed) posterior.add(batch);
    }
    done = end;
    const weighed = isWeighed ? posterior.shown : { series: [], warnings: [] };
    const shares = { "prior, 90%": 0.9, ...(!isWeighed && { "prior, 50%": 0.5 }) };
    const series = PANELS.map((band, panel) => [...prior.series(shares, band), ...(weighed.series[panel] ?? [])]);
    yield { ...weighed, done, total: job.rows, series };
  }
}
