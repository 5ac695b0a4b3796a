// A table goes to the GPU as the pieces between its rows, from which shaders/table-cells.wgsl fills the cells.

import { enthalpyRiseOfPanel, type TableLaw } from "../../physics/eos/laws/table.js";
import { FOUR_PI, intervalOf } from "../../physics/numerics.js";
import { type Cells, cellStart, cutIntoCells, RESAMPLED_BITS } from "./cells.js";
import { corners, LEAST_CORNER_ENTHALPY, softenings } from "./corners.js";
import { type Layouts, Records } from "./records.js";

/** One invocation fills this many cells. */
const RUN_CELLS = 64;
/** A piece over which ln p or ln(ε/p) changes faster than this is split, so that the kernel's quadrature holds. */
const MOST_CHANGE = 0.5;
/** A phase's first octave is this share of its floor, or this many times its width if that is less. */
const OCTAVE_OF_FLOOR = 1 / 4;
const OCTAVE_OF_WIDTH = 4;
/** A formula's rows have no kinks to follow. */
const SMOOTH_BITS = 4;

export class TablePieces {
  readonly pieces: Records<"enthalpyRise" | "rise" | "p" | "ratio" | "cubic" | "width">;
  readonly cellRuns: Records<"firstPiece" | "lastPiece" | "scale" | "firstCell" | "shift" | "start" | "end">;

  constructor(layouts: Layouts, tables: number) {
    this.pieces = new Records(layouts, "Piece", 256 * tables);
    this.cellRuns = new Records(layouts, "CellRun", 16 * tables);
  }

  /**
   * Cuts a law that begins at this log-enthalpy into phases, at its corners, and packs each. Their cells follow one another
   * from `firstCell`. `surfaceOctave` is the narrowest first octave that its stars need.
   */
  add(law: TableLaw, enthalpyLow: number, surfaceOctave: number, firstCell: number): Cells[] {
    const { enthalpyRises, logEnergy } = law;
    const inner = corners(law, enthalpyLow);
    const soft = law.isSmooth ? softenings(law, enthalpyLow).filter((row) => !inner.includes(row)) : [];
    const edges = [0, ...[...inner, ...soft].sort((a, b) => a - b), enthalpyRises.length - 1];
    const phases: Cells[] = [];
    for (let i = 1; i < edges.length; i++) {
      const [low, high] = [edges[i - 1], edges[i]];
      const [floor, width] = [enthalpyLow + enthalpyRises[low], enthalpyRises[high] - enthalpyRises[low]];
      const octave = Math.min(Math.max(surfaceOctave, OCTAVE_OF_FLOOR * floor), OCTAVE_OF_WIDTH * width);
      // Towards the surface ε falls by many orders, but to no effect on the star.
      const softness = floor < LEAST_CORNER_ENTHALPY ? 0 : (logEnergy[high] - logEnergy[low]) / width;
      const cells = cutIntoCells(
        enthalpyRises[low],
        enthalpyRises[high],
        octave,
        law.isSmooth && !law.isWavy ? SMOOTH_BITS : RESAMPLED_BITS,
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
    const { enthalpyRises } = law;
    const { pieces, cellRuns } = this;
    let row = low;
    let reached = -Infinity;
    let run = -1;
    for (let edge = 0; edge <= cells.count; edge++) {
      const enthalpyRise = cells.riseLow + (cellStart(edge, cells.bits) - 1) / cells.scale;
      if (enthalpyRise > reached) {
        if (row < high - 1 && enthalpyRises[row + 1] < enthalpyRise) row++;
        if (row < high - 1 && enthalpyRises[row + 1] < enthalpyRise) row++;
        if (row < high - 1 && enthalpyRises[row + 1] < enthalpyRise)
          row = Math.min(high - 1, intervalOf(enthalpyRises, enthalpyRise));
        reached = this.addPiece(law, row, enthalpyRise, cells.riseLow);
      }
      if (edge % RUN_CELLS > 0 && edge < cells.count) continue;
      if (run >= 0) {
        cellRuns.integers[run + cellRuns.offsets.lastPiece] = pieces.count - 1;
        cellRuns.integers[run + cellRuns.offsets.end] = edge;
      }
      if (edge === cells.count) break;
      run = cellRuns.add();
      const { floats, integers, offsets } = cellRuns;
      integers[run + offsets.firstPiece] = pieces.count - 1;
      floats[run + offsets.scale] = cells.scale;
      integers[run + offsets.firstCell] = firstCell;
      integers[run + offsets.shift] = 23 - cells.bits;
      integers[run + offsets.start] = edge;
    }
  }

  /** Packs the piece above this row, or the part of it that holds `enthalpyRise`. Returns the rise at that part's end. */
  private addPiece(law: TableLaw, row: number, enthalpyRise: number, floor: number): number {
    const { pressure, energy, logP, logEnergy, slopes, enthalpyRises } = law;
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
    let start = enthalpyRises[row];
    let end = parts > 1 ? start + enthalpyRiseOfPanel(law, row, 0, d) : enthalpyRises[row + 1];
    for (; part < parts - 1 && end < enthalpyRise; part++) {
      start = end;
      end += enthalpyRiseOfPanel(law, row, (part + 1) * d, d);
    }
    const t = part * d;
    const at = this.pieces.add();
    const { floats, offsets } = this.pieces;
    floats[at + offsets.enthalpyRise] = start - floor;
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
