// The list of commands.

import { Command } from "commander";
import { COMMAND_OPTIONS, type CommandName } from "../api/options.js";
import { flagOf } from "../base/options/spelling.js";
import { VERSION } from "../base/version.js";
import { addCommand, addExamples, type CommandSpec } from "./command.js";
import { bench } from "./commands/bench.js";
import { compare } from "./commands/compare.js";
import { doctor } from "./commands/doctor.js";
import { EOS_COMMANDS } from "./commands/eos.js";
import { explore } from "./commands/explore.js";
import { infer } from "./commands/infer.js";
import { merge } from "./commands/merge.js";
import { posterior } from "./commands/posterior.js";
import { serve } from "./commands/serve.js";
import { ensemble, grid } from "./commands/solve.js";
import { initialData, star } from "./commands/star.js";
import { SUBMIT_COMMANDS } from "./commands/submit.js";
import { summary } from "./commands/summary.js";
import { validate } from "./commands/validate.js";
import { say } from "./report.js";

const COMMANDS = [
  grid,
  validate,
  summary,
  ensemble,
  infer,
  posterior,
  serve,
  explore,
  star,
  initialData,
  compare,
  ...EOS_COMMANDS,
  ...SUBMIT_COMMANDS,
  merge,
  doctor,
  bench,
];

/** The commands whose name is the first of two words. */
const FAMILIES: Record<string, string> = {
  eos: "list the built-in EOSs, check a table, or convert one",
  submit: "run a grid, an ensemble or an inference as a Slurm job array, then merge it",
};

/** If commander's message refuses an option that other commands take, this names them. A message that suggests another spelling is left alone. */
function withCommandsOfFlag(message: string): string {
  const flag = /unknown option '--([\w-]+)(?:=.*)?'$/.exec(message)?.[1];
  const names = COMMANDS.map(({ name }) => name).filter((name) =>
    Object.entries(COMMAND_OPTIONS[name]).some(([option, { type }]) => type.parse && flagOf(option) === flag),
  );
  return names.length > 0 ? `${message}. Only these commands take it: ${names.join(", ")}.` : message;
}

/** With `words`, only the commands that they name can be run. */
export function buildProgram(prepare: Parameters<typeof addCommand>[2], words?: readonly string[]): Command {
  const program = new Command("isotov")
    .description("Neutron-star structure in isotropic coordinates, on the GPU.")
    .version(VERSION)
    .configureOutput({ outputError: (text) => say(withCommandsOfFlag(text.trim().replaceAll("\n", " "))) })
    .exitOverride();
  const familyNamed = (family: string): Command =>
    program.commands.find((command) => command.name() === family) ??
    addExamples(
      program.command(family).description(FAMILIES[family]),
      COMMANDS.flatMap(({ name, examples }) => (name.startsWith(`${family} `) ? examples[0] : [])),
    );
  for (const spec of COMMANDS) {
    const [first, second] = spec.name.split(" ");
    addCommand(
      second ? familyNamed(first) : program,
      spec as CommandSpec<CommandName>,
      prepare,
      words?.includes(first) ?? true,
    );
  }
  addExamples(program, ["grid sly apr4 --plot mr.svg", "validate table.dat", "help grid"]);
  return program.addHelpText(
    "after",
    "\nExit codes: 0 done, 1 validation failed, 2 bad usage or input, 3 the machine failed.",
  );
}
