// Memory for the arrays of one batch, which a later batch uses again. Fresh memory for each costs a dense grid more time than its
// central values do. It is shared between threads, so the device writes a batch's results where the file's writer reads them.

type ArrayType<T> = {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
};

export class Arena {
  private used = 0;

  /** Without `memory`, or once that is full, each array is a new one. */
  constructor(private readonly memory?: SharedArrayBuffer) {}

  /** It may hold what an earlier batch left there. */
  take<T>(Type: ArrayType<T>, length: number): T {
    const bytes = 8 * Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8);
    if (!this.memory || this.used + bytes > this.memory.byteLength) return new Type(length);
    this.used += bytes;
    return new Type(this.memory as unknown as ArrayBuffer, this.used - bytes, length);
  }

  get isShared(): boolean {
    return this.memory !== undefined;
  }
}
