// Measures the time and the memory of some work, in interleaved rounds.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cpuTimes } from "../src/base/platform/machine.js";
import { median } from "../src/physics/numerics.js";

/** CPU time counts every thread. */
export interface Cost {
  readonly cpuSeconds: number;
  readonly seconds: number;
  /** Peak resident memory, for a command. */
  readonly megabytes: number;
  /** The main thread's CPU time, on Linux, for work in this process. */
  readonly mainSeconds?: number;
  /** The CPU time of every thread but the software adapter's. */
  readonly hostSeconds?: number;
}

const THREAD_CLOCK = "/proc/thread-self/schedstat";

function mainSeconds(): number {
  return existsSync(THREAD_CLOCK) ? Number.parseInt(readFileSync(THREAD_CLOCK, "utf8"), 10) / 1e9 : Number.NaN;
}

function adapterSeconds(): number {
  return cpuTimes().adapter ?? Number.NaN;
}

export async function costOf(work: () => unknown): Promise<Cost> {
  const [usage, main, adapter, began] = [process.cpuUsage(), mainSeconds(), adapterSeconds(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(usage);
  return {
    cpuSeconds: (user + system) / 1e6,
    hostSeconds: (user + system) / 1e6 - (adapterSeconds() - adapter),
    seconds: (performance.now() - began) / 1000,
    megabytes: Number.NaN,
    mainSeconds: mainSeconds() - main,
  };
}

const REPORT_USAGE = `data:text/javascript,import { existsSync, readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  import { cpuTimes } from "${new URL("../src/base/platform/machine.js", import.meta.url)}";
  /* The adapter's threads end with its device, so they are looked at as the command runs. */
  let adapter = 0;
  const look = () => (adapter = Math.max(adapter, cpuTimes().adapter || 0));
  if (isMainThread) setInterval(look, 50).unref();
  const stat = "${THREAD_CLOCK}";
  const main = () => existsSync(stat) && parseInt(readFileSync(stat, "utf8")) / 1e9;
  /* maxRSS would count the process that this one was forked from. */
  const peak = () => main() && { maxRSS: Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]) };
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify({ ...process.resourceUsage(), ...peak(), main: main(), adapter: look() })));`;

export const CLI = createRequire(import.meta.url).resolve("#cli");

/** The whole of a Node process, from its start to its exit. */
export function costOfNode(words: readonly string[], env: Readonly<Record<string, string>> = {}): Cost {
  const began = performance.now();
  const { status, stderr, output } = spawnSync(process.execPath, ["--import", REPORT_USAGE, ...words], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    env: { ...process.env, ...env },
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`node ${words.join(" ")} failed: ${stderr}`);
  const usage: NodeJS.ResourceUsage & { main: number | false; adapter: number } = JSON.parse(String(output[3]));
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return {
    cpuSeconds,
    hostSeconds: cpuSeconds - usage.adapter,
    seconds,
    megabytes: usage.maxRSS / 1024,
    mainSeconds: usage.main || undefined,
  };
}

/** Elapsed time alone, with nothing preloaded. Extra certificates would double the time of a bare start. */
export function elapsedOfNode(words: readonly string[]): Cost {
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const began = performance.now();
  const { status } = spawnSync(process.execPath, words, { stdio: "ignore", env });
  if (status !== 0) throw new Error(`node ${words.join(" ")} failed`);
  return { cpuSeconds: Number.NaN, seconds: (performance.now() - began) / 1000, megabytes: Number.NaN };
}

/** Runs every trial once a round, so that a change in the machine's speed reaches all of them alike. */
export class Rounds {
  private readonly trials = new Map<string, { count: number; run(): Cost | Promise<Cost>; costs: Cost[] }>();

  /** `count` is how many stars, draws or rows one run does. */
  add(name: string, count: number, run: () => Cost | Promise<Cost>): void {
    this.trials.set(name, { count, run, costs: [] });
  }

  /** Work in this process, which is first done once to warm it. */
  async addWarm(name: string, count: number, work: () => unknown): Promise<void> {
    await work();
    this.add(name, count, () => costOf(work));
  }

  async run(rounds: number): Promise<void> {
    for (let round = 1; round <= rounds; round++) {
      console.error(`round ${round} of ${rounds}`);
      for (const trial of this.trials.values()) trial.costs.push(await trial.run());
    }
  }

  /** One value a round; none if there is no such trial. */
  values(name: string, field: keyof Cost): number[] {
    return this.trials.get(name)?.costs.map((cost) => cost[field] ?? Number.NaN) ?? [];
  }

  rates(name: string, clock: keyof Cost = "cpuSeconds"): number[] {
    return this.values(name, clock).map((time) => (this.trials.get(name)?.count ?? 0) / time);
  }
}

export function ratios(above: readonly number[], below: readonly number[]): number[] {
  return below.length === 0 ? [] : above.map((value, round) => value / below[round]);
}

export function figure(value: number): string {
  return Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString("en", { maximumFractionDigits: 6 });
}

/** The median, with the least and the greatest. */
export function spread(values: readonly number[]): string {
  return values.length === 0
    ? "–"
    : `${figure(median(values))} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}

export function markdownTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): string {
  return `### ${title}\n\n${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`;
}

/** What every part of the benchmark is given. */
export interface Bench {
  readonly rounds: Rounds;
  /** For its files. */
  readonly folder: string;
  /** Shrinks every size, for a quick look. */
  readonly scale: number;
  readonly adapter?: string;
}

/** The words that put a command on the benchmark's adapter. */
export function solverFlags({ adapter }: Bench): string[] {
  return ["--backend=gpu", ...(adapter ? [`--adapter=${adapter}`] : [])];
}

/** Adds a whole command that writes a file. Unless `env` is given, it reads its observations anew in each round. */
export function addCommand(
  bench: Bench,
  name: string,
  count: number,
  words: readonly string[],
  ending = "npz",
  cli = CLI,
  env: Readonly<Record<string, string>> = { ISOTOV_CACHE: "off" },
): void {
  const out = join(bench.folder, `out.${ending}`);
  bench.rounds.add(name, count, (): Cost => {
    const cost = costOfNode([cli, ...words, ...solverFlags(bench), "--out", out], env);
    rmSync(out);
    return cost;
  });
}
