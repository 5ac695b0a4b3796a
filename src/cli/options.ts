// Options that several commands share. Their values stay text until `numberOf` and its kin read them, so that a command
// line can be written out again as it was given.

import type { Command } from "commander";
import type { SolverOptions } from "../api/open-solver.js";
import { InputError } from "../base/errors.js";
import { parseNumber } from "../base/numbers.js";
import type { SummaryOptions } from "../compute/ensemble/columns.js";
import type { GridOptions } from "../compute/grid/plan.js";
import { UNIT_SYSTEMS } from "../input/tables/formats/units.js";
import type { EosOptions } from "../input/tables/load.js";
import type { WriteOptions } from "../output/write.js";
import { EXTRAS } from "../physics/extras/index.js";

/** A switch is present or absent; commander's `true` for it is only ever tested. */
export type Flags = Readonly<Record<string, string | undefined>>;

export function numberOf(flag: string, text: string): number;
export function numberOf(flag: string, text: string | undefined): number | undefined;
export function numberOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const value = parseNumber(text.trim().replace(/(?<=\d)_(?=\d{3})/g, ""));
  if (!Number.isFinite(value)) throw new InputError(`${flag} takes a number, not "${text}".`);
  return value;
}

export function numbersOf(flag: string, text: string | undefined): number[] | undefined {
  return text?.split(",").map((item) => numberOf(flag, item));
}

/** For an option that may be given several times. */
export function repeated(value: string, before: string[] = []): string[] {
  return [...before, value];
}

export function examples(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${lines.map((line) => `  isotov ${line}`).join("\n")}`);
}

export function addTableOptions(command: Command): void {
  command
    .optionsGroup("Tables:")
    .option("--interpolation <kind>", "pchip (default) or loglinear")
    .option("--crust <eos>", "join a crust below the first row: none (default), sly, or a table")
    .option(
      "--columns <names>",
      "where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net or _; also as in log10_p or 'eps[g/cm3]'",
    )
    .option("--units <system>", `where the file does not say: ${UNIT_SYSTEMS.join(", ")}`)
    .option("--crust-columns <names>", "as --columns, for the table of --crust")
    .option("--crust-units <system>", "as --units, for the table of --crust");
}

export function eosOptions({ interpolation, crust, columns, units, crustColumns, crustUnits }: Flags): EosOptions {
  return {
    interpolation,
    crust,
    columns: columns?.split(","),
    units,
    crustColumns: crustColumns?.split(","),
    crustUnits,
  } as EosOptions;
}

export const RUNTIME_OPTION = [
  "--runtime <name>",
  "node (Dawn), deno (wgpu), or auto (default): Deno where it finds more",
] as const;

export function addSolverOptions(command: Command, backend = "auto"): void {
  command
    .optionsGroup("Solver:")
    .option("--backend <kind>", `auto, gpu or cpu (default: ${backend})`)
    .option("--adapter <name>", "part of an adapter's name, or a card's index or PCI address; see \"isotov doctor\"")
    .option(...RUNTIME_OPTION)
    .option("--accuracy <level>", "fast (2e-3), standard (1e-4, default) or high (2e-5)")
    .option("--require-hardware", "fail, with exit code 3, if there is no hardware GPU")
    .option("--batch-size <stars>", "the most stars in one dispatch; results do not depend on it")
    .option("--threads <count>", "worker threads (default: the cores allotted)");
}

export function solverOptions({
  backend,
  adapter,
  accuracy,
  requireHardware,
  batchSize,
  threads,
}: Flags): SolverOptions {
  return {
    ...({ backend, adapter, accuracy } as SolverOptions),
    requireHardware: requireHardware ? true : undefined,
    batchSize: numberOf("--batch-size", batchSize),
    threads: numberOf("--threads", threads),
  };
}

export const CENTRAL_OPTION = [
  "--central <kind>",
  "what central values are: pressure (MeV/fm^3, default), energy-density (MeV/fm^3), rest-mass-density (g/cm^3), baryon-density (fm^-3) or enthalpy",
] as const;
const OBSERVABLES_OPTION = [
  "--observables <set>",
  "mr, tidal (default), or all, which adds baryon mass, moment of inertia and redshift",
] as const;

export function addQuantityOptions(command: Command): Command {
  return command
    .option(...OBSERVABLES_OPTION)
    .option("--extra <list>", `further columns: any of ${EXTRAS.map(({ name }) => name)}`)
    .option("--conversion <rate>", "at a jump, for the radial mode: rapid (default) or slow");
}

function quantityOptions({
  observables,
  extra,
  conversion,
}: Flags): Pick<GridOptions, "observables" | "extra" | "conversion"> {
  return { observables, extra: extra?.split(","), conversion } as GridOptions;
}

export function addSequenceOptions(command: Command, stars: number): Command {
  return command
    .optionsGroup("Stars:")
    .option("--stars <count>", `for each EOS, evenly in the logarithm (default: ${stars})`)
    .option("--from <value>", "the lowest central value (default: about 0.1 Msun)")
    .option("--to <value>", "the highest (default: just past the maximum mass)")
    .option("--at <values>", "a list of central values, such as 50,100,200")
    .option(...CENTRAL_OPTION);
}

export function gridOptions(flags: Flags): GridOptions {
  const { stars, from, to, at, central } = flags;
  return {
    ...({ central } as GridOptions),
    ...quantityOptions(flags),
    stars: numberOf("--stars", stars),
    from: numberOf("--from", from),
    to: numberOf("--to", to),
    at: numbersOf("--at", at),
  };
}

export function addSummaryOptions(command: Command): void {
  command
    .optionsGroup("Results:")
    .option("--masses <values>", "give the radius and Lambda at these masses, in Msun (default: 1.4)")
    .option("--curve <stars>", "also keep this many stars along each EOS's curve of M, R and Lambda");
  addQuantityOptions(command);
}

export function summaryOptions(flags: Flags): SummaryOptions {
  const { masses, curve } = flags;
  return {
    ...quantityOptions(flags),
    masses: numbersOf("--masses", masses),
    curve: numberOf("--curve", curve),
  };
}

export function addOutputOptions(command: Command, plot?: string, fallback = "CSV on standard output"): Command {
  command
    .optionsGroup("Output:")
    .option("--out <file>", `.csv, .json, .npz or .h5 (default: ${fallback})`)
    .option("--format <kind>", "csv or json, for standard output");
  return plot ? command.option("--plot <file>", `draw ${plot}, as .svg or .png`) : command;
}

export function writeOptions({ out, format, plot }: Flags): WriteOptions {
  return { out, format, plot } as WriteOptions;
}

export function addRunOptions(command: Command): void {
  command
    .optionsGroup("Long runs:")
    .option("--run-dir <folder>", "keep finished pieces here, so that the same command resumes")
    .option("--shard <I/N>", 'do share I of N, counted from 0, in --run-dir; then "isotov merge"');
}
