// CRC-32 in a browser.

import CRC32 from "crc-32";

export function crc32(bytes: Uint8Array, before = 0): number {
  return CRC32.buf(bytes, before) >>> 0;
}
