// Keeps each submission short enough for the operating system's watchdog, and gives up on one that never ends.

import { median } from "../physics/numerics.js";
import { DeviceStall } from "./commands.js";

/** Submissions grow below the first, and shrink above the second. macOS ends work after a few hundred milliseconds. */
const [SHORT_MILLISECONDS, LONG_MILLISECONDS] = [25, 60];
/** In integration steps, summed over the stars of a submission. */
const [LEAST_WORK, FIRST_WORK, MOST_WORK] = [1e4, 1e6, 1e9];
/** Fewer stars or draws than these run side by side on any GPU, so a submission of fewer would be no shorter. */
const LEAST_ITEMS = 128;
/** No GPU takes any time over this little work, so the wait for it is the system's own. Firefox looks only every 100 ms. */
const SLIGHT_WORK = 1e5;
const [KEPT_LATENCIES, LONGEST_LATENCY] = [5, 110];
/** This leaves time for a driver that compiles a kernel at its first use. */
const STALL_SECONDS = 60;

/** Calls `onStall` after so many seconds, until it is told to stop. Time for which this process did not run is not counted. */
export function watchForStall(seconds: number, onStall: () => void): () => void {
  let left = seconds;
  const timer = setInterval(() => --left === 0 && onStall(), 1000);
  return () => clearInterval(timer);
}

/** Sizes submissions by the time that those before them took. A software adapter has no watchdog, and needs none. */
export class Pace {
  private work: number;
  private running = 0;
  private latencies: number[] = [];

  constructor(
    private readonly watched: boolean,
    private readonly now = (): number => performance.now(),
  ) {
    this.work = watched ? FIRST_WORK : Infinity;
  }

  /** How many items of this much work to submit at once. */
  share(work: number): number {
    return Math.max(LEAST_ITEMS, Math.floor(this.work / work));
  }

  async timed(work: number, submit: () => Promise<void>): Promise<void> {
    if (!this.watched) return submit();
    const began = this.now();
    // It waits behind those that are running already.
    const place = ++this.running;
    await new Promise<void>((resolve, reject) => {
      const stop = watchForStall(STALL_SECONDS, () => {
        stop();
        reject(new DeviceStall(`it gave no answer in ${STALL_SECONDS} s`));
      });
      submit().then(resolve, reject).finally(stop);
    }).finally(() => this.running--);
    this.learn(work, (this.now() - began) / place);
  }

  private learn(work: number, milliseconds: number): void {
    if (Math.min(work, this.work) <= SLIGHT_WORK)
      this.latencies = [...this.latencies, milliseconds].slice(-KEPT_LATENCIES);
    const latency = this.latencies.length > 1 ? Math.min(LONGEST_LATENCY, median(this.latencies)) : 0;
    const busy = milliseconds - latency;
    if (busy > LONG_MILLISECONDS) this.work = Math.max(LEAST_WORK, this.work / 2);
    else if (busy < SHORT_MILLISECONDS && 2 * work > this.work) this.work = Math.min(MOST_WORK, 2 * this.work);
  }
}
