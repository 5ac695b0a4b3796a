// Runs the benchmarks that the command line names, and prints their tables.

import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { describeAdapter } from "../src/base/adapter.js";
import { messageOf } from "../src/base/errors.js";
import { VERSION } from "../src/base/version.js";
import { convertEos, loadEos, openSolver, type Solver } from "../src/index.js";
import { writeFigure } from "../src/output/write.js";
import { ACCURACIES } from "../src/physics/star.js";
import { addAnswers } from "./answers.js";
import { addCommands } from "./commands.js";
import { addContainers } from "./containers.js";
import { addEnsembles } from "./ensembles.js";
import { addExplorer } from "./explorer.js";
import { addExtras } from "./extras.js";
import { addInference } from "./inference.js";
import { addMeanField } from "./mean-field.js";
import { Rounds } from "./measure.js";
import { addPython } from "./python.js";
import { addRelease, buildCommit } from "./release.js";
import { addRotation } from "./rotation.js";
import { SolverTrials, type Subject } from "./solvers.js";
import { addTwoDimensions } from "./two-dimensions.js";
import { addWeighing } from "./weighing.js";
import { addWholeGrids } from "./whole-grids.js";

const {
  peer = [],
  ensemblePeer = [],
  darkPeer = [],
  meanFieldPeer = [],
  rns,
  against,
  only,
  adapter,
  tables,
  observations,
  rounds: roundCount,
  quick,
  out,
} = new Command("npm run bench --")
  .description("Measures isotov, and any peers, in interleaved rounds. docs/performance.md has the method.")
  .option("--peer <NAME=COMMAND...>", "another solver; may be repeated")
  .option("--ensemble-peer <NAME=COMMAND...>", "another code that makes mass-radius curves; may be repeated")
  .option("--dark-peer <NAME=COMMAND...>", "another code that solves stars of two fluids; may be repeated")
  .option("--mean-field-peer <NAME=COMMAND...>", "another code that solves a mean field; may be repeated")
  .option("--rns <program>", "RNS, built for its default grid")
  .option("--against <commit>", "the commit to compare commands with", "5591cff")
  .option(
    "--only <parts>",
    "some of solvers,commands,ensembles,containers,release,answers,extras,mean-field,spin-and-dark,rotation,inference,weighing,python,explorer",
  )
  .option("--adapter <name>", "as for isotov")
  .option("--tables <folder>", "where LALSuite's SLY, GMSR_H4_BSK24 and HQC18 tables are", "../shared/eos/lal")
  .option(
    "--observations <folder>",
    "where GW170817.npz, J0030.npz, J0740.npz and J0437.npz are",
    "../shared/observations",
  )
  .option("--rounds <count>", "how often to run everything", "3")
  .option("--quick", "a tenth of the sizes")
  .option("--out <name>", "write NAME.md and NAME.svg", "bench-report")
  .parse()
  .opts<{
    peer?: string[];
    ensemblePeer?: string[];
    darkPeer?: string[];
    meanFieldPeer?: string[];
    rns?: string;
    against: string;
    only?: string;
    adapter?: string;
    tables: string;
    observations: string;
    rounds: string;
    quick?: true;
    out: string;
  }>();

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

function commandsOf(texts: readonly string[]): Map<string, string> {
  return new Map(texts.map((text) => [text.split("=")[0], text.slice(text.indexOf("=") + 1)]));
}

async function bench(folder: string): Promise<void> {
  const wanted = (part: string): boolean => only?.split(",").includes(part) ?? true;
  const levels = new Map<string, Solver>();
  for (const accuracy of ACCURACIES) levels.set(accuracy, await openSolver({ backend: "gpu", adapter, accuracy }));
  const standard = levels.get("standard") as Solver;
  const rounds = new Rounds();
  const setting = { rounds, folder, scale: quick ? 0.1 : 1, adapter };
  const solvers = new SolverTrials(rounds, commandsOf(peer), 2e6 * setting.scale);
  const subjects = await subjectsIn(folder);
  const [main] = subjects;
  for (const subject of wanted("solvers") ? subjects : wanted("commands") ? [main] : []) {
    console.error(`finding errors and settings on ${subject.name}`);
    await solvers.add(subject, subject === main ? levels : new Map([["standard", standard]]), subject === main);
  }
  const before = wanted("release") || wanted("answers") ? buildCommit(against, join(folder, "release")) : "";
  const parts = [
    wanted("solvers") && (() => solvers.table()),
    wanted("solvers") && addWholeGrids(setting, solvers, main),
    wanted("ensembles") && (await addEnsembles(setting, standard, commandsOf(ensemblePeer))),
    wanted("containers") && (await addContainers(setting)),
    wanted("release") && addRelease(setting, against, before, observations),
    wanted("answers") && addAnswers(setting, against, before),
    wanted("commands") && (await addCommands(setting, main)),
    wanted("extras") && (await addExtras(setting, standard)),
    wanted("mean-field") && (await addMeanField(setting, standard, commandsOf(meanFieldPeer))),
    wanted("spin-and-dark") && (await addTwoDimensions(setting, commandsOf(darkPeer))),
    wanted("rotation") && (await addRotation(setting, rns && resolve(rns))),
    wanted("inference") && addInference(setting, observations),
    wanted("weighing") && (await addWeighing(setting, standard)),
    wanted("python") && (await addPython(setting, standard)),
    wanted("explorer") && (await addExplorer(setting)),
  ];
  await rounds.run(Number(roundCount));

  const machine = `${describeAdapter(standard.adapter)}; ${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}`;
  const report = [
    `isotov ${VERSION}; ${machine}. Median (least–greatest) of ${roundCount} rounds.\n`,
    ...parts.flatMap((print) => (print ? [print(rounds.rates(`${main.name} standard`))] : [])),
  ].join("\n");
  console.log(report);
  writeFileSync(`${out}.md`, report);
  if (wanted("solvers"))
    await writeFigure(
      solvers.figure(main.name, `${main.name}, with tides; ${describeAdapter(standard.adapter)}`),
      `${out}.svg`,
    );
  console.error(`wrote ${out}.md`);
  for (const solver of levels.values()) await solver.close();
}

const folder = mkdtempSync(join(tmpdir(), "isotov-bench-"));
// The user's own cache would spare some trials their reading, and be filled with mock files.
process.env.ISOTOV_CACHE = join(folder, "cache");
try {
  await bench(folder);
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 3;
} finally {
  rmSync(folder, { recursive: true });
}
