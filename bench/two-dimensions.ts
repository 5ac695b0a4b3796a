// What spin and a second fluid cost, against a plain grid and against other codes.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { convertEos, loadEos, openSolver } from "../src/index.js";
import { logSpaced } from "../src/physics/numerics.js";
import { RANGE, worstErrors } from "./errors.js";
import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";
import { costOfPeer } from "./peers.js";

const [DARK, DARK_PRESSURE] = ["fermion:m=1000,y=0.01", 20];
const [STARS, PEER_STARS] = [1e7, 40];
const [PLAIN, AT_PRESSURE] = ["a plain grid", `\`--dark-at ${DARK_PRESSURE}\``];
const FLAGS: Record<string, string[]> = {
  [PLAIN]: [],
  "`--spin 346`": ["--spin=346"],
  [AT_PRESSURE]: [`--dark=${DARK}`, `--dark-at=${DARK_PRESSURE}`],
  "`--dark-fraction 0.05`": [`--dark=${DARK}`, "--dark-fraction=0.05"],
};

/** Gives each peer's worst errors in M, R and Λ, once it has run. docs/performance.md says what its command does. */
async function addPeers({ rounds, folder }: Bench, peers: ReadonlyMap<string, string>): Promise<Map<string, number[]>> {
  const [eos, at] = [await loadEos("sly"), logSpaced(RANGE.from, RANGE.to, PEER_STARS)];
  const table = join(folder, "sly-for-dark-peers.csv");
  writeFileSync(table, convertEos(eos, "csv"));
  const cpu = await openSolver({ backend: "cpu" });
  const { columns } = await cpu.grid([eos], { at, dark: DARK, darkAt: [DARK_PRESSURE] });
  await cpu.close();
  const exact = [columns.mass_msun, columns.radius_km, columns.lambda ?? []];
  const errors = new Map<string, number[]>();
  for (const [name, command] of peers)
    rounds.add(`two fluids, ${name}`, PEER_STARS, () =>
      costOfPeer(command, table, `${at.join("\n")}\n`, (found) => errors.set(name, worstErrors(found, exact))),
    );
  return errors;
}

/** Returns what prints the trials. */
export async function addTwoDimensions(bench: Bench, peers: ReadonlyMap<string, string>): Promise<() => string> {
  const { rounds } = bench;
  const stars = STARS * bench.scale;
  for (const [name, flags] of Object.entries(FLAGS))
    addCommand(bench, name, stars, [
      "grid",
      "sly",
      `--stars=${stars}`,
      `--from=${RANGE.from}`,
      `--to=${RANGE.to}`,
      ...flags,
    ]);
  const errors = await addPeers(bench, peers);
  const rowOf = (name: string): string[] => [
    name,
    spread(rounds.rates(name)),
    spread(ratios(rounds.rates(PLAIN), rounds.rates(name))),
  ];
  const lineOf = ([name, worst]: [string, number[]]): string => {
    const rates = rounds.rates(`two fluids, ${name}`);
    const times = spread(ratios(rounds.rates(AT_PRESSURE), rates));
    return `\n${name} solves ${spread(rates)} of the stars of ${AT_PRESSURE} per CPU-second, and isotov ${times} times as many. ${name}'s worst errors in M, R and Λ are ${worst.map((error) => error.toExponential(0)).join(", ")}.\n`;
  };
  const header = [`\`grid sly\`, ${stars} stars to \`.npz\``, "stars per CPU-second", "times a plain grid's cost"];
  return () =>
    markdownTable("Spin and dark matter", header, Object.keys(FLAGS).map(rowOf)) + [...errors].map(lineOf).join("");
}
