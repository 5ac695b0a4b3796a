// What each kind of observation adds to a draw's cost, in a warm solver that has read its files.

import { join } from "node:path";
import { loadDraws, loadObservations, type ObservationOptions, type Solver } from "../src/index.js";
import { MODEL } from "./inference.js";
import { type Bench, type Cost, markdownTable, ratios, spread } from "./measure.js";
import { writeMockBinaries } from "./mock-binaries.js";

const DENSITIES = Array.from({ length: 40 }, (_, i) => 0.1 + 0.03 * i);

/** Returns what prints the trials. */
export async function addWeighing({ rounds, folder, scale }: Bench, solver: Solver): Promise<() => string> {
  const binaries = writeMockBinaries(join(folder, "binaries"), 100);
  const one = { binary: [join(binaries, "001.csv")] };
  const cases: [name: string, model: string, observed: ObservationOptions, densities?: number[]][] = [
    ["one binary", MODEL, one],
    ["100 binaries", MODEL, { binary: [join(binaries, "*.csv")] }],
    ["one binary, 40 densities, chiral EFT and pQCD", MODEL, { ...one, chiralEft: "hebeler", pqcd: 1.6 }, DENSITIES],
    ["one binary, with `gp:base=metamodel`", "gp:base=metamodel", one],
  ];
  const sample = 2e4 * scale;
  for (const [name, model, observed, densities] of cases) {
    const options = { observations: await loadObservations(observed), densities };
    await rounds.addWarm(name, sample, async () => solver.ensemble(await loadDraws(model, { sample }), options));
  }
  const against = (name: string, clock: keyof Cost): string =>
    spread(ratios(rounds.values(name, clock), rounds.values(cases[0][0], clock)));
  return () =>
    markdownTable(
      `Weighing ${sample} draws of \`${MODEL}\``,
      ["by", "draws per CPU-second", "times the CPU time of one binary", "the same, for the host", "the host's share"],
      cases.map(([name]) => [
        name,
        spread(rounds.rates(name)),
        against(name, "cpuSeconds"),
        against(name, "hostSeconds"),
        spread(ratios(rounds.values(name, "hostSeconds"), rounds.values(name, "cpuSeconds"))),
      ]),
    );
}
