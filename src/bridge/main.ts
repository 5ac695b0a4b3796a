// The Python package's solver process. It answers one request at a time, and ends when its input or its parent does.

import { IsotovError, messageOf } from "../base/errors.js";
import { enterFolder, exit, followParent, standardInput, writeToParent } from "../base/platform/process.js";
import type { TableArrays } from "../input/tables/arrays.js";
import { Calls } from "./calls.js";
import { readFrames } from "./frames.js";
import { Reply } from "./reply.js";

const reply = new Reply(writeToParent);
let takeTables: ((tables: TableArrays) => void) | undefined;
// No block is sent while this waits, so the two ends never both wait to write.
const calls = new Calls(
  reply,
  (start, end) =>
    new Promise((resolve) => {
      takeTables = resolve;
      reply.send({ kind: "borrow", start, end });
    }),
);
let last = Promise.resolve();

async function answer(request: { call: keyof Calls; cwd: string }): Promise<void> {
  try {
    enterFolder(request.cwd);
    reply.send({ kind: "end", ...(await calls[request.call](request as never)) });
  } catch (error) {
    reply.send({
      kind: "error",
      name: error instanceof IsotovError ? error.name : "MachineError",
      text: messageOf(error),
    });
  }
}

followParent();
// Reading goes on during a call, so that the end of the input is noticed at once.
for await (const frame of readFrames(standardInput())) {
  if ("call" in frame) last = last.then(() => answer(frame as never));
  else takeTables?.(frame as TableArrays);
}
exit(0);
