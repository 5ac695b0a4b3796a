// Puts a table's rows in the order that matter has: neither p nor ε ever falls.

import { lineError } from "../../base/errors.js";
import { foldIntoRanges } from "../../base/ranges.js";
import type { Warning } from "../../physics/eos/warnings.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import { mendRow } from "../sheet.js";
import type { RawTable } from "./formats/format.js";

/** Pressures this near, as a ratio, are one pressure. */
const SAME_PRESSURE = 1e-8;
/** The largest fall that rounding explains. */
const ROUNDING = 0.02;
/** The largest fall that the join of a crust to a core explains, and the energy density below which joins are made. */
const CRUST_JOIN = 0.4;
const CRUST_DENSITY = 150 * MEV_PER_FM3;
/** Matter that has no pressure at a higher energy density is self-bound. */
export const SELF_BOUND_DENSITY = 50 * MEV_PER_FM3;
/** A bridge over rows that were left out may take in so many more. */
const MOST_BRIDGED_ROWS = 40;
/** The rows to take in below a bridge and above it, the fewest first. */
const WIDENINGS = Array.from({ length: MOST_BRIDGED_ROWS }, (_, i) =>
  Array.from({ length: i + 2 }, (_, back) => [back, i + 1 - back]),
).flat();
/** Below this p/ε, no model's sound nears that of light, and a steep slope is noise in ε. */
const CORE_RATIO = 0.02;

/** The rows that are kept, in order. Equal pressures are a jump. */
export interface Repaired extends Pick<RawTable, "lines" | "pressure" | "density" | "baryons"> {
  /** For self-bound matter whose table reaches p = 0: the density there. */
  readonly surfaceDensity?: number;
  readonly warnings: Warning[];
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
function listLines(lines: readonly number[], counts = "line"): string {
  const runs = foldIntoRanges(lines.toSorted((a, b) => a - b));
  return `${counts}${lines.length > 1 ? "s" : ""} ${runs.slice(0, 12).join(", ")}${runs.length > 12 ? `, and ${runs.length - 12} more places` : ""}`;
}

function inRisingOrder({ pressure, density }: RawTable, rows: number[]): { rows: number[]; misplaced: number[] } {
  const unchanged = { rows, misplaced: [] };
  const rises = rows.filter((row, i) => pressure[row] > pressure[rows[i - 1]]).length;
  const falls = rows.filter((row, i) => pressure[row] < pressure[rows[i - 1]]).length;
  if (falls > rises) rows.reverse();
  // A row is merely out of place if both columns fall there, and sorting by one sorts the other.
  const misplaced = rows.filter(
    (row, i) => pressure[row] < pressure[rows[i - 1]] && density[row] < density[rows[i - 1]],
  );
  const swapped = rows.some((row, i) => pressure[row] === pressure[rows[i - 1]] && density[row] < density[rows[i - 1]]);
  if (misplaced.length === 0 && !swapped) return unchanged;
  const sorted = rows.toSorted((a, b) => pressure[a] - pressure[b] || density[a] - density[b]);
  if (misplaced.length > 0 && sorted.some((row, i) => density[row] < density[sorted[i - 1]])) return unchanged;
  if (misplaced.length === 0 && Math.min(rises, falls) > 0) return unchanged;
  return { rows: sorted, misplaced };
}

/** ε where self-bound matter has p = 0, on the line between the rows around that point; or else undefined. */
function surfaceEnergy({ pressure, density }: RawTable, kept: Kept): number | undefined {
  const first = kept.rows[0];
  let below = -1;
  pressure.forEach((p, row) => {
    if (p <= 0 && density[row] <= density[first] && !(density[row] <= density[below])) below = row;
  });
  const energy =
    density[first] - ((density[first] - density[below]) * pressure[first]) / (pressure[first] - pressure[below]);
  return density[below] > 0 && energy > SELF_BOUND_DENSITY ? energy : undefined;
}

/** Refuses rows that no repair can save. Gives the lines of those inside the crust that have no pressure. */
function holesIn(name: string, { lines, counts, pressure, density }: RawTable, positive: readonly number[]): number[] {
  const leastDensity = positive.reduce((least, row) => Math.min(least, density[row]), Infinity);
  const leastPressure = positive.reduce((least, row) => Math.min(least, pressure[row]), Infinity);
  pressure.forEach((p, row) => {
    const isVacuum = density[row] === 0 && p <= leastPressure;
    if (
      p > 0
        ? !isVacuum && !(density[row] > 0 && density[row] < Infinity && p < Infinity)
        : density[row] > leastDensity * (1 + ROUNDING) && density[row] > CRUST_DENSITY
    ) {
      const what =
        p > 0 ? "the density is not positive" : "the pressure is not positive, though less dense rows have pressure";
      throw lineError(name, lines[row], `${what}. ${mendRow(counts)}`, counts);
    }
  });
  return [...pressure.keys()]
    .filter((row) => !(pressure[row] > 0) && density[row] > leastDensity)
    .map((row) => lines[row]);
}

interface Kept {
  readonly rows: number[];
  readonly pressure: number[];
  /** Lines. */
  readonly dropped: number[];
  readonly levelled: number[];
}

function keepRising(name: string, { lines, counts, pressure, density }: RawTable, rows: readonly number[]): Kept {
  const kept: Kept = { rows: [], pressure: [], dropped: [], levelled: [] };
  for (const row of rows) {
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
        `the ${what} is ${(100 * fall).toPrecision(2)}% below that of ${counts ?? "line"} ${lines[last]}, too much for rounding or a crust join. ` +
          "Mend or remove one of the two; write a phase transition as two rows at one pressure.",
        counts,
      );
    }
    const samePressure = pressureFall > -SAME_PRESSURE;
    if (densityFall > 0 || (samePressure && densityFall === 0)) {
      if (Math.max(densityFall, pressureFall) > SAME_PRESSURE) kept.dropped.push(lines[row]);
      continue;
    }
    if (pressureFall > SAME_PRESSURE) kept.levelled.push(lines[row]);
    // Of several rows at one pressure, the first and the last are the two sides of the jump.
    if (samePressure && kept.pressure[count - 2] === kept.pressure[count - 1]) {
      kept.rows[count - 1] = row;
    } else {
      kept.rows.push(row);
      kept.pressure.push(samePressure ? kept.pressure[count - 1] : pressure[row]);
    }
  }
  return kept;
}

