// SHA-256, by which provenance identifies inputs and a run folder checks its pieces.

import { createHash } from "node:crypto";

type Part = string | Uint8Array;

/** In hexadecimal. */
export function sha256(...parts: readonly (Part | Part[])[]): string {
  const hash = createHash("sha256");
  for (const part of parts.flat()) hash.update(part);
  return hash.digest("hex");
}

/** SHA-256 that is computed off this thread. */
export async function sha256Aside(bytes: Uint8Array): Promise<string> {
  return Buffer.from(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)).toString("hex");
}

/** SHA-256 of bytes that stream by. */
export function runningSha256(): { add(part: Part): void; end(): string } {
  const hash = createHash("sha256");
  return { add: (part) => void hash.update(part), end: () => hash.digest("hex") };
}
