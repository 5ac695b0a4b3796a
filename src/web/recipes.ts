// The command lines and the Python that give what the page shows.

import { LOAD_DRAWS_OPTIONS, SUMMARY_OPTIONS } from "../api/draws.js";
import { OBSERVATION_OPTIONS } from "../api/observations.js";
import { SOLVER_OPTIONS } from "../api/solver-options.js";
import { GRID_OPTIONS } from "../api/stars.js";
import type { OptionTable } from "../base/options/option.js";
import { flagOf, spellFor } from "../base/options/spelling.js";
import { shellWords } from "../base/shell.js";
import {
  type BandWanted,
  CURVE_STARS,
  type EosChoice,
  ensembleFlags,
  KEPLER_GRID,
  keyOfReading,
  observationFlags,
  tableFlagsOf,
} from "./view.js";

interface Step {
  readonly command: "grid" | "ensemble";
  readonly names: readonly string[];
  /** The texts of each option, by its name in the library. */
  readonly flags: Readonly<Record<string, readonly string[]>>;
  readonly result: string;
}

const TABLE: OptionTable = { ...GRID_OPTIONS, ...LOAD_DRAWS_OPTIONS, ...SUMMARY_OPTIONS, ...OBSERVATION_OPTIONS };

function bandStep(wanted: BandWanted): Step {
  const flags = { ...ensembleFlags(wanted), ...observationFlags(wanted) };
  return { command: "ensemble", names: [wanted.model], flags, result: "draws" };
}

/** The curves must have the same flags of tables. */
function gridStep(curves: readonly EosChoice[], options: Readonly<Record<string, number>>, result: string): Step {
  const given = Object.entries(options).map(([name, value]) => [name, [String(value)]]);
  const flags = { ...Object.fromEntries(given), ...tableFlagsOf(curves[0]) };
  return { command: "grid", names: curves.map(({ eos }) => eos), flags, result };
}

/** Flags hold for all of a command's tables, so curves with different flags take a command each. */
function gridSteps(curves: readonly EosChoice[]): Step[] {
  return [...new Set(curves.map(keyOfReading))].map((flags, i) => {
    const alike = curves.filter((named) => keyOfReading(named) === flags);
    return gridStep(alike, { stars: CURVE_STARS }, `stars${i > 0 ? i + 1 : ""}`);
  });
}

/** `kepler` is the curve whose Kepler limit is drawn, if any is. */
export function recipesOf(
  { curves, kepler, band }: { curves: readonly EosChoice[]; kepler?: EosChoice; band?: BandWanted },
  accuracy: string,
): { command: string; python: string } {
  const steps = [
    ...gridSteps(curves),
    ...(kepler ? [gridStep([kepler], KEPLER_GRID, "kepler")] : []),
    ...(band ? [bandStep(band)] : []),
  ];
  const isWeighed = band && Object.keys(observationFlags(band)).length > 0;
  const level = accuracy === SOLVER_OPTIONS.accuracy.default ? [] : ["--accuracy", accuracy];
  const commands = steps.map(({ command, names, flags, result }) =>
    shellWords([
      "isotov",
      command,
      ...names,
      ...Object.entries(flags).flatMap(([name, texts]) => texts.flatMap((written) => [`--${flagOf(name)}`, written])),
      ...level,
      "--out",
      `${result}.csv`,
    ]),
  );
  const calls = steps.map(({ command, names, flags, result }) => {
    // A string in JSON is one in Python.
    const quoted = names.map((name) => JSON.stringify(name)).join(", ");
    const keywords = Object.entries(flags).map(([name, texts]) =>
      spellFor("python", name, TABLE[name].type.parse?.(texts, name)),
    );
    return `    ${result} = solver.${command}(${[names.length > 1 ? `[${quoted}]` : quoted, ...keywords].join(", ")})`;
  });
  const python = [
    "import isotov",
    "",
    `with isotov.Solver(${spellFor("python", "accuracy", accuracy)}) as solver:`,
    ...calls,
  ];
  return {
    command: [...commands, ...(isWeighed ? ["isotov posterior draws.csv"] : [])].join("\n"),
    python:
      steps.length === 0 ? "" : [...python, ...(isWeighed ? ["posterior = isotov.posterior(draws)"] : [])].join("\n"),
  };
}
