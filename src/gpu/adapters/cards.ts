// A Linux node's GPUs, and which of them this process is meant to use. `root` is the top of the file system.

import { InputError, MachineError } from "../../base/errors.js";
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

/** Tests point this at a made-up node. */
export function systemRoot(): string {
  return environment().ISOTOV_SYSROOT ?? "/";
}

/** The GPUs on the PCI bus, in its order, without the management controller's display chip. */
export function listCards(root = systemRoot()): Card[] {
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
    const names = [...(minor ? [`nvidia${minor}`] : []), ...renderers.map((name) => `dri/${name}`)];
    const files = names.map((name) => join(root, "dev", name));
    const uuid = /GPU UUID:\s*(\S+)/.exec(nvidia)?.[1] ?? (own("unique_id") ? `GPU-${own("unique_id")}` : undefined);
    const computeOnly = vendor === "AMD" && (kind === ACCELERATOR_CLASS || EARLY_INSTINCTS.includes(model ?? 0));
    return [{ address, vendor, uuid, model, computeOnly, files, barred: files.length > 0 && !mayOpen(files[0]) }];
  });
}

export function kernelDriverOf({ address }: Card, root: string): string | undefined {
  const driver = linkTarget(join(root, "sys/bus/pci/devices", address, "driver"));
  return driver && basename(driver);
}

/** By the variable with which each vendor's own programs are given their cards. */
const VISIBLE = { CUDA_VISIBLE_DEVICES: "NVIDIA", ROCR_VISIBLE_DEVICES: "AMD" };
const HIDES_ALL = /^(|-1|none|NoDevFiles)$/;

function firstIn(list: string | undefined): string | undefined {
  return list?.split(",")[0].trim();
}

/** Slurm's indices of this job's GPUs, among all the node's. */
function slurmIndices(env: Environment): string[] {
  return (env.SLURM_STEP_GPUS ?? env.SLURM_JOB_GPUS ?? "").split(",").filter(Boolean);
}

/** Slurm's name for the GPUs of this job: their indices, or a UUID. Undefined if it has none, or the user has hidden them. */
export function allottedGpu(env: Environment = environment()): string | undefined {
  const indices = slurmIndices(env);
  const visible = Object.keys(VISIBLE).flatMap((variable) => firstIn(env[variable]) ?? []);
  if (indices.length === 0 || visible.some((first) => HIDES_ALL.test(first))) return undefined;
  return visible.find((first) => first.startsWith("GPU-")) ?? indices.join(",");
}

/** The discrete cards, if there are any. Slurm's indices count these. */
function discreteAmong(cards: readonly Card[]): readonly Card[] {
  const discrete = cards.filter(({ vendor }) => vendor !== "Intel");
  return discrete.length > 0 ? discrete : cards;
}

/** The cards of this Slurm job, or undefined if it was allotted none. */
function allottedCards(cards: readonly Card[], env: Environment): readonly Card[] | undefined {
  const [indices, discrete] = [slurmIndices(env), discreteAmong(cards)];
  if (indices.length === 0) return undefined;
  // Where Slurm bars the other cards, those that are left need no index.
  const open = discrete.filter(({ barred }) => !barred);
  if (open.length <= indices.length) return open;
  return indices.flatMap((index) => discrete[Number(index)] ?? []).filter(({ barred }) => !barred);
}

/** The cards that an index of the option `adapter` counts: a Slurm job's own, or else all that this process may open. */
export function cardsToCount(cards: readonly Card[], env: Environment = environment()): readonly Card[] {
  return allottedCards(cards, env) ?? discreteAmong(cards).filter(({ barred }) => !barred);
}

function isIndex(name: string): boolean {
  return /^\d$|^1\d$/.test(name);
}

/** The card with this PCI address, or UUID or start of one. */
function cardKnownAs(name: string, cards: readonly Card[]): Card | undefined {
  const plain = name.toLowerCase();
  const found = cards.filter(
    ({ address, uuid }) =>
      (plain.startsWith("gpu-") && uuid?.toLowerCase().startsWith(plain)) || [plain, `0000:${plain}`].includes(address),
  );
  return found.length === 1 ? found[0] : undefined;
}

