// What this machine has, and how much of it a batch job was allotted.

import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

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

/** In bytes, as `ulimit -v` sets it; or infinity. */
export function virtualMemoryLimit(): number {
  return Number(/^Max address space\s+(\d+)/m.exec(textOf("/proc/self/limits"))?.[1] ?? Infinity);
}
