import type { AdapterDescription, Engine, StarRequest } from "../engine.js";
import type { StellarMatter } from "../eos/eos.js";
import { MachineError, messageOf } from "../errors.js";
import { BEYOND_FLOAT32, OUTSIDE_EOS, QUANTITIES, quantitiesOf, type Stars } from "../physics/star.js";
import { INERTIA_UNIT, SOLAR_MASS } from "../physics/units.js";
import { Atlas } from "./atlas.js";
import { LEAST_ENTHALPY } from "./cells.js";
import { BUFFER, MAP_READ, Program, type ShaderSource, uploadBuffer } from "./program.js";

/** The device was lost or ran out of memory. Another device may do better. */
export class DeviceFault extends MachineError {}

/** Keeps the results of one dispatch inside WebGPU's default 128 MiB binding, and its workgroups under 65,535. */
export const LARGEST_BATCH = 1 << 20;
const TRACES_PER_DISPATCH = 256;
/** Far below the two seconds after which a desktop's watchdog resets the device. */
const DISPATCH_MILLISECONDS = 200;
const KEPT_ATLASES = 3;
const BARYON_MASS = QUANTITIES.indexOf("baryon_mass_msun");

export class GpuEngine implements Engine {
  private readonly programs = new Map<string, Program>();
  private readonly atlases = new Map<readonly StellarMatter[], Atlas>();
  /** Integration steps, summed over the stars, that the next dispatch may hold. It follows the measured times. */
  private workLimit = 1e6;

  constructor(
    private readonly device: GPUDevice,
    readonly adapter: AdapterDescription,
    private readonly shaders: ShaderSource,
    private readonly batchSize: number,
  ) {}

  async stars(request: StarRequest): Promise<Stars> {
    const total = request.enthalpy.length;
    const columns = quantitiesOf(request.observables).length;
    const all = new Float32Array(columns * total);
    const values = Array.from({ length: columns }, (_, i) => all.subarray(i * total, (i + 1) * total));
    const status = new Uint8Array(total);
    const constants = { TIDES: Number(columns > 4), ALL: Number(columns > 6), SOLAR_MASS, INERTIA_UNIT };
    for (let start = 0, end = 0; start < total; start = end) {
      end = this.dispatchEnd(request, start, this.batchSize);
      const count = end - start;
      const mapped = await this.run("stars", constants, request, start, end, columns, status);
      for (let i = 0; i < columns; i++) values[i].set(mapped.results.subarray(i * count, (i + 1) * count), start);
      mapped.release();
    }
    blankFailures(values, status);
    for (let star = 0; star < total && columns > BARYON_MASS; star++) {
      values[BARYON_MASS][star] *= request.eosList[request.eosIndex[star]].restMassScale;
    }
    return { values, status };
  }

  async traces(request: StarRequest): Promise<Float32Array[]> {
    const total = request.enthalpy.length;
    const words = 4 * this.program("profiles").constant("MAX_NODES");
    const status = new Uint8Array(total);
    const traces: Float32Array[] = [];
    for (let start = 0, end = 0; start < total; start = end) {
      end = this.dispatchEnd(request, start, Math.min(this.batchSize, TRACES_PER_DISPATCH));
      const { results, release } = await this.run("profiles", { TIDES: 0, ALL: 0 }, request, start, end, words, status);
      for (let star = start, at = 0; star < end; star++, at += words) {
        traces.push(results.slice(at + 4, at + 4 + (status[star] ? 0 : 4 * results[at])));
      }
      release();
    }
    return traces;
  }

  async close(): Promise<void> {
    this.atlases.clear();
    this.device.destroy();
  }

  private dispatchEnd({ step }: StarRequest, start: number, most: number): number {
    const last = Math.min(step.length, start + most);
    let end = start;
    for (let work = 0; end < last && work < this.workLimit; end++) work += 8 / step[end];
    return end;
  }

