// A device runs one command after another, but each holds its buffers from the time it is submitted. So large commands wait
// here for their turn, and the device's memory does not grow with the number of workers.

/** Two, so that one is uploaded while the other runs. */
const LARGE_COMMANDS = 2;
/** More commands may run while they have fewer stars than this in all, since small ones mostly wait for their read-backs. */
const SHARED_STARS = 2 ** 17;

export class CommandQueue {
  private readonly waiting: { stars: number; begin(): void }[] = [];
  private commands = 0;
  private stars = 0;

  /** Commands begin in the order in which they came. `stars` is the most that one has room for at a time. */
  async take<T>(stars: number, run: () => Promise<T>): Promise<T> {
    await new Promise<void>((begin) => {
      this.waiting.push({ stars, begin });
      this.admit();
    });
    try {
      return await run();
    } finally {
      this.commands--;
      this.stars -= stars;
      this.admit();
    }
  }

  private admit(): void {
    for (let [next] = this.waiting; next; [next] = this.waiting) {
      if (this.commands >= LARGE_COMMANDS && this.stars + next.stars > SHARED_STARS) return;
      this.waiting.shift();
      this.commands++;
      this.stars += next.stars;
      next.begin();
    }
  }
}
