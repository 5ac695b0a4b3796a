// The list of commands.

import { Command } from "commander";
import { VERSION } from "../base/version.js";
import { addCompare } from "./commands/compare.js";
import { addDoctor } from "./commands/doctor.js";
import { addEos } from "./commands/eos.js";
import { addExplore } from "./commands/explore.js";
import { addMerge } from "./commands/merge.js";
import { addPosterior } from "./commands/posterior.js";
import { addServe } from "./commands/serve.js";
import { addEnsemble, addGrid } from "./commands/solve.js";
import { addInitialData, addStar } from "./commands/star.js";
import { addSubmit } from "./commands/submit.js";
import { addSummary } from "./commands/summary.js";
import { addValidate } from "./commands/validate.js";
import { examples } from "./options.js";
import { say } from "./report.js";

const COMMANDS = [
  addGrid,
  addValidate,
  addSummary,
  addEnsemble,
  addPosterior,
  addServe,
  addExplore,
  addStar,
  addInitialData,
  addCompare,
  addEos,
  addSubmit,
  addMerge,
  addDoctor,
];

export function buildProgram(): Command {
  const program = new Command("isotov")
    .description("Neutron-star structure in isotropic coordinates, on the GPU.")
    .version(VERSION)
    .configureOutput({ outputError: (text) => say(text.trim().replaceAll("\n", " ")) })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  examples(program, "grid sly apr4 --plot mr.svg", "validate table.dat", "help grid");
  return program.addHelpText(
    "after",
    "\nExit codes: 0 done, 1 validation failed, 2 bad usage or input, 3 the machine failed.",
  );
}
