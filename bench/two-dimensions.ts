// What spin and a second fluid cost, against a plain grid.

import { loadEos, type Solver } from "../src/index.js";
import { type Bench, markdownTable, ratios, spread } from "./measure.js";

const DARK = "fermion:m=1000,y=0.01";
const CASES: Record<string, Parameters<Solver["grid"]>[1]> = {
  "a plain grid": {},
  "`--spin 346`": { spin: 346 },
  "`--dark-at 20`": { dark: DARK, darkAt: [20] },
  "`--dark-fraction 0.05`": { dark: DARK, darkFraction: [0.05] },
};

/** Returns what prints the trials. */
export async function addTwoDimensions({ rounds, scale }: Bench, solver: Solver): Promise<() => string> {
  const [eos, stars] = [await loadEos("sly"), 5e5 * scale];
  for (const [name, options] of Object.entries(CASES))
    await rounds.addWarm(name, stars, () => solver.grid([eos], { stars, from: 35, to: 600, ...options }));
  const rowOf = (name: string): string[] => [
    name,
    spread(rounds.rates(name)),
    spread(ratios(rounds.rates("a plain grid"), rounds.rates(name))),
  ];
  return () =>
    markdownTable(
      `Spin and dark matter, on ${stars} stars of \`sly\``,
      ["grid", "stars per CPU-second", "times a plain grid's cost"],
      Object.keys(CASES).map(rowOf),
    );
}
