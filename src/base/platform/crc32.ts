// CRC-32, as zip files need it, also of blocks that were summed on different threads.

import zlib from "node:zlib";

/** The product of two polynomials modulo CRC-32's, with the bits reflected: the highest is x⁰. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= b;
    b = b & 1 ? (b >>> 1) ^ 0xedb88320 : b >>> 1;
  }
  return product >>> 0;
}

/** The CRC-32 of two blocks, one after the other: that of the first times x^{8·length}, plus that of the second. */
export function joinCrcs(first: number, second: number, secondLength: number): number {
  let shifted = first;
  for (
    let power = 2 ** 23, left = secondLength;
    left > 0;
    left = Math.floor(left / 2), power = multiply(power, power)
  ) {
    if (left % 2 === 1) shifted = multiply(shifted, power);
  }
  return (shifted ^ second) >>> 0;
}

export function crc32(bytes: Uint8Array, before = 0): number {
  if (zlib.crc32) return zlib.crc32(bytes, before);
  // Before Node 20.15, zlib gives a CRC only in gzip's trailer.
  const packed = zlib.gzipSync(bytes, { level: 0 });
  return joinCrcs(before, packed.readUInt32LE(packed.length - 8), bytes.length);
}
