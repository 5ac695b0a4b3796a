// Arrays of bytes, with nothing of Node's Buffer.

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}

/** `times` cells of `width` bytes, each of which holds `content` and then zeros. */
export function repeatedCell(content: Uint8Array, width: number, times: number): Uint8Array {
  const cells = new Uint8Array(width * times);
  if (times > 0) cells.set(content);
  for (let filled = width; filled < cells.length; filled *= 2) cells.copyWithin(filled, 0, filled);
  return cells;
}
