// Packs observations for shaders/likelihood.

import type { PackedObservations } from "../../gpu/commands.js";
import { type Layouts, Records } from "../../gpu/packing/records.js";
import { heavierOverChirp } from "../../physics/binaries.js";
import { type Density, longestStep } from "./density/density.js";
import { type Observations, termNamed } from "./observations.js";
import { RATIOS } from "./terms/binary.js";

/** Keeps their texture within the least size that WebGPU promises. Further observations are weighed on the host. */
const MOST_CORRECTIONS = 2 ** 24;
/** float32 cannot follow samples whose width is a smaller share of their mean. */
const NARROWEST = 5e-6;
/** Shorter steps could take an invocation past the 65,535 turns at which llvmpipe ends its loops. */
const SHORTEST_STEP = 0.05;
const NO_EDGE = 1e30;

function suitsDevice(density: Density): boolean {
  return (
    longestStep(density) >= SHORTEST_STEP &&
    density.deviations.every((deviation, d) => deviation > NARROWEST * Math.abs(density.means[d]))
  );
}

function packDensity(
  { floats, integers, offsets, stride }: Records<string>,
  index: number,
  density: Density,
  firstValue: number,
): void {
  const { means, deviations, axes, start, precision } = density;
  const at = (field: string): number => index * stride + offsets[field];
  const vectors = {
    means,
    overDeviations: deviations.map((deviation) => 1 / deviation),
    low: axes.map(({ low }) => low),
    cellsPerUnit: axes.map(({ low, high, cells }) => cells / (high - low)),
    lowEdge: axes.map(({ low, isEdge }) => (isEdge[0] ? low : -NO_EDGE)),
    highEdge: axes.map(({ high, isEdge }) => (isEdge[1] ? high : NO_EDGE)),
    startSlope: start.slope,
  };
  for (const [field, values] of Object.entries(vectors)) floats.set(values, at(field));
  for (const [field, matrix] of Object.entries({ startPrecision: start.precision, samplesPrecision: precision }))
    for (let d = 0; d < axes.length; d++)
      floats.set(matrix.slice(d * axes.length, (d + 1) * axes.length), at(field) + 4 * d);
  integers.set(
    [0, 1, 2].map((d) => axes[d]?.cells ?? 1),
    at("cells"),
  );
  integers[at("firstValue")] = firstValue;
  floats[at("peak")] = density.peak;
  floats[at("longestStep")] = longestStep(density);
}

type Packed = Omit<PackedObservations, "weighing">;

function packTerms(layouts: Layouts, { terms }: Observations): Packed | null {
  const [records, densities] = ["Term", "Density"].map((struct) => new Records<string>(layouts, struct, terms.length));
  const lattices: [values: Float32Array, first: number][] = [];
  let size = 0;
  for (const [index, { kind, data }] of terms.entries()) {
    const term = termNamed(kind).onDevice?.(data);
    if (!term || !suitsDevice(term.density) || size + term.density.corrections.length > MOST_CORRECTIONS) continue;
    records.integers[index * records.stride + records.offsets.kind] = layouts.constants[term.kind];
    records.floats[index * records.stride + records.offsets.chirpMass] = term.chirpMass ?? 0;
    packDensity(densities, index, term.density, size);
    lattices.push([term.density.corrections, size]);
    size += term.density.corrections.length;
  }
  const corrections = new Float32Array(4 * Math.ceil(size / 4));
  for (const [values, first] of lattices) corrections.set(values, first);
  return size > 0 ? { count: terms.length, terms: records.floats, densities: densities.floats, corrections } : null;
}

const packed = new WeakMap<Observations, Packed | null>();

/** Undefined if the kernels can weigh by none of them. A row's track begins at `trackStart`, and it ends with ln L of each. */
export function packObservations(
  layouts: Layouts,
  observations: Observations,
  trackStart: number,
  rowWords: number,
): PackedObservations | undefined {
  if (!packed.has(observations)) packed.set(observations, packTerms(layouts, observations));
  const terms = packed.get(observations);
  if (!terms) return undefined;
  const { floats, integers, offsets } = new Records<string>(layouts, "Weighing", 1);
  for (const [field, value] of Object.entries({ rowWords, trackStart, termCount: terms.count }))
    integers[offsets[field]] = value;
  floats[offsets.lowestMass] = observations.massPrior.low;
  floats[offsets.highestMass] = observations.massPrior.high ?? 0;
  floats.set(
    RATIOS.flatMap((q) => [q, heavierOverChirp(q), q * heavierOverChirp(q), 0]),
    offsets.ratios,
  );
  return { ...terms, weighing: floats };
}
