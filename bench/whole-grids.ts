// Whole `grid` commands, with their start and their file, against the time that the fastest peer takes to solve as many stars.

import { RANGE } from "./errors.js";
import { addCommand, type Bench, markdownTable, ratios, spread } from "./measure.js";
import type { SolverTrials, Subject } from "./solvers.js";

/** Returns what prints the trials. */
export function addWholeGrids(bench: Bench, solvers: SolverTrials, { name, table }: Subject): () => string {
  const { rounds, scale } = bench;
  const sizes = [2000, 1e5, 1e6, 1e7].map((size) => size * scale);
  for (const stars of sizes)
    addCommand(bench, `whole ${stars}`, stars, [
      "grid",
      table,
      `--stars=${stars}`,
      `--from=${RANGE.from}`,
      `--to=${RANGE.to}`,
    ]);
  return () => {
    const peer = solvers.fastestPeer(name, "standard");
    const rows = sizes.map((stars) => [
      String(stars),
      spread(rounds.values(`whole ${stars}`, "cpuSeconds")),
      spread(ratios(rounds.rates(`whole ${stars}`), peer)),
    ]);
    // So few stars cost nothing beside the start.
    const even = peer.map((rate, round) => rate * rounds.values(`whole ${sizes[0]}`, "cpuSeconds")[round]);
    const header = ["stars", "CPU-seconds", "times the fastest peer"];
    return `${markdownTable(`Whole commands: \`grid\` of ${name} to \`.npz\``, header, rows)}\nThe peer is faster below ${spread(even)} stars.\n`;
  };
}
