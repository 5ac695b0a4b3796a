// The one place that calls WebGPU. It copies commands in and results out, and does nothing for each star or draw.

import type { AdapterDescription } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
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
import { type Bindings, type Dispatch, Programs } from "./program.js";
import { ReadBacks } from "./read-back.js";
import { beginSearch, ROUNDS, type Rounds, uploadObservations } from "./search-rounds.js";
import { programOf, type Shaders } from "./shaders.js";
import { type Sized, Submission } from "./submission.js";

/** Keeps the results of one dispatch inside WebGPU's default 128 MiB binding, and its workgroups under 65,535. */
export const LARGEST_BATCH = 1 << 20;
/** The same bound, for stars that each have many results. */
const MOST_RESULT_WORDS = 2 ** 24;
/** The rows of the tallest texture that every device has. */
const MOST_TEXTURE_ROWS = 4096;

const ERROR_FILTERS = ["validation", "internal", "out-of-memory"] as const;

export interface DeviceHooks {
  /** Whether the shortcut of read-back.ts is known to work. */
  readonly readsEarly?: boolean;
  /** Called with true before each wait for the device, and with false after it. */
  onWait?(isWaiting: boolean): void;
}

/** The stars or draws of a command that are submitted together, and where their results go. */
interface Share {
  readonly start: number;
  readonly end: number;
  readonly lease: Lease;
  readonly out: Words;
  matterFor(submission: Submission): Bindings;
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

