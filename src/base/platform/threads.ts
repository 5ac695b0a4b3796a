// Worker threads, and the messages to and from them.

import { setImmediate } from "node:timers/promises";
import { parentPort, Worker } from "node:worker_threads";
import { messageOf } from "../errors.js";
import { packagedFile } from "./runtime.js";

export type Post<Message> = (message: Message, moved?: ArrayBuffer[]) => void;

export interface Thread<Message> {
  readonly post: Post<Message>;
  /** An idle worker must not keep the process alive. */
  setBusy(busy: boolean): void;
}

/**
 * Deno searches every message for ports, even through each element of its arrays, which took as long as to solve them.
 * It does not look into a Map.
 */
type Envelope<Message> = Map<0, Message>;

function sealed<Message>(message: Message): Envelope<Message> {
  return new Map([[0, message]]);
}

function opening<Message>(onMessage: (message: Message) => void): (envelope: Envelope<Message>) => void {
  return (envelope) => onMessage(envelope.get(0) as Message);
}

/** `onFailure` is told why the thread ended, perhaps more than once. */
export function startThread<Out, In>(
  onMessage: (message: In) => void,
  onFailure: (cause: string) => void,
): Thread<Out> {
  const worker = new Worker(packagedFile("#worker"), { execArgv: [] });
  worker.on("message", opening(onMessage));
  worker.on("error", (error) => onFailure(messageOf(error)));
  worker.on("exit", (code) => onFailure(`it ended with code ${code}`));
  return {
    post: (message, moved) => worker.postMessage(sealed(message), moved),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
}

/** In a worker: listens to the thread that started it, and returns what posts to that. */
export function parentThread<In, Out>(onMessage: (message: In) => void): Post<Out> {
  parentPort?.on("message", opening(onMessage));
  return (message, moved) => parentPort?.postMessage(sealed(message), moved);
}

/** Lets signals, timers and replies be handled between two tasks. */
export function pause(): Promise<void> {
  return setImmediate();
}
