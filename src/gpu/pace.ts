// Sizes a hardware GPU's submissions: long enough to repay the fixed cost of each, and short enough for the system's watchdog.

import { median } from "../physics/numerics.js";

/** How long a submission may keep the GPU. macOS ends work after a few hundred milliseconds, and Windows after two seconds. */
export const WATCHDOG_MILLISECONDS = { strict: 400, usual: 2000 };
/** The work of a submission aims at this time, or at so many times its fixed cost if that is longer. */
const [USUAL_MILLISECONDS, FIXED_COSTS] = [50, 8];
/** The work may take this share of the time that the watchdog leaves after the fixed cost. The rest is for stars that prove slower. */
const WATCHDOG_SHARE = 0.65;
/** At the worst that its time allows, a submission's successor takes this share of the watchdog's limit, or else grows by the least. */
const [CAUTIOUS_SHARE, LEAST_GROWTH] = [0.9, 1.15];
/** With no timestamps, a system that polls hides up to one period of a submission's time. Firefox's is the longest. */
const LONGEST_POLL_MILLISECONDS = 100;
/** In integration steps, summed over the stars of a submission. An integrated GPU does this in a few milliseconds. */
const FIRST_WORK = 1e6;
/** So few invocations run side by side on any GPU. Their time is the fixed cost, and a submission of fewer would be no shorter. */
const LEAST_INVOCATIONS = 128;
/** The most by which one measurement changes the size, and by which it lets a job's batches run ahead of the size. */
const [MOST_GROWTH, MOST_SHRINKAGE, MOST_FORESIGHT] = [2, 4, 16];
/** A part of a command counts as a full submission from the first share of the size. It may be up to the second, to leave no small rest. */
const [FULL, FULLEST] = [0.75, 1.1];
/** The size has settled when a measurement changes it by less than this factor. */
const SETTLED = 1.1;
/** Once it has, one in so many parts is timed alone, and one in so many measures the fixed cost again. */
const [TRIAL_SPACING, FIXED_COST_SPACING] = [16, 64];
const KEPT_FIXED_COSTS = 3;
/** Two submissions that overlap each take twice their time. One that takes more than this multiple has become slower. */
const SLOWER = 2.5;

/** The times of one submission, in milliseconds: as the host saw it, and by the GPU's own clock if that can be read. */
export interface Timed {
  readonly elapsed: number;
  readonly onDevice?: number;
}

/** What is left of a command. */
export interface Load {
  /** Commands that run the same pipelines have the same key, and about the same speed. */
  readonly key: string;
  /** For each star or draw: its integration steps, and its invocations. */
  readonly work: number;
  readonly invocations: number;
  /** Runs so many stars or draws. Gives the times of their submissions, or none if the driver may have compiled during them. */
  submit(items: number): Promise<readonly Timed[]>;
}

/** What is known of the submissions of one key. */
class Estimate {
  /** The work of the next submission, and that at which it seems that it will settle. */
  size = FIRST_WORK;
  foreseen = FIRST_WORK;
  /** The parts that are still to go before each kind of measurement. The very first part is left whole, as it may be all. */
  untilTrial = 0;
  untilFixedCost = 1;
  fixedCosts: Required<Timed>[] = [];
  private elapsedAlone = Infinity;

  constructor(private readonly watchdog: number) {}

  /** Of a submission that had the device to itself, or else has timestamps. */
  learn(work: number, { elapsed, onDevice }: Timed, submissions: number): void {
    const fixed = median(this.fixedCosts.map((cost) => cost.elapsed));
    // The least, since the stopwatch's first readings are too long.
    const fixedOnDevice = Math.min(...this.fixedCosts.map((cost) => cost.onDevice));
    const busy = onDevice === undefined ? elapsed - fixed : onDevice - fixedOnDevice;
    const hidden = onDevice === undefined ? Math.min(LONGEST_POLL_MILLISECONDS, fixed - fixedOnDevice) : 0;
    const allowed = WATCHDOG_SHARE * (this.watchdog - fixedOnDevice - hidden / 2);
    const aim = Math.max(USUAL_MILLISECONDS, Math.min(allowed, FIXED_COSTS * submissions * fixed));
    const ideal = work * (aim / Math.max(busy, aim / MOST_FORESIGHT));
    const room = CAUTIOUS_SHARE * this.watchdog - fixedOnDevice;
    const growth = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, room / (Math.max(0, busy) + hidden)));
    const before = this.size;
    // It grows only half of the way, since a time that is small beside the fixed cost is poorly known.
    this.size =
      ideal > before
        ? Math.max(before, Math.min(growth * work, Math.sqrt(ideal * before)))
        : Math.max(ideal, before / MOST_SHRINKAGE);
    const hasSettled = Math.max(this.size / before, before / this.size) < SETTLED;
    this.foreseen = hasSettled ? this.size : Math.max(this.size, ideal);
    this.untilTrial = hasSettled ? TRIAL_SPACING : 0;
    this.elapsedAlone = Math.min(elapsed, busy + fixed);
  }

  /** Of any other submission, whose time only says that it took no longer. */
  notice(work: number, { elapsed, onDevice }: Timed): void {
    if (work >= FULL * this.size) {
      if (elapsed > SLOWER * this.elapsedAlone) this.untilTrial = 0;
    } else if ((onDevice ?? elapsed) > Math.max(this.watchdog, SLOWER * this.elapsedAlone)) {
      this.size = Math.max(work, this.size / MOST_SHRINKAGE);
      this.untilTrial = 0;
    }
  }
}

