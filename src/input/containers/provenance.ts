// The provenance that isotov stores in each of its containers.

import type { Provenance } from "../../base/dataset.js";
import { messageOf } from "../../base/errors.js";
import { readSource } from "../../base/platform/sources.js";
import { damaged, type Source } from "../../base/source.js";
import { readArray } from "./arrays.js";
import type { Contents } from "./contents.js";

/** Undefined for a file that isotov did not write. */
export async function provenanceIn(source: Source, { arrays, attributes }: Contents): Promise<Provenance | undefined> {
  const stored = arrays.find(({ path }) => path === "provenance");
  const text = stored ? (await readArray(source.name, stored))[0][0] : attributes?.get("")?.provenance;
  try {
    if (text !== undefined) return JSON.parse(String(text));
    return arrays[0]?.store.kind === "values"
      ? JSON.parse(new TextDecoder().decode(readSource(source))).provenance
      : undefined;
  } catch (error) {
    throw damaged(source.name, "provenance", messageOf(error));
  }
}

/** Whether an array or a group of a container belongs to its provenance, and so is no table. */
export function isOfProvenance(path: string): boolean {
  return /^provenance(\/|$)/.test(path);
}
