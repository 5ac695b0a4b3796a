// A worker thread: it opens plans, does their tasks, and sends their commands to the thread that owns the device.

import { parentThread } from "../base/platform/threads.js";
import { answer, buffersIn, type FromWorker, Pending, type ToWorker } from "../base/pool/messages.js";
import { openPlan, type Task } from "../base/pool/task.js";
import type { Command, Device } from "../gpu/commands.js";

const plans = new Map<number, { task: Promise<Task<unknown, unknown>>; layouts: Device["layouts"] }>();
const commands = new Pending();

/** Packed matter serves several commands of stars, and a crust's cells serve every command. */
function spent(command: Command): unknown {
  return command.kind === "search" ? { ...command, matter: { ...command.matter, crusts: [] } } : command.centres;
}

/** A task's output may point into what the worker keeps, such as an EOS, but for its `block`. */
function handedOver(output: unknown): unknown {
  return (output as { block?: unknown } | undefined)?.block;
}

const post = parentThread<ToWorker, FromWorker>((message) => {
  if (message.kind === "reply") commands.settle(message);
  else if (message.kind === "forget") plans.delete(message.plan);
  else if (message.kind === "open")
    plans.set(message.plan, { task: openPlan(message.name, message.data), layouts: message.layouts });
  else {
    const { id, plan, input, adapter } = message;
    const { task, layouts } = plans.get(plan) as NonNullable<ReturnType<typeof plans.get>>;
    const device: Device = {
      adapter,
      layouts,
      run: (command) =>
        commands.ask((call) => post({ kind: "command", id: call, plan, command }, buffersIn(spent(command)))),
    };
    answer(post, id, async () => (await task)(input, device), handedOver);
  }
});
