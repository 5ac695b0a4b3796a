// A group's links, in the library's order: as they were made, where that is recorded, and else by name.

import { MOST_MEMBERS } from "../../../../base/limits.js";
import { type Blocks, expect, type Fields, isAddress, LONG } from "./blocks.js";
import { denseLinks } from "./dense.js";

export interface Link {
  readonly name: string;
  /** Of its object's header, unless it is a soft or an external link. */
  readonly address?: number;
}

interface Listed extends Link {
  readonly order: number;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const [TREE_HEAD_BYTES, SYMBOLS_HEAD_BYTES, SYMBOL_BYTES, HEAP_HEAD_BYTES] = [24, 8, 40, 32];
const SOFT_SYMBOL = 2;
const HARD = 0;
const [HAS_ORDER, HAS_TYPE, HAS_CHARSET] = [4, 8, 16];

/** Each name must lead the library to the same object. */
function checked(links: Link[]): Link[] {
  expect(links.every(({ name }) => /^(?!\.$)[^/\0]+$/.test(name)));
  expect(new Set(links.map(({ name }) => name)).size === links.length);
  return links;
}

/** Of an older group, whose B-tree (III.A.1) leads to lists of symbols (III.B), whose names are in a heap (III.D). */
export function linksOfSymbolTable(blocks: Blocks, message: Fields): Link[] {
  const root = message.number(LONG);
  const heap = blocks.at(message.number(LONG), HEAP_HEAD_BYTES).signed("HEAP\0").skip(3);
  const heapBytes = heap.number(LONG);
  const names = blocks.whole(heap.skip(LONG).number(LONG), heapBytes).bytes;
  const links: Link[] = [];
  const seen = new Set<number>();
  const visit = (address: number, level?: number): void => {
    expect(!seen.has(address) && seen.add(address) && links.length <= MOST_MEMBERS);
    if (level === -1) {
      const count = blocks.at(address, SYMBOLS_HEAD_BYTES).signed("SNOD\x01").skip(1).number(2);
      const symbols = blocks.whole(address + SYMBOLS_HEAD_BYTES, count * SYMBOL_BYTES);
      for (; symbols.left > 0; symbols.skip(20)) {
        const [start, header, cached] = [symbols.number(LONG), symbols.number(LONG), symbols.number(4)];
        const end = names.indexOf(0, start);
        expect(end > start);
        links.push({
          name: decoder.decode(names.subarray(start, end)),
          address: cached === SOFT_SYMBOL ? undefined : header,
        });
      }
      return;
    }
    const head = blocks.at(address, TREE_HEAD_BYTES).signed("TREE\0");
    const [own, count] = [head.number(1), head.number(2)];
    expect(own === (level ?? own));
    const children = blocks.whole(address + TREE_HEAD_BYTES, count * 2 * LONG);
    while (children.left > 0) visit(children.skip(LONG).number(LONG), own - 1);
  };
  visit(root);
  return checked(links);
}

/** Of a newer group, from its link-info message (IV.A.2.c) and its link messages (IV.A.2.g). */
export function linksOfMessages(blocks: Blocks, info: Fields, messages: readonly Fields[]): Link[] {
  const links: Listed[] = [];
  const add = (message: Fields): void => {
    const flags = message.signed("\x01").number(1);
    const type = message.number(flags & HAS_TYPE ? 1 : 0);
    const order = message.number(flags & HAS_ORDER ? LONG : 0);
    const name = message.take(message.skip(flags & HAS_CHARSET ? 1 : 0).number(1 << (flags & 3)));
    expect(links.length <= MOST_MEMBERS);
    links.push({ name: decoder.decode(name), address: type === HARD ? message.number(LONG) : undefined, order });
  };
  const heap = info.skip(info.signed("\0").number(1) & 1 ? LONG : 0).number(LONG);
  if (isAddress(heap)) denseLinks(blocks, heap, info.number(LONG), add);
  else messages.forEach(add);
  return checked(links.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1)));
}
