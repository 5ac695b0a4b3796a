// Writes arrays of the shaders' structs, by layouts that are read from the WGSL.

/** The shaders' structs and whole-number constants, as read from the WGSL. Plain data, for any thread. */
export interface Layouts {
  /** In 4-byte words. */
  readonly structs: Readonly<Record<string, { readonly stride: number; readonly offsets: Record<string, number> }>>;
  readonly constants: Readonly<Record<string, number>>;
}

export type Words = Float32Array<ArrayBuffer>;

/** An array of one of the shaders' structs. Field `name` of record `i` is word `i * stride + offsets[name]`. */
export class Records<Field extends string> {
  readonly stride: number;
  readonly offsets: Readonly<Record<Field, number>>;
  floats: Words;
  integers: Uint32Array;
  count = 0;

  constructor({ structs }: Layouts, struct: string, room: number) {
    this.stride = structs[struct].stride;
    this.offsets = structs[struct].offsets as Record<Field, number>;
    this.floats = new Float32Array(this.stride * Math.max(1, room));
    this.integers = new Uint32Array(this.floats.buffer);
  }

  /** The first word of a new record. This may replace `floats` and `integers`. */
  add(): number {
    const at = this.stride * this.count++;
    if (at === this.floats.length) {
      const larger = new Uint32Array(2 * at);
      larger.set(this.integers);
      this.integers = larger;
      this.floats = new Float32Array(larger.buffer);
    }
    return at;
  }

  get words(): Words {
    return this.floats.subarray(0, this.stride * this.count);
  }
}
