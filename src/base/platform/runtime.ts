// Which JavaScript runtime this is, and how to start a file of this package in it or in the other.

import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";

export const IS_DENO = "deno" in process.versions;
/** As provenance gives it. */
export const RUNTIME = IS_DENO ? `Deno ${process.versions.deno}` : `Node ${process.versions.node}`;
export const INSTALL_DENO = "npm install --global --prefix ~/.local deno";

/**
 * Neither the user's project nor the network has a say. Each thread's young generation is held to Node 20's size, as Deno's
 * larger one is no faster. An unknown V8 flag is fatal, so only a documented one may stand here.
 */
export const DENO_FLAGS = [
  "run",
  "--allow-all",
  "--unstable-webgpu",
  "--quiet",
  "--no-config",
  "--no-lock",
  "--cached-only",
  "--node-modules-dir=manual",
  "--v8-flags=--max-semi-space-size=16",
];

/** By its name among the `imports` of package.json. */
export function packagedFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}

/** The program and its arguments: this runtime's, or else those of this Deno. */
export function commandFor(file: string, deno = IS_DENO ? process.execPath : undefined): [string, ...string[]] {
  return deno ? [deno, ...DENO_FLAGS, packagedFile(file)] : [process.execPath, packagedFile(file)];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** npm's `deno` is a script that needs its install script. The program itself is in a package beside or within it. */
function installedByNpm(): string[] {
  const target = `${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;
  const folders = [
    ...(createRequire(import.meta.url).resolve.paths("deno") ?? []),
    join(homedir(), ".local/lib/node_modules"),
  ];
  return folders.flatMap((folder) => [join(folder, "@deno", target), join(folder, "deno/node_modules/@deno", target)]);
}

export function findDeno(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const folders = [...installedByNpm(), ...onPath, dirname(process.execPath), join(homedir(), ".deno/bin")];
  return folders.map((folder) => join(folder, process.platform === "win32" ? "deno.exe" : "deno")).find(isProgram);
}

export function packagedText(name: string): string {
  return readFileSync(packagedFile(name), "utf8");
}

/** Node's binding of Dawn. It throws where the system's libraries are too old for it. */
export function loadDawn(): Promise<{ create(flags: string[]): GPU }> {
  return import("webgpu");
}

const emitted = new Set<string>();

/** For a program that gave the library no `onWarning`. Each message is printed once. */
export function emitWarning(message: string): void {
  if (!emitted.has(message)) process.emitWarning(message, "IsotovWarning");
  emitted.add(message);
}
