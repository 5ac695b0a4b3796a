// Finds an environment under which Vulkan shows one card alone. Dawn picks adapters by name, wgpu takes the first, and the loader's
// own variables go by vendor and device id, so none of them tells identical cards apart. Mesa's device-select layer does, for any driver.

import { MachineError } from "../../base/errors.js";
import { printedBy } from "../../base/platform/process.js";
import { commandFor } from "../../base/platform/runtime.js";
import { PROBE_MILLISECONDS } from "./backend.js";

type Variables = Readonly<Record<string, string>>;

/** With this for its first argument, probe.ts tries the environments in its third until Vulkan shows only the card in its second. */
export const ISOLATE = "isolate";

/** The PCI addresses of the GPUs that Vulkan shows, with null for one that is not told. */
type Shown = readonly (string | null)[];

export function showsOnly(shown: Shown, address: string): boolean {
  return shown.length === 1 && shown[0] === address;
}

/**
 * The layer of Mesa 22.3 takes the last device that does not match the address which it is given. So the other cards' addresses are
 * tried too, and then 1, for which it takes the first. That reaches each of up to three cards, once lavapipe is out of the list.
 */
function candidatesFor(address: string, all: readonly string[]): Variables[] {
  const tags = [...new Set([address, ...all.slice(-2)])].map((one) => `pci-${one.replace(/[:.]/g, "_")}`);
  const forced = { MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: "1", VK_LOADER_DRIVERS_DISABLE: "*lvp*" };
  return [{}, ...[...tags, "1"].map((DRI_PRIME) => ({ DRI_PRIME, ...forced }))];
}

/**
 * Undefined if Vulkan does not show that card. `isSure` is false if it shows one GPU, whose driver tells no address.
 * Throws if the card cannot be shown without others.
 */
export async function isolate(
  address: string,
  all: readonly string[],
): Promise<{ env: Variables; isSure: boolean } | undefined> {
  const candidates = candidatesFor(address, all);
  const words = [...commandFor("#probe"), ISOLATE, address, JSON.stringify(candidates)];
  const printed = await printedBy(words, PROBE_MILLISECONDS[0], PROBE_MILLISECONDS[0]);
  const tried = (printed.match(/^\[.*\]$/gm) ?? []).map((line): Shown => JSON.parse(line));
  const env = candidates[tried.findIndex((shown) => showsOnly(shown, address))];
  if (env) return { env, isSure: true };
  const [shown = [], withLayer] = tried;
  if (!shown.includes(address) && !shown.includes(null)) return undefined;
  if (shown.length === 1) return { env: {}, isSure: false };
  const layer =
    withLayer?.length === shown.length
      ? "Mesa's device-select layer (Debian: mesa-vulkan-drivers)"
      : "a newer Mesa, whose device-select layer can";
  throw new MachineError(
    `Vulkan shows ${shown.length} GPUs, and cannot be told to use only ${address}. Ask the administrator for ${layer}, ` +
      "or for ConstrainDevices=yes in Slurm's cgroup.conf",
  );
}
