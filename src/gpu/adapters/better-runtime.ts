// Whether Deno's WebGPU would do better on this machine than Node's.

import { IsotovError } from "../../base/errors.js";
import { kindOf } from "../../base/platform/files.js";
import { SYSTEM } from "../../base/platform/process.js";
import { listCards } from "./cards.js";
import { DAWN, DawnFailure } from "./dawn.js";
import { probeWgpu } from "./wgpu.js";

/** Where a GPU shows that the PCI bus does not, as under WSL or on a system on a chip. */
const GPU_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];

/** The reason, or undefined if Dawn does as well as this Deno. */
export async function whyDenoIsBetter(deno: string): Promise<string | undefined> {
  const found = await DAWN.best(false).catch((error: unknown) =>
    error instanceof IsotovError ? error : Promise.reject(error),
  );
  if (found instanceof DawnFailure) return `Dawn does not load here (${found.why})`;
  const kind = found instanceof Error ? undefined : found?.description.kind;
  const hasNoGpu = SYSTEM === "linux" && listCards().length === 0 && !GPU_FILES.some((path) => kindOf(path));
  if (kind === "hardware" || (kind && hasNoGpu)) return undefined;
  const [best] = await probeWgpu(deno);
  return best && best.description.kind !== kind
    ? `Dawn finds no ${kind ? "GPU" : "adapter"} where wgpu does`
    : undefined;
}
