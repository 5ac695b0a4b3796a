// The links of a large group in a newer file: they lie in a fractal heap (III.G), and a B-tree lists them (III.A.2).

import { intervalOf } from "../../../../physics/numerics.js";
import { type Blocks, CHECKSUM_BYTES, checksumOf, expect, Fields, isAddress, LONG } from "./blocks.js";

const [HEAP_HEADER_BYTES, TREE_HEADER_BYTES, NODE_HEAD_BYTES] = [142, 34, 6];
const HAS_CHECKSUMS = 2;
/** A record has the hash of a link's name, and then its place in the heap. */
const HASH_BYTES = 4;

/** Gives what finds an object by its heap ID. */
function openHeap(blocks: Blocks, address: number): (id: Fields) => Fields {
  const header = blocks.checked(address, HEAP_HEADER_BYTES).signed("FRHP\0").skip(2);
  const [filterBytes, flags] = [header.number(2), header.number(1)];
  expect(filterBytes === 0 && flags & HAS_CHECKSUMS);
  header.skip(4 + 12 * LONG);
  const [width, firstSize, largestDirect, bits, , root, rootRows] = [2, LONG, LONG, 2, 2, LONG, 2].map((size) =>
    header.number(size),
  );
  const offsetBytes = Math.ceil(bits / 8);
  const headBytes = 5 + LONG + offsetBytes;
  const offsets: number[] = [];
  const direct: Uint8Array[] = [];
  const addDirect = (at: number, size: number): void => {
    const block = new Fields(blocks.whole(at, size).bytes.slice()).signed("FHDB\0").skip(LONG);
    const [offset, checksum] = [block.number(offsetBytes), block.number(CHECKSUM_BYTES)];
    expect(
      checksum === checksumOf(block.bytes.fill(0, headBytes, block.at)) && !(offset <= offsets[offsets.length - 1]),
    );
    offsets.push(offset);
    direct.push(block.bytes);
  };
  const seen = new Set<number>();
  const addIndirect = (at: number, rows: number): void => {
    expect(!seen.has(at) && seen.add(at) && rows <= bits);
    const block = blocks
      .checked(at, headBytes + rows * width * LONG)
      .signed("FHIB\0")
      .skip(LONG + offsetBytes);
    for (let entry = 0; entry < rows * width; entry++) {
      const child = block.number(LONG);
      const size = firstSize * 2 ** Math.max(0, Math.floor(entry / width) - 1);
      if (!isAddress(child)) continue;
      if (size <= largestDirect) addDirect(child, size);
      else addIndirect(child, Math.round(Math.log2(size / firstSize / width)) + 1);
    }
  };
  if (rootRows > 0) addIndirect(root, rootRows);
  else addDirect(root, firstSize);
  const edges = Float64Array.from([...offsets, Infinity]);
  return (id) => {
    const offset = id.signed("\0").number(offsetBytes);
    const index = intervalOf(edges, offset);
    expect(direct[index]);
    return new Fields(direct[index]).skip(offset - offsets[index]);
  };
}

function bytesToCount(count: number): number {
  return Math.floor(Math.log2(count) / 8) + 1;
}

/** Each link's message, in no order. */
export function denseLinks(blocks: Blocks, heap: number, tree: number, visit: (message: Fields) => void): void {
  const header = blocks.checked(tree, TREE_HEADER_BYTES).signed("BTHD\0\x05");
  const [nodeBytes, recordBytes, depth, , root, rootRecords] = [4, 2, 2, 2, LONG, 2].map((size) => header.number(size));
  if (rootRecords === 0) return;
  const room = nodeBytes - NODE_HEAD_BYTES - CHECKSUM_BYTES;
  expect(recordBytes > HASH_BYTES && room >= recordBytes && depth < LONG);
  // A pointer gives a child's address and its count of records, and then, unless that is a leaf, the count of all below it.
  let mostBelow = Math.floor(room / recordBytes);
  const countBytes = bytesToCount(mostBelow);
  const pointerBytes = [0];
  for (let level = 1; level <= depth; level++) {
    pointerBytes.push(LONG + countBytes + (level > 1 ? bytesToCount(mostBelow) : 0));
    const most = Math.floor((room - pointerBytes[level]) / (recordBytes + pointerBytes[level]));
    mostBelow = (most + 1) * mostBelow + most;
  }
  const objectOf = openHeap(blocks, heap);
  const seen = new Set<number>();
  const visitNode = (address: number, records: number, level: number): void => {
    expect(!seen.has(address) && seen.add(address));
    const size = NODE_HEAD_BYTES + records * recordBytes + (records + 1) * pointerBytes[level];
    const node = blocks.checked(address, size).signed(level > 0 ? "BTIN\0\x05" : "BTLF\0\x05");
    for (let i = 0; i < records; i++) visit(objectOf(new Fields(node.take(recordBytes), HASH_BYTES)));
    for (let i = 0; level > 0 && i <= records; i++) {
      const pointer = new Fields(node.take(pointerBytes[level]));
      visitNode(pointer.number(LONG), pointer.number(countBytes), level - 1);
    }
  };
  visitNode(root, rootRecords, depth);
}
