// Whole commands, start-up included, and the host without a kernel.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Batch } from "../src/dataset.js";
import { GpuEngine, LARGEST_BATCH } from "../src/gpu/gpu-engine.js";
import { GridJob } from "../src/grid/job.js";
import { gridSettings, planSequence } from "../src/grid/plan.js";
import { loadEos, writeResult } from "../src/index.js";
import { type FoundAdapter, openDevice, readShader } from "../src/platform/dawn.js";
import { RANGE } from "./errors.js";
import {
  CLI,
  type Cost,
  costOf,
  costOfNode,
  elapsedOfNode,
  markdownTable,
  type Rounds,
  ratios,
  spread,
} from "./measure.js";
import type { Subject } from "./solvers.js";

/** The real shaders, but for an entry point that only writes its columns. */
function idleShader(name: string): string {
  const code = readShader(name);
  return name === "stars"
    ? code.replace(
        "integrate(centre)",
        "Surface(State(vec4f(1, 1, 0.1, f32(phases[0].shift) * textureLoad(cells, vec2u(), 0).x), vec2f()), OK)",
      )
    : code;
}

class UncheckedGrid extends GridJob {
  protected override solve(start: number, end: number): Promise<Batch> {
    return super.solve(start, end, []);
  }
}

/** A smooth table of any length, in MeV/fm³. */
function writeTable(path: string, rows: number): void {
  const lines = Array.from({ length: rows }, (_, i) => {
    const rho = 1e-3 * 1.5e6 ** (i / (rows - 1));
    const p = 3e-4 * rho ** 2;
    return `${p.toExponential(12)},${(rho + p).toExponential(12)}\n`;
  });
  writeFileSync(path, `p [MeV/fm^3],eps [MeV/fm^3]\n${lines.join("")}`);
}

/** `scale` shrinks every size, for a quick look. Returns what prints the trials, given the solver's own rates. */
export async function addCommands(
  rounds: Rounds,
  { eos, table }: Subject,
  found: FoundAdapter,
  folder: string,
  scale: number,
  solverFlags: readonly string[],
): Promise<(solverRates: readonly number[]) => string> {
  const command = (name: string, count: number, ending: string, words: readonly string[]): void => {
    const out = join(folder, `out.${ending}`);
    rounds.add(name, count, (): Cost => {
      const cost = costOfNode([CLI, ...words, ...solverFlags, "--out", out]);
      rmSync(out);
      return cost;
    });
  };
  for (const [name, millions, ending] of [
    ["npz", 4, "npz"],
    ["csv", 4, "csv"],
    ["grid 1", 1, "npz"],
    ["grid 10", 10, "npz"],
  ] as const) {
    const stars = Math.round(millions * 1e6 * scale);
    command(name, stars, ending, ["grid", table, `--from=${RANGE.from}`, `--to=${RANGE.to}`, `--stars=${stars}`]);
  }
  for (const tenths of [1, 10])
    command(`draws ${tenths}`, 1, "npz", ["ensemble", "piecewise", `--sample=${Math.round(tenths * 1e5 * scale)}`]);
  rounds.add("cold", 1, () => elapsedOfNode([CLI, "grid", "sly", "--stars=200", ...solverFlags]));
  rounds.add("node", 1, () => elapsedOfNode(["-e", "0"]));
  for (const tenths of [1, 10]) {
    const path = join(folder, `rows-${tenths}.csv`);
    writeTable(path, Math.round(tenths * 1e5 * scale));
    rounds.add(`rows ${tenths}`, 1, () => costOf(() => loadEos(path)));
  }

  const idle = new GpuEngine(await openDevice(found), found.description, idleShader, LARGEST_BATCH);
  const settings = gridSettings({ ...RANGE, stars: Math.round(4e6 * scale) });
  const job = new UncheckedGrid(
    { engine: idle, accuracy: "standard", adapters: [] },
    [planSequence(eos, settings)],
    settings,
  );
  rounds.add("idle", job.rows, async () => {
    const cost = await costOf(() => writeResult(job, { out: join(folder, "idle.npz") }));
    rmSync(join(folder, "idle.npz"));
    return cost;
  });

  const tenfold = (name: string, field: keyof Cost): string =>
    spread(ratios(rounds.values(`${name} 10`, field), rounds.values(`${name} 1`, field)));
  const megabytes = (name: string): string =>
    `${spread(rounds.values(`${name} 1`, "megabytes"))}, ${spread(rounds.values(`${name} 10`, "megabytes"))}`;
  return (solverRates) =>
    markdownTable(
      `Commands${scale === 1 ? "" : `, at ${scale} of the sizes named`}`,
      ["what", "measured"],
      [
        [
          "`grid`, 4 million stars to `.npz`: share of the solver's rate",
          spread(ratios(rounds.rates("npz"), solverRates)),
        ],
        ["the same to CSV", spread(ratios(rounds.rates("csv"), solverRates))],
        ["the same to `.npz`: stars per elapsed second", spread(rounds.rates("npz", "seconds"))],
        [
          "the host with a kernel that does nothing, to `.npz`: times the solver's rate",
          spread(ratios(rounds.rates("idle"), solverRates)),
        ],
        [
          "a cold `grid sly --stars 200`: elapsed, in units of `node -e 0`",
          spread(ratios(rounds.values("cold", "seconds"), rounds.values("node", "seconds"))),
        ],
        ["10 million stars against 1 million: CPU time", tenfold("grid", "cpuSeconds")],
        ["peak MB of each", megabytes("grid")],
        ["1 million `piecewise` draws against 100,000: CPU time", tenfold("draws", "cpuSeconds")],
        ["peak MB of each", megabytes("draws")],
        ["reading a table of 1 million rows against 100,000: CPU time", tenfold("rows", "cpuSeconds")],
        ["elapsed seconds for the million rows", spread(rounds.values("rows 10", "seconds"))],
      ],
    );
}
