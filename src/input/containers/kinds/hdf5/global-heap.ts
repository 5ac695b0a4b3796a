// The global heap (III.E), which holds texts of variable length. It has no checksum.

import { type Blocks, LONG, padded } from "./blocks.js";

export const COLLECTION_SIGNATURE = "GCOL\x01\0\0\0";
/** Of a collection, and of each object in it. */
const HEAD_BYTES = 16;
const FREE_SPACE = 0;

/** A collection's objects, by their indices. */
export function collectionAt(blocks: Blocks, address: number): Map<number, Uint8Array> {
  const size = blocks.at(address, HEAD_BYTES).signed(COLLECTION_SIGNATURE).number(LONG);
  const block = blocks.whole(address, size).skip(HEAD_BYTES);
  const objects = new Map<number, Uint8Array>();
  while (block.left >= HEAD_BYTES) {
    const [index, length] = [block.number(2), block.skip(6).number(LONG)];
    // The length of the free space counts its head.
    if (index === FREE_SPACE) block.skip(length - HEAD_BYTES);
    else objects.set(index, block.take(padded(length)));
  }
  return objects;
}
