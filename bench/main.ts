import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { ACCURACIES } from "../src/accuracy/levels.js";
import { writeFigure } from "../src/containers/write.js";
import { describeAdapter } from "../src/engine.js";
import { messageOf } from "../src/errors.js";
import { LARGEST_BATCH } from "../src/gpu/gpu-engine.js";
import { convertEos, loadEos, openSolver, type Solver } from "../src/index.js";
import { type FoundAdapter, findAdapter, openGpuEngine } from "../src/platform/dawn.js";
import { VERSION } from "../src/version.js";
import { addCommands } from "./commands.js";
import { addEnsembles } from "./ensembles.js";
import { Rounds } from "./measure.js";
import { SolverTrials, type Subject } from "./solvers.js";

const {
  peer = [],
  adapter,
  tables,
  rounds: roundCount,
  quick,
  out,
} = new Command("npm run bench --")
  .description("Measures isotov, and any peers, in interleaved rounds. docs/performance.md has the method.")
  .option("--peer <NAME=COMMAND...>", "another solver; may be repeated")
  .option("--adapter <name>", "as for isotov")
  .option("--tables <folder>", "where LALSuite's SLY, GMSR_H4_BSK24 and HQC18 tables are", "../shared/eos/lal")
  .option("--rounds <count>", "how often to run everything", "3")
  .option("--quick", "a tenth of the sizes")
  .option("--out <name>", "write NAME.md and NAME.svg", "bench-report")
  .parse()
  .opts<{ peer?: string[]; adapter?: string; tables: string; rounds: string; quick?: true; out: string }>();

/** LALSuite's tables where they are at hand, or else the built-in SLy fit as a table; and a hybrid star. */
async function subjectsIn(folder: string): Promise<Subject[]> {
  const converted = async (name: string, model: string): Promise<[string, string]> => {
    const path = join(folder, `${name}.dat`);
    writeFileSync(path, convertEos(await loadEos(model), "lal"));
    return [name, path];
  };
  const real = ["SLY", "GMSR_H4_BSK24", "HQC18"]
    .map((name): [string, string] => [name.replace("_BSK24", ""), join(tables, `LALSimNeutronStarEOS_${name}.dat`)])
    .filter(([, path]) => existsSync(path));
  const paths = [
    ...(real.length > 0 ? real : [await converted("SLy-fit", "sly")]),
    await converted("hybrid", "css:base=sly,pt=60,jump=300,cs2=1"),
  ];
  return Promise.all(
    paths.map(async ([name, path]) => {
      const eos = await loadEos(path);
      const table = join(folder, `${name}-for-peers.dat`);
      writeFileSync(table, convertEos(eos, "lal"));
      return { name, eos, table };
    }),
  );
}

async function bench(folder: string): Promise<void> {
  const scale = quick ? 0.1 : 1;
  const peers = new Map(peer.map((text) => [text.split("=")[0], text.slice(text.indexOf("=") + 1)]));
  const levels = new Map<string, Solver>();
  for (const accuracy of ACCURACIES) levels.set(accuracy, await openSolver({ backend: "gpu", adapter, accuracy }));
  const found = async (): Promise<FoundAdapter> => (await findAdapter(adapter)) as FoundAdapter;
  const gpu = await openGpuEngine(await found(), LARGEST_BATCH);

  const rounds = new Rounds();
  const solvers = new SolverTrials(rounds, peers, 2e6 * scale);
  const subjects = await subjectsIn(folder);
  const [main] = subjects;
  for (const subject of subjects) {
    console.error(`finding errors and settings on ${subject.name}`);
    await solvers.add(
      subject,
      subject === main ? levels : new Map([...levels].filter(([level]) => level === "standard")),
      subject === main,
    );
  }
  const ensembles = await addEnsembles(rounds, gpu, 40_000 * scale);
  const commands = await addCommands(rounds, main, await found(), folder, scale, [
    "--backend=gpu",
    ...(adapter ? [`--adapter=${adapter}`] : []),
  ]);
  await rounds.run(Number(roundCount));

  const solverRates = rounds.rates(`${main.name} standard`);
  const machine = `${describeAdapter(gpu.adapter)}; ${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}`;
  const report = [
    `isotov ${VERSION}; ${machine}. Median (least–greatest) of ${roundCount} rounds.\n`,
    solvers.table(),
    ensembles(solverRates),
    commands(solverRates),
  ].join("\n");
  console.log(report);
  writeFileSync(`${out}.md`, report);
  await writeFigure(
    solvers.figure(main.name, `${main.name}, with tides; ${describeAdapter(gpu.adapter)}`),
    `${out}.svg`,
  );
  console.error(`wrote ${out}.md and ${out}.svg`);
  for (const open of [...levels.values(), gpu]) await open.close();
}

const folder = mkdtempSync(join(tmpdir(), "isotov-bench-"));
try {
  await bench(folder);
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 3;
} finally {
  rmSync(folder, { recursive: true });
}
