// A worker's side of the pool: it opens plans, does their tasks, and passes their requests to the main thread.

import { setAudience } from "../options/spelling.js";
import { parentThread } from "../platform/threads.js";
import { answer, buffersIn, type FromWorker, Pending, type ToWorker } from "./messages.js";
import type { Service, Task, WorkKind } from "./task.js";

/** A task's output may point into what the worker keeps, such as an EOS. Only its `block` is the task's own. */
function ownPart(output: unknown): unknown {
  return (output as { block?: unknown } | undefined)?.block;
}

export function doTasks(loadKind: (name: string) => Promise<WorkKind<unknown, unknown, unknown>>): void {
  const plans = new Map<number, Promise<Task<unknown, unknown>>>();
  const requests = new Pending();
  const post = parentThread<ToWorker, FromWorker>((message) => {
    if (message.kind === "reply") requests.settle(message);
    else if (message.kind === "forget") plans.delete(message.plan);
    else if (message.kind === "open") {
      setAudience(message.audience);
      plans.set(
        message.plan,
        loadKind(message.name).then((kind) => kind.open(message.data)),
      );
    } else {
      const { id, plan, input, state } = message;
      const task = plans.get(plan) as Promise<Task<unknown, unknown>>;
      const service: Service = {
        state,
        ask: (request, handedOver) =>
          requests.ask((call) => post({ kind: "request", id: call, plan, request }, buffersIn(handedOver))),
      };
      answer(post, id, async () => (await task)(input, service), ownPart);
    }
  });
}
