import type { Calls } from "./worker/calls.js";
import type { Answer, Call, CallName, Failure, Reply } from "./worker/messages.js";

export interface Heard<Value> {
  answer(value: Value, warnings: readonly string[]): void;
  fail(failure: Failure): void;
}

interface Asked extends Omit<Call, "files"> {
  readonly topic: string;
  readonly heard: Heard<unknown>;
}

const DIED = "the page's solver stopped, perhaps for lack of memory. The next change starts another.";

/** A worker, which is asked one thing at a time. Of the questions that wait on one topic, only the latest is asked. */
export class Channel {
  private worker?: Worker;
  private sent = new Set<string>();
  private running?: Asked;
  private isDropped = false;
  private readonly waiting = new Map<string, Asked>();

  constructor(
    private readonly files: ReadonlyMap<string, Blob>,
    private readonly onEngine: (engine: NonNullable<Calls["engine"]>) => void,
  ) {}

  ask<Name extends CallName>(
    topic: string,
    name: Name,
    args: Parameters<Calls[Name]>,
    heard: Heard<Answer<Name>>,
  ): void {
    this.waiting.set(topic, { topic, name, args: structuredClone(args), heard });
    this.next();
  }

  /** Nothing more is heard on this topic. */
  drop(topic: string): void {
    this.waiting.delete(topic);
    if (this.running?.topic !== topic) return;
    this.isDropped = true;
    this.worker?.postMessage("stop");
  }

  private next(): void {
    const [asked] = this.waiting.values();
    if (this.running || !asked) return;
    this.waiting.delete(asked.topic);
    [this.running, this.isDropped] = [asked, false];
    this.worker ??= this.start();
    const files = [...this.files].filter(([path]) => !this.sent.has(path));
    this.sent = new Set(this.files.keys());
    this.worker.postMessage({ name: asked.name, args: asked.args, files } satisfies Call);
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.sent.clear();
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => this.hear(data);
    worker.onerror = (event): void => {
      event.preventDefault();
      worker.terminate();
      this.worker = undefined;
      this.hear({ kind: "end", failure: { message: DIED, choices: [], tables: [] } });
    };
    return worker;
  }

  private hear(reply: Reply): void {
    const heard = this.isDropped ? undefined : this.running?.heard;
    if (reply.kind === "answer") {
      if (reply.engine) this.onEngine(reply.engine);
      heard?.answer(reply.value, reply.warnings);
      return;
    }
    this.running = undefined;
    this.next();
    if (reply.failure) heard?.fail(reply.failure);
  }
}
