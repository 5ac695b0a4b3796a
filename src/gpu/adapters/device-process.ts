// A hardware device in a process of its own. Deno dies when a device is lost during a wait, and blocks for good when one stalls.
// From outside, both are faults like any other. device-main.ts is the other end.

import type { AdapterDescription } from "../../base/adapter.js";
import { frameWithArrays, readFrames } from "../../base/frames.js";
import { startHelper } from "../../base/platform/process.js";
import { commandFor } from "../../base/platform/runtime.js";
import { type Command, DeviceFault, DeviceStall, PipelineFault } from "../commands.js";
import type { Layouts, Words } from "../packing/records.js";
import type { OpenDevice } from "../recovering-device.js";
import { type Activity, Watch } from "../watch.js";
import type { Chosen } from "./adapters.js";
import type { WgpuRoute } from "./backend.js";

export interface OpenRequest extends Pick<Chosen, "description" | "readsEarly" | "card"> {
  readonly route: WgpuRoute;
  readonly batchSize: number;
}

/** To open a device closes the one before it. */
export type DeviceRequest = { readonly open: OpenRequest } | { readonly run: Command };

/** Without an `id`, it only tells what the device is doing now. */
export interface DeviceReply {
  readonly id?: number;
  readonly activity?: Activity;
  readonly fault?: string;
  /** The one that does not compile, if that is the fault. */
  readonly pipeline?: string;
  readonly bestCount?: number;
  readonly words?: Words;
  readonly layouts?: Layouts;
  readonly warnings?: readonly string[];
}

/** The longest silence while it waits for the device. */
const WAITING_SECONDS = 10;
/** After a fault, a process that lives waits this long to be given the next device. */
const SPARE_MILLISECONDS = 2000;

/** A panic of Deno's has its cause on the line after the place. */
function causeIn(said: string): string {
  const cause = /panicked at .*\n(.*)/.exec(said)?.[1] ?? said.trim().split("\n").at(-1);
  return /lost/i.test(said) ? "the device was lost" : `its process died${cause ? `: ${cause.slice(0, 200)}` : ""}`;
}

class DeviceProcess {
  /** Why it has ended, once it has. */
  private fault: string | undefined;
  private readonly helper = startHelper(commandFor("#device"));
  private readonly asked = new Map<number | undefined, (reply: DeviceReply) => void>();
  private requests = 0;
  private hasStalled = false;
  private activity: Activity = {};
  private readonly watch = new Watch({
    waitSeconds: WAITING_SECONDS,
    onStall: (cause) => {
      this.hasStalled = true;
      this.end(cause);
    },
    warn: (message) => this.warn(message),
  });
  /** That of the solver which has the process now. */
  warn: (message: string) => void = () => {};

  constructor() {
    this.listen()
      .catch(() => this.end("its process gave a garbled answer"))
      .then(async () => {
        const [cause, { compiling }] = [causeIn(await this.helper.ended), this.activity];
        this.end(compiling ? `${cause}, while it compiled the pipeline ${compiling}` : cause);
      });
  }

  get isAlive(): boolean {
    return this.fault === undefined;
  }

  async ask(request: DeviceRequest): Promise<DeviceReply> {
    const reply = await new Promise<DeviceReply>((resolve) => {
      if (!this.isAlive) return resolve({ fault: this.fault });
      this.asked.set(++this.requests, resolve);
      if (this.asked.size === 1) this.watch.see(this.activity);
      this.helper.write(frameWithArrays({ ...request, id: this.requests }));
    });
    if (reply.pipeline) throw new PipelineFault(reply.pipeline, reply.fault as string);
    if (reply.fault !== undefined) throw new (this.hasStalled ? DeviceStall : DeviceFault)(reply.fault);
    return reply;
  }

  end(fault = "the device was closed"): void {
    this.fault ??= fault;
    this.watch.rest();
    this.helper.kill();
    for (const answer of this.asked.values()) answer({ fault: this.fault });
    this.asked.clear();
  }

  private async listen(): Promise<void> {
    for await (const reply of readFrames(this.helper.output) as AsyncIterable<DeviceReply>) {
      this.activity = reply.activity ?? this.activity;
      this.asked.get(reply.id)?.(reply);
      this.asked.delete(reply.id);
      if (this.asked.size > 0) this.watch.see(this.activity);
      else this.watch.rest();
    }
  }
}

let spare: { process: DeviceProcess; timer: ReturnType<typeof setTimeout> } | undefined;

function takeProcess(): DeviceProcess {
  const process = spare?.process;
  clearTimeout(spare?.timer);
  spare = undefined;
  return process?.isAlive ? process : new DeviceProcess();
}

class RemoteDevice implements OpenDevice {
  private hasFailed = false;
  private isClosed = false;
  private readonly bestCounts = new WeakMap<Command, number | undefined>();

  constructor(
    private readonly process: DeviceProcess,
    readonly adapter: AdapterDescription,
    readonly layouts: Layouts,
  ) {}

  async run(command: Command): Promise<Words> {
    try {
      if (this.isClosed) throw new DeviceFault("the device was closed");
      const reply = await this.process.ask({ run: "into" in command ? { ...command, into: undefined } : command });
      this.bestCounts.set(command, reply.bestCount);
      return reply.words as Words;
    } catch (error) {
      this.hasFailed ||= error instanceof DeviceFault;
      throw error;
    }
  }

  bestCountOf(command: Command): number | undefined {
    return this.bestCounts.get(command);
  }

  close(): void {
    const { process } = this;
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.hasFailed && process.isAlive)
      spare = { process, timer: setTimeout(() => process.end(), SPARE_MILLISECONDS) };
    else process.end();
  }
}

export async function openInProcess(
  { description, readsEarly, card }: Chosen,
  route: WgpuRoute,
  batchSize: number,
  warn: (message: string) => void,
): Promise<OpenDevice> {
  const process = takeProcess();
  process.warn = warn;
  try {
    const { layouts, warnings = [] } = await process.ask({ open: { description, readsEarly, card, route, batchSize } });
    for (const warning of warnings) warn(warning);
    return new RemoteDevice(process, description, layouts as Layouts);
  } catch (error) {
    process.end();
    throw error;
  }
}
