// Thins a dense grid to the stars that its figure can show.

import type { Block } from "../../base/dataset.js";

/** A star is drawn once the curve has moved by this share of its mass, or of its radius. */
export const VISIBLE_MASS = 0.01;
export const VISIBLE_RADIUS = 0.0025;

/** The rows of a grid's block that its figure needs: the two ends of each segment, and stars that lie visibly apart. */
export function visibleRows({ rows, numbers, texts }: Block): Uint32Array {
  const { mass_msun: mass, radius_km: radius, stable } = numbers;
  const visible: number[] = [];
  let start = 0;
  for (const [, count] of texts.eos) {
    let [kept, last] = [-1, -1];
    for (let row = start; row < Math.min(rows, start + count); row++) {
      if (!(mass[row] > 0)) continue;
      const turns = kept < 0 || stable[row] !== stable[last];
      if (turns && last > kept) visible.push(last);
      if (
        turns ||
        Math.abs(mass[row] / mass[kept] - 1) > VISIBLE_MASS ||
        Math.abs(radius[row] / radius[kept] - 1) > VISIBLE_RADIUS
      ) {
        visible.push(row);
        kept = row;
      }
      last = row;
    }
    if (last > kept) visible.push(last);
    start += count;
  }
  return new Uint32Array(visible);
}
