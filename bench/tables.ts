// Tables as a Gaussian process draws them: a crust, and above it a sound speed that wanders.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sampleColumns } from "../src/physics/eos/prior.js";

const [CRUST_ROWS, CORE_ROWS] = [200, 300];
/** In MeV/fm³: where the crust ends. The core spans so much in ln ε. */
const [CRUST_P, CRUST_EPS, CORE_SPAN] = [0.4, 75, 3.7];
const WAVES = Array.from({ length: 7 }, (_, index) => ({ name: `${index}`, index, prior: [-1.5, 1.5] as const }));

export function wanderingTable(draw: number): { p: Float64Array; eps: Float64Array } {
  const waves = Object.values(sampleColumns(WAVES, 1, draw, draw + 1));
  const [p, eps] = [0, 1].map(() => new Float64Array(CRUST_ROWS + CORE_ROWS));
  for (let row = 0; row < p.length; row++) {
    const x = (CORE_SPAN * (row + 1 - CRUST_ROWS)) / CORE_ROWS;
    eps[row] = CRUST_EPS * (x > 0 ? Math.exp(x) : 1e-8 ** (1 - row / (CRUST_ROWS - 1)));
    // ln(1/c_s² − 1)
    const phi = waves.reduce(
      (sum, [size], k) => sum + (size * Math.sin(1.1 * (k + 1) * x)) / (k + 1) ** 0.7,
      Math.max(0, 4.8 - 2 * x),
    );
    p[row] =
      x > 0 ? p[row - 1] + (eps[row] - eps[row - 1]) / (1 + Math.exp(phi)) : CRUST_P * (eps[row] / CRUST_EPS) ** 1.35;
  }
  return { p, eps };
}

export function wanderingArrays(count: number): { p: Float64Array[]; eps: Float64Array[]; units: "mev-fm3" } {
  const tables = Array.from({ length: count }, (_, draw) => wanderingTable(draw));
  return { p: tables.map(({ p }) => p), eps: tables.map(({ eps }) => eps), units: "mev-fm3" };
}

export function writeWanderingTables(folder: string, count: number): string {
  mkdirSync(folder);
  for (let draw = 0; draw < count; draw++) {
    const { p, eps } = wanderingTable(draw);
    const rows = Array.from(p, (value, row) => `${eps[row].toExponential(10)},${value.toExponential(10)}\n`);
    writeFileSync(join(folder, `draw${draw}.csv`), `eps [MeV/fm^3],p [MeV/fm^3]\n${rows.join("")}`);
  }
  return folder;
}
