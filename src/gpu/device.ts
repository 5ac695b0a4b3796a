// The one place that calls WebGPU. It copies commands in and results out, and does nothing for each star or draw.

import type { AdapterDescription } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
import { partsOfQuantities, type Quantities, quantityNames } from "../physics/extras/quantities.js";
import { INERTIA_UNIT, SOLAR_MASS } from "../physics/units.js";
import { CommandQueue } from "./command-queue.js";
import type { PackedObservations } from "./commands.js";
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
import { type Sized, Submission } from "./submission.js";

/** Keeps the results of one dispatch inside WebGPU's default 128 MiB binding, and its workgroups under 65,535. */
export const LARGEST_BATCH = 1 << 20;
const TRACES_PER_DISPATCH = 256;
/**
 * The rounds of scanning and of reporting in one submission, and the submissions after which a draw goes to the host's search. A draw
 * with one plain branch needs six rounds of scanning and four of reporting. A GPU idles at each read-back, so it gets enough rounds
 * for most batches to finish in one submission. On a software adapter a spare round costs more than a read-back.
 */
const ROUNDS = {
  hardware: { scan: 10, report: 7, submissions: 3 },
  software: { scan: 7, report: 5, submissions: 4 },
};
const ERROR_FILTERS = ["validation", "internal", "out-of-memory"] as const;

type Bindings = Record<string, GPUBindingResource>;

export interface DeviceHooks {
  /** Whether the shortcut of read-back.ts is known to work. */
  readonly readsEarly?: boolean;
  /** Called with true before each wait for the device, and with false after it. */
  onWait?(isWaiting: boolean): void;
}

