import { writeAll } from "./files.js";

/** To standard output. It waits while the pipe is full, which keeps a job from running ahead of its reader. */
export function writeToParent(parts: readonly Uint8Array[]): void {
  try {
    for (const part of parts) writeAll(1, part);
  } catch {
    // Nobody is left to tell.
    process.exit(0);
  }
}
