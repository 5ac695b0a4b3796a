// Finding WebGPU adapters through wgpu, which is built into Deno. A process gets one instance, of the graphics API that its
// environment names at the first request, and cannot list adapters. So other processes try each API first.

import type { AdapterDescription } from "../../base/adapter.js";
import { environment, printedBy, SYSTEM, withEnvironment } from "../../base/platform/process.js";
import { quietly } from "../../base/platform/quiet.js";
import { commandFor } from "../../base/platform/runtime.js";
import type { WgpuRoute } from "./backend.js";
import { type Backend, describe, type FoundAdapter, headlessEnvironment, PROBE_MILLISECONDS } from "./backend.js";

/** By their names in DENO_WEBGPU_BACKEND. */
const APIS: Readonly<Record<string, string>> = { vulkan: "Vulkan", gl: "OpenGL", metal: "Metal", dx12: "D3D12" };

export interface Probed {
  readonly backend: string;
  readonly description: AdapterDescription;
  readonly readsEarly: boolean;
}

/** What a probe prints last, if it lives to. */
export const READS_EARLY = "reads early";

function backends(): string[] {
  const chosen = environment().DENO_WEBGPU_BACKEND;
  if (chosen) return [chosen];
  // Under D3D12, wgpu compiles with FXC, which takes up to minutes over one pipeline.
  return SYSTEM === "darwin" ? ["metal"] : ["vulkan", SYSTEM === "win32" ? "dx12" : "gl"];
}

/** In this process, which must be Deno. */
export async function request(
  backend: string,
  env: WgpuRoute[1] = {},
  forceFallbackAdapter = false,
): Promise<FoundAdapter | null> {
  const gpu: GPU | undefined = navigator.gpu;
  const adapter = await withEnvironment({ ...headlessEnvironment(), ...env, DENO_WEBGPU_BACKEND: backend }, () =>
    quietly(() => gpu?.requestAdapter({ powerPreference: "high-performance", forceFallbackAdapter })),
  );
  return adapter && gpu
    ? {
        adapter,
        gpu,
        description: describe(adapter.info, `${APIS[backend] ?? backend}, wgpu`),
        route: [backend, env, forceFallbackAdapter],
      }
    : null;
}

async function probe(backend: string, deno?: string): Promise<Probed[]> {
  const printed = await printedBy([...commandFor("#probe", deno), backend], ...PROBE_MILLISECONDS);
  const lines = printed.split("\n").filter((line) => /^\{.*\}$/.test(line));
  const readsEarly = printed.includes(READS_EARLY);
  return lines.map((line) => ({ backend, description: JSON.parse(line), readsEarly }));
}

let probed: Promise<Probed[]> | undefined;

/** The adapters that give a device, hardware first: under this runtime, or else under this Deno. */
export function probeWgpu(deno?: string): Promise<Probed[]> {
  probed ??= Promise.all(backends().map((backend) => probe(backend, deno))).then((found) => [
    ...found.flat().filter(({ description }) => description.kind === "hardware"),
    // In software, OpenGL comes before Vulkan: Mesa 22's lavapipe is slow to start each batch of an ensemble, and loses memory with it.
    ...found
      .toReversed()
      .flat()
      .filter(({ description }) => description.kind === "software"),
  ]);
  return probed;
}

async function open({ backend, description, readsEarly }: Probed): Promise<FoundAdapter | null> {
  const first = await request(backend);
  const found = first?.description.name === description.name ? first : await request(backend, {}, true);
  return found?.description.name === description.name ? { ...found, readsEarly } : null;
}

export const WGPU: Backend = {
  list: async () => (await probeWgpu()).map(({ description }) => description),
  async named({ name }) {
    const found = (await probeWgpu()).find(({ description }) => description.name === name);
    return found ? open(found) : null;
  },
  async best(softwareOnly) {
    if (backends().length === 1 && !softwareOnly) {
      const [[offered], only] = await Promise.all([probeWgpu(), request(backends()[0])]);
      return only && { ...only, readsEarly: offered?.readsEarly };
    }
    const found = (await probeWgpu()).find(({ description }) => !softwareOnly || description.kind === "software");
    return found ? open(found) : null;
  },
  async onVulkan(env) {
    const offered = (await probeWgpu()).find(
      ({ backend, description }) => backend === "vulkan" && description.kind === "hardware",
    );
    const found = offered ? await request("vulkan", env) : null;
    return found?.description.kind === "hardware" ? { ...found, readsEarly: offered?.readsEarly } : null;
  },
};
