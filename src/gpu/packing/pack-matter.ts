// Packs a list of EOSs for the device.

import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost, type Law, type Layer } from "../../physics/eos/layers.js";
import type { PackedMatter } from "../commands.js";
import { type Cells, cellStart, SURFACE_OCTAVE } from "./cells.js";
import { crustCells } from "./crust-cells.js";
import { packRecipe, type RecipeField, recipesOf } from "./recipes.js";
import { type Layouts, Records } from "./records.js";
import { TablePieces } from "./table-pieces.js";

/** Matter that is no EOS of layers, with the cells of each of its phases, from the surface inward. */
export interface FilledMatter {
  readonly phases: readonly { readonly cells: Cells; readonly texels: Float32Array }[];
  readonly highestEnthalpy: number;
}

/** A list of EOSs in the form that the device takes, with what is needed to point a star at its phase. */
export class MatterList {
  readonly packed: PackedMatter;
  /** EOS i has the phases from firstPhase[i] up to firstPhase[i + 1]. */
  readonly firstPhase: Uint32Array;
  readonly highestEnthalpy: Float64Array;
  private readonly phases: Records<"floor" | "scale" | "top" | "firstCell" | "shift" | "softness">;
  private readonly recipes: Records<RecipeField>;
  private readonly tables: TablePieces;
  private readonly crusts: { firstCell: number; texels: Float32Array }[] = [];
  /** The phases of the crusts and tables so far, which many EOSs may share. */
  private readonly shared = new Map<Law, { firstCell: number; phases: readonly Cells[] }>();
  private cells = 0;

  /** `surfaceOctave` gives a table's narrowest first octave, from the log-enthalpy at which that table ends. */
  constructor(
    private readonly layouts: Layouts,
    eosList: readonly (StellarMatter | FilledMatter)[],
    private readonly surfaceOctave = (_: number): number => SURFACE_OCTAVE,
  ) {
    this.phases = new Records(layouts, "Phase", 8 * eosList.length);
    this.recipes = new Records(layouts, "Recipe", 8 * eosList.length);
    const tables = new Set(
      eosList
        .flatMap((eos) => ("layers" in eos ? innermost(eos.layers).law : []))
        .filter(({ kind }) => kind === "table"),
    );
    this.tables = new TablePieces(layouts, tables.size);
    this.firstPhase = new Uint32Array(eosList.length + 1);
    this.highestEnthalpy = new Float64Array(eosList.length);
    eosList.forEach((eos, index) => {
      if ("layers" in eos) for (const layer of eos.layers) this.addLayer(layer);
      else this.addFilled(eos);
      this.firstPhase[index + 1] = this.phases.count;
      this.highestEnthalpy[index] = "layers" in eos ? innermost(eos.layers).enthalpyHigh : eos.highestEnthalpy;
    });
    this.packed = {
      cells: this.cells,
      phases: this.phases.words,
      crusts: this.crusts,
      recipes: this.recipes.words,
      pieces: this.tables.pieces.words,
      cellRuns: this.tables.cellRuns.words,
    };
  }

  private addFilled({ phases }: FilledMatter): void {
    for (const { cells, texels } of phases) {
      this.crusts.push({ firstCell: this.cells, texels });
      this.addPhase(0, cells, this.cells);
      this.cells += cells.count;
    }
  }

  private addLayer(layer: Layer): void {
    const { law, enthalpyLow, enthalpyHigh } = layer;
    if (law.kind !== "table" && law.kind !== "joined") {
      for (const recipe of recipesOf(layer, law)) {
        packRecipe(this.recipes, this.layouts, recipe, this.cells);
        this.addPhase(enthalpyLow, recipe.cells, this.cells);
        this.cells += recipe.cells.count;
      }
      return;
    }
    let placed = this.shared.get(law);
    if (!placed) {
      const firstCell = this.cells;
      if (law.kind === "joined") this.crusts.push({ firstCell, texels: crustCells(law).texels });
      const phases =
        law.kind === "joined"
          ? [crustCells(law).cells]
          : this.tables.add(
              law,
              enthalpyLow,
              this.surfaceOctave(enthalpyLow + law.enthalpyRises[law.enthalpyRises.length - 1]),
              firstCell,
            );
      for (const { count } of phases) this.cells += count;
      placed = { firstCell, phases };
      this.shared.set(law, placed);
    }
    let { firstCell } = placed;
    for (const cells of placed.phases) {
      if (enthalpyLow + cells.riseLow >= enthalpyHigh) break;
      this.addPhase(enthalpyLow, cells, firstCell);
      firstCell += cells.count;
    }
  }

  private addPhase(enthalpyLow: number, cells: Cells, firstCell: number): void {
    const at = this.phases.add();
    const { floats, integers, offsets } = this.phases;
    floats[at + offsets.floor] = enthalpyLow + cells.riseLow;
    floats[at + offsets.scale] = cells.scale;
    floats[at + offsets.softness] = cells.softness;
    floats[at + offsets.top] = cellStart(cells.count, cells.bits) * (1 - 2 ** -23);
    integers[at + offsets.firstCell] = firstCell;
    integers[at + offsets.shift] = 23 - cells.bits;
  }
}

const packedLists = new WeakMap<object, MatterList>();

/** A list is packed once, for as long as it is the same array. */
export function packedOnce(layouts: Layouts, eosList: readonly (StellarMatter | FilledMatter)[]): MatterList {
  const list = packedLists.get(eosList) ?? new MatterList(layouts, eosList);
  packedLists.set(eosList, list);
  return list;
}
