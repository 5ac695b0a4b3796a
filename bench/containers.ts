// The same tables from a folder, an archive and an HDF5 file.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { loadHdf5 } from "../src/platform/hdf5.js";
import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";
import { wanderingTable, writeWanderingTables } from "./tables.js";

async function writeHdf5(path: string, count: number): Promise<void> {
  const file = new (await loadHdf5()).File(path, "w");
  const group = file.create_group("eos");
  for (let draw = 0; draw < count; draw++) {
    // With the header of the text files, so that neither has its units to find.
    const fields = Object.entries(wanderingTable(draw)).map(
      ([name, values]) => [`${name} [MeV/fm^3]`, values] as const,
    );
    group.create_dataset({ name: `eos_${draw}`, data: new Map(fields) });
  }
  file.close();
}

/** Returns what prints the trials. */
export async function addContainers(bench: Bench): Promise<() => string> {
  const { rounds, folder, scale } = bench;
  const sizes = [1000, 10_000].map((size) => size * scale);
  const kinds = { "a folder": "", tar: ".tar", "tar.gz": ".tar.gz", "HDF5, a dataset of records each": ".h5" };
  for (const count of sizes) {
    const tables = writeWanderingTables(join(folder, `packed-${count}`), count);
    for (const ending of [".tar", ".tar.gz"]) execFileSync("tar", ["-caf", tables + ending, "-C", tables, "."]);
    await writeHdf5(`${tables}.h5`, count);
    for (const [kind, ending] of Object.entries(kinds))
      addCommand(bench, `${kind} ${count}`, count, ["ensemble", tables + ending]);
  }
  return () =>
    markdownTable(
      `${sizes[1]} tables`,
      [
        "from",
        "EOSs per CPU-second",
        "over the folder's",
        "the same, per elapsed second",
        `peak MB for ${sizes.join(", and for ")}`,
      ],
      Object.keys(kinds).map((kind) => [
        kind,
        spread(rounds.rates(`${kind} ${sizes[1]}`)),
        ...(["cpuSeconds", "seconds"] as const).map((clock) =>
          spread(ratios(rounds.rates(`${kind} ${sizes[1]}`, clock), rounds.rates(`a folder ${sizes[1]}`, clock))),
        ),
        sizes.map((count) => spread(rounds.values(`${kind} ${count}`, "megabytes"))).join(", "),
      ]),
    );
}
