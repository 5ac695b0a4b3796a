// Random numbers that are a pure function of a seed and a row.

/** The finaliser of MurmurHash3, which spreads each bit of a word over all the others. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** Uniform on [0, 1). Any shard can make any row, and stored runs rely on these very values. */
export function uniformDraw(seed: number, row: number, parameter: number): number {
  const key = scramble(scramble(seed + 0x9e3779b9) + Math.imul(parameter + 1, 0x7f4a7c15));
  const high = scramble(scramble(row ^ key) + key);
  const low = scramble(scramble(high + row) ^ scramble(key + 1));
  return ((high >>> 5) * 2 ** 26 + (low >>> 6)) / 2 ** 53;
}

/** Standard normal, by Box and Muller. It uses the uniform draws of the parameters 2 · `pair` and 2 · `pair` + 1. */
export function normalDraw(seed: number, row: number, pair: number): number {
  const size = Math.sqrt(-2 * Math.log(1 - uniformDraw(seed, row, 2 * pair)));
  return size * Math.cos(2 * Math.PI * uniformDraw(seed, row, 2 * pair + 1));
}
