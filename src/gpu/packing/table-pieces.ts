// A table goes to the GPU as the pieces between its rows, from which shaders/table-cells.wgsl fills the cells.

import { gainOfPanel, type TableLaw } from "../../physics/eos/laws/table.js";
import { FOUR_PI, intervalOf } from "../../physics/numerics.js";
import { type Cells, cellStart, cutIntoCells, RESAMPLED_BITS } from "./cells.js";
import { corners, LEAST_CORNER_ENTHALPY, softenings } from "./corners.js";
import { type Layouts, Records } from "./records.js";

/** One invocation fills this many cells. */
const STRETCH_CELLS = 64;
/** A piece over which ln p or ln(ε/p) changes faster than this is split, so that the kernel's quadrature holds. */
const MOST_CHANGE = 0.5;
/** A phase's first octave is this share of its floor, or this many times its width if that is less. */
const OCTAVE_OF_FLOOR = 1 / 4;
const OCTAVE_OF_WIDTH = 4;
/** A formula's rows have no kinks to follow. */
const SMOOTH_BITS = 4;

export class TablePieces {
  readonly pieces: Records<"gain" | "rise" | "p" | "ratio" | "cubic" | "width">;
  readonly stretches: Records<"firstPiece" | "lastPiece" | "scale" | "firstCell" | "shift" | "start" | "end">;

  constructor(layouts: Layouts, tables: number) {
    this.pieces = new Records(layouts, "Piece", 256 * tables);
    this.stretches = new Records(layouts, "Stretch", 16 * tables);
  }

  /**
   * Cuts a law that begins at this log-enthalpy into phases, at its corners, and packs each. Their cells follow one another
   * from `firstCell`. `surfaceOctave` is the narrowest first octave that its stars need.
   */
  add(law: TableLaw, enthalpyLow: number, surfaceOctave: number, firstCell: number): Cells[] {
    const { gains, logEnergy } = law;
    const inner = corners(law, enthalpyLow);
    const soft = law.isSmooth ? softenings(law, enthalpyLow).filter((row) => !inner.includes(row)) : [];
    const edges = [0, ...[...inner, ...soft].sort((a, b) => a - b), gains.length - 1];
    const phases: Cells[] = [];
    for (let i = 1; i < edges.length; i++) {
      const [low, high] = [edges[i - 1], edges[i]];
      const [floor, width] = [enthalpyLow + gains[low], gains[high] - gains[low]];
      const octave = Math.min(Math.max(surfaceOctave, OCTAVE_OF_FLOOR * floor), OCTAVE_OF_WIDTH * width);
      // Towards the surface ε falls by many orders, but to no effect on the star.
      const softness = floor < LEAST_CORNER_ENTHALPY ? 0 : (logEnergy[high] - logEnergy[low]) / width;
      const cells = cutIntoCells(
        gains[low],
        gains[high],
        octave,
        law.isSmooth ? SMOOTH_BITS : RESAMPLED_BITS,
        softness,
      );
      this.addPhase(law, low, high, cells, firstCell);
      phases.push(cells);
      firstCell += cells.count;
    }
    return phases;
  }

  /** Only the pieces that hold an edge of a cell are sent, so a dense table costs no more than an ordinary one. */
  private addPhase(law: TableLaw, low: number, high: number, cells: Cells, firstCell: number): void {
    const { gains } = law;
    const { pieces, stretches } = this;
    let row = low;
    let reached = -Infinity;
    let stretch = -1;
    for (let edge = 0; edge <= cells.count; edge++) {
      const gain = cells.gainLow + (cellStart(edge, cells.bits) - 1) / cells.scale;
      if (gain > reached) {
        if (row < high - 1 && gains[row + 1] < gain) row++;
        if (row < high - 1 && gains[row + 1] < gain) row++;
        if (row < high - 1 && gains[row + 1] < gain) row = Math.min(high - 1, intervalOf(gains, gain));
        reached = this.addPiece(law, row, gain, cells.gainLow);
      }
      if (edge % STRETCH_CELLS > 0 && edge < cells.count) continue;
      if (stretch >= 0) {
        stretches.integers[stretch + stretches.offsets.lastPiece] = pieces.count - 1;
        stretches.integers[stretch + stretches.offsets.end] = edge;
      }
      if (edge === cells.count) break;
      stretch = stretches.add();
      const { floats, integers, offsets } = stretches;
      integers[stretch + offsets.firstPiece] = pieces.count - 1;
      floats[stretch + offsets.scale] = cells.scale;
      integers[stretch + offsets.firstCell] = firstCell;
      integers[stretch + offsets.shift] = 23 - cells.bits;
      integers[stretch + offsets.start] = edge;
    }
  }

  /** Packs the piece above this row, or the part of it that holds `gain`. Returns the gain at which that ends. */
  private addPiece(law: TableLaw, row: number, gain: number, floor: number): number {
    const { pressure, energy, logP, logEnergy, slopes, gains } = law;
    // ln(ε/p) rises by t (a + t (b + t c)).
    const width = logP[row + 1] - logP[row];
    const rise = logEnergy[row + 1] - logEnergy[row] - width;
    const a = slopes ? (slopes[row] - 1) * width : rise;
    const endRate = slopes ? (slopes[row + 1] - 1) * width : rise;
    const b = 3 * rise - 2 * a - endRate;
    const c = a + endRate - 2 * rise;
    const parts = Math.ceil(Math.max(width, Math.abs(a) + Math.abs(b) + Math.abs(c)) / MOST_CHANGE);
    const d = 1 / parts;
    let part = 0;
    let start = gains[row];
    let end = parts > 1 ? start + gainOfPanel(law, row, 0, d) : gains[row + 1];
    for (; part < parts - 1 && end < gain; part++) {
      start = end;
      end += gainOfPanel(law, row, (part + 1) * d, d);
    }
    const t = part * d;
    const at = this.pieces.add();
    const { floats, offsets } = this.pieces;
    floats[at + offsets.gain] = start - floor;
    floats[at + offsets.rise] = end - start;
    floats[at + offsets.p] = FOUR_PI * pressure[row] * (t > 0 ? Math.exp(t * width) : 1);
    floats[at + offsets.ratio] = (energy[row] / pressure[row]) * (t > 0 ? Math.exp(t * (a + t * (b + t * c))) : 1);
    floats[at + offsets.cubic] = d * (a + t * (2 * b + 3 * t * c));
    floats[at + offsets.cubic + 1] = d * d * (b + 3 * t * c);
    floats[at + offsets.cubic + 2] = d * d * d * c;
    floats[at + offsets.width] = d * width;
    return end;
  }
}