/**
 * Where ε stalls, the line across the rows that were left out may be steeper than light allows, though none of the table's
 * own is. It is widened, by the nearest rows that make it causal. The table's own slopes stay, however steep.
 */
function widenSteepBridges({ lines, pressure, density }: RawTable, kept: Kept): void {
  const { rows } = kept;
  const isSteep = (from: number, to: number): boolean =>
    kept.pressure[to] - kept.pressure[from] > density[rows[to]] - density[rows[from]];
  for (let to = 1; to < rows.length; to++) {
    if (Math.abs(rows[to] - rows[to - 1]) === 1 || !isSteep(to - 1, to)) continue;
    const [low, high] = [Math.min(rows[to], rows[to - 1]), Math.max(rows[to], rows[to - 1])];
    const ownSlope = (_: number, i: number): number =>
      (pressure[low + i + 1] - pressure[low + i]) / (density[low + i + 1] - density[low + i]);
    if (
      high - low < MOST_BRIDGED_ROWS &&
      pressure
        .slice(low, high)
        .map(ownSlope)
        .some((slope) => slope > 1 && slope < Infinity && pressure[high] > CORE_RATIO * density[high])
    )
      continue;
    const span = WIDENINGS.find(
      ([back, on]) => to - 1 - back >= 0 && to + on < rows.length && !isSteep(to - 1 - back, to + on),
    );
    if (!span) continue;
    const [start, count] = [to - span[0], span[0] + span[1]];
    kept.dropped.push(...rows.splice(start, count).map((row) => lines[row]));
    kept.pressure.splice(start, count);
    to = start;
  }
}

export function repair(name: string, table: RawTable): Repaired {
  const { lines, counts, pressure, density, baryons } = table;
  const warnings: Warning[] = [];
  if (needsNothing(table)) return { lines, pressure, density, baryons, warnings };
  const warn = (kind: Warning["kind"], where: readonly number[], text: string): void => {
    if (where.length > 0) warnings.push({ kind, text: `${listLines(where, counts)}: ${text}` });
  };
  const positive = [...pressure.keys()].filter((row) => pressure[row] > 0 && density[row] !== 0);
  warn("dropped", holesIn(name, table, positive), "no positive pressure inside the crust; left out");
  const { rows, misplaced } = inRisingOrder(table, positive);
  warn(
    "sorted",
    misplaced.map((row) => lines[row]),
    "out of order; the rows were sorted by pressure",
  );
  const kept = keepRising(name, table, rows);
  widenSteepBridges(table, kept);
  warn("dropped", kept.dropped, "the density falls below that of an earlier row, or stalls; left out");
  warn(
    "jumped",
    kept.levelled,
    "the pressure falls slightly while the density rises; taken as a jump at the pressure before",
  );
  if (!(kept.pressure[0] < kept.pressure[kept.pressure.length - 1]))
    throw lineError(
      name,
      lines[0],
      "a table needs at least two rows of different, positive pressure. Check that the file is whole.",
      counts,
    );
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept.rows.map((row) => values[row]));
  return {
    lines: new Uint32Array(kept.rows.map((row) => lines[row])),
    pressure: new Float64Array(kept.pressure),
    density: pick(density),
    baryons: baryons && pick(baryons),
    surfaceDensity: surfaceEnergy(table, kept),
    warnings,
  };
}
