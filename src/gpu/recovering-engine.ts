import type { AdapterDescription, Engine, StarRequest } from "../engine.js";
import { MachineError, messageOf } from "../errors.js";
import type { Stars } from "../physics/star.js";
import { DeviceFault } from "./gpu-engine.js";

export interface Recovery {
  /** A new device, whose dispatches hold at most this many stars. */
  reopen(batchSize: number): Promise<Engine>;
  /** What to go on with when no device lasts. Without it, the run fails. */
  fallBack?(): Engine;
  warn(message: string): void;
}

/** Faults in a row, with no work done between them, before the GPU is given up. */
const MOST_FAULTS = 3;
/** The batch after a first fault, at most: half of what grids send at once. */
const CAUTIOUS_BATCH = 32768;

/** An engine that outlives its device. A star's result does not depend on its batch, so a retry changes nothing. */
export class RecoveringEngine implements Engine {
  /** Every adapter used so far. */
  readonly adapters: AdapterDescription[];
  private current: Promise<Engine>;
  private faults = 0;

  constructor(
    private engine: Engine,
    private batchSize: number,
    private readonly recovery: Recovery,
  ) {
    this.current = Promise.resolve(engine);
    this.adapters = [engine.adapter];
  }

  get adapter(): AdapterDescription {
    return this.engine.adapter;
  }

  stars(request: StarRequest): Promise<Stars> {
    return this.retrying((engine) => engine.stars(request));
  }

  traces(request: StarRequest): Promise<Float32Array[] | null> {
    return this.retrying((engine) => engine.traces(request));
  }

  async close(): Promise<void> {
    const before = this.current;
    this.current = Promise.reject(new MachineError("the solver is closed. Open another with openSolver."));
    this.current.catch(() => {});
    await (await before.catch(() => undefined))?.close();
  }

  private async retrying<T>(work: (engine: Engine) => Promise<T>): Promise<T> {
    for (;;) {
      const attempt = this.current;
      try {
        const result = await work(await attempt);
        if (attempt === this.current) this.faults = 0;
        return result;
      } catch (error) {
        if (!(error instanceof DeviceFault)) throw error;
        // Of the requests that one fault ends, the first to hear of it opens the next engine for all.
        if (attempt === this.current) this.current = this.replace(error.message);
      }
    }
  }

  private async replace(cause: string): Promise<Engine> {
    const { reopen, fallBack, warn } = this.recovery;
    await this.engine.close();
    let next: Engine | undefined;
    while (!next && ++this.faults <= MOST_FAULTS) {
      this.batchSize = Math.max(
        Math.min(256, this.batchSize),
        Math.min(CAUTIOUS_BATCH, Math.floor(this.batchSize / 4)),
      );
      warn(`the GPU failed (${cause}); opening it again, with batches of at most ${this.batchSize} stars`);
      next = await reopen(this.batchSize).catch((error: unknown) => {
        cause = messageOf(error);
        return undefined;
      });
    }
    if (!next) {
      if (!fallBack)
        throw new MachineError(`the GPU keeps failing (${cause}). Run "isotov doctor", or use --backend cpu.`);
      warn(`the GPU keeps failing (${cause}); going on with the CPU`);
      next = fallBack();
    }
    const { adapter } = next;
    if (!this.adapters.some(({ name }) => name === adapter.name)) this.adapters.push(adapter);
    this.engine = next;
    return next;
  }
}
