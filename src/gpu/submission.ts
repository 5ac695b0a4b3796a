// The passes of one submission, and its proof of having run. A driver may drop a submission, or a part of one, and report it as done.
// The read-back buffer would then still hold an earlier batch's rows. So the rows come back with a receipt: the submission's
// number, which goes up with its other uploads, and a count that each pass adds to.

import type { Lease } from "./lease.js";
import type { Layouts, Words } from "./packing/records.js";
import type { Dispatch, Programs } from "./program.js";
import { programOf } from "./shaders.js";
import { type Stopwatch, TIMESTAMP_WORDS } from "./stopwatch.js";

export type Sized = { buffer: GPUBuffer; size: number };

export class Submission {
  private readonly encoder: GPUCommandEncoder;
  private readonly layout: Layouts["structs"][string];
  private readonly receipt: Sized;
  private readonly countPass: Dispatch;
  private passes = 0;

  /** `number` differs from that of every earlier submission of the device, and from 0. */
  constructor(
    private readonly device: GPUDevice,
    private readonly lease: Lease,
    programs: Programs,
    layouts: Layouts,
    private readonly number: number,
    private readonly stopwatch?: Stopwatch,
  ) {
    this.encoder = device.createCommandEncoder();
    this.layout = layouts.structs.Receipt;
    const words = new Uint32Array(this.layout.stride).fill(1);
    words[this.layout.offsets.submission] = number;
    words[this.layout.offsets.passes] = 0;
    this.receipt = lease.upload("storage", words);
    this.countPass = programs.bind(programOf("receipt"), { receipt: this.receipt });
  }

  /** In words. A pass must follow. */
  clear(buffer: GPUBuffer, start: number, count: number): void {
    this.encoder.clearBuffer(buffer, 4 * start, 4 * count);
  }

  /** Each dispatch has so many invocations, or the workgroups that a buffer holds. */
  pass(...dispatches: [Dispatch, number | GPUBuffer][]): void {
    this.addPass(this.passes === 0 ? this.stopwatch?.start : undefined, dispatches);
  }

  /** Submits it. Gives the buffer that is to be mapped. */
  send(results: Sized): Sized {
    const { encoder, receipt, stopwatch } = this;
    if (stopwatch) this.addPass(stopwatch.stop, []);
    const readBack = this.lease.buffer("readBack", (results.size + receipt.size) / 4 + this.timestampWords);
    encoder.copyBufferToBuffer(results.buffer, 0, readBack.buffer, 0, results.size);
    encoder.copyBufferToBuffer(receipt.buffer, 0, readBack.buffer, results.size, receipt.size);
    stopwatch?.copyTo(encoder, readBack.buffer, results.size + receipt.size);
    this.device.queue.submit([encoder.finish()]);
    return readBack;
  }

  /** The parts of the words that were read back. Throws unless they are this submission's, and all of it ran. */
  proven(words: Words): { results: Words; timestamps: BigUint64Array } {
    const { stride, offsets } = this.layout;
    const end = words.length - stride - this.timestampWords;
    const receipt = new Uint32Array(words.buffer, words.byteOffset + 4 * end, stride + this.timestampWords);
    if (receipt[offsets.submission] !== this.number || receipt[offsets.passes] !== this.passes)
      throw new Error("the driver dropped work, and reported it as done");
    return { results: words.subarray(0, end), timestamps: new BigUint64Array(receipt.slice(stride).buffer) };
  }

  private get timestampWords(): number {
    return this.stopwatch ? TIMESTAMP_WORDS : 0;
  }

  private addPass(timing: GPUComputePassDescriptor | undefined, dispatches: [Dispatch, number | GPUBuffer][]): void {
    this.clear(this.receipt.buffer, this.layout.offsets.stale, 1);
    const pass = this.encoder.beginComputePass(timing ?? {});
    for (const [dispatch, size] of dispatches) dispatch(pass, size);
    this.countPass(pass, 1);
    pass.end();
    this.passes++;
  }
}
