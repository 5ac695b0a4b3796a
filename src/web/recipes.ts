// The command lines and the Python that give what the page shows.

import { parseNumber } from "../base/numbers.js";
import { shellWords } from "../base/shell.js";
import { BAND_SEED, BAND_STARS, CURVE_STARS, type EosChoice, keyOf, TABLE_FLAGS } from "./view.js";
import type { BandWanted } from "./worker/band.js";

/** A flag, with its values for the command and its one value for Python. */
type Option = readonly [flag: string, words: readonly string[], python: string];

interface Step {
  readonly command: "grid" | "ensemble";
  readonly names: readonly string[];
  readonly options: readonly Option[];
  readonly result: string;
}

/** A string in JSON is one in Python. */
const literal = (value: string | number | undefined): string => (value === undefined ? "None" : JSON.stringify(value));
const listOf = (items: readonly string[]): string => `[${items.join(", ")}]`;
const single = (flag: string, value: string | number): Option => [flag, [String(value)], literal(value)];

function forEachFile(flag: string, values: readonly (string | number | undefined)[]): Option[] {
  return values.some((value) => value !== undefined)
    ? [[flag, values.map((value) => String(value ?? "auto")), listOf(values.map(literal))]]
    : [];
}

function bandStep({ band, draws, pulsar, observed }: BandWanted): Step {
  const ofKind = (kind: string): Option[] => {
    const files = observed.filter((one) => (one.kind === "binary") === (kind === "binary"));
    return [
      ...forEachFile(
        kind,
        files.map(({ file }) => file),
      ),
      ...forEachFile(
        `${kind}-columns`,
        files.map(({ columns }) => columns),
      ),
      ...forEachFile(
        "redshift",
        files.map(({ redshift }) => (redshift && kind === "binary" ? parseNumber(redshift) : undefined)),
      ),
    ];
  };
  const weighed: Option[] = pulsar
    ? [["pulsar", [pulsar], `[(${pulsar.split(":").map(parseNumber).join(", ")})]`]]
    : [];
  const options = [
    single("sample", Number(draws)),
    single("seed", BAND_SEED),
    single("curve", BAND_STARS),
    ...weighed,
    ...ofKind("mass-radius"),
    ...ofKind("binary"),
  ];
  return { command: "ensemble", names: [band], options, result: "draws" };
}

/** Flags hold for all of a command's tables, so curves with different flags take a command each. */
function gridSteps(curves: readonly EosChoice[]): Step[] {
  const flagsOf = (named: EosChoice): string => keyOf({ ...named, eos: "" });
  return [...new Set(curves.map(flagsOf))].map((flags, i) => {
    const alike = curves.filter((named) => flagsOf(named) === flags);
    const given = TABLE_FLAGS.flatMap((flag) => (alike[0][flag] ? [single(flag, alike[0][flag])] : []));
    return {
      command: "grid",
      names: alike.map(({ eos }) => eos),
      options: [single("stars", CURVE_STARS), ...given],
      result: `stars${i > 0 ? i + 1 : ""}`,
    };
  });
}

export function recipesOf(
  curves: readonly EosChoice[],
  band: BandWanted | undefined,
  accuracy: string,
): { command: string; python: string } {
  const steps = [...gridSteps(curves), ...(band ? [bandStep(band)] : [])];
  const isWeighed = band && (band.pulsar || band.observed.length > 0);
  const level = accuracy === "standard" ? [] : ["--accuracy", accuracy];
  const commands = steps.map(({ command, names, options, result }) =>
    shellWords([
      "isotov",
      command,
      ...names,
      ...options.flatMap(([flag, words]) => words.flatMap((word) => [`--${flag}`, word])),
      ...level,
      "--out",
      `${result}.csv`,
    ]),
  );
  const calls = steps.map(({ command, names, options, result }) => {
    const source = names.length > 1 ? listOf(names.map(literal)) : literal(names[0]);
    return `    ${result} = solver.${command}(${[source, ...options.map(([flag, , value]) => `${flag.replaceAll("-", "_")}=${value}`)].join(", ")})`;
  });
  const python = ["import isotov", "", `with isotov.Solver(accuracy=${literal(accuracy)}) as solver:`, ...calls];
  return {
    command: [...commands, ...(isWeighed ? ["isotov posterior draws.csv"] : [])].join("\n"),
    python:
      steps.length === 0 ? "" : [...python, ...(isWeighed ? ["posterior = isotov.posterior(draws)"] : [])].join("\n"),
  };
}
