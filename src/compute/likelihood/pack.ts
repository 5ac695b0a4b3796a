// Packs observations for shaders/likelihood.

import type { PackedObservations } from "../../gpu/commands.js";
import { type Layouts, Records } from "../../gpu/packing/records.js";
import { type Density, longestStep } from "./density/density.js";
import type { Observations } from "./observations.js";
import type { DeviceTerm } from "./term.js";
import { termsOf } from "./weigh.js";

/** Keeps their texture within the least size that WebGPU promises. Further observations are weighed on the host. */
const MOST_CORRECTIONS = 2 ** 24;
/** float32 cannot follow samples whose width is a smaller share of their mean. */
const NARROWEST = 5e-6;
/** Shorter steps, or more chirp masses, could take an invocation past the 65,535 turns at which llvmpipe ends its loops. */
const SHORTEST_STEP = 0.05;
const MOST_CHIRPS = 100;
const NO_EDGE = 1e30;

function suitsDevice(density: Density): boolean {
  return (
    longestStep(density) >= SHORTEST_STEP &&
    density.deviations.every((deviation, d) => deviation > NARROWEST * Math.abs(density.means[d]))
  );
}

/** A name that no loaded shader declares would be packed as ON_HOST, and the host would weigh every draw, three times as slowly. */
function constantOf({ constants }: Layouts, name: string): number {
  if (constants[name] === undefined)
    throw new Error(
      `a likelihood's onDevice names the constant ${name}, which no shader of the kernel "weigh" declares. ` +
        "Declare it in shaders/likelihood/weigh.wgsl, and list any new file under `weigh` in src/gpu/shaders.ts.",
    );
  return constants[name];
}

function packDensity(records: Records<string>, density: Density, firstValue: number): void {
  const { means, deviations, axes, start, precision } = density;
  const record = records.add();
  const { floats, integers, offsets } = records;
  const at = (field: string): number => record + offsets[field];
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

function packBinary(
  layouts: Layouts,
  { floats, integers }: Records<string>,
  at: number,
  binary: NonNullable<DeviceTerm["binary"]>,
): void {
  const { variables, chirps, slopes, spacing, middle, power } = binary;
  const { offsets } = layouts.structs.Binary;
  floats.set(slopes, at + offsets.slopes);
  integers[at + offsets.variables] = constantOf(layouts, variables);
  integers[at + offsets.chirpCount] = chirps.length;
  for (const [field, value] of Object.entries({ firstChirp: chirps[0], spacing, middle, power }))
    floats[at + offsets[field]] = value;
}

function packTerms(layouts: Layouts, observations: Observations): PackedObservations | undefined {
  const [terms, { massPrior }] = [termsOf(observations), observations];
  const [records, densities] = ["Term", "Density"].map((struct) => new Records<string>(layouts, struct, terms.length));
  const { floats, integers, offsets } = records;
  const lattices: [values: Float32Array, first: number][] = [];
  const constants = observations.compilesEveryKind
    ? { KINDS: 2 ** 31 - 1, WIDE_CHIRP: 1 }
    : { KINDS: 0, WIDE_CHIRP: 0 };
  let [size, takesTracks] = [0, true];
  for (const { term: kind, data, firstDensity } of terms) {
    const at = records.add();
    const term = kind.onDevice?.(data);
    const own = term?.densities ?? [];
    const ownSize = own.reduce((sum, { corrections }) => sum + corrections.length, 0);
    if (
      !term ||
      !own.every(suitsDevice) ||
      size + ownSize > MOST_CORRECTIONS ||
      (term.binary?.chirps.length ?? 0) > MOST_CHIRPS
    ) {
      takesTracks &&= !kind.logLikelihood;
      continue;
    }
    integers[at + offsets.firstDensity] = firstDensity;
    integers[at + offsets.firstValue] = size;
    lattices.push([term.table ?? new Float32Array(), size]);
    size += term.table?.length ?? 0;
    constants.KINDS |= constantOf(layouts, term.kind);
    constants.WIDE_CHIRP |= Number(own.length > 1);
    integers[at + offsets.kind] = constantOf(layouts, term.kind);
    integers[at + offsets.density] = own.length > 0 ? densities.count : 0;
    floats[at + offsets.lowestMass] = massPrior.low;
    floats[at + offsets.highestMass] = massPrior.high ?? 0;
    floats.set(term.numbers ?? [], at + offsets.numbers);
    if (term.binary) packBinary(layouts, records, at + offsets.binary, term.binary);
    for (const density of own) {
      packDensity(densities, density, size);
      lattices.push([density.corrections, size]);
      size += density.corrections.length;
    }
  }
  const corrections = new Float32Array(4 * Math.ceil((size + 1) / 4));
  for (const [values, first] of lattices) corrections.set(values, first);
  if (constants.KINDS === 0) return undefined;
  return {
    count: terms.length,
    takesTracks,
    constants,
    terms: floats,
    densities: densities.floats,
    corrections,
  };
}

const packed = new WeakMap<Observations, PackedObservations | undefined>();

/** Undefined if the kernels can weigh by none of them. */
export function packObservations(layouts: Layouts, observations: Observations): PackedObservations | undefined {
  if (!packed.has(observations)) packed.set(observations, packTerms(layouts, observations));
  return packed.get(observations);
}
