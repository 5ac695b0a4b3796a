// The browser's own SHA-256 cannot be called without waiting, nor outside a secure context.

import { sha256 as algorithm } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

type Part = string | Uint8Array;

export function runningSha256(): { add(part: Part): void; end(): string } {
  const hash = algorithm.create();
  return { add: (part) => void hash.update(part), end: () => bytesToHex(hash.digest()) };
}

export function sha256(...parts: readonly (Part | Part[])[]): string {
  const hash = runningSha256();
  parts.flat().forEach(hash.add);
  return hash.end();
}
