// Buffers and textures are lent to one command at a time, and then used again.

import type { Words } from "./packing/records.js";

// The specification's flag values. Dawn's binding does not put GPUBufferUsage and its kin in the global scope.
const BUFFER = { MAP_READ: 1, COPY_SRC: 4, COPY_DST: 8, UNIFORM: 64, STORAGE: 128, INDIRECT: 256 } as const;
const TEXTURE = { COPY_DST: 2, TEXTURE_BINDING: 4, STORAGE_BINDING: 8 } as const;

const USAGES = {
  storage: BUFFER.STORAGE | BUFFER.COPY_SRC | BUFFER.COPY_DST,
  uniform: BUFFER.UNIFORM | BUFFER.COPY_DST,
  dispatch: BUFFER.STORAGE | BUFFER.INDIRECT | BUFFER.COPY_DST,
  readBack: BUFFER.MAP_READ | BUFFER.COPY_DST,
};

/** What is free, by its kind and size. */
export type Spares = Map<string, (GPUBuffer | GPUTexture)[]>;

/** In words: room for a receipt and timestamps, so that they do not double the read-back buffer of a batch whose size is a power of two. */
const SPARE_WORDS = 8;

/** Sizes are powers of two, so that batches of about one size share them. */
function roundedUp(size: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, size)));
}

export class Lease {
  private readonly lent: [string, GPUBuffer | GPUTexture][] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly spares: Spares,
    private readonly textureWidth: number,
  ) {}

  /** It holds whatever its last user left in it. */
  buffer(kind: keyof typeof USAGES, words: number): { buffer: GPUBuffer; size: number } {
    const size = 4 * (kind === "readBack" ? roundedUp(words - SPARE_WORDS) + SPARE_WORDS : roundedUp(words));
    const buffer = this.take(`${kind} ${size}`, () => this.device.createBuffer({ size, usage: USAGES[kind] }));
    return { buffer, size: 4 * words };
  }

  /** With `room` for so many words more. */
  upload(
    kind: keyof typeof USAGES,
    data: Words | Uint32Array<ArrayBuffer>,
    room = 0,
  ): { buffer: GPUBuffer; size: number } {
    const binding = this.buffer(kind, data.length + room);
    // Deno dies of an empty upload.
    if (data.length > 0) this.device.queue.writeBuffer(binding.buffer, 0, data);
    return binding;
  }

  texture(texels: number): GPUTexture {
    const size = [this.textureWidth, roundedUp(texels / this.textureWidth)];
    const usage = TEXTURE.TEXTURE_BINDING | TEXTURE.STORAGE_BINDING | TEXTURE.COPY_DST;
    return this.take(`texture ${size}`, () => this.device.createTexture({ size, format: "rgba32float", usage }));
  }

  /** Texels are counted along the texture's rows. */
  write(texture: GPUTexture, firstTexel: number, data: Float32Array): void {
    const width = this.textureWidth;
    for (let done = 0, total = data.length / 4; done < total; ) {
      const [x, y] = [(firstTexel + done) % width, Math.floor((firstTexel + done) / width)];
      const size =
        x === 0 && total - done >= width
          ? [width, Math.floor((total - done) / width)]
          : [Math.min(width - x, total - done), 1];
      const part = data.subarray(4 * done, 4 * (done + size[0] * size[1])) as Words;
      this.device.queue.writeTexture({ texture, origin: [x, y] }, part, { bytesPerRow: 16 * width }, size);
      done += size[0] * size[1];
    }
  }

  end(): void {
    for (const [key, resource] of this.lent.splice(0))
      this.spares.set(key, [...(this.spares.get(key) ?? []), resource]);
  }

  private take<T extends GPUBuffer | GPUTexture>(key: string, create: () => T): T {
    const resource = (this.spares.get(key)?.pop() as T | undefined) ?? create();
    this.lent.push([key, resource]);
    return resource;
  }
}
