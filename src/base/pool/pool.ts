// The process's worker threads. They start when a job is long enough to repay it, and stay warm for the next.

import { audience } from "../options/spelling.js";
import { pause, startThread, type Thread } from "../platform/threads.js";
import { answer, type FromWorker, Pending, type ToWorker } from "./messages.js";
import type { Service, Task, Work } from "./task.js";

/** How tasks are shared out. */
export interface Sharing {
  /** 0 keeps them on this thread. */
  readonly workers: number;
  /** Whether tasks spend time waiting for their service, so that even one thread gains from having two under way. */
  readonly waits?: boolean;
  warn?(message: string): void;
}

/** While one task of a thread waits for its service, the other is prepared or finished. */
const TASKS_PER_THREAD = 2;
/** Plans that a worker keeps open, beside those in use. */
const KEPT_PLANS = 2;
/** After this many workers have died, the main thread does the rest of the work. */
const MOST_FAILURES = 3;

class WorkerFailure extends Error {}

class PoolWorker {
  readonly tasks = new Pending();
  /** In the order of their last use. */
  private readonly plans = new Map<Work, { id: number; running: number }>();
  private readonly thread: Thread<ToWorker>;
  private nextPlan = 0;

  constructor(onFailure: () => void) {
    this.thread = startThread<ToWorker, FromWorker>(
      (message) => this.receive(message),
      (cause) => {
        onFailure();
        this.tasks.failAll(new WorkerFailure(cause));
      },
    );
  }

  async run(work: Work, input: unknown): Promise<unknown> {
    const { post, setBusy } = this.thread;
    const plan = this.plans.get(work) ?? { id: this.nextPlan++, running: 0 };
    if (!this.plans.delete(work))
      post({ kind: "open", plan: plan.id, name: work.kind.name, data: work.plan, audience: audience() });
    this.plans.set(work, plan);
    plan.running++;
    for (const [idle, { id }] of [...this.plans].filter(([, { running }]) => running === 0).slice(0, -KEPT_PLANS)) {
      post({ kind: "forget", plan: id });
      this.plans.delete(idle);
    }
    setBusy(true);
    try {
      return await this.tasks.ask((id) => post({ kind: "task", id, plan: plan.id, input, state: work.service?.state }));
    } finally {
      plan.running--;
      setBusy(this.tasks.size > 0);
    }
  }

  private receive(message: FromWorker): void {
    if (message.kind === "reply") {
      this.tasks.settle(message);
      return;
    }
    const [[{ service }]] = [...this.plans].filter(([, { id }]) => id === message.plan);
    answer(
      this.thread.post,
      message.id,
      () => service?.ask(message.request),
      (results) => results,
    );
  }
}

const poolWorkers: PoolWorker[] = [];
const openedHere = new WeakMap<Work, Task<unknown, unknown>>();
const failures = new WeakMap<Work, number>();

function leastBusy(workers: number): PoolWorker {
  const [best] = poolWorkers.slice(0, workers).sort((a, b) => a.tasks.size - b.tasks.size);
  if (best && (best.tasks.size === 0 || poolWorkers.length >= workers)) return best;
  const poolWorker: PoolWorker = new PoolWorker(
    () => poolWorkers.includes(poolWorker) && poolWorkers.splice(poolWorkers.indexOf(poolWorker), 1),
  );
  poolWorkers.push(poolWorker);
  return poolWorker;
}

async function runTask(work: Work, input: unknown, { workers, warn }: Sharing): Promise<unknown> {
  while (workers > 0 && (failures.get(work) ?? 0) < MOST_FAILURES) {
    const failed = failures.get(work) ?? 0;
    try {
      return await leastBusy(workers).run(work, input);
    } catch (error) {
      if (!(error instanceof WorkerFailure)) throw error;
      if (failed < (failures.get(work) ?? 0)) continue;
      failures.set(work, failed + 1);
      warn?.(
        `a worker thread failed (${error.message}); its work is done again${failed + 1 < MOST_FAILURES ? "" : ", on the main thread"}`,
      );
    }
  }
  const task = openedHere.get(work) ?? work.kind.open(work.plan);
  openedHere.set(work, task);
  await pause();
  return task(input, work.service as Service);
}

/** How many workers repay their start, if each needs `tasksEach` tasks for that, or one or two once it is warm. */
export function workersFor(tasks: number, tasksEach: number, threads: number): number {
  const warm = Math.min(poolWorkers.length, Math.floor(tasks / TASKS_PER_THREAD));
  return threads > 1 ? Math.min(threads, Math.max(warm, Math.floor(tasks / tasksEach))) : 0;
}

/** The outputs of a work's tasks, in order. Only a few are ever ahead of the reader, so memory stays flat. */
export async function* runTasks<Plan, Input, Output>(
  work: Work<Plan, Input, Output>,
  inputs: Iterable<Input> | AsyncIterable<Input>,
  sharing: Sharing,
): AsyncIterable<Output> {
  const ahead = sharing.workers > 0 || sharing.waits ? TASKS_PER_THREAD * Math.max(1, sharing.workers) : 0;
  const running: Promise<unknown>[] = [];
  try {
    for await (const input of inputs) {
      const done = running.length >= ahead ? running.shift() : undefined;
      // Held until the next is started, so that the threads go on while the reader has it.
      const output = done && (await done);
      const task = runTask(work as Work, input, sharing);
      // If the reader stops early, this is never awaited.
      task.catch(() => {});
      running.push(task);
      if (done) yield output as Output;
    }
    while (running.length > 0) yield (await running.shift()) as Output;
  } finally {
    await Promise.allSettled(running);
  }
}
