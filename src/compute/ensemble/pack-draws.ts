// A batch of draws in the form that the search's kernels take: as layers that the host has built, or as a model's parameters.

import type { PackedDraws, PackedMatter, PackedModel, SearchCommand } from "../../gpu/commands.js";
import { LEAST_ENTHALPY, NO_LIMIT, SURFACE_OCTAVE } from "../../gpu/packing/cells.js";
import { MatterList } from "../../gpu/packing/pack-matter.js";
import { type Layouts, Records, type Words } from "../../gpu/packing/records.js";
import type { ModelDraws } from "../../input/draws/draws.js";
import { NO_MATTER, stateAtDensity, stateAtPressure } from "../../physics/eos/at-density.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { causalEnthalpy, enthalpyAt, innermost, type Layers, largeJumps } from "../../physics/eos/layers.js";
import type { Foundation } from "../../physics/eos/models/model.js";
import { hasCrust } from "../../physics/search/branches.js";
import { firstScan, inSoftMatter, startsUnusually } from "../../physics/search/scan.js";
import { CRUST_ENTHALPY, USUAL_END, WIDE_RATIO } from "../../physics/search/tuning.js";

export type KernelDraws = Pick<SearchCommand, "matter" | "source" | "count">;

/**
 * A summary's stars are no planets, so a table's cells need not resolve the last metres of its surface. Its first octave
 * is this share of the log-enthalpy at which it ends, and the scan stays so many such octaves above the surface.
 */
const COARSE_OCTAVE = 2 ** -8;
const OCTAVES_BELOW_SCAN = 4;
function surfaceOctave(highest: number): number {
  return Math.max(SURFACE_OCTAVE, COARSE_OCTAVE * Math.min(1, highest));
}

function lowestCentre(layers: Layers): number {
  const table = layers.findLast(({ law }) => law.kind === "table");
  return table ? OCTAVES_BELOW_SCAN * surfaceOctave(table.enthalpyHigh) : LEAST_ENTHALPY;
}

function packDraws(layouts: Layouts, eosList: readonly StellarMatter[], { firstPhase }: MatterList): PackedDraws {
  const { MOST_SAMPLES, MOST_JUMPS, NEEDS_HOST } = layouts.constants;
  type Field = "jumps" | "firstPhase" | "lastPhase" | "lowest" | "highest" | "hasCrust" | "stage" | "queuedCount";
  const { floats, integers, offsets, stride } = new Records<Field>(layouts, "Draw", eosList.length);
  const requestedEnthalpies = new Float32Array(eosList.length * MOST_SAMPLES);
  eosList.forEach(({ layers }, draw) => {
    const at = draw * stride;
    const jumps = largeJumps(layers);
    const scan = firstScan(layers, jumps, WIDE_RATIO);
    const lowest = lowestCentre(layers);
    const inScan = jumps.filter((jump) => jump >= lowest);
    if (scan.length < 3 || scan.length > MOST_SAMPLES || scan[0] < lowest || inScan.length > MOST_JUMPS) {
      integers[at + offsets.stage] = NEEDS_HOST;
      return;
    }
    floats.set(inScan, at + offsets.jumps);
    requestedEnthalpies.set(scan, draw * MOST_SAMPLES);
    integers[at + offsets.queuedCount] = scan.length;
    integers[at + offsets.firstPhase] = firstPhase[draw];
    integers[at + offsets.lastPhase] = firstPhase[draw + 1] - 1;
    floats[at + offsets.lowest] = lowest;
    floats[at + offsets.highest] = innermost(layers).enthalpyHigh;
    integers[at + offsets.hasCrust] = Number(hasCrust(layers));
  });
  return { draws: floats, requestedEnthalpies };
}

export function packLayers(layouts: Layouts, eosList: readonly StellarMatter[]): KernelDraws {
  const list = new MatterList(layouts, eosList, surfaceOctave);
  return { matter: list.packed, source: packDraws(layouts, eosList, list), count: eosList.length };
}

/** The room of each draw that the device builds, beside the phases of its foundation. One that needs more goes to the host. */
const [PHASES_EACH, CELLS_EACH] = [40, 696];
const MOST_ADDED_STARS = 64;

/** Packs the draws of one model, for the device to build. */
export class ModelPacker {
  private constructor(
    private readonly layouts: Layouts,
    private readonly base: StellarMatter,
    private readonly join: Foundation["join"],
    private readonly matter: PackedMatter,
    private readonly model: Omit<PackedModel, "parameters" | "wantedDensities" | "endsAcausal">,
  ) {}

