// Where an HDF5 file's groups and datasets are. The library finds each by its path, anew for every question, which takes
// longer than to solve a table. So this reads the plain parts of the index, and leaves all meaning to the library: types,
// attributes, chunks and filters, and every object that is unusual in any way.

import { utf8 } from "../../../../base/bytes.js";
import { type ReadBytes, textUpToZero } from "../../../../base/source.js";
import { Blocks, CHECKSUM_BYTES, expect, Fields, isAddress, LONG, padded, unlessUnusual } from "./blocks.js";
import { hasOddFloats } from "./floats.js";
import { collectionAt } from "./global-heap.js";
import { type Link, linksOfMessages, linksOfSymbolTable } from "./links.js";

export interface Group {
  readonly links: readonly Link[];
  /** Absent where they are unusual. */
  readonly attributeNames?: readonly string[];
}

/**
 * A table of results that is read in batches, and may be too large to hold: a job that is still to be solved, a finished run
 * folder, or a result in memory. Its columns and its number of rows are known beforehand, which lets a writer lay out its file.
 */
export interface Dataset {
  readonly shape: number[];
  /** Datasets that have the same have the same type and units. Absent where the attributes are unusual. */
  readonly likeness?: string;
  /** Where its elements lie in the file, if they lie together. */
  readonly stored?: { readonly start: number; readonly size: number };
  readonly isExternal: boolean;
  readonly hasOddFloats: boolean;
  /** Its attribute `name`, if that is a text of fixed length. */
  readonly name?: string;
}

/** The attributes of a dataset that say what its numbers mean. */
export const MEANING_ATTRIBUTE = /^(units?|scale_factor|add_offset|_FillValue|missing_value)$/i;

/** The types of a header's messages (IV.A.2). */
const [SPACE, LINK_INFO, TYPE, LINK, EXTERNAL, LAYOUT] = [1, 2, 3, 6, 7, 8];
const [ATTRIBUTE, CONTINUATION, SYMBOL_TABLE, ATTRIBUTE_INFO] = [12, 16, 17, 21];
const IS_SHARED = 2;
const [HAS_ORDERS, HAS_PHASES, HAS_TIMES] = [4, 16, 32];
const [CONTIGUOUS, VIRTUAL] = [1, 3];
const NULL_SPACE = 2;
const [FIXED_TEXT, VARIABLE_LENGTH] = [3, 9];
const [SUPERBLOCK_BYTES, LONGEST_PREFIX, OLD_PREFIX] = [100, 34, 16];
const MOST_CONTINUATIONS = 64;

type Messages = Map<number, Fields[]>;

interface Attribute {
  readonly name: string;
  /** Its type and its shape. */
  readonly meaning: Uint8Array;
  readonly value: Fields;
}

const decoder = new TextDecoder();
/** One character for each byte. */
const byteDecoder = new TextDecoder("latin1");

/** Of an object's header (IV.A.1), in either version. */
function messagesAt(blocks: Blocks, address: number): Messages {
  const prefix = blocks.at(address, LONGEST_PREFIX);
  const isOld = prefix.bytes[0] === 1;
  const flags = isOld ? 0 : prefix.signed("OHDR\x02").number(1);
  const size = isOld
    ? prefix.skip(8).number(4)
    : prefix.skip((flags & HAS_TIMES ? 16 : 0) + (flags & HAS_PHASES ? 4 : 0)).number(1 << (flags & 3));
  const chunks = [
    isOld ? blocks.whole(address + OLD_PREFIX, size) : blocks.checked(address, prefix.at + size).skip(prefix.at),
  ];
  const [typeBytes, spareBytes] = isOld ? [2, 3] : [1, flags & HAS_ORDERS ? 2 : 0];
  const messages: Messages = new Map();
  for (const chunk of chunks) {
    while (chunk.left >= typeBytes + 3 + spareBytes) {
      const [type, length, own] = [chunk.number(typeBytes), chunk.number(2), chunk.number(1)];
      const message = new Fields(chunk.skip(spareBytes).take(length));
      // A shared type is named by its place, which serves as well to tell types apart.
      expect(type === TYPE || !(own & IS_SHARED));
      if (!messages.get(type)?.push(message)) messages.set(type, [message]);
      if (type !== CONTINUATION) continue;
      const [at, bytes] = [message.number(LONG), message.number(LONG)];
      expect(chunks.length < MOST_CONTINUATIONS);
      chunks.push(isOld ? blocks.whole(at, bytes) : blocks.checked(at, bytes - CHECKSUM_BYTES).signed("OCHK"));
    }
  }
  return messages;
}

