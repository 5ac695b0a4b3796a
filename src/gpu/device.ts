// The one place that calls WebGPU. It copies commands in and results out, and does nothing for each star or draw.

import type { AdapterDescription } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
import { CommandQueue } from "./command-queue.js";
import {
  type Command,
  type Device,
  DeviceFault,
  DeviceStall,
  type PackedMatter,
  type SearchCommand,
  type StarsCommand,
} from "./commands.js";
import { Lease, type Spares } from "./lease.js";
import { type Load, Pace, type Timed, WATCHDOG_MILLISECONDS } from "./pace.js";
import type { Layouts, Words } from "./packing/records.js";
import { type Bindings, type Dispatch, Programs } from "./program.js";
import { ReadBacks } from "./read-back.js";
import { beginSearch, ROUNDS, type Rounds, searchPrograms, uploadObservations } from "./search-rounds.js";
import { type Program, programOf, type Shaders } from "./shaders.js";
import { Stopwatch } from "./stopwatch.js";
import { type Sized, Submission } from "./submission.js";
import { type Activity, Watch } from "./watch.js";

/** The bound of LARGEST_BATCH, for stars that each have many results. */
const MOST_RESULT_WORDS = 2 ** 24;
/** The rows of the tallest texture that every device has. */
const MOST_TEXTURE_ROWS = 4096;

/** The longest wait for a hardware GPU. A software adapter has no watchdog, and its submissions may take any time. */
const STALL_SECONDS = 60;

const ERROR_FILTERS = ["validation", "internal", "out-of-memory"] as const;

export interface DeviceHooks {
  /** Whether the shortcut of read-back.ts is known to work. */
  readonly readsEarly?: boolean;
  /** The default is the strictest system's. */
  readonly watchdogMilliseconds?: number;
  /** Called before each step that may block this thread, and after it. */
  onActivity?(activity: Activity): void;
  warn?(message: string): void;
}

/** The stars or draws of a command that are submitted together, and where their results go. */
interface Share {
  readonly start: number;
  readonly end: number;
  readonly lease: Lease;
  readonly out: Words;
  matterFor(submission: Submission): Bindings;
  submit(encode: Encode, read: (results: Words) => void): Promise<void>;
}

/** Adds passes to a submission, and gives the buffer to read back. */
type Encode = (submission: Submission) => Sized;

/** A submission that is under way. */
interface Wait extends Pick<Activity, "starting"> {
  giveUp(stall: DeviceStall): void;
}

function starsEach(command: Command): number {
  return command.kind === "search" ? command.widestRound : 1;
}

function submitNothing({ submit, lease }: Share): Promise<void> {
  const encode: Encode = (submission) => {
    submission.pass();
    return lease.buffer("storage", 1);
  };
  return submit(encode, () => {});
}

/** Every pipeline that a command uses. */
export function programsOf(command: Command, rounds: Rounds): Program[] {
  const { recipes, cellRuns } = command.matter;
  return [
    ...(command.kind === "search"
      ? Object.values(searchPrograms(command, rounds))
      : command.passes.map(({ program }) => program)),
    recipes.length > 0 ? programOf("modelCells") : undefined,
    cellRuns.length > 0 ? programOf("tableCells") : undefined,
    programOf("receipt"),
  ].filter((program) => program !== undefined);
}

export class WebGpuDevice implements Device {
  readonly layouts: Layouts;
  /** How often results have been waited for. */
  submissions = 0;
  private readonly programs: Programs;
  private readonly spares: Spares = new Map();
  /** Only a hardware GPU has these three. */
  private readonly pace: Pace | undefined;
  private readonly stopwatch: Stopwatch | undefined;
  private readonly watch: Watch | undefined;
  private readonly waits = new Set<Wait>();
  private stall: DeviceStall | undefined;
  /** The programs that have run, as JSON. */
  private readonly haveRun = new Set<string>();
  private readonly bestCounts = new WeakMap<Command, number>();
  private readonly rounds: Rounds;
  private readonly queue = new CommandQueue();
  private readonly readBacks: ReadBacks;

