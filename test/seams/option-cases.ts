// A tiny job for each command, and for each option two values that should give different results.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { convertEos, loadEos } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { newFolder, randomFrom, TWINS } from "../support.js";

const SUBMITTED = "--run-dir=run --dry-run";
const INFER = "bag --measured=B=60:60 --samples=100";
export const JOBS = {
  grid: "bag:B=60 --stars=3",
  validate: "bag:B=60 --stars=3",
  summary: "bag:B=60",
  ensemble: "bag --sample=3",
  infer: INFER,
  posterior: "weighed.npz",
  serve: "bag",
  explore: "--out=site",
  star: "bag:B=60 --mass=1.2 --points=4",
  "initial-data": "bag:B=60 --mass=1.2 --size=3 --out=star.h5",
  compare: "bag:B=60 --stars=3 --backend=cpu",
  "eos list": "",
  "eos check": "bag:B=60",
  "eos convert": "bag:B=60",
  "submit grid": `bag:B=60 --stars=3 ${SUBMITTED}`,
  "submit ensemble": `bag --sample=3 ${SUBMITTED}`,
  "submit infer": `${INFER} ${SUBMITTED}`,
  merge: "finished",
};
/** Their reports are of the machine, and differ from run to run. */
export const WITHOUT_RESULT = ["doctor", "bench"];
export const REQUEST = '{"params": {"B": [60]}}\n';

const onTable = (file) => (command) =>
  /infer|serve/.test(command)
    ? {
        operand: `css:base=${file},pt=60,jump=0`,
        request: '{"params": {"cs2": [1]}}\n',
        beside: /infer/.test(command) ? "--measured=cs2=0.7:1" : "",
      }
    : /ensemble/.test(command)
      ? { operand: `css:base=${file},pt=60,jump=0` }
      : { operand: file };
const withBeside = (context, beside) => (command) => ({
  ...context(command),
  beside: `${beside} ${context(command).beside ?? ""}`,
});
/** The page of `explore` takes no such option, and the command refuses it. */
const notInThePage = (context) => (command) => ({ ...context(command), isTold: command === "explore" });
/** Some commands only draw an observation, and need a figure for it. */
const observing =
  (beside = "", figure = "--plot") =>
  (command) => ({ beside: /^(grid|merge|posterior)$/.test(command) ? `${beside} ${figure}=a.svg` : beside });
const inRange = { without: ["stars", "mass"] };
/** The quickest of rotating stars. */
const onePolytrope = (beside = "") => ({
  ...inRange,
  isSlow: true,
  operand: "polytrope:K=100,gamma=2",
  beside: `--at=50 ${beside}`,
});

/**
 * `values` are the option's texts, of which a switch has none. The rest says what else a job needs for the option to have an effect: other
 * flags `beside` it, another `operand`, or flags of the tiny job that it must go `without`. `context` gives those for each command.
 * An option that `isSlow` on the tiny job is tried only with those.
 */
