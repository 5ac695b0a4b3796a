// A Linux node's GPUs, and which of them this process is meant to use. `root` is the top of the file system.

import { MachineError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { basename, join, linkTarget, mayOpen } from "../../base/platform/files.js";
import { type Environment, namesIn, textOf } from "../../base/platform/machine.js";
import { environment } from "../../base/platform/process.js";

export interface Card {
  /** Such as 0000:3b:00.0. */
  readonly address: string;
  readonly vendor: string;
  readonly uuid?: string;
  /** Its PCI device id. */
  readonly model?: number;
  /** It has no graphics engine, as AMD's Instinct cards have none. */
  readonly computeOnly?: boolean;
  /** Its files in /dev, and whether this process is shut out of them. */
  readonly files?: readonly string[];
  readonly barred?: boolean;
}

export const VENDORS: Readonly<Record<number, string>> = Object.fromEntries([
  [0x10de, "NVIDIA"],
  [0x1002, "AMD"],
  [0x8086, "Intel"],
]);
const [DISPLAY_CLASS, ACCELERATOR_CLASS] = ["0x03", "0x12"];
/** The device ids of the Instinct MI100 and MI200, which are of the display class. */
const EARLY_INSTINCTS = [0x7388, 0x738c, 0x738e, 0x7390, 0x7408, 0x740c, 0x740f, 0x7410];

/** The GPUs on the PCI bus, in its order, without the management controller's display chip. */
export function listCards(root = "/"): Card[] {
  const bus = join(root, "sys/bus/pci/devices");
  return namesIn(bus).flatMap((address): Card[] => {
    const own = (name: string): string => textOf(join(bus, address, name)).trim();
    const kind = own("class").slice(0, 4);
    if (kind !== DISPLAY_CLASS && kind !== ACCELERATOR_CLASS) return [];
    const [vendor, model] = [VENDORS[Number(own("vendor"))], Number(own("device")) || undefined];
    if (!vendor || (kind === ACCELERATOR_CLASS && vendor !== "AMD")) return [];
    const nvidia = textOf(join(root, "proc/driver/nvidia/gpus", address, "information"));
    const minor = /Device Minor:\s*(\d+)/.exec(nvidia)?.[1];
    const renderers = namesIn(join(bus, address, "drm")).filter((name) => name.startsWith("renderD"));
    const files = [...(minor ? [`/dev/nvidia${minor}`] : []), ...renderers.map((name) => `/dev/dri/${name}`)];
    const uuid = /GPU UUID:\s*(\S+)/.exec(nvidia)?.[1] ?? (own("unique_id") ? `GPU-${own("unique_id")}` : undefined);
    const computeOnly = vendor === "AMD" && (kind === ACCELERATOR_CLASS || EARLY_INSTINCTS.includes(model ?? 0));
    return [
      { address, vendor, uuid, model, computeOnly, files, barred: files.length > 0 && !mayOpen(join(root, files[0])) },
    ];
  });
}

export function kernelDriverOf({ address }: Card, root = "/"): string | undefined {
  const driver = linkTarget(join(root, "sys/bus/pci/devices", address, "driver"));
  return driver && basename(driver);
}

/** Slurm's name for the first GPU of this job: an index among the node's, or a UUID. */
export function allottedGpu(env: Environment = environment()): string | undefined {
  const job = env.SLURM_STEP_GPUS ?? env.SLURM_JOB_GPUS;
  const visible = env.CUDA_VISIBLE_DEVICES?.split(",")[0];
  return job && (visible?.startsWith("GPU-") ? visible : job.split(",")[0]);
}

/** The card with this PCI address, UUID or start of one, or index. Indices count the discrete cards, if there are any, as Slurm does. */
export function cardNamed(name: string, cards: readonly Card[]): Card | undefined {
  const discrete = cards.filter(({ vendor }) => vendor !== "Intel");
  if (/^\d$|^1\d$/.test(name)) return (discrete.length > 0 ? discrete : cards)[Number(name)];
  const plain = name.toLowerCase();
  const found = cards.filter(
    ({ address, uuid }) =>
      (plain.startsWith("gpu-") && uuid?.toLowerCase().startsWith(plain)) || [plain, `0000:${plain}`].includes(address),
  );
  return found.length === 1 ? found[0] : undefined;
}

/** By the variable with which each vendor's own programs are given their cards. */
const VISIBLE = { CUDA_VISIBLE_DEVICES: "NVIDIA", ROCR_VISIBLE_DEVICES: "AMD" };

/** The card that Slurm or the environment gives this process; "none" if that hides them all; undefined if it may take any. */
export function meantCard(cards: readonly Card[], env: Environment = environment()): Card | "none" | undefined {
  const open = cards.filter(({ barred }) => !barred);
  const allotted = allottedGpu(env);
  // Where Slurm bars the other cards, the one that is left needs no index.
  if (allotted && cards.length > 0 && open.length === 1) return open[0];
  const named = (source: string, name: string, among: readonly Card[]): Card => {
    const card = cardNamed(name, among);
    if (card) return card;
    const cause = name.startsWith("MIG-")
      ? "a MIG instance, which has no Vulkan. Ask for a whole GPU"
      : 'no card here. "isotov doctor" lists them';
    throw new MachineError(`${source} names ${name}, which is ${cause}`);
  };
  const visible = env.CUDA_VISIBLE_DEVICES ?? "";
  if (allotted && cards.length > 0) return named("Slurm", visible.startsWith("MIG-") ? visible : allotted, cards);
  let hidden: "none" | undefined;
  for (const [variable, vendor] of Object.entries(VISIBLE)) {
    const first = env[variable]?.split(",")[0].trim();
    // In a container, or a control group, they count only the cards that can be opened.
    const own = open.filter((card) => card.vendor === vendor);
    if (first === undefined || own.length === 0) continue;
    if (/^(|-1|none|NoDevFiles)$/.test(first)) {
      hidden = "none";
      continue;
    }
    const isMixed = new Set(own.map(({ model }) => model)).size > 1;
    if (vendor === "NVIDIA" && isMixed && /^\d+$/.test(first) && env.CUDA_DEVICE_ORDER !== "PCI_BUS_ID")
      throw new MachineError(
        `the cards differ, and CUDA counts them by speed, so ${variable}=${first} names none for sure. Give a UUID, or set CUDA_DEVICE_ORDER=PCI_BUS_ID`,
      );
    return named(variable, first, own);
  }
  return hidden;
}

/**
 * The environment that hides every other card from Vulkan. Dawn picks by name, and the loader's own variables by vendor
 * and device id, so neither tells identical cards apart. Mesa's device-select layer does, by PCI address, for any driver.
 */
export function environmentFor({ address }: Card): Record<string, string> {
  return { DRI_PRIME: `pci-${address.replace(/[:.]/g, "_")}`, MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: "1" };
}

/** What is known of the adapter that was opened: its vendor and PCI device id if it tells them, and the process's files in /dev. */
export interface Opened {
  readonly vendor?: string;
  readonly model?: number;
  readonly files: readonly string[];
}

/** Mesa gives the first card where DRI_PRIME matches none. Throws if another was opened; gives a warning if that cannot be told. */
export function checkCard(card: Card, cards: readonly Card[], opened: Opened): string | undefined {
  const matches = ({ vendor, model }: Card): boolean =>
    (opened.vendor ?? vendor) === vendor && (!opened.model || !model || opened.model === model);
  const alike = cards.filter((other) => matches(other) && (other === card || !other.barred));
  const held = alike.filter(({ files }) => files?.some((file) => opened.files.includes(file)));
  const possible = held.length > 0 ? held : alike;
  if (!possible.includes(card))
    throw new MachineError(
      `the GPU at ${card.address} is meant, but Vulkan gave another, which may be another job's. Ask the administrator for that card's ` +
        `Vulkan driver and Mesa's device-select layer, or choose a card with ${spell("adapter")}`,
    );
  return possible.length > 1
    ? `the GPU at ${card.address} is meant, but the adapter cannot be told from ${possible.length - 1} more like it. Watch which card is busy`
    : undefined;
}
