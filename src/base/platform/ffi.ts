// Calls a C library, under either runtime.

import { createRequire } from "node:module";
import { IS_DENO } from "./runtime.js";

/** As Deno names them, and as koffi does. A buffer is a typed array, or null. */
const TYPES = { void: "void", i32: "int32_t", u64: "uint64_t", buffer: "void *" } as const;
type Calls<Library> = Record<keyof Library, { parameters: (keyof typeof TYPES)[]; result: keyof typeof TYPES }>;

interface DenoFfi {
  dlopen(path: string, calls: object): { symbols: unknown };
  UnsafePointer: { of(buffer: ArrayBufferView): unknown; value(pointer: unknown): bigint };
}

const deno = (): DenoFfi => (globalThis as unknown as { Deno: DenoFfi }).Deno;
const koffi = (): typeof import("koffi") => createRequire(import.meta.url)("koffi");

/** With no path, the C library. Throws if there is no such library. */
export function loadLibrary<Library>(path: string | null, calls: Calls<Library>): Library {
  const libc = process.platform === "darwin" ? "libSystem.dylib" : "libc.so.6";
  if (IS_DENO) return deno().dlopen(path ?? libc, calls).symbols as Library;
  const library = koffi().load(path);
  const entries = Object.entries<Calls<Library>[keyof Library]>(calls).map(([name, { parameters, result }]) => [
    name,
    library.func(
      name,
      TYPES[result],
      parameters.map((type) => TYPES[type]),
    ),
  ]);
  return Object.fromEntries(entries);
}

/** For a pointer inside a struct. The array must be made on an ArrayBuffer, or the collector may move it, and be kept alive. */
export function addressOf(array: ArrayBufferView): bigint {
  return IS_DENO ? deno().UnsafePointer.value(deno().UnsafePointer.of(array)) : koffi().address(array);
}