function uploadObservations(lease: Lease, { weighing, terms, densities, corrections }: PackedObservations): Bindings {
  const texture = lease.texture(corrections.length / 4);
  lease.write(texture, 0, corrections);
  return {
    weighing: lease.upload("uniform", weighing),
    terms: lease.upload("storage", terms),
    densities: lease.upload("storage", densities),
    corrections: texture.createView(),
  };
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
  private readonly isHardware: boolean;
  private readonly rounds: (typeof ROUNDS)["hardware"];
  private readonly queue = new CommandQueue();
  private readonly readBacks: ReadBacks;

  constructor(
    private readonly device: GPUDevice,
    readonly adapter: AdapterDescription,
    shaders: Shaders,
    private readonly batchSize: number,
    private readonly hooks: DeviceHooks = {},
  ) {
    this.readBacks = new ReadBacks(hooks.readsEarly ?? false);
    this.layouts = shaders.layouts;
    this.programs = new Programs(device, shaders);
    this.isHardware = adapter.kind === "hardware";
    this.rounds = ROUNDS[this.isHardware ? "hardware" : "software"];
    this.pace = new Pace(this.isHardware);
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
    const matterFor = (submission: Submission): Bindings => {
      matter ??= {
        ...this.fillCells(submission, matterLease, command.matter),
        ...(kind === "search" && command.observations && uploadObservations(matterLease, command.observations)),
      };
      return matter;
    };
    const work = command.work * (kind === "search" ? this.rounds.scan : 1);
    for (let start = 0, end = 0; start < count; start = end) {
      end = Math.min(count, start + Math.max(1, Math.min(most, this.pace.share(work))));
      const lease = this.lease();
      await this.pace.timed(work * (end - start), () =>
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
      ONE_LOOP: Number(this.isHardware),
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

  private fillCells(submission: Submission, lease: Lease, matter: PackedMatter): Bindings {
    const { Recipe, CellRun } = this.layouts.structs;
    const texture = lease.texture(matter.cells);
    const cellsOut = texture.createView();
    for (const { firstCell, texels } of matter.crusts) lease.write(texture, firstCell, texels);
    if (matter.recipes.length > 0) {
      const recipes = lease.upload("storage", matter.recipes);
      submission.pass([
        this.programs.bind("modelCells", {}, { recipes, cellsOut }),
        matter.recipes.length / Recipe.stride,
      ]);
    }
    if (matter.cellRuns.length > 0) {
      const rows = lease.texture(matter.pieces.length / 4);
      lease.write(rows, 0, matter.pieces);
      const bindings = { cellRuns: lease.upload("storage", matter.cellRuns), rows: rows.createView(), cellsOut };
      submission.pass([this.programs.bind("tableCells", {}, bindings), matter.cellRuns.length / CellRun.stride]);
    }
    return { phases: lease.upload("storage", matter.phases), cells: cellsOut };
  }

  private integrate(
    { kind, count, quantities, centres }: StarsCommand,
    start: number,
    end: number,
    lease: Lease,
    matterFor: (submission: Submission) => Bindings,
    out: Words,
  ): Promise<void> {
    const [stars, words, stride] = [end - start, out.length / count, centres.length / count];
    const encode = (submission: Submission): Sized => {
      const results = lease.buffer("storage", stars * words);
      const bindings = {
        ...matterFor(submission),
        centres: lease.upload("storage", centres.subarray(start * stride, end * stride)),
        dispatch: lease.upload("dispatch", Uint32Array.of(0, 1, 1, stars)),
        results,
      };
      // So that a dispatch that did nothing is not taken for the one before it.
      submission.clear(results.buffer, 0, stars);
      submission.pass([
        kind === "stars"
          ? this.bindStars(quantities, bindings)
          : this.programs.bind(kind, { TIDES: 0, ALL: 0, ONE_LOOP: Number(this.isHardware) }, bindings),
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
    matterFor: (submission: Submission) => Bindings,
    out: Words,
  ): Promise<void> {
    const { constants } = this.layouts;
    const { rowWords } = command;
    let rounds: ((submission: Submission) => Sized) | undefined;
    for (let submissions = 0, open = true; open && submissions < this.rounds.submissions; submissions++) {
      const encode = (submission: Submission): Sized => {
        rounds ??= this.beginSearch(submission, command, start, end, lease, matterFor(submission));
        return rounds(submission);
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
    first: Submission,
    command: SearchCommand,
    start: number,
    end: number,
    lease: Lease,
    matter: Bindings,
  ): (submission: Submission) => Sized {
    const { structs, constants } = this.layouts;
    const { MOST_SAMPLES } = constants;
    const count = end - start;
    const own = (all: Words): Sized =>
      lease.upload("storage", all.subarray((start * all.length) / command.count, (end * all.length) / command.count));
    new Uint32Array(command.settings.buffer)[structs.Settings.offsets.drawCount] = count;
    const rows = lease.buffer("storage", count * command.rowWords);
    first.clear(rows.buffer, 0, rows.size / 4);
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
      { planner: "scan", rounds: this.rounds.scan, room: MOST_SAMPLES, quantities: "mr", steps: 1 },
      {
        planner: "report",
        rounds: this.rounds.report,
        room: command.pendingStars,
        quantities: command.quantities,
        steps: 2,
      },
    ] as const;
    const stageAdders = stages.map(({ planner, rounds, room, quantities, steps }) => {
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
      return (submission: Submission): void => {
        for (let round = 0; round < rounds; round++) {
          // The workgroups in x, and the count of stars.
          for (const word of [0, 3]) submission.clear(dispatch.buffer, word, 1);
          submission.pass([plan, count], [solve, dispatch.buffer]);
        }
      };
    });
    const weigh = command.observations && this.programs.bind("weigh", {}, shared);
    return (submission) => {
      for (const encode of stageAdders) encode(submission);
      if (weigh) submission.pass([weigh, count * (command.observations?.count ?? 0)]);
      return rows;
    };
  }

  /** Submits what `encode` adds, and shows `read` the buffer that it returns. */
  private async submit(encode: (submission: Submission) => Sized, read: (results: Words) => void): Promise<void> {
    const { device } = this;

    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    const lease = this.lease();
    const submission = new Submission(device, lease, this.programs, this.layouts, ++this.submissions);
    const { buffer: readBack, size } = submission.send(encode(submission));
    this.hooks.onWait?.(true);
    // Inside the scopes, since Dawn prints an error that none catches to standard output.
    const whenMapped = this.readBacks.map(readBack, size, lease);
    const scopes = ERROR_FILTERS.map(() => device.popErrorScope());
    try {
      for (const outcome of await Promise.allSettled(scopes)) {
        if (outcome.status === "rejected") throw outcome.reason;
        if (outcome.value) throw new Error(outcome.value.message);
      }
      await whenMapped((words) => read(submission.proven(words)));
    } catch (error) {
      throw new DeviceFault(messageOf(error).split("\n")[0] || "the device was lost");
    } finally {
      this.hooks.onWait?.(false);
    }
  }
}
