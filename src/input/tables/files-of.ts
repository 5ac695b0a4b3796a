// Which files an EOS is read from, for a front that must pass them on.

import { InputError } from "../../base/errors.js";
import { basename, dirname, join, kindOf } from "../../base/platform/files.js";
import { listFolder } from "../../base/platform/sources.js";
import type { Eos } from "../../physics/eos/eos.js";
import { modelNamed, parseModel } from "../../physics/eos/spec.js";
import { splitName } from "../containers/only-table.js";
import { composeFiles } from "./formats/compose.js";
import { loadEos } from "./load.js";

/** The files that an EOS is read from. A table is not read here, as the page offers the choices where it is ambiguous. */
export async function filesOf(name: string): Promise<string[]> {
  const path = splitName(name)?.[0] ?? name;
  const model = kindOf(path) ? undefined : modelNamed(name);
  if (model) {
    const { base } = await parseModel(model, name, async (below) => ({ name: below }) as Eos);
    return base ? filesOf(base.name) : [];
  }
  if (name === "-" || kindOf(path) === "other")
    throw new InputError(`${name}: the page needs a file, not a pipe. Save it first.`);
  if (!kindOf(path)) return loadEos(name).then(() => []);
  const isOfCompose = /^eos\.(thermo|nb)(\.ns)?$/.test(basename(path));
  if (kindOf(path) === "file" && !isOfCompose) return [path];
  const folder = isOfCompose ? dirname(path) : path;
  const names = composeFiles(listFolder(folder), isOfCompose ? path : undefined);
  if (names.length === 0)
    throw new InputError(`${name}: this folder holds no CompOSE table. Name its tables one by one.`);
  return names.map((file) => join(folder, file));
}