export const CASES = {
  stars: { values: ["4", "5"] },
  from: { values: ["30", "40"] },
  to: { values: ["300", "400"] },
  at: { values: ["100", "200"], ...inRange, beside: "--at=50" },
  central: { values: ["energy-density", "enthalpy"], ...inRange, beside: "--at=300" },
  observables: { values: ["all", "mr"] },
  end: {
    values: ["acausal", "last-row"],
    context: (command) =>
      /infer|serve|ensemble/.test(command)
        ? {
            operand: "css:pt=60,jump=0",
            beside: /serve/.test(command)
              ? ""
              : `--prior=cs2=0.5:2 ${/infer/.test(command) ? "--measured=cs2=1:1" : ""}`,
            request: '{"params": {"cs2": [2]}}\n',
          }
        : { operand: "wff1" },
  },
  given: { values: ["measured", "pulsar"], beside: "--pulsar=1.5:0.5" },
  extra: {
    values: ["k3", "k4"],
    // These have only the composition.
    context: (command) => (/^(star|eos convert)$/.test(command) ? { values: ["composition", "composition"] } : {}),
  },
  conversion: {
    values: ["slow", "rapid"],
    context: (command) => ({
      beside: `--extra=radial-mode ${/infer/.test(command) ? "--measured=cs2=0.7:1" : ""}`,
      operand: /ensemble|infer|serve/.test(command) ? "css:pt=35,jump=50" : "css:pt=35,jump=50,cs2=1",
      request: '{"params": {"cs2": [1]}}\n',
    }),
  },
  spin: {
    values: ["300", "400"],
    context: (command) => (/star|initial/.test(command) ? onePolytrope("--rotation=rapid") : {}),
  },
  rotation: { values: ["rapid", "slow"], ...onePolytrope("--spin=300"), isSlow: false, refusable: true },
  keplerFraction: { values: ["0.2", "0.3"], ...onePolytrope() },
  axisRatio: { values: ["0.95", "0.9"], ...onePolytrope() },
  baryonMass: {
    values: ["1.3", "1.4"],
    ...inRange,
    isSlow: true,
    context: (command) => ({
      operand: "polytrope:K=100,gamma=2",
      beside: `--baryon-mass=1.2 ${/star|initial/.test(command) ? "" : "--kepler-fraction=0"}`,
    }),
  },
  massPerBaryon: { values: ["939", "938"] },
  layout: { values: ["carpet", "plain"] },
  outputUnits: { values: ["msun", "physical"] },
  anisotropy: { values: ["horvat:1", "bowers-liang:1"] },
  dark: { values: ["fermion:m=900", "fermion:m=800"], beside: "--dark=fermion:m=1000 --dark-at=50" },
  darkAt: { values: ["60", "70"], beside: "--dark=fermion:m=1000 --dark-at=50" },
  darkFraction: { values: ["0.02", "0.03"], beside: "--dark=fermion:m=1000 --dark-fraction=0.01" },
  interpolation: { values: ["loglinear", "pchip"], context: onTable("core.csv") },
  crust: { values: ["sly", "none"], context: onTable("core.csv") },
  columns: {
    values: ["eps,p", "p,eps"],
    context: withBeside(onTable("bare.txt"), "--units=mev-fm3 --columns=p,eps"),
    refusable: true,
  },
  units: { values: ["km-2", "m-2"], context: withBeside(onTable("geometric.txt"), "--units=msun --columns=p,eps") },
  crustColumns: {
    values: ["eps,p", "p,eps"],
    context: notInThePage(
      withBeside(onTable("core.csv"), "--crust=bare.txt --crust-units=mev-fm3 --crust-columns=p,eps"),
    ),
    refusable: true,
  },
  crustUnits: {
    values: ["km-2", "m-2"],
    context: notInThePage(
      withBeside(onTable("core.csv"), "--crust=geometric.txt --crust-columns=p,eps --crust-units=msun"),
    ),
  },
  masses: { values: ["1.2", "1.3"] },
  curve: { values: ["3", "4"], context: (command) => (command === "infer" ? { beside: "--out=a.npz" } : {}) },
  densities: { values: ["0.4", "0.5"] },
  pulsar: { values: ["1.9:0.4", "2:0.5"], context: observing() },
  massRadius: { values: ["1.4:0.3,11:3", "1.4:0.3,12:3"], context: observing() },
  massRadiusColumns: { values: ["_,radius,mass", "mass,radius"], context: observing("--mass-radius=star.txt") },
  binary: { values: ["binary.txt", "other.txt"], context: observing() },
  binaryColumns: {
    values: ["m1_source,m2_source,lambda2,lambda1", "m1,m2"],
    context: observing("--binary=binary.txt"),
  },
  redshift: { values: ["0.05", "0.1"], context: observing("--binary=detector.txt --redshift=0") },
  nsbh: { values: ["nsbh.txt", "other.txt"], context: observing() },
  nsbhColumns: { values: ["m1_source,m2_source,_,lambda2", "m1,m2"], context: observing("--nsbh=nsbh.txt") },
  nsbhRedshift: { values: ["0.05", "0.1"], context: observing("--nsbh=nsbh-detector.txt --nsbh-redshift=0") },
  chiralEft: { values: ["hebeler", "tews"], context: observing("", "--plot-matter") },
  chiralEftRange: { values: ["0.12:0.2", "0.12:0.3"], context: observing("--chiral-eft=hebeler", "--plot-matter") },
  levels: {
    values: ["80", "70"],
    context: (command) => ({ beside: `--plot=a.svg ${command === "ensemble" ? "" : "--pulsar=1.9:0.5"}` }),
  },
  show: { values: ["bag:B=60", "sly"], beside: "--plot=a.svg" },
  labels: { values: ["one", "other"], beside: "--format=latex" },
  pqcd: { values: ["1", "max"] },
  measured: { values: ["max_mass_msun=2:1", "max_mass_msun=2.1:1"] },
  upperLimit: { values: ["max_mass_msun=2:1", "max_mass_msun=2.1:1"] },
  bounds: { values: ["max_mass_msun=1.9:", "max_mass_msun=:2.5"] },
  massPrior: { values: ["0.8:max", "0.9:max"], beside: "--pulsar=1.9:0.5" },
  params: { values: ["params.csv", "other.csv"], without: ["sample"], refusable: true },
  rename: { values: ["tag=label", "other=name"], beside: "--params=params.csv", without: ["sample"] },
  sample: { values: ["4", "5"] },
  seed: { values: ["1", "2"] },
  prior: { values: ["B=50:70", "C=1:2"] },
  idColumn: { values: ["half", "whole"], operand: "long.csv", beside: "--id-column=whole", without: ["sample"] },
  samples: {
    values: ["150", "160"],
    context: (command) => (command === "posterior" ? { values: ["a.csv", "b.csv"] } : {}),
  },
  accuracy: {
    values: ["fast", "high"],
    context: (command) =>
      /star|initial|compare/.test(command)
        ? { beside: "--backend=gpu" }
        : command === "posterior"
          ? { beside: "--export=out --export-as=nmma --count=2" }
          : {},
  },
  backend: { values: ["cpu", "gpu"] },
  adapter: { values: ["one", "other"] },
  requireHardware: {},
  runtime: { values: ["node", "deno"] },
  threads: { values: ["2", "3"] },
  batchSize: { values: ["256", "512"] },
  runDir: { values: ["run2", "run3"] },
  shard: { values: ["1/2", "0/2"], beside: "--run-dir=run" },
  out: {
    values: ["a.csv", "b.csv"],
    context: (command) => ({ "initial-data": { values: ["a.h5", "b.h5"] } })[command] ?? {},
  },
  format: {
    values: ["json", "csv"],
    context: (command) => (command === "eos convert" ? { values: ["lal", "rns"] } : {}),
  },
  plot: {
    values: ["a.svg", "b.svg"],
    context: (command) => (command === "submit ensemble" ? { beside: "--curve=4" } : {}),
  },
  plotMatter: { values: ["a.svg", "b.svg"] },
  corner: { values: ["a.svg", "b.svg"] },
  cornerColumns: { values: ["B", "max_mass_msun"], beside: "--corner=a.svg" },
  bands: { values: ["a.csv", "b.csv"] },
  export: { values: ["one", "other"], beside: "--count=2" },
  exportAs: { values: ["nmma", "tables"], beside: "--export=out --count=2" },
  count: { values: ["3", "4"], beside: "--export=out --count=2" },
  model: { values: ["bag", "css"], operand: "weighed.csv", beside: "--export=out --count=2", refusable: true },
  wholeEos: { beside: "--bands=a.csv" },
  weights: { values: ["equal", "B"] },
  logWeights: { values: ["max_mass_msun", "B"] },
  port: { values: ["8001", "8002"], isTold: true },
  mass: { values: ["1.1", "1.3"] },
  branch: { values: ["2", "1"], operand: TWINS, beside: "--mass=0.945 --branch=1" },
  formulation: { values: ["algebraic", "isotropic"] },
  points: { values: ["5", "6"] },
  extent: { values: ["30", "40"] },
  size: { values: ["4", "5"] },
  rows: { values: ["30", "40"] },
  shards: { values: ["2", "3"] },
  partition: { values: ["one", "other"] },
  account: { values: ["one", "other"] },
  gpus: { values: ["1", "2"] },
  time: { values: ["10", "20"] },
  sbatch: { values: ["--mem=1G", "--qos=low"] },
  mergePartition: { values: ["one", "other"] },
  mergeSbatch: { values: ["--mem=1G", "--qos=low"] },
  dryRun: { refusable: true },
  seconds: { values: ["1", "2"] },
};

