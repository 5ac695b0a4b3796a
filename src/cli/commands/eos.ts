// `eos list`, `eos check` and `eos convert`.

import {
  checkEos,
  compositionWarnings,
  type EosReport,
  latentAmong,
  listEos,
  type MatterPoint,
  TABLE_OPTIONS,
} from "../../api/eos.js";
import type { CommandOptions } from "../../api/options.js";
import { InputError } from "../../base/errors.js";
import { pick } from "../../base/options/option.js";
import { writeWhole } from "../../base/platform/files.js";
import { writeStdout } from "../../base/platform/process.js";
import { convertEos, RNS_ROWS, type TableFormat } from "../../output/convert.js";
import { eosFigure } from "../../output/figures/eos-figure.js";
import { checkOutputs, writeFigure } from "../../output/write.js";
import { type CommandSpec, ONE_EOS } from "../command.js";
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
    .map(({ description, example, distributions }) => {
      // A Gaussian process's own parameters are too many to list, and its description tells of them.
      const latent = latentAmong(Object.keys(distributions));
      const ranges = Object.entries(distributions)
        .filter(([name]) => !latent.includes(name))
        .map(
          ([name, parts]) =>
            `${name}=${parts.map((part) => (typeof part === "number" ? short(part) : part)).join(":")}`,
        );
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

async function check([name]: readonly string[], options: CommandOptions<"eos check">): Promise<void> {
  checkOutputs(options);
  const report = await checkEos(name, pick(TABLE_OPTIONS, options));
  await writeStdout(describe(report));
  if (options.plot) await writeFigure(eosFigure(report.eos), options.plot);
}

async function convert([name]: readonly string[], options: CommandOptions<"eos convert">): Promise<void> {
  const { out, rows, extra } = options;
  const format = (options.format ?? (!out || /\.csv$/i.test(out) ? "csv" : undefined))?.replace("lalsuite", "lal");
  if (!format)
    throw new InputError(`${out}: the name does not say which format to write. Add --format csv, lal, rns or lorene.`);

  const eos = await loadOne(name, options);
  const text = convertEos(eos, format as TableFormat, { rows, extra });
  compositionWarnings(eos, options).forEach(warn);
  if (format === "rns" && rows && rows > RNS_ROWS) warn(`RNS holds ${RNS_ROWS} rows, unless it is built for more`);
  await (out ? writeWhole(out, text) : writeStdout(text));
  if (out) say(`wrote ${out}`);
}

export const EOS_COMMANDS: [CommandSpec<"eos list">, CommandSpec<"eos check">, CommandSpec<"eos convert">] = [
  { name: "eos list", description: "the built-in fits and models", examples: ["eos list"], run: list },
  {
    name: "eos check",
    description: "how a table was read, and what is odd in it",
    argument: ONE_EOS,
    examples: ["eos check SLy9.zip --plot eos.png"],
    run: check,
  },
  {
    name: "eos convert",
    description: "write an EOS as a table, with its repairs and its crust",
    argument: ONE_EOS,
    examples: ["eos convert SLy9.zip --format lal --out sly9.dat", "eos convert core.csv --crust sly --out whole.csv"],
    run: convert,
  },
];
