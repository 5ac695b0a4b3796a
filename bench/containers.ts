// The same tables from a folder, an archive and an HDF5 file.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { loadHdf5 } from "../src/base/platform/hdf5.js";
import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";
import { wanderingTable, writeWanderingTables } from "./tables.js";

/** As in the header of the text files, so that no kind has its units to find. */
const UNIT = "MeV/fm^3";

async function writeHdf5(path: string, count: number, layout: "records" | "groups"): Promise<void> {
  const file = new (await loadHdf5()).File(path, "w");
  const group = file.create_group("eos");
  for (let draw = 0; draw < count; draw++) {
    const table = wanderingTable(draw);
    const fields = Object.entries(table).map(([name, values]) => [`${name} [${UNIT}]`, values] as const);
    const own = layout === "groups" && group.create_group(`eos_${draw}`);
    if (own)
      for (const [name, data] of Object.entries(table))
        own.create_dataset({ name, data }).create_attribute("units", UNIT);
    else group.create_dataset({ name: `eos_${draw}`, data: new Map(fields) });
  }
  file.close();
}

/** Returns what prints the trials. */
export async function addContainers(bench: Bench): Promise<() => string> {
  const { rounds, folder, scale } = bench;
  const sizes = [1000, 10_000].map((size) => size * scale);
  const kinds = {
    "a folder": "",
    tar: ".tar",
    "tar.gz": ".tar.gz",
    "HDF5, a dataset of records each": "-records.h5",
    "HDF5, a group each": "-groups.h5",
  };
  for (const count of sizes) {
    const tables = writeWanderingTables(join(folder, `packed-${count}`), count);
    for (const ending of [".tar", ".tar.gz"]) execFileSync("tar", ["-caf", tables + ending, "-C", tables, "."]);
    for (const layout of ["records", "groups"] as const) await writeHdf5(`${tables}-${layout}.h5`, count, layout);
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
