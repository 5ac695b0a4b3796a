// The one place that calls WebGPU. It copies commands in and results out, and does nothing for each star or draw.

import type { AdapterDescription } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
import { partsOfQuantities, type Quantities, quantityNames } from "../physics/extras/quantities.js";
import { INERTIA_UNIT, SOLAR_MASS } from "../physics/units.js";
import { CommandQueue } from "./command-queue.js";
import {
  type Command,
  type Device,
  DeviceFault,
  type PackedMatter,
  type SearchCommand,
  type StarsCommand,
} from "./commands.js";
import { Lease, type Spares } from "./lease.js";
import { Pace } from "./pace.js";
import type { Layouts, Words } from "./packing/records.js";
import { type Dispatch, Programs } from "./program.js";
import { ReadBacks } from "./read-back.js";
import type { Shaders } from "./shaders.js";

/** Keeps the results of one dispatch inside WebGPU's default 128 MiB binding, and its workgroups under 65,535. */
export const LARGEST_BATCH = 1 << 20;
const TRACES_PER_DISPATCH = 256;
/** A draw with one plain branch needs six rounds of scanning and four of reporting, so one submission has a few more. */
const SCAN_ROUNDS = 7;
const REPORT_ROUNDS = 5;
/** A draw that is unfinished after this many submissions goes to the host's search. */
const MOST_SUBMISSIONS = 4;
const ERROR_FILTERS = ["validation", "internal", "out-of-memory"] as const;

type Bindings = Record<string, GPUBindingResource>;
type Sized = { buffer: GPUBuffer; size: number };

function inPass(encoder: GPUCommandEncoder, ...dispatches: [Dispatch, number | GPUBuffer][]): void {
  const pass = encoder.beginComputePass();
  for (const [dispatch, size] of dispatches) dispatch(pass, size);
  pass.end();
}

function starsEach(command: Command): number {
  return command.kind === "search" ? command.widestRound : 1;
}

export class WebGpuDevice implements Device {
  readonly layouts: Layouts;
  /** How often results have been waited for. */
  submissions = 0;
  private readonly programs: Programs;
  private readonly spares: Spares = new Map();
  private readonly pace: Pace;
  private readonly queue = new CommandQueue();
  private readonly readBacks: ReadBacks;

  constructor(
    private readonly device: GPUDevice,
    readonly adapter: AdapterDescription,
    shaders: Shaders,
    private readonly batchSize: number,
    readsEarly = false,
  ) {
    this.readBacks = new ReadBacks(readsEarly);
    this.layouts = shaders.layouts;
    this.programs = new Programs(device, shaders);
    this.pace = new Pace(adapter.kind === "hardware");
  }

  run(command: Command): Promise<Words> {
    return this.queue.take(command.count * starsEach(command), () => this.runNow(command));
  }

  close(): void {
    this.spares.clear();
    this.device.destroy();
  }

  private async runNow(command: Command): Promise<Words> {
    const { kind, count } = command;
    const columns = quantityNames(command.quantities).length;
    const words =
      kind === "search" ? command.rowWords : kind === "stars" ? columns : 4 * this.layouts.constants.MAX_NODES;
    const most = Math.min(
      Math.floor(this.batchSize / starsEach(command)),
      kind === "profiles" ? TRACES_PER_DISPATCH : Infinity,
    );
    const out = new Float32Array(count * words);
    const matterLease = this.lease();
    let matter: Bindings | undefined;
    const matterFor = (encoder: GPUCommandEncoder): Bindings => {
      matter ??= this.fillCells(encoder, matterLease, command.matter);
      return matter;
    };
    for (let start = 0, end = 0; start < count; start = end) {
      end = Math.min(count, start + Math.max(1, Math.min(most, this.pace.share(command.work))));
      const lease = this.lease();
      await this.pace.timed(end < count, () =>
        kind === "search"
          ? this.search(command, start, end, lease, matterFor, out)
          : this.integrate(command, start, end, lease, matterFor, out),
      );
      lease.end();
    }
    matterLease.end();
    return out;
  }

