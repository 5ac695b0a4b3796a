// Brings a buffer's words to the host.

import type { Lease } from "./lease.js";
import type { Words } from "./packing/records.js";

const MAP_READ = 1;

/**
 * Deno's `mapAsync` blocks until the buffer is mapped, and then sleeps 10 ms before it resolves: as long as 256 draws take.
 * Meanwhile it gives the range, and refuses it if the buffer is not truly mapped. But it dies if asked so during a buffer's
 * first mapping. None of that is in the specification, so adapters/probe.ts tries it in a process of its own.
 */
export class ReadBacks {
  private readonly mappedBefore = new WeakSet<GPUBuffer>();

  constructor(private readonly readsEarly: boolean) {}

  /**
   * Begins to map a buffer whose copy has been submitted. Returns what waits for that, and shows `read` the words.
   * `lease` has lent the buffer, and is ended once that can be used again.
   */
  map(buffer: GPUBuffer, size: number, lease: Pick<Lease, "end">): (read: (words: Words) => void) => Promise<void> {
    const mapping = buffer.mapAsync(MAP_READ, 0, size);
    // The caller may meet another error first.
    mapping.catch(() => {});
    const giveBack = (): void => {
      buffer.unmap();
      this.mappedBefore.add(buffer);
      lease.end();
    };
    return async (read) => {
      const early = this.earlyRange(buffer, size);
      if (!early) await mapping;
      read(new Float32Array(early ?? buffer.getMappedRange(0, size)));
      // By then the device may be closed.
      if (early) mapping.then(giveBack).catch(() => {});
      else giveBack();
    };
  }

  private earlyRange(buffer: GPUBuffer, size: number): ArrayBuffer | undefined {
    try {
      return this.readsEarly && this.mappedBefore.has(buffer) ? buffer.getMappedRange(0, size) : undefined;
    } catch {
      return undefined;
    }
  }
}