  constructor(
    private readonly device: GPUDevice,
    readonly adapter: AdapterDescription,
    private readonly shaders: Shaders,
    private readonly batchSize: number,
    private readonly hooks: DeviceHooks = {},
  ) {
    this.readBacks = new ReadBacks(hooks.readsEarly ?? false);
    this.layouts = shaders.layouts;
    const isHardware = adapter.kind === "hardware";
    this.programs = new Programs(device, shaders, isHardware, () => this.tellActivity());
    this.rounds = ROUNDS[isHardware ? "hardware" : "software"];
    if (!isHardware) return;
    this.pace = new Pace(hooks.watchdogMilliseconds ?? WATCHDOG_MILLISECONDS.strict);
    this.stopwatch = Stopwatch.of(device);
    const onStall = (cause: string): void => {
      this.stall = new DeviceStall(cause);
      for (const wait of this.waits) wait.giveUp(this.stall);
    };
    this.watch = new Watch({ waitSeconds: STALL_SECONDS, onStall, warn: hooks.warn });
  }

  async run(command: Command): Promise<Words> {
    const programs = programsOf(command, this.rounds);
    await this.programs.prepare(programs);
    return this.queue.take(command.count * starsEach(command), () => this.runNow(command, programs));
  }

  bestCountOf(command: Command): number | undefined {
    return this.bestCounts.get(command);
  }

  close(): void {
    this.spares.clear();
    this.device.destroy();
  }

  private async runNow(command: Command, programs: readonly Program[]): Promise<Words> {
    const { kind, count } = command;
    const words =
      kind === "search"
        ? command.layout.rowWords + (command.readsTracks ? command.layout.trackWords : 0)
        : command.words;
    const model = kind === "search" && "parameters" in command.source ? command.source : undefined;
    const fitting = Math.min(
      Math.max(1, Math.floor(this.batchSize / starsEach(command))),
      Math.floor(
        MOST_RESULT_WORDS / Math.max(words, ...Object.values((kind === "stars" && command.scratchWords) || {})),
      ),
      model
        ? Math.floor(
            (MOST_TEXTURE_ROWS * this.layouts.constants.TEXTURE_WIDTH - command.matter.cells) / model.cellsEach,
          )
        : Infinity,
    );
    const most = Math.min(count, fitting);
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
    const keys = programs.map((program) => JSON.stringify(program));
    let start = 0;
    const load: Load = {
      key: keys.join(),
      work: command.work * (kind === "search" ? this.rounds.scan : 1),
      invocations: kind === "search" ? 1 : Math.max(...command.passes.map(({ invocationsEach }) => invocationsEach)),
      submit: async (items) => {
        const starting = this.largestOf(programs.filter((_, i) => !this.haveRun.has(keys[i])));
        const [lease, times] = [this.lease(), [] as Timed[]];
        const submit: Share["submit"] = async (encode, read) => {
          times.push(await this.submit(encode, read, starting));
        };
        const share = { start, end: start + items, lease, matterFor, submit, out };
        if (items === 0) await submitNothing(share);
        else await (kind === "search" ? this.search(command, share) : this.integrate(command, share));
        lease.end();
        start += items;
        for (const key of keys) this.haveRun.add(key);
        return starting ? [] : times;
      },
    };
    while (start < count) {
      const items = Math.max(1, Math.min(most, count - start));
      await (this.pace ? this.pace.submitPart(load, items) : load.submit(items));
    }
    if (this.pace) this.bestCounts.set(command, Math.max(1, Math.min(fitting, this.pace.bestItems(load))));
    matterLease.end();
    return out;
  }

