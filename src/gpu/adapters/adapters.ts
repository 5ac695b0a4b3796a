// Choosing an adapter, under either runtime, and opening it.

import type { AdapterDescription } from "../../base/adapter.js";
import { InputError, MachineError, messageOf } from "../../base/errors.js";
import { linkTarget } from "../../base/platform/files.js";
import { namesIn } from "../../base/platform/machine.js";
import { SYSTEM } from "../../base/platform/process.js";
import { quietly } from "../../base/platform/quiet.js";
import { IS_DENO, packagedText } from "../../base/platform/runtime.js";
import { type DeviceHooks, WebGpuDevice } from "../device.js";
import { WATCHDOG_MILLISECONDS } from "../pace.js";
import { Shaders } from "../shaders.js";
import { stopwatchFeatures } from "../stopwatch.js";
import { type FoundAdapter, identityOf } from "./backend.js";
import { type Card, cardNamed, checkCard, listCards, meantCard } from "./cards.js";
import { DAWN } from "./dawn.js";
import { isolate } from "./isolate.js";
import { WGPU } from "./wgpu.js";

const BACKEND = IS_DENO ? WGPU : DAWN;

/** An adapter, and the card that it should be, if any is meant. */
export interface Chosen extends FoundAdapter {
  /** It is sure if Vulkan gave the adapter's PCI address. */
  readonly card?: { readonly meant: Card; readonly among: readonly Card[]; readonly isSure: boolean };
}

export function listAdapters(): Promise<AdapterDescription[]> {
  return BACKEND.list();
}

/** Null if no API shows that card, and no other may be taken for it. */
async function adapterOfCard(meant: Card, among: readonly Card[]): Promise<Chosen | null> {
  const addresses = among.flatMap(({ address, barred }) => (barred ? [] : address));
  const alone = await isolate(meant.address, addresses);
  const onVulkan = alone && (await BACKEND.onVulkan(alone.env));
  if (onVulkan) return { ...onVulkan, card: { meant, among, isSure: alone.isSure } };
  // OpenGL takes no card's address, so it will do only where there is no other card to take.
  const found = addresses.length === 1 ? await BACKEND.best(false) : null;
  return found?.description.kind === "hardware" ? { ...found, card: { meant, among, isSure: false } } : null;
}

async function adapterNamed(name: string, cards: readonly Card[]): Promise<Chosen | null> {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
  const all = await BACKEND.list();
  // Without a letter, it would match the digits of some version. A card's model, such as 4090, has three or more.
  const isName = /[a-z]|^\d{3,}$/i.test(name);
  const named = isName ? all.find((description) => plain(description.name).includes(plain(name))) : undefined;
  if (/^\d\d?$/.test(name) && all.every(({ kind }) => kind !== "hardware"))
    throw new InputError(
      `there is no adapter "${name}", since no card was found. "isotov doctor" says what is missing.`,
    );
  if (!named) {
    const names = [...new Set(all.map((description) => description.name))].join(", ");
    throw new (all.length > 0 ? InputError : MachineError)(
      `there is no adapter "${name}". ${names ? `Choose among ${names}` : '"isotov doctor" says what is missing'}.`,
    );
  }
  // Identical cards have one name, so among them it is still the card that is meant.
  const meant = named.kind === "hardware" ? meantCard(cards) : undefined;
  const ofCard = meant && "address" in meant ? await adapterOfCard(meant, cards) : null;
  return ofCard?.description.name === named.name ? ofCard : BACKEND.named(named);
}

/** The adapter that `name` picks; or that of the card which is meant; or else hardware, then software. */
export async function findAdapter(name?: string, { warn }: Pick<DeviceHooks, "warn"> = {}): Promise<Chosen | null> {
  const cards = listCards();
  const meant = name ? cardNamed(name, cards) : meantCard(cards);
  if (meant && "address" in meant) {
    const found = await adapterOfCard(meant, cards);
    if (found) return found;
    if (name)
      throw new MachineError(`Vulkan does not show the GPU at ${meant.address}. "isotov doctor" says what is missing`);
  } else if (meant?.why) warn?.(meant.why);
  return name ? adapterNamed(name, cards) : BACKEND.best(meant !== undefined);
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
    if (doubt && !card.isSure) hooks.warn?.(doubt);
    return device;
  } catch (error) {
    device.close();
    throw error;
  }
}
