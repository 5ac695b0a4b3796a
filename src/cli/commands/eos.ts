// `eos list`, `eos check` and `eos convert`.

import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
import { writeWhole } from "../../base/platform/files.js";
import { writeStdout } from "../../base/platform/process.js";
import type { EosReport, MatterPoint } from "../../compute/check-eos.js";
import type { TableFormat } from "../../output/convert.js";
import { checkOutputs, writeFigure } from "../../output/write.js";
import { listEos } from "../../physics/eos/catalogue.js";
import { addTableOptions, eosOptions, examples, type Flags, numberOf } from "../options.js";
import { harmless, say, warn } from "../report.js";
import { loadOne } from "../session.js";

const LISTED_JUMPS = 20;

function short(value: number): number {
  return Number(value.toPrecision(5));
}

async function list(): Promise<void> {
  const all = listEos();
  const fits = all.filter(({ kind }) => kind === "fit").map(({ name, example }) => `  ${name.padEnd(8)}${example}`);
  const models = all
    .filter(({ kind }) => kind === "model")
    .map(({ description, example, prior }) => {
      const ranges = Object.entries(prior).map(([name, [low, high]]) => `${name}=${short(low)}:${short(high)}`);
      return `  ${example}\n      ${description}\n      default --prior ${ranges.join(",")}`;
    });
  await writeStdout(
    ["Fits of Read, Lackey, Owen and Friedman 2009, in any letter case:", ...fits, "", "Models:", ...models, ""].join(
      "\n",
    ),
  );
}

function describe({
  eos,
  from,
  to,
  jumps,
  acausalFrom,
  branches,
  interpolationDifference: difference,
}: EosReport): string {
  const point = ({ p, eps }: MatterPoint): string => `p = ${short(p)}, eps = ${short(eps)} MeV/fm^3`;
  const jumpLines = jumps
    .slice(0, LISTED_JUMPS)
    .map(
      ({ p, epsBelow, epsAbove }) => `eps from ${short(epsBelow)} to ${short(epsAbove)} at p = ${short(p)} MeV/fm^3`,
    );
  const sections: Record<string, readonly string[]> = {
    format: eos.notes.length > 0 ? eos.notes : ["a built-in model"],
    range: [`from ${point(from)}`, `to ${point(to)}`],
    jumps: jumps.length > LISTED_JUMPS ? [...jumpLines, `and ${jumps.length - LISTED_JUMPS} more`] : jumpLines,
    causality: [acausalFrom ? `sound outruns light above ${point(acausalFrom)}` : "sound is never faster than light"],
    "repairs, warnings": eos.warnings,
    "stable branches": branches.map(
      ({ mass, radius, p, isMaximum }) =>
        `up to ${short(mass)} Msun at ${short(radius)} km, p_c = ${short(p)} MeV/fm^3${isMaximum ? "" : ", where the EOS ends before a maximum"}`,
    ),
    ...(difference && {
      interpolation: [
        `pchip and loglinear differ by up to ${difference.mass.toExponential(1)} in M and ${difference.radius.toExponential(1)} in R, from 0.5 Msun`,
      ],
    }),
  };
  const lines = Object.entries(sections).flatMap(([title, texts]) =>
    (texts.length > 0 ? texts : ["none"]).map((text, i) => `  ${(i === 0 ? title : "").padEnd(19)}${text}`),
  );
  return harmless([eos.name, ...lines, ""].join("\n"));
}

async function check(name: string, flags: Flags): Promise<void> {
  checkOutputs({ plot: flags.plot });
  const report = await (await import("../../compute/check-eos.js")).checkEos(name, eosOptions(flags));
  await writeStdout(describe(report));
  if (flags.plot)
    await writeFigure((await import("../../output/figures/eos-figure.js")).eosFigure(report.eos), flags.plot);
}

async function convert(name: string, flags: Flags): Promise<void> {
  const { out } = flags;
  const format = (flags.format ?? (!out || /\.csv$/i.test(out) ? "csv" : undefined))?.replace("lalsuite", "lal");
  if (!format)
    throw new InputError(`${out}: the name does not say which format to write. Add --format csv, lal or rns.`);
  const { convertEos, RNS_ROWS } = await import("../../output/convert.js");
  const rows = numberOf("--rows", flags.rows);
  const text = convertEos(await loadOne(name, flags), format as TableFormat, { rows });
  if (format === "rns" && rows && rows > RNS_ROWS) warn(`RNS holds ${RNS_ROWS} rows, unless it is built for more`);
  await (out ? writeWhole(out, text) : writeStdout(text));
  if (out) say(`wrote ${out}`);
}

export function addEos(program: Command): void {
  const eos = program.command("eos").description("list the built-in EOSs, check a table, or convert one");
  examples(eos, "eos list", "eos check table.dat", "eos convert table.dat --out table.csv");
  examples(eos.command("list").description("the built-in fits and models"), "eos list").action(list);

  const checking = eos
    .command("check")
    .description("how a table was read, and what is odd in it")
    .argument("<eos>", "a table, a built-in fit or a model")
    .option("--plot <file>", "draw p against eps and n_B, and the sound speed, as .svg or .png");
  addTableOptions(checking);
  examples(checking, "eos check SLy9.zip --plot eos.png").action(check);

  const converting = eos
    .command("convert")
    .description("write an EOS as a table, with its repairs and its crust")
    .argument("<eos>", "a table, a built-in fit or a model")
    .option("--format <kind>", "csv (default), lal or rns")
    .option("--rows <count>", "at most so many, chosen to keep the stars (default: 200 for rns; else a table's own)")
    .option("--out <file>", "default: standard output");
  addTableOptions(converting);
  examples(
    converting,
    "eos convert SLy9.zip --format lal --out sly9.dat",
    "eos convert core.csv --crust sly --out whole.csv",
  ).action(convert);
}
