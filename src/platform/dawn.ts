// Finding WebGPU adapters through Dawn, with no help from the user's environment.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { AdapterDescription } from "../engine.js";
import { InputError, MachineError, messageOf } from "../errors.js";
import { WebGpuDevice } from "../gpu/device.js";
import { Shaders } from "../gpu/shaders.js";
import { allottedGpu, allottedThreads, cardNamed, environmentFor, listCards } from "./machine.js";
import { quietly } from "./quiet.js";

/** One way to reach adapters. */
interface Route {
  readonly api: string;
  readonly flags: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

export interface FoundAdapter {
  readonly description: AdapterDescription;
  readonly adapter: GPUAdapter;
  /** Dawn lives as long as this is held. */
  readonly gpu: GPU;
}

const SOFTWARE = /llvmpipe|lavapipe|softpipe|swiftshader|basic render|software/i;
const SWIFTSHADER_DRIVERS = ["/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/google/chrome"].map(
  (folder) => `${folder}/vk_swiftshader_icd.json`,
);

function routes(): Route[] {
  if (process.platform !== "linux") return [{ api: process.platform === "darwin" ? "Metal" : "D3D12", flags: [] }];
  const { env } = process;
  const openGl = {
    EGL_PLATFORM: env.EGL_PLATFORM ?? "surfaceless",
    LP_NUM_THREADS: env.LP_NUM_THREADS ?? String(allottedThreads()),
  };
  const swiftShader =
    env.VK_ICD_FILENAMES || env.VK_DRIVER_FILES ? undefined : SWIFTSHADER_DRIVERS.find((path) => existsSync(path));
  return [
    { api: "Vulkan", flags: [], env: { LP_NUM_THREADS: openGl.LP_NUM_THREADS } },
    { api: "OpenGL ES", flags: ["backend=opengles"], env: openGl },
    // Chromium's copy is not registered with the Vulkan loader.
    ...(swiftShader ? [{ api: "Vulkan", flags: [], env: { VK_ICD_FILENAMES: swiftShader } }] : []),
  ];
}

function withEnvironment<T>(env: Route["env"], work: () => T): T {
  const before = Object.keys(env ?? {}).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, env);
  try {
    return work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** Dawn does all the work of `requestAdapter` before it returns the promise. */
async function request(route: Route, name?: string): Promise<FoundAdapter | null> {
  const { create } = await import("webgpu").catch((error: unknown) => {
    throw new MachineError(`Dawn, the WebGPU library, does not load here: ${messageOf(error).split("\n")[0]}`);
  });
  const [gpu, pending] = withEnvironment(route.env, () =>
    quietly(() => {
      const instance = create([...route.flags, ...(name ? [`adapter=${name}`] : [])]);
      return [
        instance,
        instance.requestAdapter({ featureLevel: "compatibility", powerPreference: "high-performance" }),
      ] as const;
    }),
  );
  const adapter = await pending;
  if (!adapter) return null;
  const { device, description, isFallbackAdapter } = adapter.info;
  const kind = isFallbackAdapter || SOFTWARE.test(`${device} ${description}`) ? "software" : "hardware";
  return { adapter, gpu, description: { kind, name: `${device.replace(/-+$/, "")} (${route.api})` } };
}

/** Dawn lists a route's adapters only in the error for a name that none has (src/dawn/node/binding/GPU.cpp). */
async function adaptersOn(route: Route): Promise<FoundAdapter[]> {
  const listing = await request(route, "(none)").then(String, messageOf);
  const found: FoundAdapter[] = [];
  for (const [, name] of listing.matchAll(/\* backend: '[^']*', name: '(.*)'/g)) {
    const adapter = await request(route, name);
    if (adapter) found.push(adapter);
  }
  return found;
}

export async function listAdapters(): Promise<FoundAdapter[]> {
  const found: FoundAdapter[] = [];
  for (const route of routes()) found.push(...(await adaptersOn(route)));
  return found;
}

/** The one card with this address, index or UUID, or null if the node has no such card among several. */
async function adapterOfCard(name: string): Promise<FoundAdapter | null> {
  const cards = listCards();
  const card = cardNamed(name, cards);
  if (!card) return null;
  const [vulkan] = routes();
  const visible = (await adaptersOn({ ...vulkan, env: { ...vulkan.env, ...environmentFor(card) } })).filter(
    ({ description }) => description.kind === "hardware",
  );
  if (visible.length <= 1) return visible[0] ?? null;
  throw new MachineError(
    `Vulkan shows ${visible.length} GPUs, and cannot be told to use only ${card.address}. Ask the administrator for Mesa's ` +
      "device-select layer (Debian: mesa-vulkan-drivers), or for ConstrainDevices=yes in Slurm's cgroup.conf.",
  );
}

/** The adapter that `name` picks; or the GPU that Slurm allotted; or else hardware, then software. */
export async function findAdapter(name?: string): Promise<FoundAdapter | null> {
  const card = name ?? allottedGpu();
  const ofCard = card ? await adapterOfCard(card) : null;
  if (ofCard) return ofCard;
  if (name) {
    const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
    const all = await listAdapters();
    const named = /^\d\d?$/.test(name)
      ? undefined
      : all.find(({ description }) => plain(description.name).includes(plain(name)));
    if (named) return named;
    const names = all.map(({ description }) => description.name).join(", ");
    throw new (all.length > 0 ? InputError : MachineError)(
      `there is no adapter "${name}". ${names ? `Choose among ${names}` : '"isotov doctor" says what is missing'}.`,
    );
  }
  let software: FoundAdapter | null = null;
  for (const route of routes()) {
    if (software && route.env?.VK_ICD_FILENAMES) break;
    const found = await request(route);
    if (found?.description.kind === "hardware") return found;
    software ??= found;
  }
  return software;
}

export function readShader(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#shaders/${name}.wgsl`), "utf8");
}

/** Holds Dawn's instance for as long as the engine's device is reachable. */
const instances = new WeakMap<GPUDevice, GPU>();

export async function openDevice({ adapter, gpu }: FoundAdapter): Promise<GPUDevice> {
  try {
    const device = await quietly(() => adapter.requestDevice());
    instances.set(device, gpu);
    return device;
  } catch (error) {
    throw new MachineError(`the adapter gives no device: ${messageOf(error).split("\n")[0]}`);
  }
}

let shaders: Shaders | undefined;

export async function openGpuDevice(found: FoundAdapter, batchSize: number): Promise<WebGpuDevice> {
  shaders ??= new Shaders(readShader);
  return new WebGpuDevice(await openDevice(found), found.description, shaders, batchSize);
}
