// Finding WebGPU adapters through Dawn, with no help from the user's environment.

import { MachineError, messageOf } from "../../base/errors.js";
import { kindOf } from "../../base/platform/files.js";
import { environment, SYSTEM, withEnvironment } from "../../base/platform/process.js";
import { quietly } from "../../base/platform/quiet.js";
import { INSTALL_DENO, loadDawn } from "../../base/platform/runtime.js";
import { type Backend, describe, type FoundAdapter, headlessEnvironment } from "./backend.js";

export class DawnFailure extends MachineError {
  constructor(readonly why: string) {
    super(
      `Dawn, Node's WebGPU, does not load here: ${why}. isotov can run on Deno's instead, which needs no root: ${INSTALL_DENO}`,
    );
  }
}

function failureOf(error: unknown): DawnFailure {
  const message = messageOf(error).split("\n")[0];
  const version = /version `((?:GLIBC|GLIBCXX|CXXABI)_[\d.]+)' not found/.exec(message)?.[1];
  return new DawnFailure(version ? `this system's libraries are older than its ${version}` : message);
}

/** One way to reach adapters. */
interface Route {
  readonly api: string;
  readonly flags: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

const SWIFTSHADER_DRIVERS = ["/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/google/chrome"].map(
  (folder) => `${folder}/vk_swiftshader_icd.json`,
);

function routes(): Route[] {
  if (SYSTEM === "darwin") return [{ api: "Metal", flags: [] }];
  // The compilers of D3D12 are far slower than those of Vulkan's drivers.
  if (SYSTEM === "win32")
    return [
      { api: "Vulkan", flags: ["backend=vulkan"] },
      { api: "D3D12", flags: [] },
    ];
  const env = environment();
  const openGl = headlessEnvironment();
  const swiftShader =
    env.VK_ICD_FILENAMES || env.VK_DRIVER_FILES ? undefined : SWIFTSHADER_DRIVERS.find((path) => kindOf(path));
  return [
    { api: "Vulkan", flags: [], env: { LP_NUM_THREADS: openGl.LP_NUM_THREADS } },
    { api: "OpenGL ES", flags: ["backend=opengles"], env: openGl },
    // Chromium's copy is not registered with the Vulkan loader.
    ...(swiftShader ? [{ api: "Vulkan", flags: [], env: { VK_ICD_FILENAMES: swiftShader } }] : []),
  ];
}

/** Dawn does all the work of `requestAdapter` before it returns the promise. */
async function request(route: Route, name?: string): Promise<FoundAdapter | null> {
  const { create } = await loadDawn().catch((error: unknown) => {
    throw failureOf(error);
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
  return adapter && { adapter, gpu, description: describe(adapter.info, route.api) };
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

async function everyAdapter(): Promise<FoundAdapter[]> {
  const found: FoundAdapter[] = [];
  for (const route of routes()) found.push(...(await adaptersOn(route)));
  return found;
}

export const DAWN: Backend = {
  list: async () => (await everyAdapter()).map(({ description }) => description),
  named: async ({ name }) => (await everyAdapter()).find(({ description }) => description.name === name) ?? null,
  async best(softwareOnly) {
    if (softwareOnly) return (await everyAdapter()).find(({ description }) => description.kind === "software") ?? null;
    let software: FoundAdapter | null = null;
    for (const route of routes()) {
      if (software && route.env?.VK_ICD_FILENAMES) break;
      const found = await request(route);
      if (found?.description.kind === "hardware") return found;
      software ??= found;
    }
    return software;
  },
  async onVulkan(env) {
    const [vulkan] = routes();
    const found = await request({ ...vulkan, env: { ...vulkan.env, ...env } });
    return found?.description.kind === "hardware" ? found : null;
  },
};
