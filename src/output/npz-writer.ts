// NumPy's .npz: a zip of .npy arrays. A zip library writes one entry after another, but rows arrive for all columns at
// once. As their count is known, each column of numbers is given its place in the file, and written straight there.

import { joinBytes, repeatedCell, utf8 } from "../base/bytes.js";
import { bytesOf, type ColumnSpec, type Dataset } from "../base/dataset.js";
import { crc32, joinCrcs } from "../base/platform/crc32.js";
import { writeAll, writeAside } from "../base/platform/files.js";
import { deflatePart } from "../base/platform/inflate.js";
import { appendRun, type TextRuns } from "../base/text-runs.js";
import type { Digested } from "./digests.js";

interface Entry {
  readonly name: Uint8Array;
  readonly offset: number;
  readonly deflated: boolean;
  crc: number;
  size: number;
  storedSize: number;
}

const DTYPES = { uint8: "|u1", float32: "<f4", float64: "<f8", exact: "<f8" };
const TEXT_BLOCK = 1 << 20;

/** Little-endian fields, each [bytes, value]. */
function fields(...list: (readonly [2 | 4 | 8, number])[]): Uint8Array {
  return joinBytes(list.map(([size, value]) => bytesOf(BigUint64Array.of(BigInt(value))).subarray(0, size)));
}

/** What a local header and a directory record share. Sizes always go in the Zip64 field (PKWARE's APPNOTE, 4.5.3). */
function sharedFields({ name, deflated, crc }: Entry, extraLength: number): Uint8Array {
  const [zip64, utf8Names, firstOf1980] = [45, 0x800, 0x21];
  return fields(
    [2, zip64],
    [2, utf8Names],
    [2, deflated ? 8 : 0],
    [2, 0],
    [2, firstOf1980],
    [4, crc],
    [4, 0xffffffff],
    [4, 0xffffffff],
    [2, name.length],
    [2, extraLength],
  );
}

function localHeader(entry: Entry): Uint8Array {
  const extra = fields([2, 1], [2, 16], [8, entry.size], [8, entry.storedSize]);
  return joinBytes([fields([4, 0x04034b50]), sharedFields(entry, extra.length), entry.name, extra]);
}

function directory(entries: readonly Entry[], offset: number): Uint8Array {
  const records = joinBytes(
    entries.flatMap((entry) => {
      const extra = fields([2, 1], [2, 24], [8, entry.size], [8, entry.storedSize], [8, entry.offset]);
      return [
        fields([4, 0x02014b50], [2, 45]),
        sharedFields(entry, extra.length),
        fields([2, 0], [2, 0], [2, 0], [4, 0], [4, 0xffffffff]),
        entry.name,
        extra,
      ];
    }),
  );
  const count = entries.length;
  return joinBytes([
    records,
    fields(
      [4, 0x06064b50],
      [8, 44],
      [2, 45],
      [2, 45],
      [4, 0],
      [4, 0],
      [8, count],
      [8, count],
      [8, records.length],
      [8, offset],
    ),
    fields([4, 0x07064b50], [4, 0], [8, offset + records.length], [4, 1]),
    fields([4, 0x06054b50], [2, 0], [2, 0], [2, count], [2, count], [4, records.length], [4, 0xffffffff], [2, 0]),
  ]);
}

/** Version 1.0 of numpy.lib.format. */
function npyHeader(dtype: string, shape: readonly number[]): Uint8Array {
  const text =
    `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(" ")}), }`.padEnd(
      117,
    );
  return joinBytes([
    Uint8Array.from("\x93NUMPY\x01\x00", (character) => character.charCodeAt(0)),
    fields([2, text.length + 1]),
    utf8(`${text}\n`),
  ]);
}

class Archive {
  private readonly entries: Entry[] = [];
  private end = 0;

  constructor(private readonly descriptor: number) {}