/**
 * A submission takes a fixed time, from 0.1 to 200 ms, and a time in proportion to its work. The first is measured on a submission
 * with almost no work, and the size then follows from the second. Submissions that overlap wait for each other, so those that are
 * measured run alone. A command that fits one submission is never measured or held back.
 */
export class Pace {
  private readonly estimates = new Map<string, Estimate>();
  private readonly running = new Set<Promise<unknown>>();
  /** The part that has the device to itself, or is waiting to. */
  private alone: Promise<unknown> | undefined;

  constructor(private readonly watchdog: number) {}

  /** How many of such stars or draws a command had best hold, or a multiple of. */
  bestItems(load: Load): number {
    return itemsIn(this.estimateOf(load).foreseen, load);
  }

  /** Submits the next part of a command, of at most so many stars or draws. */
  async submitPart(load: Load, most: number): Promise<void> {
    while (this.alone) await this.alone;
    const estimate = this.estimateOf(load);
    const share = itemsIn(estimate.size, load);
    const items = most <= FULLEST * share ? most : share;
    const work = items * load.work;
    const isFull = items >= FULL * share && most > itemsIn(0, load);
    if (isFull && estimate.untilFixedCost-- <= 0) return this.runAlone(() => measureFixedCost(estimate, load));
    const isTrial = isFull && estimate.untilTrial-- <= 0;
    const run = async (): Promise<void> => {
      const times = await load.submit(items);
      if (times.length === 0) return;
      const longest = times.reduce((a, b) => ((b.onDevice ?? b.elapsed) > (a.onDevice ?? a.elapsed) ? b : a));
      const tells = isTrial || (isFull && longest.onDevice !== undefined);
      if (tells && estimate.fixedCosts.length > 0) estimate.learn(work, longest, times.length);
      else estimate.notice(work, longest);
    };
    if (isTrial) return this.runAlone(run);
    const done = run();
    this.running.add(done);
    await done.finally(() => this.running.delete(done));
  }

  private runAlone(run: () => Promise<void>): Promise<void> {
    const done = Promise.allSettled(this.running).then(run);
    this.alone = Promise.allSettled([done]).then(() => {
      this.alone = undefined;
    });
    return done;
  }

  private estimateOf({ key }: Load): Estimate {
    const estimate = this.estimates.get(key) ?? new Estimate(this.watchdog);
    this.estimates.set(key, estimate);
    return estimate;
  }
}

function itemsIn(size: number, { work, invocations }: Load): number {
  return Math.max(Math.ceil(LEAST_INVOCATIONS / invocations), Math.floor(size / work));
}

async function measureFixedCost(estimate: Estimate, load: Load): Promise<void> {
  const [slight] = await load.submit(itemsIn(0, load));
  if (!slight) return;
  // With no timestamps, an empty submission shows how much of that time is the system's, which no watchdog counts.
  const onDevice = slight.onDevice ?? Math.max(0, slight.elapsed - (await load.submit(0))[0].elapsed);
  estimate.fixedCosts = [...estimate.fixedCosts, { elapsed: slight.elapsed, onDevice }].slice(-KEPT_FIXED_COSTS);
  // One measurement may have met a pause of the host, so the first few come sooner.
  estimate.untilFixedCost = estimate.fixedCosts.length < KEPT_FIXED_COSTS ? TRIAL_SPACING / 2 : FIXED_COST_SPACING;
}
