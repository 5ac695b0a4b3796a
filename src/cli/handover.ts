// When the command had better run in another process: under Deno, for its WebGPU, or watched, under a limit on memory.

import { spawn } from "node:child_process";
import { constants } from "node:os";

import { InputError, MachineError } from "../base/errors.js";
import { settingsOf } from "../base/options/option.js";
import { virtualMemoryLimit } from "../base/platform/machine.js";
import { commandFor, findDeno, INSTALL_DENO, IS_DENO } from "../base/platform/runtime.js";

export const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
const PASSED_SIGNALS = process.platform === "win32" ? SIGNALS : ([...SIGNALS, "SIGQUIT", "SIGUSR2"] as const);
const CRASHES = ["SIGABRT", "SIGSEGV", "SIGTRAP", "SIGILL", "SIGBUS"];
/** A larger limit on virtual memory than this is never met. */
const AMPLE_MEMORY = 2 ** 37;

export interface Handover {
  readonly command: readonly [string, ...string[]];
  readonly env?: Readonly<Record<string, string>>;
  /** What to tell the user. */
  readonly reason?: string;
}

export function outOfMemory(): MachineError | undefined {
  const limit = virtualMemoryLimit();
  if (limit >= AMPLE_MEMORY) return undefined;
  return new MachineError(
    `it ran out of virtual memory, which is limited to ${(limit / 2 ** 30).toFixed(1)} GiB (ulimit -v). JavaScript and the drivers reserve far more ` +
      "than they use: lift the limit (ulimit -v unlimited; in Slurm, --propagate=NONE), and limit real memory instead.",
  );
}

/** A process that runs out of virtual memory dies with no word, so another has to say it. */
export function watchedRun(): Handover | undefined {
  if (process.env.ISOTOV_PARENT || !outOfMemory()) return undefined;
  const [program, ...words] = commandFor("#cli");
  // Each of these reserves less: glibc for each thread, and V8 for WebAssembly.
  const flags = ["--disable-wasm-trap-handler"].filter(
    (flag) => !IS_DENO && process.allowedNodeEnvironmentFlags.has(flag),
  );
  return { command: [program, ...flags, ...words], env: { MALLOC_ARENA_MAX: process.env.MALLOC_ARENA_MAX ?? "1" } };
}

/** Undefined if this runtime is the one. With `auto`, that is Deno where its WebGPU does better than Dawn. */
export async function betterRuntime(choice: string | undefined, wantsGpu: boolean): Promise<Handover | undefined> {
  const { RUNTIME_OPTIONS } = await import("../api/options.js");
  const { runtime } = settingsOf(RUNTIME_OPTIONS, {
    runtime: choice ?? (process.env.ISOTOV_RUNTIME || undefined),
  } as object);
  if (IS_DENO && choice === "node")
    throw new InputError("this isotov was started by Deno. Drop --runtime node, or start it with Node.");
  if (IS_DENO || runtime === "node" || (runtime === "auto" && !wantsGpu)) return undefined;
  const deno = findDeno();
  if (!deno && runtime === "deno")
    throw new MachineError(
      `there is no Deno on the PATH or beside isotov. This installs it, with no root: ${INSTALL_DENO}`,
    );
  if (!deno) return undefined;
  const command = commandFor("#cli", deno);
  if (runtime === "deno") return { command };
  const better = await (await import("../api/diagnose.js")).whyDenoIsBetter(deno);
  return better ? { command, reason: `${better}, so this goes on under Deno` } : undefined;
}

/** Runs this same command line there, on the same streams, and gives its exit code. */
export function handOver({ command: [program, ...words], env }: Handover): Promise<number> {
  const child = spawn(program, [...words, ...process.argv.slice(2)], {
    stdio: "inherit",
    env: { ...process.env, ...env, ISOTOV_PARENT: String(process.pid), DENO_NO_UPDATE_CHECK: "1" },
  });
  for (const signal of PASSED_SIGNALS) process.removeAllListeners(signal).on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on("error", (error) =>
      reject(outOfMemory() ?? new MachineError(`cannot start ${program}: ${error.message}.`)),
    );
    child.on("exit", (code, signal) => {
      if (signal && CRASHES.includes(signal))
        reject(
          outOfMemory() ?? new MachineError(`${program} died of ${signal}. Run "isotov doctor", or use --backend cpu.`),
        );
      else resolve(code ?? 128 + constants.signals[signal as NodeJS.Signals]);
    });
  });
}