/** The folder of the files that the cases name. */
export async function inputsOfCases() {
  const folder = newFolder();
  const write = (name, header, rows) =>
    writeFileSync(join(folder, name), `${[header, ...rows.map((row) => row.join(" "))].join("\n")}\n`.trimStart());
  const random = randomFrom(1);
  const samples = (ranges) => Array.from({ length: 150 }, () => ranges.map((range) => random(...range)));
  const sly = convertEos(await loadEos("sly"), "csv", { rows: 40 })
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  write(
    "core.csv",
    "p_mev_fm3 eps_mev_fm3 n_b_fm3",
    sly.filter(([, eps]) => eps > 60),
  );
  write(
    "bare.txt",
    "",
    sly.map((row) => row.slice(0, 2)),
  );
  write(
    "geometric.txt",
    "",
    sly.map((row) => row.slice(0, 2).map((value) => 2.886e-6 * value)),
  );
  write(
    "long.csv",
    "whole half p_mev_fm3 eps_mev_fm3",
    sly.map(([p, eps], row) => [1, row < 20 ? 1 : 2, p, eps]),
  );
  write("params.csv", "B tag", [
    [60, 1],
    [70, 2],
  ]);
  write(
    "star.txt",
    "mass radius lambda",
    samples([
      [1, 1.8],
      [8, 15],
      [1.1, 1.5],
    ]),
  );
  const [binary, nsbh] = [
    samples([
      [1.36, 1.42],
      [1.28, 1.34],
      [0, 1500],
      [0, 2500],
    ]),
    samples([
      [6, 7],
      [1.1, 1.6],
      [0, 1500],
      [0, 2500],
    ]),
  ];
  write("binary.txt", "m1_source m2_source lambda1 lambda2", binary);
  write("detector.txt", "m1 m2 lambda1 lambda2", binary);
  write("nsbh.txt", "m1_source m2_source lambda2 k2", nsbh);
  write("nsbh-detector.txt", "m1 m2 lambda2 k2", nsbh);
  mkdirSync(join(folder, "finished"));
  const weighed = ["ensemble", "bag", "--sample=40", "--prior=B=50:70", "--pulsar=1.9:0.5"];
  for (const words of [
    [...weighed, "--out=weighed.npz"],
    [...weighed, "--out=weighed.csv"],
    ["grid", "bag:B=60", "--stars=3", "--run-dir=finished"],
  ]) {
    const { status, stderr } = await runHere(words, { cwd: folder });
    expect(status, stderr).toBe(0);
  }
  return folder;
}
