import type { StellarMatter } from "../eos/eos.js";
import { innermost } from "../eos/layers.js";
import { type Cells, cellStart } from "./cells.js";
import { type Program, TEXTURE, uploadBuffer } from "./program.js";
import { packRecipes, type Recipe, recipesOf } from "./recipes.js";
import { type ResampledPhase, resample } from "./resample.js";

interface PlacedPhase {
  readonly floor: number;
  readonly cells: Cells;
  /** Counted from the start of the host's cells, or of those that the GPU fills. */
  readonly firstCell: number;
  readonly fromHost: boolean;
}

/** As a share of the central log-enthalpy. */
const SMALLEST_CORE = 2e-6;

/** A list of EOSs on the device: one texture of cells, and the phases that point into it. */
export class Atlas {
  readonly resources: { phases: GPUBindingResource; cells: GPUBindingResource };
  private readonly texture: GPUTexture;
  private readonly phaseBuffer: GPUBuffer;
  private readonly floors: Float32Array;
  /** EOS i has the phases from firstPhase[i] up to firstPhase[i + 1]. */
  private readonly firstPhase: Uint32Array;
  readonly highestEnthalpy: Float64Array;

  constructor(device: GPUDevice, solver: Program, tabulator: () => Program, eosList: readonly StellarMatter[]) {
    const phases: PlacedPhase[] = [];
    const resampled = new Map<ResampledPhase, number>();
    const recipes: Recipe[] = [];
    const recipeCells: number[] = [];
    let hostCells = 0;
    let builtCells = 0;
    this.firstPhase = new Uint32Array(eosList.length + 1);
    this.highestEnthalpy = new Float64Array(eosList.length);
    eosList.forEach(({ layers }, index) => {
      for (const layer of layers) {
        const { law, enthalpyLow, enthalpyHigh } = layer;
        if (law.kind === "table" || law.kind === "joined") {
          for (const phase of resample(law, enthalpyLow)) {
            const floor = enthalpyLow + phase.cells.gainLow;
            if (floor >= enthalpyHigh) break;
            const firstCell = resampled.get(phase) ?? hostCells;
            if (firstCell === hostCells) {
              resampled.set(phase, firstCell);
              hostCells += phase.cells.count;
            }
            phases.push({ floor, cells: phase.cells, firstCell, fromHost: true });
          }
        } else {
          for (const recipe of recipesOf(layer, law)) {
            phases.push({
              floor: enthalpyLow + recipe.cells.gainLow,
              cells: recipe.cells,
              firstCell: builtCells,
              fromHost: false,
            });
            recipes.push(recipe);
            recipeCells.push(builtCells);
            builtCells += recipe.cells.count;
          }
        }
      }
      this.firstPhase[index + 1] = phases.length;
      this.highestEnthalpy[index] = innermost(layers).enthalpyHigh;
    });

    const width = solver.constant("TEXTURE_WIDTH");
    const builtRows = Math.ceil(builtCells / width);
    const hostRows = Math.ceil(hostCells / width);
    this.texture = device.createTexture({
      size: [width, builtRows + hostRows],
      format: "rgba32float",
      usage: TEXTURE.TEXTURE_BINDING | TEXTURE.STORAGE_BINDING | TEXTURE.COPY_DST,
    });
    const view = this.texture.createView();
    if (hostRows > 0) {
      const texels = new Float32Array(4 * width * hostRows);
      for (const [phase, firstCell] of resampled) texels.set(phase.texels, 4 * firstCell);
      device.queue.writeTexture(
        { texture: this.texture, origin: [0, builtRows] },
        texels,
        { bytesPerRow: 16 * width },
        [width, hostRows],
      );
    }
    if (builtRows > 0) {
      const buffer = uploadBuffer(device, packRecipes(tabulator(), recipes, recipeCells));
      const encoder = device.createCommandEncoder();
      tabulator().dispatch(encoder, {}, { recipes: { buffer }, cellsOut: view }, recipes.length);
      device.queue.submit([encoder.finish()]);
      buffer.destroy();
    }
    this.floors = new Float32Array(phases.map(({ floor }) => floor));
    this.phaseBuffer = uploadBuffer(device, packPhases(solver, phases, builtRows * width));
    this.resources = { phases: { buffer: this.phaseBuffer }, cells: view };
  }

  /** The phase that holds a centre. A core too small for float32 to step out of, and to matter, is left out. */
  phaseOf(eos: number, enthalpy: number): number {
    const lowered = enthalpy * (1 - SMALLEST_CORE);
    let phase = this.firstPhase[eos + 1] - 1;
    while (phase > this.firstPhase[eos] && this.floors[phase] >= lowered) phase--;
    return phase;
  }

  destroy(): void {
    this.texture.destroy();
    this.phaseBuffer.destroy();
  }
}

function packPhases(solver: Program, phases: readonly PlacedPhase[], firstHostCell: number): Float32Array<ArrayBuffer> {
  const { floats, integers, stride, offsets } = solver.records<
    "floor" | "scale" | "top" | "firstCell" | "shift" | "softness"
  >("Phase", phases.length);
  phases.forEach(({ floor, cells, firstCell, fromHost }, index) => {
    const at = index * stride;
    floats[at + offsets.floor] = floor;
    floats[at + offsets.scale] = cells.scale;
    floats[at + offsets.softness] = cells.softness;
    floats[at + offsets.top] = cellStart(cells.count, cells.bits) * (1 - 2 ** -23);
    integers[at + offsets.firstCell] = firstCell + (fromHost ? firstHostCell : 0);
    integers[at + offsets.shift] = 23 - cells.bits;
  });
  return floats;
}
