// LIGO–Virgo's prior on the spectral EOS (PRL 121, 161101): uniform in a box of the γs, where 0.6 < Γ < 4.5 throughout. Only 0.05% of
// that box passes. ln Γ at four nodes is a linear map of the γs, so a box in those is uniform too, and far more of it passes.

import { uniformDraw } from "../../random.js";
import { EXTENT } from "../laws/spectral.js";
import type { NamedPrior } from "./model.js";

const LVK_BOX = { gamma0: [0.2, 2], gamma1: [-1.6, 1.7], gamma2: [-0.6, 0.6], gamma3: [-0.02, 0.02] } as const;
const [LEAST, MOST] = [Math.log(0.6), Math.log(4.5)];
const NODES = [0, 0.25, 0.75, 1].map((share) => share * EXTENT);

/** The coefficients of the cubic through these values at the nodes. */
function cubicThrough([y0, y1, y2, y3]: readonly number[]): number[] {
  const [, a, b, c] = NODES;
  const slopes = [(y1 - y0) / a, (y2 - y1) / (b - a), (y3 - y2) / (c - b)];
  const second = (slopes[1] - slopes[0]) / b;
  const third = ((slopes[2] - slopes[1]) / (c - a) - second) / c;
  return [y0, slopes[0] - a * second + a * b * third, second - (a + b) * third, third];
}

function passes(gammas: readonly number[]): boolean {
  const [g0, g1, g2, g3] = gammas;
  const root = Math.sqrt(g2 * g2 - 3 * g1 * g3);
  const turns = [-root, root].map((signed) => (signed - g2) / (3 * g3)).filter((x) => x > 0 && x < EXTENT);
  return (
    Object.values(LVK_BOX).every(([low, high], k) => low <= gammas[k] && gammas[k] <= high) &&
    turns.map((x) => g0 + x * (g1 + x * (g2 + x * g3))).every((logIndex) => LEAST < logIndex && logIndex < MOST)
  );
}

function valuesAt(shares: readonly number[]): number[] {
  return cubicThrough(shares.map((share) => LEAST + (MOST - LEAST) * share));
}

/** Each row has its own run of attempts, so it depends on the seed and its number alone. */
function sharesOf(seed: number, row: number): number[] {
  for (let attempt = 0; ; attempt++) {
    const shares = NODES.map((_, node) => uniformDraw(seed, row, 4 * attempt + node));
    if (passes(valuesAt(shares))) return shares;
  }
}

/** The rows from `start` up to `end`. */
export function lvkColumns(seed: number, start: number, end: number): Record<string, Float64Array> {
  const rows = Array.from({ length: end - start }, (_, i) => valuesAt(sharesOf(seed, start + i)));
  return Object.fromEntries(
    Object.keys(LVK_BOX).map((name, k) => [name, Float64Array.from(rows, (gammas) => gammas[k])]),
  );
}

export const lvkPrior: NamedPrior = { box: LVK_BOX, columns: lvkColumns, valuesAt, allows: passes, sharesOf };
