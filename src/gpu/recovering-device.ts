// Recovery from a lost or failing device: a new one, smaller batches, and at last the CPU.

import { type AdapterDescription, CPU_ADAPTER } from "../base/adapter.js";
import { MachineError, messageOf } from "../base/errors.js";
import { spell } from "../base/options/spelling.js";
import { type Command, type Device, DeviceFault, DeviceStall, GpuGivenUp, PipelineFault } from "./commands.js";
import type { Layouts, Words } from "./packing/records.js";

export interface OpenDevice extends Device {
  /** On a hardware GPU, once a command has run: how many stars or draws such a command had best hold, or a multiple of. */
  bestCountOf?(command: Command): number | undefined;
  close(): void;
}

/** What the GPU could not do, and the CPU did in its place. Without a pipeline, that is all further work. */
export interface Fallback {
  readonly pipeline?: string;
  readonly cause: string;
}

export interface Recovery {
  /** A new device, whose dispatches hold at most this many stars. */
  reopen(batchSize: number): Promise<OpenDevice>;
  /** Whether to go on with the CPU when no device lasts. Otherwise the run fails. */
  readonly fallBack: boolean;
  warn(message: string): void;
}

/** Faults in a row, with no work done between them, before the GPU is given up. */
const MOST_FAULTS = 3;
/** A stall is slow to show, so the GPU is also given up at a second one within this time. */
const BETWEEN_STALLS_MILLISECONDS = 300_000;
/** The batch after a first fault, at most: half of what grids send at once. */
const CAUTIOUS_BATCH = 32768;
/** Each fault quarters the batch, down to this. */
const SMALLEST_BATCH = 256;

/** Stands in for the device when the CPU does the solving. */
export const NO_DEVICE: OpenDevice = {
  adapter: CPU_ADAPTER,
  layouts: { structs: {}, constants: {} },
  run: () => Promise.reject(new GpuGivenUp()),
  close(): void {},
};

function octaveOf(count: number): number {
  return Math.round(Math.log2(count));
}

/** A device that is opened again after a fault. A star's result does not depend on its batch, so a retry changes nothing. */
export class RecoveringDevice implements Device {
  /** Every adapter used so far. */
  readonly adapters: AdapterDescription[];
  readonly fallbacks: Fallback[] = [];
  private current: Promise<OpenDevice>;
  /** The time for which at least one command was on the device or waiting for it, up to the end of the last. */
  busyMilliseconds = 0;
  private running = 0;
  private busySince = 0;
  /** For the latest command of each octave of counts. A job's batches are thus told from the small commands that go with them. */
  private readonly bestCounts = new Map<number, number | undefined>();
  private faults = 0;
  private stalledAt = -Infinity;

  constructor(
    private device: OpenDevice,
    private batchSize: number,
    private readonly recovery: Recovery,
  ) {
    this.current = Promise.resolve(device);
    this.adapters = [device.adapter];
  }

  get adapter(): AdapterDescription {
    return this.device.adapter;
  }

  get layouts(): Layouts {
    return this.device.layouts;
  }

  /** Throws if the solver is closed, or has failed for good. */
  async ready(): Promise<void> {
    await this.current;
  }

  /** What `bestCountOf` said of the latest command of about so many stars or draws, or of half as many. */
  bestCountNear(count: number): number | undefined {
    return this.bestCounts.get(octaveOf(count)) ?? this.bestCounts.get(octaveOf(count / 2));
  }

  async run(command: Command): Promise<Words> {
    if (this.running++ === 0) this.busySince = performance.now();
    try {
      return await this.runUntilDone(command);
    } finally {
      if (--this.running === 0) this.busyMilliseconds += performance.now() - this.busySince;
    }
  }

  private async runUntilDone(command: Command): Promise<Words> {
    for (;;) {
      const attempt = this.current;
      try {
        const device = await attempt;
        const result = await device.run(command);
        this.bestCounts.set(octaveOf(command.count), device.bestCountOf?.(command));
        if (attempt === this.current) this.faults = 0;
        return result;
      } catch (error) {
        if (error instanceof PipelineFault) throw this.leaveToCpu(error);
        if (!(error instanceof DeviceFault)) throw error;
        // One fault ends several commands. The first of them opens the next device for all.
        if (attempt === this.current) this.current = this.replace(error);
      }
    }
  }

  async close(): Promise<void> {
    const before = this.current;
    this.current = Promise.reject(new MachineError("the solver is closed. Open another with openSolver."));
    this.current.catch(() => {});
    (await before.catch(() => undefined))?.close();
  }

  /** Gives the error for the command's task. */
  private leaveToCpu({ pipeline, why, message }: PipelineFault): Error {
    if (!this.recovery.fallBack)
      return new MachineError(`${message}. Update the driver, or use ${spell("backend", "auto")}.`);
    if (!this.fallbacks.some((earlier) => earlier.pipeline === pipeline)) {
      this.fallbacks.push({ pipeline, cause: why });
      this.recovery.warn(`${message}; the CPU does its work`);
      this.record(CPU_ADAPTER);
    }
    return new GpuGivenUp();
  }

  private record(adapter: AdapterDescription): void {
    if (!this.adapters.some(({ name }) => name === adapter.name)) this.adapters.push(adapter);
  }

  private async replace(fault: DeviceFault): Promise<OpenDevice> {
    let cause = fault.message;
    if (fault instanceof DeviceStall) {
      if (performance.now() - this.stalledAt < BETWEEN_STALLS_MILLISECONDS) this.faults = MOST_FAULTS;
      this.stalledAt = performance.now();
    }
    const { reopen, fallBack, warn } = this.recovery;
    this.device.close();
    let next: OpenDevice | undefined;
    while (!next && ++this.faults <= MOST_FAULTS) {
      this.batchSize = Math.max(
        Math.min(SMALLEST_BATCH, this.batchSize),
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
        throw new MachineError(
          `the GPU keeps failing (${cause}). Run "isotov doctor", or use ${spell("backend", "cpu")}.`,
        );
      warn(`the GPU keeps failing (${cause}); going on with the CPU`);
      this.fallbacks.push({ cause });
      next = { ...NO_DEVICE, layouts: this.layouts };
    }
    this.record(next.adapter);
    this.bestCounts.clear();
    this.device = next;
    return next;
  }
}
