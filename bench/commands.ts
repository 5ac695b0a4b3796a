// Whole commands, start-up included, and the host without a kernel.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { allottedThreads } from "../src/base/platform/machine.js";
import { GridJob } from "../src/compute/grid/job.js";
import { gridSettings, planSequences } from "../src/compute/grid/plan.js";
import { type Chosen, findAdapter, openDevice, readShader } from "../src/gpu/adapters/adapters.js";
import { LARGEST_BATCH } from "../src/gpu/commands.js";
import { WebGpuDevice } from "../src/gpu/device.js";
import { RecoveringDevice } from "../src/gpu/recovering-device.js";
import { Shaders } from "../src/gpu/shaders.js";
import { type Eos, loadEos } from "../src/index.js";
import { RANGE } from "./errors.js";
import {
  addCommand,
  type Bench,
  CLI,
  type Cost,
  costOf,
  elapsedOfNode,
  markdownTable,
  ratios,
  solverFlags,
  spread,
} from "./measure.js";
import { drain, type Subject } from "./solvers.js";
import { writeWanderingTables } from "./tables.js";

/** The real shaders, but for an entry point that only writes its columns. */
function idleShader(name: string): string {
  const code = readShader(name);
  return name === "stars"
    ? code.replace(
        "integrate(centre)",
        "Surface(State(vec4f(1, 1, 0.1, f32(phases[0].shift) * textureLoad(cells, vec2u(), 0).x), vec2f(), Auxiliary()), OK)",
      )
    : code;
}

class UncheckedGrid extends GridJob {
  protected override sampledIn(): number[] {
    return [];
  }
}

export async function idleGrid(eos: Eos, stars: number, adapter?: string): Promise<GridJob> {
  const found = (await findAdapter(adapter)) as Chosen;
  const idle = new WebGpuDevice(await openDevice(found), found.description, new Shaders(idleShader), LARGEST_BATCH);
  const device = new RecoveringDevice(idle, LARGEST_BATCH, {
    reopen: async () => idle,
    fallBack: false,
    warn: console.error,
  });
  const settings = gridSettings({ ...RANGE, stars });
  return new UncheckedGrid(
    { device, accuracy: "standard", threads: allottedThreads(), warn: console.error },
    planSequences(eos, settings, "standard"),
    settings,
  );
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

/** Returns what prints the trials, given the solver's own rates. */
export async function addCommands(
  bench: Bench,
  { eos, table }: Subject,
): Promise<(solverRates: readonly number[]) => string> {
  const { rounds, folder, scale } = bench;
  for (const [name, millions, ending] of [
    ["npz", 4, "npz"],
    ["csv", 4, "csv"],
    ["grid 1", 1, "npz"],
    ["grid 10", 10, "npz"],
  ] as const) {
    const stars = Math.round(millions * 1e6 * scale);
    addCommand(
      bench,
      name,
      stars,
      ["grid", table, `--from=${RANGE.from}`, `--to=${RANGE.to}`, `--stars=${stars}`],
      ending,
    );
  }
  for (const tenths of [1, 10]) {
    addCommand(bench, `draws ${tenths}`, 1, ["ensemble", "piecewise", `--sample=${Math.round(tenths * 1e5 * scale)}`]);
    addCommand(bench, `tables ${tenths}`, 1, [
      "ensemble",
      writeWanderingTables(join(folder, `tables-${tenths}`), tenths * 5000 * scale),
    ]);
  }
  rounds.add("cold", 1, () => elapsedOfNode([CLI, "grid", "sly", "--stars=200", ...solverFlags(bench)]));
  rounds.add("node", 1, () => elapsedOfNode(["-e", "0"]));
  for (const tenths of [1, 10]) {
    const path = join(folder, `rows-${tenths}.csv`);
    writeTable(path, Math.round(tenths * 1e5 * scale));
    rounds.add(`rows ${tenths}`, 1, () => costOf(() => loadEos(path)));
  }

  const job = await idleGrid(eos, Math.round(2e7 * scale), bench.adapter);
  await rounds.addWarm("idle", job.rows, () => drain(job));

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
          "the library streaming from a kernel that does nothing, per CPU-second: times the solver's rate",
          spread(ratios(rounds.rates("idle"), solverRates)),
        ],
        ["the same, per second of the main thread", spread(ratios(rounds.rates("idle", "mainSeconds"), solverRates))],
        [
          "a cold `grid sly --stars 200`: elapsed, in units of `node -e 0`",
          spread(ratios(rounds.values("cold", "seconds"), rounds.values("node", "seconds"))),
        ],
        ["10 million stars against 1 million: CPU time", tenfold("grid", "cpuSeconds")],
        ["peak MB of each", megabytes("grid")],
        ["1 million `piecewise` draws against 100,000: CPU time", tenfold("draws", "cpuSeconds")],
        ["peak MB of each", megabytes("draws")],
        ["50,000 tables against 5,000: CPU time", tenfold("tables", "cpuSeconds")],
        ["peak MB of each", megabytes("tables")],
        ["reading a table of 1 million rows against 100,000: CPU time", tenfold("rows", "cpuSeconds")],
        ["elapsed seconds for the million rows", spread(rounds.values("rows 10", "seconds"))],
      ],
    );
}
