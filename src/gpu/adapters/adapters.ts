// Choosing an adapter, under either runtime, and opening it.

import type { AdapterDescription } from "../../base/adapter.js";
import { InputError, MachineError, messageOf } from "../../base/errors.js";
import { linkTarget } from "../../base/platform/files.js";
import { namesIn } from "../../base/platform/machine.js";
import { environment, SYSTEM } from "../../base/platform/process.js";
import { quietly } from "../../base/platform/quiet.js";
import { IS_DENO, packagedText } from "../../base/platform/runtime.js";
import { type DeviceHooks, WebGpuDevice } from "../device.js";
import { WATCHDOG_MILLISECONDS } from "../pace.js";
import { Shaders } from "../shaders.js";
import { stopwatchFeatures } from "../stopwatch.js";
import { type Backend, type FoundAdapter, identityOf } from "./backend.js";
import { type Card, cardNamed, checkCard, environmentFor, listCards, meantCard } from "./cards.js";
import { DAWN } from "./dawn.js";
import { WGPU } from "./wgpu.js";

const BACKEND = IS_DENO ? WGPU : DAWN;

/** An adapter, and the card that it should be, if any is meant. */
export interface Chosen extends FoundAdapter {
  readonly card?: { readonly meant: Card; readonly among: readonly Card[] };
}

export function listAdapters(): Promise<AdapterDescription[]> {
  return BACKEND.list();
}

/** Null if no API shows that card, and no other may be taken for it. */
async function adapterOfCard(meant: Card, among: readonly Card[], backend: Backend): Promise<Chosen | null> {
  const visible = await backend.onVulkan(environmentFor(meant));
  if (visible.length > 1)
    throw new MachineError(
      `Vulkan shows ${visible.length} GPUs, and cannot be told to use only ${meant.address}. Ask the administrator for Mesa's ` +
        "device-select layer (Debian: mesa-vulkan-drivers), or for ConstrainDevices=yes in Slurm's cgroup.conf.",
    );
  // OpenGL takes no card's address, so it will do only where there is no other card to take.
  const isAlone = among.every((card) => card === meant || card.barred);
  const found = visible[0] ?? (isAlone ? await backend.best(false) : null);
  return found?.description.kind === "hardware" ? { ...found, card: { meant, among } } : null;
}

async function adapterNamed(name: string, backend: Backend): Promise<FoundAdapter | null> {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
  const all = await backend.list();
  const named = /^\d\d?$/.test(name)
    ? undefined
    : all.find((description) => plain(description.name).includes(plain(name)));
  if (named) return backend.named(named);
  const names = all.map((description) => description.name).join(", ");
  throw new (all.length > 0 ? InputError : MachineError)(
    `there is no adapter "${name}". ${names ? `Choose among ${names}` : '"isotov doctor" says what is missing'}.`,
  );
}

/** The adapter that `name` picks; or that of the card which is meant; or else hardware, then software. */
export async function findAdapter(
  name?: string,
  backend = BACKEND,
  cards = listCards(),
  env = environment(),
): Promise<Chosen | null> {
  const meant = name ? cardNamed(name, cards) : meantCard(cards, env);
  const ofCard = typeof meant === "object" ? await adapterOfCard(meant, cards, backend) : null;
  return ofCard ?? (name ? adapterNamed(name, backend) : backend.best(meant !== undefined));
}

export function readShader(name: string): string {
  return packagedText(`#shaders/${name}.wgsl`);
}

function openFiles(): string[] {
  return namesIn("/proc/self/fd").flatMap((descriptor) => linkTarget(`/proc/self/fd/${descriptor}`) ?? []);
}

/** Holds Dawn's instance for as long as the engine's device is reachable. */
const instances = new WeakMap<GPUDevice, GPU>();

export async function openDevice({ adapter, gpu, description }: FoundAdapter): Promise<GPUDevice> {
  try {
    const requiredFeatures = description.kind === "hardware" ? stopwatchFeatures(adapter) : [];
    const device = await quietly(() => adapter.requestDevice({ requiredFeatures }));
    instances.set(device, gpu);
    return device;
  } catch (error) {
    throw new MachineError(`the adapter gives no device: ${messageOf(error).split("\n")[0]}`);
  }
}

let shaders: Shaders | undefined;

export async function openGpuDevice(
  found: Chosen,
  batchSize: number,
  hooks: Pick<DeviceHooks, "warn" | "onActivity"> = {},
): Promise<WebGpuDevice> {
  shaders ??= new Shaders(readShader);
  const device = new WebGpuDevice(await openDevice(found), found.description, shaders, batchSize, {
    readsEarly: found.readsEarly,
    watchdogMilliseconds: WATCHDOG_MILLISECONDS[SYSTEM === "darwin" ? "strict" : "usual"],
    ...hooks,
  });
  try {
    const { card, adapter } = found;
    const doubt = card && checkCard(card.meant, card.among, { ...identityOf(adapter.info), files: openFiles() });
    if (doubt) hooks.warn?.(doubt);
    return device;
  } catch (error) {
    device.close();
    throw error;
  }
}