  private bindStars(quantities: Quantities, bindings: Bindings): Dispatch {
    const { observables, integratedExtras, settings } = partsOfQuantities(quantities);
    const constants = {
      TIDES: Number(observables !== "mr"),
      ALL: Number(observables === "all"),
      COLUMNS: quantityNames(quantities).length,
      SOLAR_MASS,
      INERTIA_UNIT,
    };
    for (const extra of integratedExtras) Object.assign(constants, extra.constants?.(settings));
    return this.programs.bind(
      "stars",
      constants,
      bindings,
      integratedExtras.map(({ name }) => name),
    );
  }

  private lease(): Lease {
    return new Lease(this.device, this.spares, this.layouts.constants.TEXTURE_WIDTH);
  }

  private fillCells(encoder: GPUCommandEncoder, lease: Lease, matter: PackedMatter): Bindings {
    const { Recipe, CellRun } = this.layouts.structs;
    const texture = lease.texture(matter.cells);
    const cellsOut = texture.createView();
    for (const { firstCell, texels } of matter.crusts) lease.write(texture, firstCell, texels);
    if (matter.recipes.length > 0) {
      const recipes = lease.upload("storage", matter.recipes);
      inPass(encoder, [
        this.programs.bind("modelCells", {}, { recipes, cellsOut }),
        matter.recipes.length / Recipe.stride,
      ]);
    }
    if (matter.cellRuns.length > 0) {
      const rows = lease.texture(matter.pieces.length / 4);
      lease.write(rows, 0, matter.pieces);
      const bindings = { cellRuns: lease.upload("storage", matter.cellRuns), rows: rows.createView(), cellsOut };
      inPass(encoder, [this.programs.bind("tableCells", {}, bindings), matter.cellRuns.length / CellRun.stride]);
    }
    return { phases: lease.upload("storage", matter.phases), cells: cellsOut };
  }

  private integrate(
    { kind, count, quantities, centres }: StarsCommand,
    start: number,
    end: number,
    lease: Lease,
    matterFor: (encoder: GPUCommandEncoder) => Bindings,
    out: Words,
  ): Promise<void> {
    const [stars, words, stride] = [end - start, out.length / count, centres.length / count];
    const encode = (encoder: GPUCommandEncoder): Sized => {
      const results = lease.buffer("storage", stars * words);
      const bindings = {
        ...matterFor(encoder),
        centres: lease.upload("storage", centres.subarray(start * stride, end * stride)),
        dispatch: lease.upload("dispatch", Uint32Array.of(0, 1, 1, stars)),
        results,
      };
      // So that a dispatch that did nothing is not taken for the one before it.
      encoder.clearBuffer(results.buffer, 0, 4 * stars);
      inPass(encoder, [
        kind === "stars"
          ? this.bindStars(quantities, bindings)
          : this.programs.bind(kind, { TIDES: 0, ALL: 0 }, bindings),
        stars,
      ]);
      return results;
    };
    return this.submit(encode, (results) => {
      if (kind === "stars" && (results[0] === 0 || results[stars - 1] === 0)) throw new Error("it returned no results");
      if (kind === "profiles") out.set(results, start * words);
      else for (let i = 0; i < words; i++) out.set(results.subarray(i * stars, (i + 1) * stars), i * count + start);
    });
  }

  /** The rounds of shaders/search, with a read-back only at the end of each submission. */
  private async search(
    command: SearchCommand,
    start: number,
    end: number,
    lease: Lease,
    matterFor: (encoder: GPUCommandEncoder) => Bindings,
    out: Words,
  ): Promise<void> {
    const { constants } = this.layouts;
    const { rowWords } = command;
    let rounds: ((encoder: GPUCommandEncoder) => Sized) | undefined;
    for (let submissions = 0, open = true; open && submissions < MOST_SUBMISSIONS; submissions++) {
      const encode = (encoder: GPUCommandEncoder): Sized => {
        rounds ??= this.beginSearch(encoder, command, start, end, lease, matterFor(encoder));
        return rounds(encoder);
      };
      await this.submit(encode, (rows) => {
        out.set(rows, start * rowWords);
        open = false;
        for (let at = constants.ROW_STAGE; at < rows.length && !open; at += rowWords)
          open = rows[at] < constants.NEEDS_HOST;
      });
    }
  }

