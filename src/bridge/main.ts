// The Python package's solver process. It answers one request at a time, and ends when its input or its parent does.

import { IsotovError, messageOf } from "../errors.js";
import { followParent } from "../platform/handover.js";
import { writeToParent } from "../platform/pipe.js";
import { Calls } from "./calls.js";
import { readFrames } from "./frames.js";
import { Reply } from "./reply.js";

const reply = new Reply(writeToParent);
const calls = new Calls(reply);
let last = Promise.resolve();

async function answer(request: { call: keyof Calls; cwd: string }): Promise<void> {
  try {
    process.chdir(request.cwd);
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
// Reading goes on during a call, so that the end of the input is heard at once.
for await (const request of readFrames(process.stdin)) last = last.then(() => answer(request as never));
process.exit(0);
