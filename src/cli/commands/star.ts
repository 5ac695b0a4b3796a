// `star` and `initial-data`.

import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
import type { StarProfile } from "../../compute/star/profile.js";
import type { StarOptions } from "../../compute/star/solve.js";
import { checkOutputs, writeFigure, writeResult } from "../../output/write.js";
import {
  addOutputOptions,
  addSolverOptions,
  addTableOptions,
  CENTRAL_OPTION,
  examples,
  type Flags,
  numberOf,
  numbersOf,
  writeOptions,
} from "../options.js";
import { progressReporter, say, sayCheck } from "../report.js";
import { loadOne, sayAdapter, withSolver } from "../session.js";

async function withStar(name: string, flags: Flags, use: (star: StarProfile) => Promise<void>): Promise<void> {
  const backend = flags.backend ?? (flags.adapter || flags.requireHardware ? "gpu" : "cpu");
  if (flags.formulation && backend !== "cpu")
    throw new InputError("--formulation chooses among the CPU's equations. Drop it, or use --backend cpu.");
  const eos = await loadOne(name, flags);
  const options = {
    ...({ central: flags.central, formulation: flags.formulation } as StarOptions),
    at: numberOf("--at", flags.at),
    mass: numberOf("--mass", flags.mass),
    branch: numberOf("--branch", flags.branch),
  };
  await withSolver({ ...flags, backend }, async (solver) => {
    const { profiles, check } = await solver.profiles(eos, [options]);
    const { mass_msun, radius_km, radius_iso_km } = profiles[0];
    sayAdapter(solver);
    sayCheck(check, "star");
    say(
      `M = ${mass_msun.toPrecision(7)} Msun, R = ${radius_km.toPrecision(7)} km (areal), R_iso = ${radius_iso_km.toPrecision(7)} km, p_c = ${profiles[0].at(0).p_mev_fm3.toPrecision(7)} MeV/fm^3`,
    );
    await use(profiles[0]);
  });
}

function starCommand(program: Command, name: string, description: string): Command {
  const command = program
    .command(name)
    .description(description)
    .argument("<eos>", "a table, a built-in fit or a model")
    .optionsGroup("Star:")
    .option("--mass <msun>", "the gravitational mass of a stable star")
    .option("--branch <number>", "where twins have that mass: 1 for the lower central pressure, 2 for the higher")
    .option("--at <value>", "the central value, in place of --mass")
    .option(...CENTRAL_OPTION)
    .option("--formulation <name>", "isotropic (default), rescaled or algebraic");
  addTableOptions(command);
  addSolverOptions(command, "cpu");
  return command;
}

export function addStar(program: Command): void {
  const command = addOutputOptions(
    starCommand(program, "star", "one star's interior and exterior: one row a radius"),
    "the profiles",
  )
    .option("--points <count>", "rows from the centre to the surface (default: 201)")
    .option("--extent <km>", "the isotropic radius of the last row (default: twice the star's)");
  examples(
    command,
    "star sly --mass 1.4 --plot star.svg",
    "star table.dat --at 100 --formulation algebraic --out star.csv",
  );
  command.action(async (name: string, flags: Flags) => {
    checkOutputs(writeOptions(flags));
    await withStar(name, flags, async (star) => {
      const table = star.table({
        points: numberOf("--points", flags.points),
        extent: numberOf("--extent", flags.extent),
      });
      await writeResult(table, { ...writeOptions(flags), plot: undefined });
      if (flags.plot)
        await writeFigure(
          (await import("../../compute/star/figures.js")).profileFigure(
            star.eos.name,
            star.table({ points: 300 }).columns,
          ),
          flags.plot,
        );
    });
  });
}

export function addInitialData(program: Command): void {
  const command = starCommand(
    program,
    "initial-data",
    "one star on a Cartesian grid, in HDF5, for numerical relativity",
  )
    .optionsGroup("Output:")
    .requiredOption("--out <file>", "an .h5 file")
    .option("--size <points>", "along each axis, or nx,ny,nz (default: 64)")
    .option("--extent <km>", "each axis runs from -extent to +extent (default: twice the isotropic radius)");
  examples(command, "initial-data sly --mass 1.4 --size 129 --extent 20 --out star.h5");
  command.action(async (name: string, flags: Flags) => {
    const { out = "" } = flags;
    if (checkOutputs({ out }) !== "h5")
      throw new InputError(`${out}: initial data is written as HDF5, so the name must end in .h5.`);
    const sizes = numbersOf("--size", flags.size) as [number, number, number] | [number] | undefined;
    const options = {
      size: sizes?.length === 1 ? sizes[0] : sizes,
      extent: numberOf("--extent", flags.extent),
      onProgress: progressReporter("plane"),
    };
    const { writeInitialData } = await import("../../compute/star/initial-data.js");
    await withStar(name, flags, (star) => writeInitialData(star, out, options));
    say(`wrote ${out}`);
  });
}
