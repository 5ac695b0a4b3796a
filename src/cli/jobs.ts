// The long commands, `grid`, `ensemble` and `infer`, in the parts that running them and submitting them share.

import { LOAD_DRAWS_OPTIONS, loadDraws } from "../api/draws.js";
import type { Invocation } from "../api/files.js";
import { ENSEMBLE_INPUT, GRID_INPUT, INFER_INPUT, MACHINE_OPTIONS } from "../api/options.js";
import { INFER_OPTIONS, type InferOptions, type Solver } from "../api/solver.js";
import type { SolverOptions } from "../api/solver-options.js";
import type { Job } from "../api/stars.js";
import { type Flags, type OptionsOf, type OptionTable, pick } from "../base/options/option.js";
import { flagOf } from "../base/options/spelling.js";
import { SEVERAL_EOS } from "./command.js";
import { skip, warn } from "./report.js";
import { loadNamedGrid, weighedOptions } from "./session.js";
import { reportTable } from "./table-report.js";

export interface JobKind<Made = Job> {
  readonly name: "grid" | "ensemble" | "infer";
  readonly description: string;
  readonly argument: readonly [form: string, help: string];
  /** The options that decide its rows. */
  readonly input: OptionTable;
  /** Reads the inputs, so that bad ones are refused before a device is opened. */
  prepare(operands: readonly string[], options: JobOptions): Promise<(solver: Solver) => Made>;
}

export type JobOptions = OptionsOf<typeof GRID_INPUT & typeof ENSEMBLE_INPUT> & SolverOptions;

export const GRID: JobKind = {
  name: "grid",
  description: "solve a sequence of stars for each EOS: one row a star",
  argument: SEVERAL_EOS,
  input: GRID_INPUT,
  async prepare(names, options) {
    const { eosList, options: own } = await loadNamedGrid(names, options);
    return (solver) => solver.gridJob(eosList, { ...own, onSkip: skip });
  },
};

export const ENSEMBLE: JobKind = {
  name: "ensemble",
  description: "summarise many EOSs: one row a draw",
  argument: [
    "<model>",
    "a model, which may fix parameters (css:cs2=1); a folder, archive, HDF5 file or workbook of tables; or one long table",
  ],
  input: ENSEMBLE_INPUT,
  async prepare([source], options) {
    const weighed = await weighedOptions(options);
    const draws = await loadDraws(source, {
      ...pick(LOAD_DRAWS_OPTIONS, options),
      onRemarks: reportTable,
      onWarning: warn,
    });
    return (solver) => solver.ensembleJob(draws, weighed);
  },
};

export async function inferOptions(options: OptionsOf<typeof INFER_INPUT>): Promise<InferOptions> {
  return {
    ...pick(INFER_OPTIONS, options),
    ...(await weighedOptions(options)),
    runDir: undefined,
    onRemarks: reportTable,
  };
}

export const INFER: JobKind<ReturnType<Solver["inferenceJob"]>> = {
  name: "infer",
  description: "sample a model's posterior until it has converged: quantiles, samples and the evidence",
  argument: ["<model>", "a model, which may fix parameters (css:cs2=1)"],
  input: INFER_INPUT,
  async prepare([model], options) {
    const given = await inferOptions(options);
    return (solver) => solver.inferenceJob(model, given);
  },
};

/** The command line that solves the same job, without what concerns outputs, folders and Slurm. */
export function invocationOf(kind: JobKind<unknown>, operands: readonly string[], flags: Flags): Invocation {
  const given = Object.keys({ ...kind.input, ...MACHINE_OPTIONS }).flatMap((name) =>
    [flags[name] ?? []].flat().map((value) => `--${flagOf(name)}${value === true ? "" : `=${value}`}`),
  );
  return {
    cwd: process.cwd(),
    argv: [kind.name, ...operands.map((name) => (/^-./.test(name) ? `./${name}` : name)), ...given],
  };
}
