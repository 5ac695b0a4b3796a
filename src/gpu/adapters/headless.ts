// Why a Linux node shows no hardware adapter, and what to ask its administrator for.

import { join, mayOpen } from "../../base/platform/files.js";
import { type Environment, namesIn, textOf } from "../../base/platform/machine.js";
import { environment, HOME_FOLDER } from "../../base/platform/process.js";
import { kernelDriverOf, listCards, systemRoot } from "./cards.js";

const LIBRARY_FOLDERS = [
  "usr/lib/x86_64-linux-gnu",
  "usr/lib/aarch64-linux-gnu",
  "usr/lib64",
  "usr/lib",
  "usr/local/lib",
];
/** Where the Vulkan loader looks for drivers (docs/LoaderDriverInterface.md in KhronosGroup/Vulkan-Loader). */
const DRIVER_FOLDERS = [
  join(HOME_FOLDER, ".config"),
  "etc/xdg",
  "usr/local/etc",
  "etc",
  join(HOME_FOLDER, ".local/share"),
  "usr/local/share",
  "usr/share",
];

const DRIVERS: Record<string, { file: RegExp; package: string }> = {
  NVIDIA: {
    file: /nvidia/,
    package:
      "NVIDIA's Vulkan driver, which compute-only installs leave out (Debian: nvidia-vulkan-icd; Ubuntu: libnvidia-gl-VERSION; in a container, NVIDIA_DRIVER_CAPABILITIES=all)",
  },
  AMD: { file: /radeon|amd/, package: "mesa-vulkan-drivers" },
  Intel: { file: /intel/, package: "mesa-vulkan-drivers" },
};

const NO_SOFTWARE =
  "There is no software adapter either. For one, ask for libegl1, libegl-mesa0, libgles2 and libgl1-mesa-dri. Until then, isotov runs on the CPU.";

/** One sentence for each thing that is missing. `root` is the top of the file system. */
export function headlessAdvice(hasSoftware: boolean, root = systemRoot(), env: Environment = environment()): string[] {
  const advice: string[] = [];
  const folders = [...LIBRARY_FOLDERS.map((folder) => join(root, folder)), ...(env.LD_LIBRARY_PATH?.split(":") ?? [])];
  const hasLibrary = (name: string): boolean => folders.some((folder) => namesIn(folder).includes(name));
  const cards = listCards(root);
  if (cards.length === 0)
    advice.push(
      "No GPU is on this machine's PCI bus. On a cluster, run on a GPU node: srun --gres=gpu:1 isotov doctor",
    );
  for (const { address } of cards.filter(({ computeOnly }) => computeOnly))
    advice.push(
      `The AMD Instinct card at ${address} has no graphics engine, and Mesa has no Vulkan for it. No driver will help: use another node.`,
    );
  if (cards.length > 0 && cards.every(({ computeOnly }) => computeOnly))
    return [...advice, ...(hasSoftware ? [] : [NO_SOFTWARE])];
  if (!hasLibrary("libvulkan.so.1"))
    advice.push(
      "The Vulkan loader, libvulkan.so.1, is missing. Ask for libvulkan1 (Debian, Ubuntu) or vulkan-loader (RHEL).",
    );

  const chosen = env.VK_DRIVER_FILES ?? env.VK_ICD_FILENAMES;
  const unreadable = chosen?.split(":").filter((path) => !textOf(path) && namesIn(path).length === 0) ?? [];
  if (unreadable.length > 0)
    advice.push(`VK_DRIVER_FILES or VK_ICD_FILENAMES names ${unreadable.join(", ")}, which cannot be read. Unset it.`);
  const drivers = chosen?.split(":") ?? DRIVER_FOLDERS.flatMap((folder) => namesIn(join(root, folder, "vulkan/icd.d")));
  for (const vendor of new Set(cards.flatMap((card) => (card.computeOnly ? [] : [card.vendor])))) {
    if (!drivers.some((file) => DRIVERS[vendor].file.test(file)))
      advice.push(`No Vulkan driver is registered for the ${vendor} GPU. Ask for ${DRIVERS[vendor].package}.`);
  }
  for (const card of cards.filter((candidate) => !kernelDriverOf(candidate, root))) {
    advice.push(`The ${card.vendor} GPU at ${card.address} has no kernel driver loaded. Ask for it to be installed.`);
  }

  const devices = [
    ...namesIn(join(root, "dev/dri"))
      .filter((name) => name.startsWith("renderD"))
      .map((name) => `/dev/dri/${name}`),
    ...namesIn(join(root, "dev"))
      .filter((name) => /^nvidia\d+$/.test(name))
      .map((name) => `/dev/${name}`),
  ];
  if (cards.length > 0 && devices.length === 0)
    advice.push(
      "There is no /dev/dri/renderD* or /dev/nvidia*. Ask the job for a GPU (--gres=gpu:1), or pass it into the container.",
    );
  if (devices.length > 0 && !devices.some((device) => mayOpen(join(root, device)))) {
    advice.push(
      `You may not open ${devices.join(", ")}. Ask the job for a GPU (--gres=gpu:1), or ask to join the render and video groups.`,
    );
  }
  if (!hasSoftware) advice.push(NO_SOFTWARE);
  return advice;
}
