// What this machine has, and how much of it a batch job was allotted.

import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";

export type Environment = Readonly<Record<string, string | undefined>>;

export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The least of the CPU affinity, Slurm's allotment and the control group's quota. */
export function allottedThreads(env: Environment = process.env): number {
  const [quota, period] = textOf("/sys/fs/cgroup/cpu.max").split(" ").map(Number);
  const limits = [
    availableParallelism(),
    Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE),
    Math.ceil(quota / period),
  ];
  return Math.min(...limits.filter((limit) => limit >= 1));
}

export interface Card {
  /** Such as 0000:3b:00.0. */
  readonly address: string;
  readonly vendor: string;
  readonly uuid?: string;
}

const VENDORS: Record<string, string> = { "0x10de": "NVIDIA", "0x1002": "AMD", "0x8086": "Intel" };

/** The GPUs on the PCI bus, in its order, without the management controller's display chip. */
export function listCards(root = "/"): Card[] {
  const bus = join(root, "sys/bus/pci/devices");
  return namesIn(bus).flatMap((address) => {
    const vendor = VENDORS[textOf(join(bus, address, "vendor")).trim()];
    if (!vendor || !textOf(join(bus, address, "class")).startsWith("0x03")) return [];
    const uuid = /GPU UUID:\s*(\S+)/.exec(textOf(join(root, "proc/driver/nvidia/gpus", address, "information")))?.[1];
    return [{ address, vendor, uuid }];
  });
}

export function kernelDriverOf({ address }: Card, root = "/"): string | undefined {
  try {
    return basename(realpathSync(join(root, "sys/bus/pci/devices", address, "driver")));
  } catch {
    return undefined;
  }
}

/** Slurm's name for the first GPU of this job: an index among the node's, or a UUID. */
export function allottedGpu(env: Environment = process.env): string | undefined {
  const job = env.SLURM_STEP_GPUS ?? env.SLURM_JOB_GPUS;
  const visible = env.CUDA_VISIBLE_DEVICES?.split(",")[0];
  return job && (visible?.startsWith("GPU-") ? visible : job.split(",")[0]);
}

/** The card with this PCI address, UUID or index. Indices count the discrete cards, if there are any, as Slurm does. */
export function cardNamed(name: string, cards: readonly Card[]): Card | undefined {
  const discrete = cards.filter(({ vendor }) => vendor !== "Intel");
  if (/^\d$|^1\d$/.test(name)) return (discrete.length > 0 ? discrete : cards)[Number(name)];
  return cards.find(
    ({ address, uuid }) => uuid === name || address === name.toLowerCase() || address === `0000:${name.toLowerCase()}`,
  );
}

/**
 * The environment that hides every other card from Vulkan. Dawn picks by name, and the loader's own variables by vendor
 * and device id, so neither tells identical cards apart. Mesa's device-select layer does, by PCI address, for any driver.
 */
export function environmentFor({ address }: Card): Record<string, string> {
  return { DRI_PRIME: `pci-${address.replace(/[:.]/g, "_")}`, MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: "1" };
}
