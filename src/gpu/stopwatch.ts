// Times submissions by the GPU's own clock, through timestamp queries. Unlike the host's, that leaves out queueing and polling.

// The specification's flag values, as in lease.ts.
const [COPY_SRC, QUERY_RESOLVE] = [4, 512];
const FEATURE = "timestamp-query";

/** The two timestamps of a submission, each of 64 bits. */
export const TIMESTAMP_WORDS = 4;
/** A GPU's clock may stand still while it idles, so its ticks are counted against the host's time for no longer than this. */
const BASELINE_MILLISECONDS = 10_000;

/** What to ask of a hardware adapter, for its device to have a stopwatch. */
export function stopwatchFeatures(adapter: GPUAdapter): GPUFeatureName[] {
  return adapter.features.has(FEATURE) ? [FEATURE] : [];
}

/**
 * WebGPU promises nanoseconds, but wgpu may give the card's own ticks, which can be far longer. So a tick's length is found from
 * the host's clock: the ticks from one submission's start to a later one's end took no longer than the host waited for both.
 */
export class Stopwatch {
  private readonly querySet: GPUQuerySet;
  private readonly resolved: GPUBuffer;
  private origin: { readonly tick: bigint; readonly sentAt: number } | undefined;
  private tickMilliseconds = Infinity;

  /** Submissions run in order, and each copies its own timestamps out, so all can share one pair of queries. */
  private constructor(device: GPUDevice) {
    this.querySet = device.createQuerySet({ type: "timestamp", count: 2 });
    this.resolved = device.createBuffer({ size: 4 * TIMESTAMP_WORDS, usage: QUERY_RESOLVE | COPY_SRC });
  }

  static of(device: GPUDevice): Stopwatch | undefined {
    return device.features.has(FEATURE) ? new Stopwatch(device) : undefined;
  }

  /** For a submission's first pass, and for its last. */
  get start(): GPUComputePassDescriptor {
    return { timestampWrites: { querySet: this.querySet, beginningOfPassWriteIndex: 0 } };
  }

  get stop(): GPUComputePassDescriptor {
    return { timestampWrites: { querySet: this.querySet, endOfPassWriteIndex: 1 } };
  }

  /** `offset` is in bytes. */
  copyTo(encoder: GPUCommandEncoder, buffer: GPUBuffer, offset: number): void {
    encoder.resolveQuerySet(this.querySet, 0, 2, this.resolved, 0);
    encoder.copyBufferToBuffer(this.resolved, 0, buffer, offset, 4 * TIMESTAMP_WORDS);
  }

  /** At most how many milliseconds lay between these timestamps. Undefined for the first pair, and where a driver left them empty. */
  read([began, ended]: BigUint64Array, sentAt: number, answeredAt: number): number | undefined {
    if (began === 0n || ended <= began) return undefined;
    if (!this.origin || began < this.origin.tick || sentAt - this.origin.sentAt > BASELINE_MILLISECONDS)
      this.origin = { tick: began, sentAt };
    const longestTick = (answeredAt - this.origin.sentAt) / Number(ended - this.origin.tick);
    const isFirst = this.tickMilliseconds === Infinity;
    this.tickMilliseconds = Math.min(this.tickMilliseconds, longestTick);
    return isFirst ? undefined : Math.min(answeredAt - sentAt, Number(ended - began) * this.tickMilliseconds);
  }
}
