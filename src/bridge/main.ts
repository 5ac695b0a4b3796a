// The Python package's solver process. It answers one request at a time, and ends when its input or its parent does.

import { PYTHON_OPTIONS } from "../api/options.js";
import { POSTERIOR_FIGURE_OPTIONS } from "../api/posterior/outputs.js";
import { type Choice, InputError, IsotovError, messageOf } from "../base/errors.js";
import { readFrames } from "../base/frames.js";
import { idleWarnings, type OptionTable } from "../base/options/option.js";
import { keywordOf, setAudience } from "../base/options/spelling.js";
import { enterFolder, exit, followParent, standardInput, writeToParent } from "../base/platform/process.js";
import { Calls } from "./calls.js";
import { Reply } from "./reply.js";

const reply = new Reply(writeToParent);
let takeAnswer: ((answer: never) => void) | undefined;
// No block is sent while this waits, so the two ends never both wait to write.
const calls = new Calls(
  reply,
  () =>
    new Promise((resolve) => {
      takeAnswer = resolve;
    }),
);
let last = Promise.resolve();

function inPythonKeywords({ options, description }: Choice): Choice {
  return {
    options: Object.fromEntries(Object.entries(options).map(([name, value]) => [keywordOf(name), value])),
    description,
  };
}

/** The options of each call that may have one without effect. A sampler's later calls, which bring `theta` or `shares`, say nothing. */
const TABLES: Partial<Record<keyof Calls, OptionTable>> = {
  ...PYTHON_OPTIONS,
  open: PYTHON_OPTIONS.solver,
  prior: PYTHON_OPTIONS.likelihood,
  posteriorOutput: POSTERIOR_FIGURE_OPTIONS,
};

async function answer(request: { call: keyof Calls; cwd: string; options?: object }): Promise<void> {
  try {
    if (!("theta" in request || "shares" in request))
      idleWarnings(TABLES[request.call] ?? {}, request.options ?? {}).forEach(reply.warn);
    enterFolder(request.cwd);
    reply.send({ kind: "end", ...(await calls[request.call](request as never)) });
  } catch (error) {
    reply.send({
      kind: "error",
      name: error instanceof IsotovError ? error.name : "MachineError",
      text: messageOf(error),
      choices: error instanceof InputError ? error.choices.map(inPythonKeywords) : [],
    });
  }
}

setAudience("python");
followParent();
// Reading goes on during a call, so that the end of the input is noticed at once.
for await (const frame of readFrames(standardInput())) {
  if ("call" in frame) last = last.then(() => answer(frame as never));
  else takeAnswer?.(frame as never);
}
exit(0);