  /** Uploads these draws, and returns what encodes the rounds of one submission. */
  private beginSearch(
    first: GPUCommandEncoder,
    command: SearchCommand,
    start: number,
    end: number,
    lease: Lease,
    matter: Bindings,
  ): (encoder: GPUCommandEncoder) => Sized {
    const { structs, constants } = this.layouts;
    const { MOST_SAMPLES } = constants;
    const count = end - start;
    const own = (all: Words): Sized =>
      lease.upload("storage", all.subarray((start * all.length) / command.count, (end * all.length) / command.count));
    new Uint32Array(command.settings.buffer)[structs.Settings.offsets.drawCount] = count;
    const rows = lease.buffer("storage", count * command.rowWords);
    first.clearBuffer(rows.buffer, 0, rows.size);
    const shared = {
      ...matter,
      rows,
      settings: lease.upload("uniform", command.settings),
      draws: own(command.draws),
      requestedEnthalpies: own(command.requestedEnthalpies),
      samples: lease.buffer("storage", count * MOST_SAMPLES * structs.Sample.stride),
      pendingStars: lease.buffer("storage", count * command.pendingStars * structs.PendingStar.stride),
    };
    const stages = [
      { planner: "scan", rounds: SCAN_ROUNDS, room: MOST_SAMPLES, quantities: "mr", steps: 1 },
      {
        planner: "report",
        rounds: REPORT_ROUNDS,
        room: command.pendingStars,
        quantities: command.quantities,
        steps: 2,
      },
    ] as const;
    const encoders = stages.map(({ planner, rounds, room, quantities, steps }) => {
      const columns = quantityNames(quantities).length;
      const dispatch = lease.upload("dispatch", Uint32Array.of(0, steps, 1, 0));
      const bindings = {
        ...shared,
        dispatch,
        centres: lease.buffer("storage", count * room * structs.Centre.stride),
        results: lease.buffer("storage", count * room * columns * steps),
      };
      const plan = this.programs.bind(planner, planner === "report" ? { COLUMNS: columns } : {}, bindings);
      const solve = this.bindStars(quantities, bindings);
      return (encoder: GPUCommandEncoder): void => {
        for (let round = 0; round < rounds; round++) {
          // The workgroups in x, and the count of stars.
          for (const word of [0, 3]) encoder.clearBuffer(dispatch.buffer, 4 * word, 4);
          inPass(encoder, [plan, count], [solve, dispatch.buffer]);
        }
      };
    });
    return (encoder) => {
      for (const encode of encoders) encode(encoder);
      return rows;
    };
  }

  /** Submits what `encode` adds, and shows `read` the buffer that it returns. */
  private async submit(encode: (encoder: GPUCommandEncoder) => Sized, read: (results: Words) => void): Promise<void> {
    const { device } = this;
    this.submissions++;
    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    const encoder = device.createCommandEncoder();
    const { buffer, size } = encode(encoder);
    const lease = this.lease();
    const readBack = lease.buffer("readBack", size / 4).buffer;
    encoder.copyBufferToBuffer(buffer, 0, readBack, 0, size);
    device.queue.submit([encoder.finish()]);
    // Inside the scopes, since Dawn prints an error that none catches to standard output.
    const whenMapped = this.readBacks.map(readBack, size, lease);
    const scopes = ERROR_FILTERS.map(() => device.popErrorScope());
    try {
      for (const outcome of await Promise.allSettled(scopes)) {
        if (outcome.status === "rejected") throw outcome.reason;
        if (outcome.value) throw new Error(outcome.value.message);
      }
      await whenMapped(read);
    } catch (error) {
      throw new DeviceFault(messageOf(error).split("\n")[0] || "the device was lost");
    }
  }
}
