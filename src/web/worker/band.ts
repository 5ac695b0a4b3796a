// A prior's band, and its posterior's, as they fill in.

import { loadDraws } from "../../api/draws.js";
import type { Observations } from "../../api/observations.js";
import { LOG_LIKELIHOOD, loadObservations, OBSERVATION_OPTIONS, observationsAmong } from "../../api/observations.js";
import { contoursOfObservations } from "../../api/posterior/contours.js";
import { tooFewWarnings } from "../../api/posterior/remarks.js";
import type { Solver } from "../../api/solver.js";
import type { Job } from "../../api/stars.js";
import type { Batch, Numbers } from "../../base/dataset.js";
import { checkCount } from "../../base/errors.js";
import { optionsOfFlags } from "../../base/options/option.js";
import { effectiveCount } from "../../base/weighted-samples.js";
import { Bands } from "../../output/figures/bands.js";
import type { Series } from "../../output/figures/figure.js";
import { BAND_SEED, BAND_STARS, type Observed, observationFlags, type View } from "../view.js";

export type BandWanted = Pick<View, "band" | "draws" | "typed" | "observed">;

export interface Band {
  readonly done: number;
  readonly total: number;
  readonly series: readonly Series[];
  /** With observations. */
  readonly effective?: number;
  readonly warnings: readonly string[];
}

const MOST_DRAWS = 100_000;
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

export async function bandJob(solver: Solver, wanted: BandWanted): Promise<Job> {
  const sample = checkCount("the number of draws", Number(wanted.draws), 1, MOST_DRAWS);
  const flags = observationFlags(wanted);
  const key = JSON.stringify(flags);
  if (latest?.key !== key)
    latest = { key, observations: await observationsAmong(optionsOfFlags(OBSERVATION_OPTIONS, flags)) };
  return solver.ensembleJob(await loadDraws(wanted.band, { sample, seed: BAND_SEED }), {
    curve: BAND_STARS,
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

  get shown(): Pick<Band, "series" | "effective" | "warnings"> {
    const logs = Float64Array.from(
      this.batches.flatMap(({ columns }) => Array.from(columns[LOG_LIKELIHOOD] as Numbers)),
    );
    if (this.origin === -Infinity) return { series: [], effective: 0, warnings: ["no draw has the observed stars"] };
    const effectiveSamples = effectiveCount(logs.map((log) => Math.exp(log - this.origin) || 0));
    return {
      series: this.bands.series({ "posterior, 90%": 0.9, "posterior, 50%": 0.5 }),
      effective: effectiveSamples,
      warnings: tooFewWarnings(logs.length, effectiveSamples),
    };
  }
}

export async function* fillBand(solver: Solver, wanted: BandWanted): AsyncIterable<Band> {
  const job = await bandJob(solver, wanted);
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
    const weighed = isWeighed ? posterior.shown : { series: prior.series({ "prior, 50%": 0.5 }), warnings: [] };
    yield { ...weighed, done, total: job.rows, series: [...prior.series({ "prior, 90%": 0.9 }), ...weighed.series] };
  }
}
