// `serve`: answers a sampler's requests, one line each.

import { createInterface } from "node:readline";
import { loadModel, SharedCheck, summarySettings } from "../../api/draws.js";
import type { CommandOptions } from "../../api/options.js";
import { flagOf, setAudience } from "../../base/options/spelling.js";
import { writeStdout } from "../../base/platform/process.js";
import type { CommandSpec } from "../command.js";
import { sayHowRead, warn } from "../report.js";
import { answer } from "../requests.js";
import { sayAdapter, weighedOptions, withSolver } from "../session.js";

async function run([name]: readonly string[], options: CommandOptions<"serve">): Promise<void> {
  const spec = await loadModel(name, { ...options, onWarning: warn });
  if (spec.base) sayHowRead(spec.base);
  const defaults = await weighedOptions(options);
  summarySettings(defaults);
  await withSolver(options, async (solver) => {
    sayAdapter(solver);
    // From here on, messages are about the fields of a request, which have the library's names.
    setAudience("library");
    const checking = new SharedCheck(solver);
    for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
      if (line.trim()) await writeStdout(`${await answer(checking, spec, defaults, line)}\n`);
    }
    for (const option of checking.idleOptions ?? []) warn(`--${flagOf(option)} has had no effect on any request`);
  });
}

export const serve: CommandSpec<"serve"> = {
  name: "serve",
  description: "answer batches of parameters, one JSON line each, from standard input; for samplers",
  argument: ["<model>", "a model, which may fix parameters (css:cs2=1)"],
  examples: [`serve bag --masses 1.4,1.8 <<< '{"id": 1, "params": {"B": [55, 60, 65]}}'`],
  run,
};
