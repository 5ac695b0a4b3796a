// Ensembles in a warm solver: tables from arrays against a model, and a model's curves against other codes.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { convertEos, loadDraws, loadEos, openSolver, type Solver } from "../src/index.js";
import { median, relativeError } from "../src/physics/numerics.js";
import { type Bench, markdownTable, ratios, spread } from "./measure.js";
import { costOfPeer } from "./peers.js";
import { drain } from "./solvers.js";
import { wanderingArrays } from "./tables.js";

const PEER_DRAWS = 64;
const PARAMETERS = ["logp1", "gamma1", "gamma2", "gamma3"];
const COMPARED = ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4"];
/** Where every peer has a star of 1.4 M☉ and a maximum. */
const PRIOR = { logp1: [34.3, 34.7], gamma1: [2.6, 3.4], gamma2: [2.6, 3.4], gamma3: [2.4, 3.2] } as const;

/** The median and the worst error in each of COMPARED. */
function errorCells(found: readonly ArrayLike<number>[], exact: readonly Float64Array[]): string[] {
  return exact.map((column, i) => {
    const errors = Array.from(column, (value, draw) => relativeError(found[i][draw], value));
    return `${median(errors).toExponential(0)}, ${Math.max(...errors).toExponential(0)}`;
  });
}

/** Returns what prints the trials. docs/performance.md says what a peer's command does. */
export async function addEnsembles(
  { rounds, folder, scale }: Bench,
  solver: Solver,
  peers: ReadonlyMap<string, string>,
): Promise<() => string> {
  const [draws, tableCount] = [Math.round(4e4 * scale), Math.round(3000 * scale)];
  const arrays = wanderingArrays(tableCount);
  await rounds.addWarm("model", draws, async () =>
    drain(solver.ensembleJob(await loadDraws("piecewise", { sample: draws }))),
  );
  await rounds.addWarm("arrays", tableCount, async () => drain(solver.ensembleJob(await loadDraws(arrays))));
  await rounds.addWarm("isotov", draws, async () =>
    drain(solver.ensembleJob(await loadDraws("piecewise", { sample: draws, prior: PRIOR }), { curve: 100 })),
  );

  const few = await loadDraws("piecewise", { sample: PEER_DRAWS, prior: PRIOR });
  const cpu = await openSolver({ backend: "cpu" });
  const [{ columns }, own] = [await cpu.ensemble(few), await solver.ensemble(few)];
  await cpu.close();
  const exact = COMPARED.map((name) => columns[name] as Float64Array);
  const errors = new Map([
    [
      "isotov",
      errorCells(
        COMPARED.map((name) => own.columns[name] as Float64Array),
        exact,
      ),
    ],
  ]);
  const forPeers = join(folder, "draws-for-peers");
  mkdirSync(forPeers);
  let input = "";
  for (let draw = 0; draw < PEER_DRAWS && peers.size > 0; draw++) {
    const eos = await loadEos(`piecewise:${PARAMETERS.map((name) => `${name}=${columns[name][draw]}`)}`);
    writeFileSync(join(forPeers, `${draw}.csv`), convertEos(eos, "csv"));
    input += `${PARAMETERS.map((name) => columns[name][draw]).join(" ")}\n`;
  }
  for (const [name, command] of peers)
    rounds.add(name, PEER_DRAWS, () =>
      costOfPeer(command, forPeers, input, (found) => errors.set(name, errorCells(found, exact))),
    );
  return () => {
    const rows = [...errors].map(([name, cells]) => [
      name,
      spread(rounds.rates(name)),
      name === "isotov" ? "" : spread(ratios(rounds.rates("isotov"), rounds.rates(name))),
      ...cells,
    ]);
    const header = [
      "solver",
      "EOSs per CPU-second",
      "isotov's over it",
      "maximum mass: median and worst error",
      "R at 1.4 M☉",
      "Λ at 1.4 M☉",
    ];
    const share = spread(ratios(rounds.rates("arrays"), rounds.rates("model")));
    return `${markdownTable("Ensembles, with a curve of 100 stars", header, rows)}\n${tableCount} tables from arrays run at ${spread(rounds.rates("arrays"))} per CPU-second, ${share} of the rate of \`piecewise\`.\n`;
  };
}
