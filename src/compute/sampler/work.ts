// The sampler's arithmetic, as tasks that any thread can do. Each has its own random numbers, so the threads never change a result.

import { runTasks } from "../../base/pool/pool.js";
import type { WorkKind } from "../../base/pool/task.js";
import { type Component, pointsIn } from "./component.js";
import { fitMixture } from "./mixture.js";
import { type Moves, proposeMoves, type Tuning } from "./moves.js";
import { Network } from "./network.js";
import { Proposal } from "./proposal.js";
import { RandomStream } from "./random-stream.js";
import { fitSurrogate, type Surrogate, type Training } from "./surrogate.js";

/** Points lie one after another in one array, which passes between threads far sooner than many do. */
interface Tasks {
  mixture(input: { points: Float64Array; weights: Float64Array; isHeldOut: boolean[] }): Component[];
  surrogate(input: Training): Surrogate;
  moves(input: {
    points: Float64Array;
    mixture: readonly Component[];
    surrogate?: Surrogate;
    tuning: Tuning;
    seed: number;
    stream: number;
  }): Moves;
}

const TASKS: Tasks = {
  mixture: ({ points, weights, isHeldOut }) =>
    fitMixture({ points: pointsIn(points, points.length / weights.length), weights }, (row) => isHeldOut[row]),
  surrogate: fitSurrogate,
  moves({ points, mixture, surrogate, tuning, seed, stream }) {
    const { length } = mixture[0].mean;
    const network = surrogate && new Network(surrogate.weights, length);
    return proposeMoves(
      pointsIn(points, length),
      new Proposal(mixture),
      network,
      tuning,
      new RandomStream(seed, stream),
    );
  },
};

export const SAMPLER_TASKS: WorkKind<null, readonly [keyof Tasks, unknown], unknown> = {
  name: "samplerTasks",
  open:
    () =>
    ([name, input]) =>
      TASKS[name](input as never),
};
const WORK = { kind: SAMPLER_TASKS, plan: null };

/** More would only wait for one another, as a step has one task an island. */
const MOST_WORKERS = 16;

export async function doAll<Name extends keyof Tasks>(
  name: Name,
  inputs: readonly Parameters<Tasks[Name]>[0][],
  threads: number,
): Promise<ReturnType<Tasks[Name]>[]> {
  const outputs = [];
  const tasks = inputs.map((input) => [name, input] as const);
  for await (const output of runTasks(WORK, tasks, { workers: threads > 1 ? Math.min(threads, MOST_WORKERS) : 0 }))
    outputs.push(output as ReturnType<Tasks[Name]>);
  return outputs;
}
