// From the parameters of `rmf` to a mass–radius curve, against other codes.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { convertEos, loadDraws, loadEos, openSolver, type Solver } from "../src/index.js";
import { median, relativeError } from "../src/physics/numerics.js";
import { type Bench, markdownTable, ratios, spread } from "./measure.js";
import { costOfPeer } from "./peers.js";
import { drain } from "./solvers.js";

const [PEER_DRAWS, CURVE_STARS] = [2, 50];
const COMPARED = ["max_mass_msun", "radius_km_at_1.4"];
/** Where every draw is physical. */
const PRIOR = { m_star: [0.6, 0.7], e_sym: [30, 33], l_sym: [55, 75] } as const;

/** Returns what prints the trials. docs/performance.md says what a peer's command does. */
export async function addMeanField(
  { rounds, folder, scale }: Bench,
  solver: Solver,
  peers: ReadonlyMap<string, string>,
): Promise<() => string> {
  const sample = Math.round(1e4 * scale);
  await rounds.addWarm("mean field", sample, async () =>
    drain(solver.ensembleJob(await loadDraws("rmf", { sample, prior: PRIOR }), { curve: CURVE_STARS })),
  );
  const few = await loadDraws("rmf", { sample: PEER_DRAWS, prior: PRIOR });
  const cpu = await openSolver({ backend: "cpu" });
  const { columns } = await cpu.ensemble(few);
  await cpu.close();
  const lines = Array.from({ length: PEER_DRAWS }, (_, draw) => few.schema.map(({ name }) => columns[name][draw]));
  const crust = join(folder, "crust.csv");
  writeFileSync(crust, convertEos(await loadEos("sly"), "csv"));
  const differences = new Map<string, string[]>();
  const note = (name: string, found: number[][]): unknown =>
    differences.set(
      name,
      COMPARED.map((column, i) =>
        median(found[i].map((value, draw) => relativeError(value, Number(columns[column][draw])))).toExponential(0),
      ),
    );
  const input = lines.map((line) => `${line.join(" ")}\n`).join("");
  for (const [name, command] of peers)
    rounds.add(`mean field ${name}`, PEER_DRAWS, () => costOfPeer(command, crust, input, (found) => note(name, found)));
  return () => {
    const own = rounds.rates("mean field");
    const rows = [...differences].map(([name, cells]) => {
      const rates = rounds.rates(`mean field ${name}`);
      return [name, spread(rates), spread(ratios(own, rates)), ...cells];
    });
    return markdownTable(
      `A mean field, from its parameters to a curve of ${CURVE_STARS} stars`,
      ["solver", "EOSs per CPU-second", "isotov's over it", "median difference in the maximum mass", "in R at 1.4 M☉"],
      [["isotov", spread(own), "", "", ""], ...rows],
    );
  };
}
