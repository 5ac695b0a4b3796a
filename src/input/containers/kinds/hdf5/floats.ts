// HDF5 can describe any layout of a float's bits (IV.A.2.d). h5wasm gives the bytes as they are, and does not say what the layout is.

import { expect, Fields, padded, unlessUnusual } from "./blocks.js";

const [INTEGER, FLOAT, TEXT, COMPOUND, ENUM, VARIABLE_LENGTH, ARRAY] = [0, 1, 3, 6, 8, 9, 10];
/** The bits of IEEE's exponent, by the bytes of the float. */
const EXPONENT_BITS: Record<number, number> = { 2: 5, 4: 8, 8: 11 };
/** Among a float's flags: the order of VAX, and the two that say how its mantissa is normalised, with their value for IEEE. */
const [VAX_ORDER, NORMALISATION, IMPLIED_ONE] = [0x40, 0x30, 0x20];

function skipName(type: Fields, isPadded: boolean): void {
  const length = type.bytes.indexOf(0, type.at) + 1 - type.at;
  type.skip(isPadded ? padded(length) : length);
}

function isOddFloat(type: Fields, flags: number, size: number): boolean {
  const layout = [2, 2, 1, 1, 1, 1, 4].map((bytes) => type.number(bytes));
  const [bits, exponent] = [8 * size, EXPONENT_BITS[size]];
  const mantissa = bits - 1 - exponent;
  const isIeee =
    String(layout) === String([0, bits, mantissa, exponent, 0, mantissa, 2 ** (exponent - 1) - 1]) &&
    (flags & (VAX_ORDER | NORMALISATION)) === IMPLIED_ONE &&
    ((flags >> 8) & 255) === bits - 1;
  // A float of another size is refused for that, and only if it is used.
  return exponent !== undefined && !isIeee;
}

/** Reads one type to its end, unless it finds an odd float first. */
function holdsOddFloat(type: Fields): boolean {
  const [head, flags, size] = [type.number(1), type.number(3), type.number(4)];
  const [kind, version, members] = [head & 15, head >> 4, flags & 0xffff];
  if (kind === FLOAT) return isOddFloat(type, flags, size);
  if (kind === VARIABLE_LENGTH) return holdsOddFloat(type);
  if (kind === ARRAY) {
    const rank = type.number(1);
    return holdsOddFloat(type.skip(version < 3 ? 3 + 8 * rank : 4 * rank));
  }
  if (kind === ENUM) {
    holdsOddFloat(type);
    for (let member = 0; member < members; member++) skipName(type, version < 3);
    type.skip(members * size);
  }
  for (let member = 0; kind === COMPOUND && member < members; member++) {
    skipName(type, version < 3);
    // Its offset, and in version 1 its dimensions too.
    type.skip(version === 1 ? 32 : version === 2 ? 4 : Math.floor(Math.log2(size) / 8) + 1);
    if (holdsOddFloat(type)) return true;
  }
  expect([INTEGER, TEXT, COMPOUND, ENUM].includes(kind));
  type.skip(kind === INTEGER ? 4 : 0);
  return false;
}

/** Whether a dataset's type is, or has in a record, a float that is not IEEE's. */
export function hasOddFloats(typeMessage: Uint8Array): boolean {
  return unlessUnusual(() => holdsOddFloat(new Fields(typeMessage))) ?? false;
}
