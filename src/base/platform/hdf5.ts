// Loads h5wasm, the HDF5 library, when it is first needed.

import type { Source } from "../source.js";

type Library = typeof import("h5wasm/node");
export type Hdf5 = Pick<Library, "Attribute" | "File"> & { readonly module: Awaited<Library["ready"]> };

let loaded: Promise<Hdf5> | undefined;

export function loadHdf5(): Promise<Hdf5> {
  loaded ??= import("h5wasm/node").then(async ({ Attribute, File, ready }) => {
    const module = await ready;
    // Without this, HDF5 prints its errors and carries on.
    module.activate_throwing_error_handler();
    return { Attribute, File, module };
  });
  return loaded;
}

/** The name by which HDF5 opens what `ownFile` gave. */
export function hdf5Path({ where }: Source): string {
  return where as string;
}
