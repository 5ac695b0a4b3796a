// This process: its environment, its streams, the programs that it runs, and its parent.

import { execFile, spawn, spawnSync } from "node:child_process";
import { constants, homedir } from "node:os";
import { errorCode, writeAll } from "./files.js";
import type { Environment } from "./machine.js";

export const SYSTEM = process.platform;
export const HOME_FOLDER = homedir();
export const ARGUMENTS: readonly string[] = process.argv.slice(2);
const PARENT_MILLISECONDS = 500;

export function environment(): Environment {
  return process.env;
}

export function withEnvironment<T>(env: Readonly<Record<string, string>> | undefined, work: () => T): T {
  const before = Object.keys(env ?? {}).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, env);
  try {
    return work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

export function workingFolder(): string {
  return process.cwd();
}

export function enterFolder(folder: string): void {
  process.chdir(folder);
}

export function exit(code: number): never {
  process.exit(code);
}

export function standardInput(): AsyncIterable<Uint8Array> {
  return process.stdin;
}

export function writeStdout(chunk: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(chunk, (error) => (error ? reject(error) : resolve()));
  });
}

/** To standard output. It waits while the pipe is full, which keeps a job from running ahead of its reader. */
export function writeToParent(parts: readonly Uint8Array[]): void {
  try {
    for (const part of parts) writeAll(1, part);
  } catch {
    // Nobody is left to tell.
    process.exit(0);
  }
}

/** Runs a program to its end. `output` is there if it succeeded. Undefined if there is no such program. */
export function runProgram(
  program: string,
  words: readonly string[],
  input: string,
  env: Environment,
): { output?: string; failure: string } | undefined {
  const { error, status, stdout, stderr } = spawnSync(program, words, { input, env, encoding: "utf8" });
  if (errorCode(error) === "ENOENT") return undefined;
  return {
    output: status === 0 ? stdout : undefined,
    failure: (stderr || String(error)).trim().split("\n").join("; "),
  };
}

/** What a program prints before it ends, dies or falls silent: for `first` milliseconds at its start, or for `later` ones after it has printed. */
export function printedBy([program, ...words]: readonly string[], first: number, later: number): Promise<string> {
  return new Promise((resolve) => {
    const child = execFile(program, words, (_, stdout) => {
      clearTimeout(timer);
      resolve(stdout);
    });
    const endIn = (milliseconds: number): NodeJS.Timeout => setTimeout(() => child.kill("SIGKILL"), milliseconds);
    let timer = endIn(first);
    child.stdout?.on("data", () => {
      clearTimeout(timer);
      timer = endIn(later);
    });
  });
}

/** A process that works for this one, through its standard streams. */
export interface Helper {
  readonly output: AsyncIterable<Uint8Array>;
  /** Resolves when it has ended, with the last that it wrote to standard error. */
  readonly ended: Promise<string>;
  write(parts: readonly Uint8Array[]): void;
  kill(): void;
}

const KEPT_ERROR_CHARACTERS = 4000;

/** It is in a process group of its own, so that Ctrl-C reaches only this process. It ends when this one does, and does not keep this one from ending. */
export function startHelper([program, ...words]: readonly string[]): Helper {
  const env = { ...process.env, ISOTOV_PARENT: String(process.pid) };
  const child = spawn(program, words, { env, detached: SYSTEM !== "win32", windowsHide: true });
  const kill = (): void => void child.kill("SIGKILL");
  let said = "";
  child.stderr.on("data", (chunk) => {
    said = (said + chunk).slice(-KEPT_ERROR_CHARACTERS);
  });
  child.stdin.on("error", () => {});
  for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as { unref?(): void }).unref?.();
  process.on("exit", kill);
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("close", () => resolve(said));
  }).finally(() => process.off("exit", kill));
  const write = (parts: readonly Uint8Array[]): void => {
    for (const part of parts) child.stdin.write(part);
  };
  return { output: child.stdout, ended, write, kill };
}

/** A process that another started to do its work ends with that other, however that ends. */
export function followParent(): void {
  const parent = Number(process.env.ISOTOV_PARENT);
  if (!parent) return;
  setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch {
      process.exit(128 + constants.signals.SIGHUP);
    }
  }, PARENT_MILLISECONDS).unref();
}
