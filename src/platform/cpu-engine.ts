import { once } from "node:events";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { referenceStars } from "../cpu/reference.js";
import type { AdapterDescription, Engine, StarRequest } from "../engine.js";
import { quantitiesOf, type Stars } from "../physics/star.js";

/** Workers take about this long to start and warm up, so a job that is done sooner stays on the main thread. */
const WORKERS_AFTER_MILLISECONDS = 300;
const STARS_PER_TASK = 64;

/** The float64 reference, on every allotted core once there is enough to do. */
export class CpuEngine implements Engine {
  readonly adapter: AdapterDescription = { kind: "cpu", name: "float64 reference" };
  private workers: Worker[] = [];
  private busyMilliseconds = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly threads: number) {}

  stars(request: StarRequest): Promise<Stars> {
    const result = this.queue.then(() => this.solve(request));
    this.queue = result.catch(() => {});
    return result;
  }

  async traces(): Promise<null> {
    return null;
  }

  async close(): Promise<void> {
    await this.queue;
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private async solve({ eosList, eosIndex, enthalpy, observables }: StarRequest): Promise<Stars> {
    const stars = {
      values: quantitiesOf(observables).map(() => new Float64Array(enthalpy.length)),
      status: new Uint8Array(enthalpy.length),
    };
    let next = 0;
    const runTask = async (worker?: Worker): Promise<void> => {
      const start = next;
      next += STARS_PER_TASK;
      // A worker is sent only the EOSs that its stars are of.
      const indices = eosIndex.slice(start, next);
      const used = [...new Set(indices)];
      const task: Parameters<typeof referenceStars> = [
        used.map((i) => eosList[i]),
        indices.map((i) => used.indexOf(i)),
        enthalpy.slice(start, next),
        observables,
      ];
      worker?.postMessage(task);
      const part: Stars = worker ? (await once(worker, "message"))[0] : referenceStars(...task);
      stars.status.set(part.status, start);
      for (const [i, column] of part.values.entries()) stars.values[i].set(column, start);
    };
    while (next < enthalpy.length && (this.threads === 1 || this.busyMilliseconds < WORKERS_AFTER_MILLISECONDS)) {
      const began = performance.now();
      await runTask();
      this.busyMilliseconds += performance.now() - began;
      await setImmediate();
    }
    if (next >= enthalpy.length) return stars;
    const script = createRequire(import.meta.url).resolve("#cpu-worker");
    while (this.workers.length < this.threads) this.workers.push(new Worker(script, { execArgv: [] }));
    await Promise.all(
      this.workers.map(async (worker) => {
        // An idle worker must not keep the process alive.
        worker.ref();
        while (next < enthalpy.length) await runTask(worker);
        worker.unref();
      }),
    );
    return stars;
  }
}
