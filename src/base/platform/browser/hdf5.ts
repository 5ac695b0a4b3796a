// Loads h5wasm in a browser, where it reads from a file system in memory.

import type { Source } from "../../source.js";
import type { Hdf5 } from "../hdf5.js";
import { readSource } from "./sources.js";

let library: Hdf5 | undefined;

export async function loadHdf5(): Promise<Hdf5> {
  const { Attribute, File, ready } = await import("h5wasm");
  library ??= { Attribute, File, module: await ready };
  library.module.activate_throwing_error_handler();
  return library;
}

/** One file is open at a time, so each takes the place of the last in the library's own file system. */
export function hdf5Path(file: Source): string {
  library?.module.FS.writeFile("/open.h5", readSource(file));
  return "/open.h5";
}