  /** The name of the program that a driver is likely to take longest over. */
  private largestOf(programs: readonly Program[]): string | undefined {
    const [largest] = programs.toSorted((a, b) => this.shaders.codeOf(b).length - this.shaders.codeOf(a).length);
    return largest && this.shaders.nameOf(largest);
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

  private integrate(command: StarsCommand, { start, end, lease, matterFor, submit, out }: Share): Promise<void> {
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
    return submit(encode, (results) => {
      if (isStarByStar) return out.set(results, start * words);
      if (results[statusWords] === 0 || results[statusWords + stars - 1] === 0)
        throw new Error("it returned no results");
      for (let i = 0; i < words; i++) out.set(results.subarray(i * stars, (i + 1) * stars), i * count + start);
    });
  }

  /** The rounds of shaders/search, with a read-back only at the end of each submission. */
  private async search(command: SearchCommand, { start, end, lease, matterFor, submit, out }: Share): Promise<void> {
    const { layouts, programs, rounds } = this;
    const { ROW_STAGE, NEEDS_HOST } = layouts.constants;
    const { rowWords, trackWords } = command.layout;
    const rowsEnd = (end - start) * rowWords;
    const tools = { layouts, programs, rounds };
    let addRounds: Encode | undefined;
    for (let submissions = 0, open = true; open && submissions < rounds.submissions; submissions++) {
      const encode = (submission: Submission): Sized => {
        addRounds ??= beginSearch(tools, submission, command, [start, end], lease, matterFor(submission));
        return addRounds(submission);
      };
      await submit(encode, (words) => {
        out.set(words.subarray(0, rowsEnd), start * rowWords);
        if (command.readsTracks) out.set(words.subarray(rowsEnd), command.count * rowWords + start * trackWords);
        open = false;
        for (let at = ROW_STAGE; at < rowsEnd && !open; at += rowWords) open = words[at] < NEEDS_HOST;
      });
    }
  }

  /** Submits what `encode` adds, and shows `read` its results. `starting` names a pipeline of it that has not run before. */
  private async submit(encode: Encode, read: (results: Words) => void, starting?: string): Promise<Timed> {
    if (this.stall) throw this.stall;
    const wait: Wait = { starting, giveUp: () => {} };
    this.waits.add(wait);
    this.tellActivity();
    try {
      return await new Promise<Timed>((resolve, reject) => {
        wait.giveUp = reject;
        this.sendAndRead(encode, read, !starting).then(resolve, reject);
      });
    } finally {
      this.waits.delete(wait);
      this.tellActivity();
    }
  }

  private async sendAndRead(encode: Encode, read: (results: Words) => void, isWarm: boolean): Promise<Timed> {
    const { device, stopwatch } = this;
    const sentAt = performance.now();
    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    const lease = this.lease();
    const submission = new Submission(device, lease, this.programs, this.layouts, ++this.submissions, stopwatch);
    const { buffer: readBack, size } = submission.send(encode(submission));
    // Inside the scopes, since Dawn prints an error that none catches to standard output.
    const whenMapped = this.readBacks.map(readBack, size, lease);
    const scopes = ERROR_FILTERS.map(() => device.popErrorScope());
    let onDevice: number | undefined;
    try {
      for (const outcome of await Promise.allSettled(scopes)) {
        if (outcome.status === "rejected") throw outcome.reason;
        if (outcome.value) throw new Error(outcome.value.message);
      }
      await whenMapped((words) => {
        const { results, timestamps } = submission.proven(words);
        if (isWarm) onDevice = stopwatch?.read(timestamps, sentAt, performance.now());
        read(results);
      });
    } catch (error) {
      throw new DeviceFault(messageOf(error).split("\n")[0] || "the device was lost");
    }
    return { elapsed: performance.now() - sentAt, onDevice };
  }

  private tellActivity(): void {
    const [compiling] = this.programs.compiling;
    const starting = [...this.waits].find((wait) => wait.starting)?.starting;
    const activity = { compiling, starting, isWaiting: this.waits.size > 0 };
    if (compiling || activity.isWaiting) this.watch?.see(activity);
    else this.watch?.rest();
    this.hooks.onActivity?.(activity);
  }
}
