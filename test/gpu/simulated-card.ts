// A GPU that exists only on a simulated clock. It takes WebGPU's calls from the real host code, and its kernels copy each star's or
// draw's first input word to its result, so that a row which is lost, repeated or misplaced shows.

import { vi } from "vitest";

/** Stands in for `performance.now` and `setInterval`. Unlike vitest's, it keeps fractions of a millisecond. */
export class Clock {
  now = 0;
  private events = new Set();

  constructor() {
    vi.spyOn(performance, "now").mockImplementation(() => this.now);
    vi.stubGlobal("setInterval", (act, period) => this.add({ time: this.now + period, act, period }));
    vi.stubGlobal("clearInterval", (event) => this.events.delete(event));
  }

  until(time) {
    return new Promise((act) => this.add({ time, act }));
  }

  /** Gives what `work` gives. Time moves on whenever the host has nothing left to do. */
  async run(work) {
    let isDone = false;
    const result = work.finally(() => {
      isDone = true;
    });
    result.catch(() => {});
    while (!isDone) {
      for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
      const [next] = [...this.events].sort((a, b) => a.time - b.time);
      if (!next || isDone) continue;
      this.now = Math.max(this.now, next.time);
      if (next.period) next.time += next.period;
      else this.events.delete(next);
      next.act();
    }
    return result;
  }

  stop() {
    vi.unstubAllGlobals();
    vi.mocked(performance.now).mockRestore();
  }

  private add(event) {
    this.events.add(event);
    return event;
  }
}

/**
 * Times are in milliseconds. A submission's fixed cost has three parts: `kernels`, which the watchdog counts; `driver`, which holds
 * the queue too; and `latency`, during which the next submission may run. `rate` is in steps a millisecond. Answers are seen only
 * at multiples of `polling`. `tick` is the length of a timestamp's unit in nanoseconds, and 0 for a card with none.
 */
export const PLAIN_CARD = { kernels: 0, driver: 0, latency: 0, rate: 1e6, polling: 0, watchdog: 2000, tick: 0 };

/** When a card runs its submissions, one after another. */
export class Schedule {
  private freeAt = 0;

  constructor(private readonly card) {}

  /** A submission of no steps has no kernel of any length. */
  add(now, steps, delay = 0) {
    const { kernels, driver, latency, rate, polling } = this.card;
    const began = Math.max(now + latency / 2, this.freeAt) + driver + delay;
    const ended = began + (steps > 0 ? kernels + steps / rate : 0.001);
    this.freeAt = ended;
    const seen = ended + latency / 2;
    return { began, ended, seen: polling ? polling * Math.ceil(seen / polling) : seen };
  }
}

/** The most items a millisecond that submissions of any one size give, two at a time, up to `most` items and within the watchdog. */
export function bestFixedRate(card, stepsEach, most) {
  const largest = Math.min(most, ((card.watchdog - card.kernels) * card.rate) / stepsEach);
  let best = 0;
  for (let items = largest; items >= 1; items /= 1.02) {
    const [schedule, seen] = [new Schedule(card), [0, 0]];
    while (seen.length < 102) seen.push(schedule.add(seen.at(-2), items * stepsEach).seen);
    best = Math.max(best, (100 * items) / seen.at(-1));
  }
  return best;
}

const wordsOf = ({ buffer }, Type = Float32Array) => new Type(buffer.bytes);

/**
 * The GPUDevice. `stepsOf` gives the true work of a submission of so many items. Beside the fields of PLAIN_CARD, `card` may have
 * `compile`, the time to compile each kernel of stars, and `firstUse`, that which the driver adds to the first submission.
 */
export function simulatedDevice(card, clock, { layouts, rowWords = 0, stepsOf }) {
  const schedule = new Schedule(card);
  const submissions = [];
  const stamps = new BigUint64Array(2);
  let [items, isLost] = [0, false];
  const KERNELS = {
    countPass: ({ receipt }) => wordsOf(receipt, Uint32Array)[layouts.structs.Receipt.offsets.passes]++,
    stars({ results, enthalpies }) {
      if (!enthalpies) return;
      items = enthalpies.size / 4;
      wordsOf(results).set(wordsOf(enthalpies).subarray(0, items));
    },
    build({ rows, parameters }) {
      items = parameters.size / 4;
      const [to, from] = [wordsOf(rows), wordsOf(parameters)];
      for (let draw = 0; draw < items; draw++) to[draw * rowWords + layouts.constants.ROW_STAGE] = from[draw];
    },
  };
  const bound = {};
  const createCommandEncoder = () => {
    const [steps, copies] = [[], []];
    let [pipeline, entries] = [];
    const dispatch = () => {
      const [{ entry, names }, own] = [pipeline, entries];
      steps.push(() => {
        for (const { binding, resource } of own) bound[names[binding]] = resource;
        KERNELS[entry]?.(bound);
      });
    };
    const pass = {
      setPipeline: (chosen) => ([pipeline] = [chosen]),
      setBindGroup: (_, group) => ({ entries } = group),
      dispatchWorkgroups: dispatch,
      dispatchWorkgroupsIndirect: dispatch,
      end() {},
    };
    return {
      beginComputePass: () => pass,
      clearBuffer() {},
      resolveQuerySet: (_set, _first, _count, buffer) =>
        copies.push(() => new BigUint64Array(buffer.bytes).set(stamps)),
      copyBufferToBuffer: (from, start, to, at, size) =>
        copies.push((seen) => {
          new Uint8Array(to.bytes, at).set(new Uint8Array(from.bytes, start, size));
          to.seen = seen;
        }),
      finish: () => ({ steps, copies }),
    };
  };
  const submit = ([{ steps, copies }]) => {
    items = 0;
    for (const step of steps) step();
    const { began, ended, seen } = schedule.add(clock.now, stepsOf(items), submissions.length ? 0 : card.firstUse);
    submissions.push({ items, milliseconds: ended - began });
    isLost ||= ended - began > card.watchdog;
    if (card.tick) stamps.set([began, ended].map((time) => BigInt(Math.round((1e6 * (time + 1)) / card.tick))));
    for (const copy of copies) copy(seen);
  };
  return {
    submissions,
    features: new Set(card.tick === 0 ? [] : ["timestamp-query"]),
    queue: {
      submit,
      writeBuffer: (buffer, _, data) => wordsOf({ buffer }, data.constructor).set(data),
      writeTexture() {},
    },
    createCommandEncoder,
    createBuffer: ({ size }) => ({
      get bytes() {
        this.memory ??= new ArrayBuffer(size);
        return this.memory;
      },
      async mapAsync() {
        await clock.until(this.seen);
        if (isLost) throw new Error("the watchdog ended a submission");
      },
      getMappedRange(_, length) {
        return this.bytes.slice(0, length);
      },
      unmap() {},
    }),
    createTexture: () => ({ createView: () => ({}) }),
    createQuerySet: () => ({}),
    createShaderModule: ({ code }) => code,
    async createComputePipelineAsync({ compute: { module: code } }) {
      const [, entry] = /@compute.*\s+fn (\w+)/.exec(code);
      if (entry === "stars" && card.compile) await clock.until(clock.now + card.compile);
      const declared = Array.from(code.matchAll(/@binding\((\d+)\) var(?:<.*?>)? (\w+)/g), (match) => match.slice(1));
      return { entry, names: Object.fromEntries(declared), getBindGroupLayout() {} };
    },
    createBindGroup: (group) => group,
    pushErrorScope() {},
    popErrorScope: async () => null,
    destroy() {},
  };
}
