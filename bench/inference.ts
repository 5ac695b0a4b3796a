// Whole ensembles with observations, against the same with a curve and none.

import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { normalDraw } from "../src/physics/random.js";
import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";

export const MODEL = "soundspeed:base=metamodel";
const FILES = {
  "GW170817.npz": "binary",
  "J0030.npz": "mass-radius",
  "J0740.npz": "mass-radius",
  "J0437.npz": "mass-radius",
};

function writeSamples(path: string, count: number): string {
  const rows = Array.from(
    { length: count },
    (_, row) => `${(1.4 + 0.1 * normalDraw(1, row, 0)).toFixed(6)},${(12 + 0.7 * normalDraw(1, row, 1)).toFixed(6)}\n`,
  );
  writeFileSync(path, `mass,radius\n${rows.join("")}`);
  return path;
}

/** The flags for GW170817 and three NICER stars; or nothing, if their files are not in the folder `observed`. */
export function fourObservations(observed: string): string[] | false {
  if (Object.keys(FILES).every((name) => existsSync(join(observed, name))))
    return Object.entries(FILES).map(([name, flag]) => `--${flag}=${join(observed, name)}`);
  console.error(`leaving out observations, as ${observed} lacks some of ${Object.keys(FILES).join(", ")}`);
  return false;
}

/** Returns what prints the trials, if there are any. */
export function addInference(bench: Bench, observed: string): (() => string) | false {
  const four = fourObservations(observed);
  if (!four) return false;
  const { rounds, folder, scale } = bench;
  const add = (name: string, draws: number, flags: readonly string[]): void =>
    addCommand(bench, name, 1, ["ensemble", MODEL, `--sample=${Math.round(draws * scale)}`, ...flags]);
  add("unweighed", 2e4, ["--curve=100"]);
  for (const size of [1, 10]) {
    add(`weighed ${size}`, size * 2e4, four);
    add(`samples ${size}`, 100, [
      `--mass-radius=${writeSamples(join(folder, `samples-${size}.csv`), size * 2e5 * scale)}`,
    ]);
  }
  const ratio = (above: string, below: string): string =>
    spread(ratios(rounds.values(above, "cpuSeconds"), rounds.values(below, "cpuSeconds")));
  return () =>
    markdownTable(
      `Observations, on \`${MODEL}\``,
      ["what", "measured"],
      [
        [
          `${2e4 * scale} draws with GW170817 and three NICER stars: times the CPU time with \`--curve 100\` and none`,
          ratio("weighed 1", "unweighed"),
        ],
        ["ten times the draws: CPU time", ratio("weighed 10", "weighed 1")],
        ["peak MB of each", [1, 10].map((size) => spread(rounds.values(`weighed ${size}`, "megabytes"))).join(", ")],
        [`a file of ${2e6 * scale} samples against a tenth of it: CPU time`, ratio("samples 10", "samples 1")],
      ],
    );
}