  /** An entry with room for `size` bytes. What it returns takes their next part, and gives the place to write it. */
  add(name: string, size: number, deflated: boolean): (stored: number, crc: number, plainSize?: number) => number {
    const entry: Entry = {
      name: utf8(`${name}.npy`),
      offset: this.end,
      deflated,
      crc: 0,
      size: 0,
      storedSize: 0,
    };
    const start = this.end + localHeader(entry).length;
    this.entries.push(entry);
    this.end = start + size;
    return (stored, crc, plainSize = stored) => {
      entry.crc = joinCrcs(entry.crc, crc, plainSize);
      entry.size += plainSize;
      entry.storedSize += stored;
      this.end = Math.max(this.end, start + entry.storedSize);
      return start + entry.storedSize - stored;
    };
  }

  /** Unicode of fixed width, which loads without pickle. A long run is one deflated block, repeated. */
  addText(name: string, runs: TextRuns, shape: readonly number[]): void {
    const cells = new Map<string, Uint8Array>();
    let width = 1;
    for (const [text] of runs) {
      if (cells.has(text)) continue;
      const characters = Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0);
      width = Math.max(width, characters.length);
      cells.set(text, bytesOf(characters));
    }
    const place = this.add(name, 0, true);
    const write = (packed: Uint8Array, crc: number, plainSize: number): void =>
      writeAll(this.descriptor, packed, place(packed.length, crc, plainSize));
    const writeBlock = (plain: Uint8Array, times: number): void => {
      const [packed, crc] = [deflatePart(plain), crc32(plain)];
      for (let i = 0; i < times; i++) write(packed, crc, plain.length);
    };
    const rowsPerBlock = Math.ceil(TEXT_BLOCK / (4 * width));
    const block = new Uint8Array(4 * width * rowsPerBlock);
    let filled = 0;
    const flush = (): void => {
      if (filled > 0) writeBlock(block.subarray(0, filled), 1);
      block.fill(0, 0, filled);
      filled = 0;
    };
    writeBlock(npyHeader(`<U${width}`, shape), 1);
    for (const [text, count] of runs) {
      const cell = cells.get(text) as Uint8Array;
      if (count >= rowsPerBlock) {
        flush();
        writeBlock(repeatedCell(cell, 4 * width, rowsPerBlock), Math.floor(count / rowsPerBlock));
      }
      for (let row = 0; row < count % rowsPerBlock; row++) {
        block.set(cell, filled);
        filled += 4 * width;
        if (filled === block.length) flush();
      }
    }
    flush();
    write(deflatePart(), 0, 0);
  }

  close(): void {
    for (const entry of this.entries) writeAll(this.descriptor, localHeader(entry), entry.offset);
    writeAll(this.descriptor, directory(this.entries, this.end), this.end);
  }
}

export function shapeOf({ width }: ColumnSpec, rows: number): number[] {
  return width ? [rows, width] : [rows];
}

/** The blocks must come with their checksums. */
export async function writeNpz(
  descriptor: number,
  dataset: Pick<Dataset, "schema" | "rows" | "provenance">,
  blocks: AsyncIterable<Digested>,
): Promise<void> {
  const archive = new Archive(descriptor);
  const texts = new Map<string, TextRuns>();
  const places = new Map<string, ReturnType<Archive["add"]>>();
  for (const spec of dataset.schema) {
    if (spec.type === "text") {
      texts.set(spec.name, []);
      continue;
    }
    const header = npyHeader(DTYPES[spec.type], shapeOf(spec, dataset.rows));
    const place = archive.add(
      spec.name,
      header.length + dataset.rows * (spec.width ?? 1) * Number(DTYPES[spec.type][2]),
      false,
    );
    writeAll(descriptor, header, place(header.length, crc32(header)));
    places.set(spec.name, place);
  }
  for await (const block of blocks) {
    const writes = [...places].map(([name, place]) => {
      const bytes = bytesOf(block.numbers[name]);
      return writeAside(descriptor, bytes, place(bytes.length, block.checksums?.[name] as number));
    });
    // All must have ended before an error closes the file.
    await Promise.allSettled(writes);
    await Promise.all(writes);
    for (const [name, runs] of texts) for (const [text, count] of block.texts[name]) appendRun(runs, text, count);
  }
  for (const [name, runs] of texts) archive.addText(name, runs, [dataset.rows]);
  archive.addText("provenance", [[JSON.stringify(dataset.provenance()), 1]], []);
  archive.close();
}
