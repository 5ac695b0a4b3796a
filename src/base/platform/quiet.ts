// Keeps the drivers' start-up messages off standard error.

import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import { loadLibrary } from "./ffi.js";

interface Descriptors {
  dup(descriptor: number): number;
  dup2(from: number, to: number): number;
  close(descriptor: number): number;
}

let descriptors: Descriptors | null | undefined;

/** Neither runtime has a dup2 of its own. Null where the C library cannot be reached. */
function loadDescriptors(): Descriptors | null {
  try {
    return loadLibrary<Descriptors>(null, {
      dup: { parameters: ["i32"], result: "i32" },
      dup2: { parameters: ["i32", "i32"], result: "i32" },
      close: { parameters: ["i32"], result: "i32" },
    });
  } catch {
    return null;
  }
}

/**
 * Runs `work` with standard error closed off. Dawn and the drivers write to it from native code while they look for
 * adapters, and have no switch for that. `work` must not wait, or other output would be lost. ISOTOV_DEBUG=1 lets the
 * noise through.
 */
export function quietly<T>(work: () => T): T {
  if (process.env.ISOTOV_DEBUG || process.platform === "win32") return work();
  descriptors ??= loadDescriptors();
  const saved = descriptors?.dup(2) ?? -1;
  if (!descriptors || saved < 0) return work();
  const sink = openSync(devNull, "w");
  descriptors.dup2(sink, 2);
  closeSync(sink);
  try {
    return work();
  } finally {
    descriptors.dup2(saved, 2);
    descriptors.close(saved);
  }
}
