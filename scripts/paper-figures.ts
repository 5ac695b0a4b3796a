// Draws the figures of Barta's paper again.

import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { type Eos, loadEos, openSolver, type Solver, type StarProfile, solveStar } from "../src/index.js";
import type { Figure, Panel, Series } from "../src/output/figures/figure.js";
import { MASS_AXIS, RADIUS_AXIS, shortName } from "../src/output/figures/sequence-figures.js";
import { writeFigure } from "../src/output/write.js";
import { rowsOf } from "../src/physics/eos/rows.js";
import { logSpaced } from "../src/physics/numerics.js";
import { heaviest } from "../src/physics/search/branches.js";
import { landmarksOf } from "../src/physics/search/stable-range.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../src/physics/units.js";
import { compareWithLorene } from "./lorene.js";
import { starFigures } from "./paper-stars.js";
import { run } from "./run.js";

interface Subject {
  readonly name: string;
  readonly eos: Eos;
}

const MASSES = [0.19, 0.68, 1.16, 1.65, 2.13];
const CENTRAL_DENSITY = { label: "Central energy density (MeV/fm³)" };
/** For each of the paper's EOSs: the LALSuite table that is used if it is at hand, and else the built-in fit. */
const DEFAULTS = [
  { paper: "SFHo/DD2", table: "SLY9", fit: "apr4" },
  { paper: "GMSR(H4)", table: "GMSR_H4_BSK24", fit: "mpa1" },
  { paper: "DS(CMF)-2", table: "HQC18", fit: "alf2" },
];

const program = new Command("npm run figures --")
  .description("Draws the figures of Barta's paper. The five stars are of the first EOS.")
  .argument("[eos...]", "the paper's are SFHo/DD2, GMSR(H4) and DS(CMF)-2 Hybrid, from CompOSE (default: stand-ins)")
  .option("--out <folder>", "where to write them", "figures")
  .option("--format <kind>", "svg or png", "svg")
  .option("--tables <folder>", "where LALSuite's tables are", "../shared/eos/lal")
  .option("--nrotstar <path>", "LORENE's program, for the comparison with it")
  .parse();
const { out, format, tables, nrotstar } = program.opts<Record<string, string>>();

async function subjects(): Promise<Subject[]> {
  if (program.args.length > 0)
    return Promise.all(program.args.map(async (name) => ({ name: shortName(name), eos: await loadEos(name) })));
  return Promise.all(
    DEFAULTS.map(async ({ paper, table, fit }) => {
      const path = join(tables, `LALSimNeutronStarEOS_${table}.dat`);
      const source = existsSync(path) ? path : fit;
      return {
        name: source.includes("GMSR_H4") ? paper : `${shortName(source)} (stand-in for ${paper})`,
        eos: await loadEos(source),
      };
    }),
  );
}

/** The paper's heaviest star is its EOS's maximum, which another EOS may fall short of. */
function fiveStars(eos: Eos): StarProfile[] {
  const maximum = Math.max(...landmarksOf(eos).branches.map((branch) => heaviest(branch).mass));
  return [...new Set(MASSES.map((mass) => Math.min(mass, maximum * (1 - 1e-6))))].map((mass) =>
    solveStar(eos, { mass, branch: 1 }),
  );
}

async function eosFigure(solver: Solver, all: readonly Subject[], stars: readonly StarProfile[]): Promise<Figure> {
  const pressures = all.map(({ name, eos }) => ({
    name,
    points: rowsOf(eos).map((row) => [row.restMass / BARYON_PER_FM3, row.pressure / MEV_PER_FM3]),
  }));
  const curves: Series[] = [];
  for (const { name, eos } of all) {
    const { columns } = await solver.grid([eos], { stars: 400 });
    curves.push({
      name,
      points: [...columns.mass_msun]
        .map((mass, row) => [columns.radius_km[row], mass])
        .filter((_, row) => columns.stable[row]),
    });
  }
  const marks: Series = {
    name: all[0].name,
    style: "dots",
    points: stars.map((star) => [star.radius_km, star.mass_msun]),
  };
  const saturation: Series = {
    style: "dashed",
    points: [
      [0.16, 1e-3],
      [0.16, 3e3],
    ],
  };
  return {
    note: "Dashed: nuclear saturation. Dots: the five stars of the other figures",
    panels: [
      {
        x: { label: "Baryon density (fm⁻³)", log: true, domain: [5e-3, 2] },
        y: { label: "Pressure (MeV/fm³)", log: true, domain: [1e-3, 3e3] },
        series: [...pressures, saturation],
      },
      { x: { ...RADIUS_AXIS, domain: [9, 19] }, y: MASS_AXIS, series: [...curves, marks] },
    ],
  };
}

async function costFigure(solver: Solver, all: readonly Subject[]): Promise<Figure> {
  const panels: Panel[] = [];
  for (const { name, eos } of all) {
    const { columns } = await solver.compare(eos, { stars: 25, from: 2 });
    const series = [...new Set(columns.formulation)].map((formulation) => ({
      name: formulation,
      points: [...columns.seconds]
        .map((seconds, row) => [columns.eps_c_mev_fm3[row], seconds])
        .filter((_, row) => columns.formulation[row] === formulation),
    }));
    panels.push({
      x: CENTRAL_DENSITY,
      y: { label: `Seconds a star: ${name}`, log: true, domain: [1e-7, 0.1] },
      series,
    });
  }
  return { note: `gpu: ${solver.adapter.name}, ${solver.adapter.kind}`, panels };
}

function loreneFigure(all: readonly Subject[]): Figure {
  const series = all.map(({ name, eos }) => {
    const enthalpies = logSpaced(
      0.08,
      Math.max(...landmarksOf(eos).branches.map((branch) => heaviest(branch).enthalpy)),
      7,
    );
    const rows = enthalpies.map((enthalpy) =>
      compareWithLorene(eos, enthalpy, { program: nrotstar, points: 33, domains: 1 }),
    );
    return { name, points: rows.map((row) => [row.eps_c_mev_fm3, row.mass_msun - row.lorene_mass_msun]) };
  });
  return {
    note: "LORENE with one domain of 33 points in the star",
    panels: [{ x: CENTRAL_DENSITY, y: { label: "M − M of LORENE (M☉)" }, series }],
  };
}

await run(async () => {
  const all = await subjects();
  const stars = fiveStars(all[0].eos);
  const solver = await openSolver();
  const figures = {
    ...starFigures(stars, all[0].name),
    "4-eos-and-mass-radius": await eosFigure(solver, all, stars),
    "5a-cost": await costFigure(solver, all),
  };
  await solver.close();
  mkdirSync(out, { recursive: true });
  if (!nrotstar) console.error("The comparison with LORENE is left out: name its program with --nrotstar.");
  for (const [name, figure] of Object.entries({
    ...figures,
    ...(nrotstar && { "5b-lorene": loreneFigure(all) }),
  }).sort()) {
    await writeFigure(figure, join(out, `${name}.${format}`));
    console.error(`wrote ${join(out, `${name}.${format}`)}`);
  }
});
