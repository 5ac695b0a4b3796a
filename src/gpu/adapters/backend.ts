// What the two WebGPUs, Dawn under Node and wgpu under Deno, have in common.

import { type AdapterDescription, kindOfAdapter } from "../../base/adapter.js";
import { allottedThreads } from "../../base/platform/machine.js";
import { environment } from "../../base/platform/process.js";
import { VENDORS } from "./cards.js";

export type WgpuRoute = readonly [backend: string, env: Readonly<Record<string, string>>, isFallback: boolean];

/** How long a probe may take to name an adapter, and then to print each further line. */
export const PROBE_MILLISECONDS = [60_000, 5000] as const;

export interface FoundAdapter {
  readonly description: AdapterDescription;
  readonly adapter: GPUAdapter;
  /** Dawn lives as long as this is held. */
  readonly gpu: GPU;
  /** Whether the shortcut of gpu/read-back.ts is known to work here. */
  readonly readsEarly?: boolean;
  /** Under Deno: how another process gets the same adapter. */
  readonly route?: WgpuRoute;
}

export interface Backend {
  /** All that can be had. */
  list(): Promise<AdapterDescription[]>;
  /** One of those. */
  named(description: AdapterDescription): Promise<FoundAdapter | null>;
  /** Hardware, unless that is not allowed, or else software. */
  best(softwareOnly: boolean): Promise<FoundAdapter | null>;
  /** The GPU that Vulkan shows under this environment. */
  onVulkan(env: Readonly<Record<string, string>>): Promise<FoundAdapter | null>;
}

export function describe(info: GPUAdapterInfo, api: string): AdapterDescription {
  const { device, description } = info;
  // wgpu gives numbers where Dawn gives names.
  return {
    kind: kindOfAdapter(info),
    name: `${/^\d*$/.test(device) ? description : device.replace(/-+$/, "")} (${api})`,
  };
}

export function identityOf({ vendor, device }: GPUAdapterInfo): { vendor?: string; model?: number } {
  const named = Object.values(VENDORS).find((name) => name.toLowerCase() === vendor);
  return { vendor: named ?? VENDORS[Number(vendor)], model: Number(device) || undefined };
}

/** For Mesa, on a node with no display. */
export function headlessEnvironment(): Record<string, string> {
  const { EGL_PLATFORM = "surfaceless", LP_NUM_THREADS = String(allottedThreads()) } = environment();
  return { EGL_PLATFORM, LP_NUM_THREADS };
}
