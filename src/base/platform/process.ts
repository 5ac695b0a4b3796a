// This process: its environment, its streams, the programs that it runs, and its parent.

import { execFile, spawnSync } from "node:child_process";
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

/** What a program prints before it ends, dies or runs out of time. */
export function printedBy([program, ...words]: readonly string[], milliseconds: number): Promise<string> {
  return new Promise((resolve) => execFile(program, words, { timeout: milliseconds }, (_, stdout) => resolve(stdout)));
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