  /** Undefined if the kernels cannot build on this base. */
  static open(layouts: Layouts, { shader, base, parameterCount }: ModelDraws): ModelPacker | undefined {
    const foundation = shader.foundation(base);
    if (!foundation) return undefined;
    const { layers } = foundation;
    const isEmpty = layers.length === 0;
    const jumps = largeJumps(layers);
    const addedStars = inSoftMatter(layers, CRUST_ENTHALPY, USUAL_END, WIDE_RATIO);
    if (
      jumps.length > layouts.constants.MOST_JUMPS ||
      addedStars.length > MOST_ADDED_STARS ||
      (!isEmpty && startsUnusually(layers))
    )
      return undefined;
    const own = { layers, restMassScale: base.restMassScale };
    const { packed } = new MatterList(layouts, isEmpty ? [] : [own], surfaceOctave);
    const phaseCount = packed.phases.length / layouts.structs.Phase.stride;
    const room = { phasesEach: phaseCount + PHASES_EACH, cellsEach: shader.cells ?? CELLS_EACH };
    const { floats, integers, offsets } = new Records<string>(layouts, "Foundation", 1);
    const counts = {
      ...room,
      phaseCount,
      cellCount: packed.cells,
      addedCount: addedStars.length,
      parameterWords: layouts.constants.JOIN_WORDS + parameterCount + (shader.derived?.count ?? 0),
      hasCrust: Number(!isEmpty && hasCrust(layers)),
    };
    for (const [field, value] of Object.entries(counts)) integers[offsets[field]] = value;
    floats.set(jumps, offsets.jumps);
    floats.set(addedStars, offsets.addedStars);
    floats[offsets.lowest] = lowestCentre(layers);
    floats[offsets.acausal] = Math.min(LARGEST_PARAMETER, isEmpty ? Infinity : causalEnthalpy(layers));
    return new ModelPacker(layouts, own, foundation.join, packed, {
      shaders: shader.files,
      foundation: floats,
      ...room,
    });
  }

  get isOnTable(): boolean {
    return this.base.layers.some(({ law }) => law.kind === "table");
  }

  pack(
    count: number,
    { shader: { derived }, valuesOf, parameterCount }: ModelDraws,
    densities: readonly number[] = [],
    endsAcausal = false,
  ): KernelDraws {
    const { JOIN_WORDS } = this.layouts.constants;
    const stride = JOIN_WORDS + parameterCount + (derived?.count ?? 0);
    const parameters = new Float32Array(count * stride);
    let [logP, point] = [Number.NaN, NO_JOIN];
    for (let draw = 0; draw < count; draw++) {
      const values = valuesOf(draw);
      parameters.set(values, draw * stride + JOIN_WORDS);
      if (this.join) {
        const own = this.join(values);
        if (own !== logP) [logP, point] = [own, joinAt(this.base, own)];
        parameters.set(point, draw * stride);
      }
      const more = derived?.of(values);
      if (more) parameters.set(more, draw * stride + JOIN_WORDS + parameterCount);
      if (!values.every(fitsFloat32) || (derived && !more?.every(fitsFloat32))) parameters.set(NO_JOIN, draw * stride);
    }
    return {
      matter: this.matter,
      source: { ...this.model, parameters, wantedDensities: this.packDensities(densities), endsAcausal },
      count,
    };
  }

  private packDensities(densities: readonly number[]): Words {
    const records = new Records<"ofFoundation" | "density" | "place">(
      this.layouts,
      "WantedDensity",
      densities.length + 1,
    );
    const { floats, integers, offsets } = records;
    for (const [place, density] of [...densities.entries()].sort((a, b) => a[1] - b[1])) {
      const at = records.add();
      const state = this.base.layers.length > 0 ? stateAtDensity(this.base, density) : NO_MATTER;
      // A kernel must meet no NaN. No matter has the density −1.
      floats.set(
        state.density > 0
          ? [state.density, state.pressure, state.energy, Math.min(NO_LIMIT, state.cs2)]
          : [-1, 0, 0, 0],
        at + offsets.ofFoundation,
      );
      floats[at + offsets.density] = density;
      integers[at + offsets.place] = place;
    }
    floats[records.add() + offsets.density] = NO_LIMIT;
    return floats;
  }
}

const NO_JOIN = [-1, 1, 1, 1, 1];
const LARGEST_PARAMETER = 1e10;

function fitsFloat32(value: number): boolean {
  return Math.abs(value) < LARGEST_PARAMETER;
}

/** h, p, ε, n and dε/dp, in MeV and fm. */
function joinAt(base: StellarMatter, logP: number): number[] {
  const { layers } = base;
  if (!(layers[0].logPLow < logP && logP <= innermost(layers).logPHigh)) return NO_JOIN;
  const { pressure, energy, density, cs2 } = stateAtPressure(base, logP);
  return [enthalpyAt(layers, logP), pressure, energy, density, 1 / cs2];
}
