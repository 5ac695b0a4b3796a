// Puts a table's rows in the order that matter has: neither p nor ε ever falls.

import { lineError } from "../errors.js";
import { MEV_PER_FM3 } from "../physics/units.js";
import { foldIntoRanges } from "../ranges.js";
import type { RawTable } from "./formats/format.js";

/** Pressures this near, as a ratio, are one pressure. */
const SAME_PRESSURE = 1e-8;
/** The largest fall that rounding explains. */
const ROUNDING = 0.02;
/** The largest fall that the join of a crust to a core explains, and the energy density below which joins are made. */
const CRUST_JOIN = 0.4;
const CRUST_DENSITY = 150 * MEV_PER_FM3;

/** The rows that are kept, in order. Equal pressures are a jump. */
export interface Repaired extends Pick<RawTable, "lines" | "pressure" | "density" | "baryons"> {
  readonly warnings: string[];
}

function needsNothing({ pressure, density }: RawTable): boolean {
  const last = pressure.length - 1;
  for (let row = 0; row < last; row++) {
    if (!(pressure[row + 1] > pressure[row] * (1 + 2 * SAME_PRESSURE) && density[row + 1] >= density[row]))
      return false;
  }
  return last > 0 && pressure[0] > 0 && density[0] > 0 && pressure[last] < Infinity && density[last] < Infinity;
}

/** As in "lines 3, 7-9". */
function listLines(lines: readonly number[]): string {
  const runs = foldIntoRanges(lines.toSorted((a, b) => a - b));
  return `line${lines.length > 1 ? "s" : ""} ${runs.slice(0, 12).join(", ")}${runs.length > 12 ? `, and ${runs.length - 12} more places` : ""}`;
}

function inRisingOrder({ lines, pressure, density }: RawTable, rows: number[], warnings: string[]): number[] {
  const rises = rows.filter((row, i) => pressure[row] > pressure[rows[i - 1]]).length;
  const falls = rows.filter((row, i) => pressure[row] < pressure[rows[i - 1]]).length;
  if (falls > rises) rows.reverse();
  // A row is merely out of place if both columns fall there, and sorting by one sorts the other.
  const misplaced = rows.filter(
    (row, i) => pressure[row] < pressure[rows[i - 1]] && density[row] < density[rows[i - 1]],
  );
  const swapped = rows.some((row, i) => pressure[row] === pressure[rows[i - 1]] && density[row] < density[rows[i - 1]]);
  if (misplaced.length === 0 && !swapped) return rows;
  const sorted = rows.toSorted((a, b) => pressure[a] - pressure[b] || density[a] - density[b]);
  if (misplaced.length > 0 && sorted.some((row, i) => density[row] < density[sorted[i - 1]])) return rows;
  if (misplaced.length === 0 && Math.min(rises, falls) > 0) return rows;
  if (misplaced.length > 0)
    warnings.push(`${listLines(misplaced.map((row) => lines[row]))}: out of order; the rows were sorted by pressure`);
  return sorted;
}

export function repair(name: string, table: RawTable): Repaired {
  const { lines, pressure, density, baryons } = table;
  const warnings: string[] = [];
  if (needsNothing(table)) return { lines, pressure, density, baryons, warnings };
  const positive = [...pressure.keys()].filter((row) => pressure[row] > 0);
  const leastDensity = positive.reduce((least, row) => Math.min(least, density[row]), Infinity);
  pressure.forEach((p, row) => {
    if (
      p > 0
        ? !(density[row] > 0 && density[row] < Infinity && p < Infinity)
        : density[row] > leastDensity * (1 + ROUNDING) && density[row] > CRUST_DENSITY
    ) {
      const what =
        p > 0 ? "the density is not positive" : "the pressure is not positive, though less dense rows have pressure";
      throw lineError(name, lines[row], `${what}. Mend the row, or start it with # to skip it.`);
    }
  });
  const holes = [...pressure.keys()].filter((row) => !(pressure[row] > 0) && density[row] > leastDensity);
  if (holes.length > 0)
    warnings.push(`${listLines(holes.map((row) => lines[row]))}: no positive pressure inside the crust; left out`);

  const kept = { rows: [] as number[], pressure: [] as number[] };
  const dropped: number[] = [];
  const levelled: number[] = [];
  for (const row of inRisingOrder(table, positive, warnings)) {
    const count = kept.rows.length;
    const last = kept.rows[count - 1];
    const [densityFall, pressureFall] = [
      1 - density[row] / density[last],
      1 - pressure[row] / kept.pressure[count - 1],
    ];
    if (Math.max(densityFall, pressureFall) > (density[last] < CRUST_DENSITY ? CRUST_JOIN : ROUNDING)) {
      const [what, fall] = densityFall > pressureFall ? ["density", densityFall] : ["pressure", pressureFall];
      throw lineError(
        name,
        lines[row],
        `the ${what} is ${(100 * fall).toPrecision(2)}% below that of line ${lines[last]}, too much for rounding or a crust join. ` +
          "Mend or remove one of the two; write a phase transition as two rows at one pressure.",
      );
    }
    const samePressure = pressureFall > -SAME_PRESSURE;
    if (densityFall > 0 || (samePressure && densityFall === 0)) {
      if (Math.max(densityFall, pressureFall) > SAME_PRESSURE) dropped.push(lines[row]);
      continue;
    }
    if (pressureFall > SAME_PRESSURE) levelled.push(lines[row]);
    // Of several rows at one pressure, the first and the last are the two sides of the jump.
    if (samePressure && kept.pressure[count - 2] === kept.pressure[count - 1]) {
      kept.rows[count - 1] = row;
    } else {
      kept.rows.push(row);
      kept.pressure.push(samePressure ? kept.pressure[count - 1] : pressure[row]);
    }
  }
  if (dropped.length > 0)
    warnings.push(`${listLines(dropped)}: the density falls below that of an earlier row; left out`);
  if (levelled.length > 0)
    warnings.push(
      `${listLines(levelled)}: the pressure falls slightly while the density rises; taken as a jump at the pressure before`,
    );
  if (!(kept.pressure[0] < kept.pressure[kept.pressure.length - 1])) {
    throw lineError(
      name,
      lines[0],
      "a table needs at least two rows of different, positive pressure. Check that the file is whole.",
    );
  }
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept.rows.map((row) => values[row]));
  return {
    lines: new Uint32Array(kept.rows.map((row) => lines[row])),
    pressure: new Float64Array(kept.pressure),
    density: pick(density),
    baryons: baryons && pick(baryons),
    warnings,
  };
}
