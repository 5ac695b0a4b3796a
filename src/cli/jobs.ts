// The two long commands, `grid` and `ensemble`, in the parts that running them and submitting them share.

import { Command } from "commander";
import type { Solver } from "../api/solver.js";
import { InputError } from "../base/errors.js";
import { gridSettings } from "../compute/grid/plan.js";
import type { Job } from "../compute/job.js";
import type { Invocation } from "../compute/runs/manifest.js";
import type { Prior } from "../physics/eos/prior.js";
import { addObservationOptions, weighedOptions } from "./observations.js";
import {
  addQuantityOptions,
  addSequenceOptions,
  addSolverOptions,
  addSummaryOptions,
  addTableOptions,
  eosOptions,
  type Flags,
  gridOptions,
  numberOf,
} from "./options.js";
import { skip, warn } from "./report.js";
import { loadGood } from "./session.js";
import { reportTable } from "./table-report.js";

export interface JobKind {
  readonly name: string;
  readonly description: string;
  readonly plot: string;
  /** Adds the arguments and options that say what to solve, and how. */
  describe(command: Command): void;
  /** Reads the inputs, so that bad ones are refused before a device is opened. */
  prepare(operands: readonly string[], flags: Flags): Promise<(solver: Solver) => Job>;
}

export const GRID: JobKind = {
  name: "grid",
  description: "solve a sequence of stars for each EOS: one row a star",
  plot: "mass against radius, and Lambda against mass",
  describe(command) {
    command.argument("[eos...]", "tables, built-in fits or models (default: sly apr4 h4 mpa1)");
    addQuantityOptions(addSequenceOptions(command, 200));
    addTableOptions(command);
    addSolverOptions(command);
  },
  async prepare(names, flags) {
    const options = gridOptions(flags);
    gridSettings(options);
    const eosList = await loadGood(names, flags);
    return (solver) => solver.gridJob(eosList, { ...options, onSkip: skip });
  },
};

function priorOf(text: string | undefined): Prior | "lvk" | undefined {
  if (text?.toLowerCase() === "lvk") return "lvk";
  const ranges = text?.split(",").map((item) => {
    const [, name, low, high = low] = /^\s*(\w+)\s*=([^:]+)(?::([^:]+))?$/.exec(item) ?? [];
    if (!name) throw new InputError(`--prior takes name=low:high, separated by commas, not "${item}".`);
    return [name, [numberOf("--prior", low), numberOf("--prior", high)]] as const;
  });
  return ranges && Object.fromEntries(ranges);
}

function renamingOf(text: string | undefined): Record<string, string> | undefined {
  const pairs = text?.split(",").map((item) => {
    const [, from, to] = /^(.+)=([^=]+)$/s.exec(item) ?? [];
    if (!from) throw new InputError(`--rename takes COLUMN=NAME, separated by commas, not "${item}".`);
    return [from.trim(), to.trim()];
  });
  return pairs && Object.fromEntries(pairs);
}

export const ENSEMBLE: JobKind = {
  name: "ensemble",
  description: "summarise many EOSs: one row a draw",
  plot: "the median and the 50% and 90% bands of R(M)",
  describe(command) {
    command
      .argument(
        "<model>",
        "a model, which may fix parameters (css:cs2=1); a folder, archive, HDF5 file or workbook of tables; or one long table",
      )
      .optionsGroup("Draws:")
      .option("--params <file>", "a table with a column for each parameter; other columns are carried through")
      .option("--rename <pairs>", "COLUMN=NAME,... for columns of --params that have other names")
      .option("--sample <count>", "draw this many from the prior")
      .option("--seed <number>", "for --sample (default: 0)")
      .option(
        "--prior <ranges>",
        'name=low:high,... in place of the ranges that "isotov eos list" shows; or lvk, for spectral',
      )
      .option("--id-column <name>", "the column that tells the EOSs of a long table apart");
    addSummaryOptions(command);
    addObservationOptions(command);
    addTableOptions(command);
    addSolverOptions(command);
  },
  async prepare([source], flags) {
    const { loadDraws } = await import("../input/draws/load.js");
    const options = await weighedOptions(flags);
    const draws = await loadDraws(source, {
      ...eosOptions(flags),
      params: flags.params,
      sample: numberOf("--sample", flags.sample),
      seed: numberOf("--seed", flags.seed),
      prior: priorOf(flags.prior),
      idColumn: flags.idColumn,
      threads: numberOf("--threads", flags.threads),
      onRemarks: reportTable,
      rename: renamingOf(flags.rename),
      onWarning: warn,
    });
    return (solver) => solver.ensembleJob(draws, options);
  },
};

/** The command line that solves the same job, without what concerns outputs, folders and Slurm. */
export function invocationOf(kind: JobKind, operands: readonly string[], flags: Flags): Invocation {
  const bare = new Command();
  kind.describe(bare);
  const words = bare.options.flatMap((option) => {
    const value = flags[option.attributeName()];
    return value === undefined
      ? []
      : option.isBoolean()
        ? [`${option.long}`]
        : [value].flat().map((one) => `${option.long}=${one}`);
  });
  return {
    cwd: process.cwd(),
    argv: [kind.name, ...operands.map((name) => (/^-./.test(name) ? `./${name}` : name)), ...words],
  };
}
