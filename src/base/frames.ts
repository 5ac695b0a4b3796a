// The frames that pass between two processes: the length of a header in four bytes, little-endian; the header, in JSON; and the
// raw bytes of the arrays that it lists. python/isotov/_frames.py is Python's end.

import { bytesOf, type Numbers } from "./dataset.js";

const ARRAYS = { float64: Float64Array, float32: Float32Array, uint8: Uint8Array };

interface Header {
  /** In which `{"$": i}` stands for array i. */
  readonly body: unknown;
  readonly arrays: readonly (readonly [type: keyof typeof ARRAYS, length: number])[];
}

/** The body of each frame, until the input ends. */
export async function* readFrames(input: AsyncIterable<Uint8Array>): AsyncIterable<object> {
  const chunks = input[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array();
  const fill = async (target: Uint8Array): Promise<boolean> => {
    for (let done = 0; done < target.length; ) {
      if (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) return false;
        rest = next.value;
      }
      const part = rest.subarray(0, target.length - done);
      target.set(part, done);
      done += part.length;
      rest = rest.subarray(part.length);
    }
    return true;
  };
  for (const length = new Uint32Array(1); await fill(bytesOf(length)); ) {
    const text = new Uint8Array(length[0]);
    if (!(await fill(text))) return;
    const header: Header = JSON.parse(new TextDecoder().decode(text));
    const arrays = header.arrays.map(([type, size]) => new ARRAYS[type](size));
    for (const array of arrays) if (!(await fill(bytesOf(array)))) return;
    const revive = (value: unknown): unknown => {
      if (typeof value !== "object" || value === null) return value;
      if (Array.isArray(value)) return value.map(revive);
      if ("$" in value) return arrays[value.$ as number];
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, revive(inner)]));
    };
    yield revive(header.body) as object;
  }
}

/** What `readFrames` reads back as `body`, whose only arrays of bytes must be of float32. */
export function frameWithArrays(body: object): Uint8Array[] {
  const arrays: Float32Array[] = [];
  const text = JSON.stringify(body, (_, value) =>
    value instanceof Float32Array ? { $: arrays.push(value) - 1 } : value,
  );
  return frameOf({ body: JSON.parse(text), arrays: arrays.map(({ length }) => ["float32", length]) }, arrays);
}

/** A reply to Python, which knows the arrays' types and lengths from the schema that it was sent before. */
export function frameOf(body: object, arrays: readonly Numbers[] = []): Uint8Array[] {
  const text = new TextEncoder().encode(JSON.stringify(body));
  const head = new Uint8Array(4 + text.length);
  new DataView(head.buffer).setUint32(0, text.length, true);
  head.set(text, 4);
  return [head, ...arrays.map(bytesOf)];
}
