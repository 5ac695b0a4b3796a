// Keeps each submission short enough for the operating system's watchdog.

/** Far below the two seconds after which a desktop's watchdog resets the device. */
const SUBMISSION_MILLISECONDS = 200;
/** Integration steps, summed over the stars of a dispatch. */
const LEAST_WORK = 1e4;
const FIRST_WORK = 1e6;
const MOST_WORK = 1e9;

/** Sizes submissions by the time that those before them took. A software adapter has no watchdog, and needs none. */
export class Pace {
  private work: number;
  private running = 0;

  constructor(private readonly watched: boolean) {
    this.work = watched ? FIRST_WORK : Infinity;
  }

  /** How many items of this much work to submit at once. */
  share(work: number): number {
    return Math.floor(this.work / work);
  }

  /** `wasCut` says that the submission would have been larger if it could. */
  async timed(wasCut: boolean, submit: () => Promise<void>): Promise<void> {
    const began = performance.now();
    // It waits behind those that are running already.
    const place = ++this.running;
    await submit().finally(() => this.running--);
    if (!this.watched) return;
    const elapsed = (performance.now() - began) / place;
    if (elapsed > SUBMISSION_MILLISECONDS) this.work = Math.max(LEAST_WORK, this.work / 2);
    else if (elapsed < SUBMISSION_MILLISECONDS / 4 && wasCut) this.work = Math.min(MOST_WORK, 2 * this.work);
  }
}
