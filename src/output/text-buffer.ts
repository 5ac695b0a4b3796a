// A buffer of text that prints numbers quickly.

const POWERS = Float64Array.from({ length: 101 }, (_, i) => Number(`1e${i - 50}`));
/** The four characters of each number below 10,000, as a little-endian word. */
const QUADS = Uint32Array.from(
  { length: 10_000 },
  (_, n) =>
    (0x30303030 | ((n / 1000) | 0) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24)) >>> 0,
);
export const ZERO = 48;
const POINT = 46;
const encoder = new TextEncoder();

/** Bytes of text. It prints numbers itself, as Number's own methods would take longer than the kernel does. */
export class TextBuffer {
  private bytes = new Uint8Array(1 << 16);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  /** Makes room for this many more bytes. The methods below rely on their caller for that. */
  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** The text so far, which is good until more is written. */
  take(): Uint8Array {
    const text = this.bytes.subarray(0, this.length);
    this.length = 0;
    return text;
  }

  put(text: Uint8Array): void {
    const { bytes, length } = this;
    const size = text.length;
    if (size > 12) bytes.set(text, length);
    else for (let i = 0; i < size; i++) bytes[length + i] = text[i];
    this.length = length + size;
  }

  putByte(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  putString(text: string): void {
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /**
   * A finite `values[index]`, other than 0, to 9 or 13 significant digits without trailing zeros. It needs 32 bytes.
   * It comes in its array because a number passed by itself would be boxed.
   * `decade` is a guess at ⌊log₁₀|value|⌋; the true one is returned, as the guess for the next in the column.
   */
  putNumber(values: Float64Array, index: number, digits: 9 | 13, decade: number): number {
    const value = values[index];
    const { bytes, view } = this;
    const size = Math.abs(value);
    if (!(size >= 1e-4 && size < 1e9)) {
      this.putString(value.toExponential(digits - 1).replace(/\.?0*e/, "e"));
      return decade;
    }
    while (size >= POWERS[51 + decade]) decade++;
    while (size < POWERS[50 + decade]) decade--;
    let whole = Math.floor(size * POWERS[49 + digits - decade] + 0.5);
    if (whole >= POWERS[50 + digits]) {
      whole /= 10;
      decade++;
    }
    let at = this.length;
    if (value < 0) bytes[at++] = 45;
    if (decade < 0) {
      view.setUint32(at, 0x30302e30, true);
      bytes[at + 4] = ZERO;
      at -= decade;
    }
    // The digits go one place to the right; those before the point then move back.
    const head = (digits === 9 ? whole : Math.floor(whole / 10_000)) | 0;
    const first = (head / 100_000_000) | 0;
    const middle = (head / 10_000) | 0;
    bytes[at + 1] = ZERO + first;
    view.setUint32(at + 2, QUADS[middle - first * 10_000], true);
    view.setUint32(at + 6, QUADS[head - middle * 10_000], true);
    if (digits === 13) view.setUint32(at + 10, QUADS[(whole - head * 10_000) | 0], true);
    let end = at + 1 + digits;
    if (decade >= digits) bytes[end++] = ZERO;
    for (let i = 0; i <= decade; i++) bytes[at + i] = bytes[at + i + 1];
    if (decade >= 0) bytes[at + decade + 1] = POINT;
    while (bytes[end - 1] === ZERO) end--;
    this.length = bytes[end - 1] === POINT ? end - 1 : end;
    return decade;
  }
}
