// What spin and a second fluid cost, against a plain grid.

import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";

const DARK = "--dark=fermion:m=1000,y=0.01";
/** The stars of each, so that it lasts long enough to hide its start; and its flags. */
const CASES: Record<string, [stars: number, ...flags: string[]]> = {
  "a plain grid": [1e7],
  "`--spin 346`": [1e7, "--spin=346"],
  "`--dark-at 20`": [1.5e6, DARK, "--dark-at=20"],
  "`--dark-fraction 0.05`": [3e5, DARK, "--dark-fraction=0.05"],
};

/** Returns what prints the trials. */
export function addTwoDimensions(bench: Bench): () => string {
  const { rounds, scale } = bench;
  for (const [name, [stars, ...flags]] of Object.entries(CASES))
    addCommand(bench, name, stars * scale, [
      "grid",
      "sly",
      `--stars=${stars * scale}`,
      "--from=35",
      "--to=600",
      ...flags,
    ]);
  const rowOf = (name: string): string[] => [
    name,
    spread(rounds.rates(name)),
    spread(ratios(rounds.rates("a plain grid"), rounds.rates(name))),
  ];
  return () =>
    markdownTable(
      "Spin and dark matter",
      ["`grid sly`, to `.npz`", "stars per CPU-second", "times a plain grid's cost"],
      Object.keys(CASES).map(rowOf),
    );
}