  /** One dispatch. Its results stay mapped until `release`. */
  private async run(
    entry: "stars" | "profiles",
    constants: Record<string, number>,
    request: StarRequest,
    start: number,
    end: number,
    wordsPerStar: number,
    status: Uint8Array,
  ): Promise<{ results: Float32Array; release(): void }> {
    const { device } = this;
    const program = this.program(entry);
    const size = 4 * wordsPerStar * (end - start);
    const began = performance.now();
    const filters = ["validation", "internal", "out-of-memory"] as const;
    for (const filter of filters) device.pushErrorScope(filter);
    const atlas = this.atlasOf(request.eosList, program);
    const centres = uploadBuffer(device, packCentres(program, atlas, request, start, end, status));
    const results = device.createBuffer({ size, usage: BUFFER.STORAGE | BUFFER.COPY_SRC });
    const readBack = device.createBuffer({ size, usage: BUFFER.MAP_READ | BUFFER.COPY_DST });
    const encoder = device.createCommandEncoder();
    program.dispatch(
      encoder,
      constants,
      { ...atlas.resources, centres: { buffer: centres }, results: { buffer: results } },
      end - start,
    );
    encoder.copyBufferToBuffer(results, 0, readBack, 0, size);
    device.queue.submit([encoder.finish()]);
    centres.destroy();
    results.destroy();
    // Inside the scopes, since Dawn prints an error that none catches to standard output.
    const mapping = readBack.mapAsync(MAP_READ);
    const scopes = filters.map(() => device.popErrorScope());
    try {
      const outcomes = await Promise.allSettled([...scopes, mapping]);
      for (const outcome of outcomes) {
        if (outcome.status === "rejected") throw outcome.reason;
        if (outcome.value) throw new Error(outcome.value.message);
      }
      const elapsed = performance.now() - began;
      if (elapsed > DISPATCH_MILLISECONDS) this.workLimit = Math.max(1e4, this.workLimit / 2);
      else if (elapsed < DISPATCH_MILLISECONDS / 4 && end < request.step.length)
        this.workLimit = Math.min(1e9, 2 * this.workLimit);
      return { results: new Float32Array(readBack.getMappedRange()), release: () => readBack.destroy() };
    } catch (error) {
      readBack.destroy();
      throw new DeviceFault(messageOf(error).split("\n")[0] || "the device was lost");
    }
  }

  private program(entry: string): Program {
    const files = entry === "tabulate" ? ["cells", entry] : ["cells", "tov", entry];
    const program = this.programs.get(entry) ?? new Program(this.device, this.shaders, files);
    this.programs.set(entry, program);
    return program;
  }

  private atlasOf(eosList: readonly StellarMatter[], solver: Program): Atlas {
    const atlas = this.atlases.get(eosList) ?? new Atlas(this.device, solver, () => this.program("tabulate"), eosList);
    // A Map keeps the order of insertion, so the first entry is the one unused for longest.
    this.atlases.delete(eosList);
    this.atlases.set(eosList, atlas);
    for (const [list, oldest] of this.atlases) {
      if (this.atlases.size <= KEPT_ATLASES) break;
      oldest.destroy();
      this.atlases.delete(list);
    }
    return atlas;
  }
}

/** The kernel gives a failed star minus its status for a mass. */
function blankFailures(values: readonly Float32Array[], status: Uint8Array): void {
  const masses = values[0];
  for (let star = 0; star < masses.length; star++) {
    if (status[star] === 0 && masses[star] > 0) continue;
    if (masses[star] === 0) throw new DeviceFault("it returned no results");
    status[star] ||= -masses[star] || BEYOND_FLOAT32;
    for (const column of values) column[star] = Number.NaN;
  }
}

/** The shader's `centres`. A star that the kernel cannot take gets its status here, and a harmless centre. */
function packCentres(
  program: Program,
  atlas: Atlas,
  { eosIndex, enthalpy, step }: StarRequest,
  start: number,
  end: number,
  status: Uint8Array,
): Float32Array<ArrayBuffer> {
  const { floats, integers, stride, offsets } = program.records<"enthalpy" | "step" | "phase">("Centre", end - start);
  const { enthalpy: enthalpyAt, step: stepAt, phase: phaseAt } = offsets;
  for (let star = start, at = 0; star < end; star++, at += stride) {
    const highest = atlas.highestEnthalpy[eosIndex[star]];
    let h = enthalpy[star];
    if (!(h >= LEAST_ENTHALPY && h <= highest)) {
      status[star] = h > 0 && h <= highest ? BEYOND_FLOAT32 : OUTSIDE_EOS;
      h = Math.min(0.2, highest);
    }
    floats[at + enthalpyAt] = h;
    floats[at + stepAt] = step[star];
    integers[at + phaseAt] = atlas.phaseOf(eosIndex[star], h);
  }
  return floats;
}
