// The blocks of an HDF5 file's index, as the HDF5 File Format Specification, version 3, lays them out.

import { type ReadBytes, viewOf } from "../../../../base/source.js";

/** The file is damaged here, or uses a rare part of the format. The library is to say which. */
class Unusual extends Error {}

export function expect(condition: unknown): asserts condition {
  if (!condition) throw new Unusual();
}

export function unlessUnusual<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unusual) return undefined;
    throw error;
  }
}

export function padded(size: number): number {
  return 8 * Math.ceil(size / 8);
}

/** Addresses and lengths have this many bytes, in all but rare files. */
export const LONG = 8;
export const CHECKSUM_BYTES = 4;

/** An address of all ones stands for none. */
export function isAddress(address: number): boolean {
  return address <= Number.MAX_SAFE_INTEGER;
}

/** Reads one field after another. */
export class Fields {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  skip(size: number): this {
    expect(size >= 0 && size <= this.left);
    this.at += size;
    return this;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.at, this.skip(size).at);
  }

  /** Unsigned and little-endian. */
  number(size: number): number {
    const { bytes, at } = this.skip(size);
    let value = 0;
    for (let i = at - 1; i >= at - size; i--) value = 256 * value + bytes[i];
    return value;
  }

  signed(signature: string): this {
    for (let i = 0; i < signature.length; i++) expect(this.number(1) === signature.charCodeAt(i));
    return this;
  }
}

const MIX = [4, 6, 8, 16, 19, 4];
const FINAL = [14, 11, 25, 16, 4, 14, 24];

function rotated(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Bob Jenkins's lookup3, with no initial value. */
export function checksumOf(bytes: Uint8Array): number {
  const filled = new Uint8Array(12 * Math.ceil(bytes.length / 12));
  filled.set(bytes);
  const view = viewOf(filled);
  const state = new Int32Array(3).fill(0xdeadbeef + bytes.length);
  for (let at = 0; at < filled.length; at += 12) {
    for (let i = 0; i < 3; i++) state[i] += view.getInt32(at + 4 * i, true);
    if (at + 12 === filled.length) break;
    for (let step = 0; step < MIX.length; step++) {
      const last = (step + 2) % 3;
      state[step % 3] = (state[step % 3] - state[last]) ^ rotated(state[last], MIX[step]);
      state[last] += state[(step + 1) % 3];
    }
  }
  for (let step = 0; step < FINAL.length; step++) {
    const by = state[(step + 1) % 3];
    state[(step + 2) % 3] = (state[(step + 2) % 3] ^ by) - rotated(by, FINAL[step]);
  }
  return state[2] >>> 0;
}

/** No block of an index is larger, even the names of as many members as a file may have. */
const LARGEST_BLOCK = 2 ** 27;

export class Blocks {
  /** Addresses count from `base`, where the superblock is. */
  constructor(
    private readonly read: ReadBytes,
    readonly base: number,
    readonly fileSize: number,
  ) {}

  /** Fewer bytes, where the file ends. */
  at(address: number, size: number): Fields {
    expect(this.base + address < this.fileSize && size <= LARGEST_BLOCK);
    return new Fields(this.read(this.base + address, this.base + address + size));
  }

  whole(address: number, size: number): Fields {
    const block = this.at(address, size);
    expect(block.left === size);
    return block;
  }

  /** A block that its checksum follows. */
  checked(address: number, size: number): Fields {
    const block = this.whole(address, size + CHECKSUM_BYTES);
    const bytes = block.take(size);
    expect(block.number(CHECKSUM_BYTES) === checksumOf(bytes));
    return new Fields(bytes);
  }
}
