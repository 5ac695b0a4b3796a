// What `isotov bench` measures: whether the adapter is right, how fast it does the three main jobs, and what holds it back.

import type { AdapterDescription } from "../base/adapter.js";
import { inGroup, type OptionsOf, settingsOfCall } from "../base/options/option.js";
import { positive } from "../base/options/types.js";
import { allottedThreads, cpuTimes } from "../base/platform/machine.js";
import type { Job } from "../compute/job.js";
import { mockObservations } from "../compute/likelihood/mock.js";
import type { Fallback } from "../gpu/recovering-device.js";
import { loadDraws } from "../input/draws/load.js";
import { loadEos } from "../input/tables/load.js";
import { openDeviceFor } from "./open-solver.js";
import { Solver } from "./solver.js";
import { SOLVER_OPTIONS } from "./solver-options.js";

const { backend: _, ...OF_SOLVER } = SOLVER_OPTIONS;
export const BENCH_OPTIONS = {
  ...inGroup("Timing", { seconds: { type: positive, help: "about how long each job is timed", default: 10 } }),
  ...OF_SOLVER,
};
export type BenchOptions = OptionsOf<typeof BENCH_OPTIONS>;

export interface Timing {
  readonly job: string;
  /** Stars or draws. */
  readonly rows: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** The share of the elapsed time for which the device had work. */
  readonly busyShare: number;
  /** The share of the CPU time that is not the adapter's. It is known only for Mesa's software adapters. */
  readonly hostShare?: number;
  readonly limitedBy: "device" | "host" | "both";
}

export interface BenchReport {
  readonly adapter: AdapterDescription;
  readonly accuracy: string;
  readonly threads: number;
  readonly validation: { readonly passed: boolean; readonly stars: number };
  /** None for an adapter that failed. */
  readonly timings: readonly Timing[];
  /** What the CPU did in the adapter's place. The timings include that. */
  readonly fallbacks: readonly Fallback[];
}

const VALIDATED = { stars: 100, from: 20, to: 800 };
/** Quark matter is not asked for its baryon mass, which would rest on an assumption and bring a warning. */
const VALIDATED_EOS = { sly: "all", h4: "all", "css:pt=60,jump=300,cs2=1": "all", "bag:B=60": "tidal" } as const;
const WEIGHED_MODEL = "soundspeed:base=metamodel";
/** A job starts at this size, and may grow by this factor from one trial to the next. */
const [FIRST_ROWS, MOST_GROWTH] = [200, 30];
/** A device with work for more than the first share of the time is what limits a job, and one with less than the second is not. */
const [BUSY, IDLE] = [0.85, 0.6];

async function timed(solver: Solver, name: string, job: Job): Promise<Timing> {
  const [began, busy, before] = [performance.now(), solver.busySeconds, cpuTimes()];
  let rows = 0;
  for await (const batch of job.batches()) rows += batch.rows;
  const [seconds, after] = [(performance.now() - began) / 1000, cpuTimes()];
  const [cpuSeconds, busyShare] = [after.all - before.all, (solver.busySeconds - busy) / seconds];
  const hostShare = after.adapter === undefined ? undefined : 1 - (after.adapter - (before.adapter ?? 0)) / cpuSeconds;
  // A software adapter takes its cores from the host, so both always count.
  const isShared = solver.adapter.kind === "software";
  const limitedBy =
    isShared || (busyShare <= BUSY && busyShare >= IDLE) ? "both" : busyShare > BUSY ? "device" : "host";
  return { job: name, rows, seconds, cpuSeconds, busyShare, hostShare, limitedBy };
}

/** Grows the job until one run lasts about `seconds`. The runs before it compile the kernels and start the workers. */
async function timedAtLength(
  solver: Solver,
  name: string,
  seconds: number,
  jobOf: (rows: number) => Promise<Job>,
): Promise<Timing> {
  await timed(solver, name, await jobOf(FIRST_ROWS));
  for (let rows = FIRST_ROWS; ; ) {
    const timing = await timed(solver, name, await jobOf(rows));
    if (timing.seconds > seconds / 2) return timing;
    rows = Math.ceil(rows * Math.min(MOST_GROWTH, seconds / timing.seconds));
  }
}

export async function bench(options: BenchOptions = {}): Promise<BenchReport> {
  const settings = settingsOfCall("bench", BENCH_OPTIONS, options);
  const { seconds, accuracy, threads = allottedThreads(), onWarning: warn = (): void => {} } = settings;
  // It needs an adapter, but a pipeline that fails is left to the CPU, as in a user's job.
  const device = await openDeviceFor({ ...settings, backend: "gpu" }, warn, true);
  const { adapter } = device;
  const solver = new Solver({ device, accuracy, threads, warn });
  try {
    let passed = true;
    for (const [name, observables] of Object.entries(VALIDATED_EOS))
      passed &&= (await solver.validate([await loadEos(name)], { ...VALIDATED, observables })).passed;
    const h4 = await loadEos("h4");
    const observations = mockObservations();
    const jobs: Record<string, (rows: number) => Promise<Job>> = {
      "stars of a grid, h4": async (stars) => solver.gridJob([h4], { stars }),
      "draws of piecewise": async (sample) => solver.ensembleJob(await loadDraws("piecewise", { sample })),
      [`draws of ${WEIGHED_MODEL}, weighed by a binary and three radii`]: async (sample) =>
        solver.ensembleJob(await loadDraws(WEIGHED_MODEL, { sample }), { observations }),
    };
    const timings: Timing[] = [];
    for (const [name, jobOf] of passed ? Object.entries(jobs) : [])
      timings.push(await timedAtLength(solver, name, seconds, jobOf));
    return {
      adapter,
      accuracy,
      threads,
      validation: { passed, stars: VALIDATED.stars * Object.keys(VALIDATED_EOS).length },
      timings,
      fallbacks: device.fallbacks,
    };
  } finally {
    await solver.close();
  }
}