  private readonly rounds: Rounds;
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
    const isHardware = adapter.kind === "hardware";
    this.programs = new Programs(device, shaders, isHardware);
    this.rounds = ROUNDS[isHardware ? "hardware" : "software"];
    this.pace = new Pace(isHardware);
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
    const words =
      kind === "search"
        ? command.layout.rowWords + (command.readsTracks ? command.layout.trackWords : 0)
        : command.words;
    const model = kind === "search" && "parameters" in command.source ? command.source : undefined;
    const most = Math.min(
      count,
      Math.max(1, Math.floor(this.batchSize / starsEach(command))),
      Math.floor(MOST_RESULT_WORDS / words),
      model
        ? Math.floor(
            (MOST_TEXTURE_ROWS * this.layouts.constants.TEXTURE_WIDTH - command.matter.cells) / model.cellsEach,
          )
        : Infinity,
    );
    const room = { cells: most * (model?.cellsEach ?? 0), phases: most * (model?.phasesEach ?? 0) };
    const out = ("into" in command && command.into) || new Float32Array(count * words);
    const matterLease = this.lease();
    let matter: Bindings | undefined;
    const matterFor = (submission: Submission): Bindings => {
      matter ??= {
        ...this.fillCells(submission, matterLease, command.matter, room),
        ...(kind === "search" && command.observations && uploadObservations(matterLease, command.observations)),
      };
      return matter;
    };
    const work = command.work * (kind === "search" ? this.rounds.scan : 1);
    for (let start = 0, end = 0; start < count; start = end) {
      end = Math.min(count, start + Math.max(1, Math.min(most, this.pace.share(work))));
      const lease = this.lease();
      const share = { start, end, lease, matterFor, out };
      await this.pace.timed(work * (end - start), () =>
        kind === "search" ? this.search(command, share) : this.integrate(command, share),
      );
      lease.end();
    }
    matterLease.end();
    return out;
  }

  private lease(): Lease {
    return new Lease(this.device, this.spares, this.layouts.constants.TEXTURE_WIDTH);
  }

  /** `room` is for draws that are built on the device. */
  private fillCells(
    submission: Submission,
    lease: Lease,
    matter: PackedMatter,
    room: { cells: number; phases: number },
  ): Bindings {
    const { Recipe, CellRun, Phase } = this.layouts.structs;
    const texture = lease.texture(matter.cells + room.cells);
    const cellsOut = texture.createView();
    for (const { firstCell, texels } of matter.crusts) lease.write(texture, firstCell, texels);
    if (matter.recipes.length > 0) {
      const recipes = lease.upload("storage", matter.recipes);
      submission.pass([
        this.programs.bind(programOf("modelCells"), { recipes, cellsOut }),
        matter.recipes.length / Recipe.stride,
      ]);
    }
    if (matter.cellRuns.length > 0) {
      const rows = lease.texture(matter.pieces.length / 4);
      lease.write(rows, 0, matter.pieces);
      const bindings = { cellRuns: lease.upload("storage", matter.cellRuns), rows: rows.createView(), cellsOut };
      submission.pass([this.programs.bind(programOf("tableCells"), bindings), matter.cellRuns.length / CellRun.stride]);
    }
    return { phases: lease.upload("storage", matter.phases, room.phases * Phase.stride), cells: cellsOut, cellsOut };
  }

  private integrate(command: StarsCommand, { start, end, lease, matterFor, out }: Share): Promise<void> {
    const { count, words, isStarByStar } = command;
    const stars = end - start;
    const statusWords = (words - 1) * stars;
    const encode = (submission: Submission): Sized => {
      const results = lease.buffer("storage", stars * words);
      const bindings: Bindings = {
        ...matterFor(submission),
        results,
        dispatch: lease.upload("dispatch", Uint32Array.of(0, 1, 1, stars)),
        offset: lease.upload("uniform", Uint32Array.of(start, 0, 0, 0)),
      };
      for (const [name, all] of Object.entries(command.ofEachStar))
        bindings[name] = lease.upload(
          "storage",
          all.subarray((start * all.length) / count, (end * all.length) / count),
        );
      for (const [name, all] of Object.entries(command.shared ?? {})) bindings[name] = lease.upload("storage", all);
      for (const [name, all] of Object.entries(command.uniforms ?? {})) bindings[name] = lease.upload("uniform", all);
      for (const [name, each] of Object.entries(command.scratchWords ?? {}))
        bindings[name] = lease.buffer("storage", stars * each);
      // So that a dispatch that did nothing is not taken for the one before it.
      submission.clear(results.buffer, statusWords, stars);
      submission.pass(
        ...command.passes.map(({ program, invocationsEach }): [Dispatch, number] => [
          this.programs.bind(program, bindings),
          stars * invocationsEach,
        ]),
      );
      return results;
    };
    return this.submit(encode, (results) => {
      if (isStarByStar) return out.set(results, start * words);
      if (results[statusWords] === 0 || results[statusWords + stars - 1] === 0)
        throw new Error("it returned no results");
      for (let i = 0; i < words; i++) out.set(results.subarray(i * stars, (i + 1) * stars), i * count + start);
    });
  }

  /** The rounds of shaders/search, with a read-back only at the end of each submission. */
  private async search(command: SearchCommand, { start, end, lease, matterFor, out }: Share): Promise<void> {
    const { layouts, programs, rounds } = this;
    const { ROW_STAGE, NEEDS_HOST } = layouts.constants;
    const { rowWords, trackWords } = command.layout;
    const rowsEnd = (end - start) * rowWords;
    const tools = { layouts, programs, rounds };
    let addRounds: ((submission: Submission) => Sized) | undefined;
    for (let submissions = 0, open = true; open && submissions < rounds.submissions; submissions++) {
      const encode = (submission: Submission): Sized => {
        addRounds ??= beginSearch(tools, submission, command, [start, end], lease, matterFor(submission));
        return addRounds(submission);
      };
      await this.submit(encode, (words) => {
        out.set(words.subarray(0, rowsEnd), start * rowWords);
        if (command.readsTracks) out.set(words.subarray(rowsEnd), command.count * rowWords + start * trackWords);
        open = false;
        for (let at = ROW_STAGE; at < rowsEnd && !open; at += rowWords) open = words[at] < NEEDS_HOST;
      });
    }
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
