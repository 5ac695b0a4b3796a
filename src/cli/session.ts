// The steps that commands have in common.

import { openSolver } from "../api/open-solver.js";
import type { Solver } from "../api/solver.js";
import { describeAdapter } from "../base/adapter.js";
import type { Dataset } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import { kindOf } from "../base/platform/files.js";
import { UNREADABLE } from "../input/draws/draws.js";
import { loadWith, tableOptionsOf } from "../input/tables/load.js";
import { ManyTables } from "../input/tables/many-tables.js";
import type { CheckedOptions } from "../input/tables/table.js";
import { emptyTally } from "../output/tally.js";
import { type WriteOptions, writeDataset } from "../output/write.js";
import type { Eos } from "../physics/eos/eos.js";
import { eosOptions, type Flags, solverOptions } from "./options.js";
import { count, elapsed, progressReporter, say, sayHowRead, sayTally, skip, warn } from "./report.js";
import { sayTableWarnings } from "./table-report.js";

/** A file of several tables stands for them all, up to so many. More make an ensemble. */
const MOST_OF_ONE_FILE = 200;
const DEFAULT_EOS = ["sly", "apr4", "h4", "mpa1"];

export async function loadOne(name: string, flags: Flags, checked?: CheckedOptions): Promise<Eos> {
  const eos = await loadWith(name, checked ?? (await tableOptionsOf(eosOptions(flags))));
  sayHowRead(eos);
  if (eos.notes.length === 0 && flags.crust) warn(`${name} is not a table, so --crust does nothing`);
  return eos;
}

/** Each EOS, or the name of one that could not be read, which has been reported. At least one is good. */
export async function loadEach(names: readonly string[], flags: Flags): Promise<(Eos | string)[]> {
  // A bad option is one error, and not one for each table.
  const checked = await tableOptionsOf(eosOptions(flags));
  const wanted = [...(names.length > 0 ? names : DEFAULT_EOS)];
  const loaded: (Eos | string)[] = [];
  while (loaded.length < wanted.length) {
    const name = wanted[loaded.length];
    try {
      loaded.push(await loadOne(name, flags, checked));
    } catch (error) {
      if (error instanceof ManyTables && error.names.length <= MOST_OF_ONE_FILE && kindOf(name) === "file") {
        wanted.splice(loaded.length, 1, ...error.names);
        continue;
      }
      const nothingLeft = loaded.length === wanted.length - 1 && loaded.every((eos) => typeof eos === "string");
      if (!(error instanceof InputError) || nothingLeft) throw error;
      skip(error);
      loaded.push(name);
    }
  }
  return loaded;
}

export async function loadGood(names: readonly string[], flags: Flags): Promise<Eos[]> {
  return (await loadEach(names, flags)).filter((eos) => typeof eos !== "string");
}

export async function withSolver(flags: Flags, use: (solver: Solver) => Promise<void>): Promise<void> {
  const solver = await openSolver({ ...solverOptions(flags), onWarning: warn });
  try {
    await use(solver);
  } finally {
    sayTableWarnings();
    await solver.close();
  }
}

export function sayAdapter({ adapter }: Solver): void {
  say(`running on the ${describeAdapter(adapter)}`);
}

/** Writes a grid or an ensemble, and says what was in it. */
export async function deliver(dataset: Dataset, options: WriteOptions, hidden = /$^/): Promise<void> {
  const noun = nounOf(dataset);
  const tally = emptyTally();
  const omit = dataset.schema.map(({ name }) => name).filter((name) => hidden.test(name));
  await writeDataset(dataset, { ...options, omit, onProgress: progressReporter(noun) }, tally);
  sayTableWarnings();
  sayTally(tally);
  if (tally.statuses.has(UNREADABLE)) process.exitCode ||= 2;
  const files = [options.out, options.plot].filter(Boolean);
  say(`${count(dataset.rows, noun)} in ${elapsed()}${files.length > 0 ? `; wrote ${files.join(" and ")}` : ""}`);
}

export function nounOf(dataset: Dataset): string {
  return dataset.provenance().command === "grid" ? "star" : "EOS";
}