/** The card that the option `adapter` gives by index, PCI address or UUID. Undefined if it may be part of an adapter's name. */
export function cardNamed(name: string, cards: readonly Card[], env: Environment = environment()): Card | undefined {
  const counted = cardsToCount(cards, env);
  const card = isIndex(name) ? counted[Number(name)] : cardKnownAs(name, cards);
  if (card?.barred)
    throw new MachineError(
      `this process may not open the GPU at ${card.address}. "isotov doctor" lists those that it may`,
    );
  if (!card && isIndex(name) && counted.length > 0)
    throw new InputError(
      `there is no card ${name}: this ${allottedCards(cards, env) ? "job" : "process"} has ${counted.length}, counted from 0. "isotov doctor" lists them.`,
    );
  return card;
}

/** The card that a vendor's variable begins with, as that vendor's own programs would take it. */
function visibleCard(variable: string, first: string, own: readonly Card[], env: Environment): Card {
  const isMixed = own[0].vendor === "NVIDIA" && new Set(own.map(({ model }) => model)).size > 1;
  if (isMixed && isIndex(first) && env.CUDA_DEVICE_ORDER !== "PCI_BUS_ID" && slurmIndices(env).length === 0)
    throw new MachineError(
      `the cards differ, and CUDA counts them by speed, so ${variable}=${first} names none for sure. Give a UUID, or set CUDA_DEVICE_ORDER=PCI_BUS_ID`,
    );
  const card = isIndex(first) ? own[Number(first)] : cardKnownAs(first, own);
  if (!card) throw new MachineError(`${variable} names ${first}, which is no card here. "isotov doctor" lists them`);
  return card;
}

/** This process may take no GPU. `why` is for a user who may not expect that. */
export interface NoCard {
  readonly why?: string;
}

/** The card that Slurm or the environment gives this process; or that it has none; or undefined if it may take any. */
export function meantCard(cards: readonly Card[], env: Environment = environment()): Card | NoCard | undefined {
  // In a container, or a control group, the variables count only the cards that can be opened.
  const open = cards.filter(({ barred }) => !barred);
  const allotted = allottedCards(cards, env);
  let hidden: NoCard | undefined;
  for (const [variable, vendor] of Object.entries(VISIBLE)) {
    const first = firstIn(env[variable]);
    if (first?.startsWith("MIG-") && cards.some((card) => card.vendor === vendor))
      throw new MachineError(
        `${variable} names ${first}, which is a MIG instance, and has no Vulkan. Ask for a whole GPU`,
      );
    const own = open.filter((card) => card.vendor === vendor);
    if (first === undefined || own.length === 0) continue;
    if (HIDES_ALL.test(first)) {
      hidden = {};
      continue;
    }
    // Slurm sets the variables of all vendors, and calls a job's only card 0 or by its index among the node's.
    if (allotted && !allotted.some((card) => card.vendor === vendor)) continue;
    if (allotted?.length === 1 && ["0", ...slurmIndices(env)].includes(first)) return allotted[0];
    const card = visibleCard(variable, first, own, env);
    // A UUID is surer than Slurm's indices, which need not follow the bus.
    if (!allotted || allotted.includes(card) || !isIndex(first)) return card;
    throw new MachineError(
      `${variable} names ${first}, which is not among this job's GPUs, ${slurmIndices(env)}. Name one of those, or give ${spell("adapter")} an index from 0`,
    );
  }
  if (hidden || cards.length === 0) return hidden;
  if (allotted?.length === 0 && open.length > 0)
    throw new MachineError(
      `Slurm allotted GPU ${slurmIndices(env)}, which is no card here. "isotov doctor" lists them`,
    );
  if (allotted) return allotted[0];
  if (!env.SLURM_JOB_ID || open.length === 0) return undefined;
  return {
    why: `this Slurm job was allotted no GPU, and so takes none. Ask for one (--gres=gpu:1), or if Slurm does not manage them, give ${spell("adapter", "0")}`,
  };
}

/** What is known of the adapter that was opened: its vendor and PCI device id if it tells them, and the process's files in /dev. */
export interface Opened {
  readonly vendor?: string;
  readonly model?: number;
  readonly files: readonly string[];
}

/** Throws if another card than this was opened, and gives a warning if that cannot be told. */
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
