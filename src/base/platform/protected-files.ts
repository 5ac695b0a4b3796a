// Keeps a command's outputs from replacing its inputs or each other. Inputs are known only as they are opened, since patterns,
// a model's base and a stored result all name further files. So the outputs are declared first, and each input is held against them.

import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, IsotovError } from "../errors.js";
import { spell } from "../options/spelling.js";
import { kindOf } from "./files.js";

/** The path of each output, by the name of its option. */
export type Outputs = Readonly<Record<string, string>>;

/** The options of the declared outputs that would replace a file, by that file's identity. */
let replacing = new Map<string, string>();

/** The same for every name of one file, through links too. Undefined unless it is an ordinary file. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino || realpathSync(path)}` : undefined;
  } catch {
    return undefined;
  }
}

/** Where a file would be made. */
function placeOf(path: string): string {
  const folder = dirname(resolve(path));
  return join(kindOf(folder) ? realpathSync(folder) : folder, basename(resolve(path)));
}

export function checkOutputsApart(outputs: Outputs): void {
  const seen = new Map<string, string>();
  for (const [option, path] of Object.entries(outputs)) {
    if (path === "-" || kindOf(path) === "other") continue;
    const key = identityOf(path) ?? placeOf(path);
    const other = seen.get(key);
    if (other)
      throw new InputError(
        `${spell(other)} and ${spell(option)} both name ${path}, so one would replace the other. Give each its own name.`,
      );
    seen.set(key, option);
  }
}

/** From now on, no file that one of these would replace can be opened. The `inputs` that are known already are refused at once. */
export function protectFiles(outputs: Outputs, inputs: readonly string[]): void {
  checkOutputsApart(outputs);
  replacing = new Map();
  for (const [option, path] of Object.entries(outputs)) {
    const identity = identityOf(path);
    if (identity) replacing.set(identity, option);
  }
  inputs.forEach(checkNotAnOutput);
}

/** Not an `InputError`, since a command goes on past one bad input among several, and would then replace it. */
class ReplacedInput extends IsotovError {
  readonly exitCode = 2;
}

export function checkNotAnOutput(input: string): void {
  const option = replacing.size > 0 && replacing.get(identityOf(input) ?? "");
  if (option)
    throw new ReplacedInput(
      `${input} is an input, and ${spell(option)} would replace it. Give the output another name.`,
    );
}
