// Tells files apart by their content, and not by where they lay.

import type { Request } from "./dataset.js";

/** A description of an observation, with the hash of each of these inputs in place of its name. */
export function byContent(given: unknown, inputs: Request["inputs"]): unknown {
  if (typeof given !== "object" || given === null || Array.isArray(given)) return given;
  const hashOf = (value: unknown): unknown => inputs.find(({ name }) => name === value)?.hash ?? value;
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [key, hashOf(value)]));
}
