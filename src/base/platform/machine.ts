// What this machine has, and how much of it a batch job was allotted.

import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

export type Environment = Readonly<Record<string, string | undefined>>;

export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The least of the CPU affinity, Slurm's allotment and the control group's quota. */
export function allottedThreads(env: Environment = process.env): number {
  const [quota, period] = textOf("/sys/fs/cgroup/cpu.max").split(" ").map(Number);
  const limits = [
    availableParallelism(),
    Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE),
    Math.ceil(quota / period),
  ];
  return Math.min(...limits.filter((limit) => limit >= 1));
}

/** CPU time so far: of the whole process, and of the threads in which Mesa's software adapter runs shaders. */
export interface CpuTimes {
  readonly all: number;
  /** Undefined where there are no such threads, or the system does not tell. */
  readonly adapter?: number;
}

/** In seconds. Mesa's compute threads have no name of their own: they follow those called llvmpipe-N, and are as many. */
export function cpuTimes(): CpuTimes {
  const { user, system } = process.cpuUsage();
  const threads = namesIn("/proc/self/task").sort((a, b) => Number(a) - Number(b));
  const isNamed = threads.map((thread) => textOf(`/proc/self/task/${thread}/comm`).startsWith("llvmpipe-"));
  let [adapter, unnamed] = [0, 0];
  for (const [i, thread] of threads.entries()) {
    if (isNamed[i] || unnamed > 0)
      adapter += (Number.parseInt(textOf(`/proc/self/task/${thread}/schedstat`), 10) || 0) / 1e9;
    unnamed = Math.max(0, unnamed + (isNamed[i] ? 1 : -1));
  }
  return { all: (user + system) / 1e6, adapter: isNamed.includes(true) ? adapter : undefined };
}

export function processorName(): string {
  return cpus()[0]?.model.trim() ?? "an unknown processor";
}

/** In bytes, as `ulimit -v` sets it; or infinity. */
export function virtualMemoryLimit(): number {
  return Number(/^Max address space\s+(\d+)/m.exec(textOf("/proc/self/limits"))?.[1] ?? Infinity);
}