/** IV.A.2.m. */
function attributesIn(messages: Messages): Attribute[] {
  for (const info of messages.get(ATTRIBUTE_INFO) ?? [])
    expect(!isAddress(info.skip(info.signed("\0").number(1) & 1 ? 2 : 0).number(LONG)));
  return (messages.get(ATTRIBUTE) ?? []).map((message) => {
    const [version, flags, nameBytes, typeBytes, spaceBytes] = [1, 1, 2, 2, 2].map((size) => message.number(size));
    expect(version >= 1 && version <= 3 && flags === 0);
    const room = version === 1 ? padded : (size: number): number => size;
    const name = message.skip(version === 3 ? 1 : 0).take(room(nameBytes));
    const meaning = message.take(room(typeBytes) + room(spaceBytes));
    return { name: decoder.decode(name.subarray(0, nameBytes - 1)), meaning, value: message };
  });
}

function nameIn(attributes: readonly Attribute[]): string | undefined {
  const found = attributes.find(({ name, meaning }) => name === "name" && (meaning[0] & 15) === FIXED_TEXT);
  return found && textUpToZero(found.value.take(new Fields(found.meaning, 4).number(4)));
}

/** IV.A.2.b. */
function shapeIn(space: Fields): number[] {
  const [version, rank, , kind] = [1, 1, 1, 1].map((size) => space.number(size));
  expect(version === 1 || (version === 2 && kind !== NULL_SPACE));
  space.skip(version === 1 ? 4 : 0);
  return Array.from({ length: rank }, () => space.number(LONG));
}

export class Objects {
  /** The global heap's collection that was last needed. */
  private collection?: { readonly address: number; readonly texts: Map<number, Uint8Array> };
  private readonly blocks: Blocks;

  /** `base` is where the superblock is. */
  constructor(read: ReadBytes, base: number, fileSize: number) {
    this.blocks = new Blocks(read, base, fileSize);
  }

  /** The address of the root group's header (II.A). */
  root(): number | undefined {
    return unlessUnusual(() => {
      const block = this.blocks.at(0, SUPERBLOCK_BYTES).skip(8);
      const version = block.number(1);
      block.skip(version < 2 ? 4 : 0).signed("\x08\x08");
      expect(version <= 3);
      return block.skip(version < 2 ? 9 + 4 * version + 5 * LONG : 1 + 3 * LONG).number(LONG);
    });
  }

  /** Nothing, if it is unusual. */
  at(address: number): Group | Dataset | undefined {
    return unlessUnusual(() => {
      const messages = messagesAt(this.blocks, address);
      const [[table] = [], [info] = []] = [messages.get(SYMBOL_TABLE), messages.get(LINK_INFO)];
      if (!table && !info) return this.datasetOf(messages);
      const links = info
        ? linksOfMessages(this.blocks, info, messages.get(LINK) ?? [])
        : linksOfSymbolTable(this.blocks, table);
      return { links, attributeNames: unlessUnusual(() => attributesIn(messages).map(({ name }) => name)) };
    });
  }

  private datasetOf(messages: Messages): Dataset {
    const [space, type, layout] = [SPACE, TYPE, LAYOUT].map((kind) => messages.get(kind)?.[0]);
    expect(space && type && layout);
    const [version, kind] = [layout.number(1), layout.number(1)];
    expect(version >= 3 && version <= 5 && kind < VIRTUAL);
    const attributes = unlessUnusual(() => attributesIn(messages));
    const likeness = attributes && unlessUnusual(() => this.likenessOf(type, attributes));
    const name = attributes && unlessUnusual(() => nameIn(attributes));
    const start = kind === CONTIGUOUS ? this.blocks.base + layout.number(LONG) : Infinity;
    const size = kind === CONTIGUOUS ? layout.number(LONG) : 0;
    const stored = start + size <= this.blocks.fileSize ? { start, size } : undefined;
    return {
      shape: shapeIn(space),
      likeness,
      stored,
      isExternal: messages.has(EXTERNAL),
      hasOddFloats: hasOddFloats(type.bytes),
      name,
    };
  }

  private likenessOf(type: Fields, attributes: readonly Attribute[]): string {
    const units = attributes.flatMap(({ name, meaning, value }) =>
      MEANING_ATTRIBUTE.test(name)
        ? [utf8(name), meaning, (meaning[0] & 15) === VARIABLE_LENGTH ? this.textOf(value) : value.take(value.left)]
        : [],
    );
    return [type.bytes, ...units].map((bytes) => `${bytes.length} ${byteDecoder.decode(bytes)}`).join();
  }

  /** What a value of variable length points to. */
  private textOf(value: Fields): Uint8Array {
    const [length, address, index] = [4, LONG, 4].map((size) => value.number(size));
    if (this.collection?.address !== address) this.collection = { address, texts: collectionAt(this.blocks, address) };
    const text = this.collection.texts.get(index);
    expect(text);
    return text.subarray(0, length);
  }
}
