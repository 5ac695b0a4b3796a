// Software drivers that pass for hardware, so that the code which only a card reaches can run without one.

import { execFile, execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { DENO_FLAGS } from "../../src/base/platform/runtime.js";
import { newFolder, WITH_DENO } from "../support.js";

/** Compiles a Vulkan driver, and gives the paths of so many copies' manifests. */
export function buildDriver(source, copies = 1) {
  const folder = newFolder();
  execFileSync("cc", ["-shared", "-fPIC", "-w", source, "-o", join(folder, "driver"), "-ldl"]);
  return Array.from({ length: copies }, (_, card) => {
    const library = join(folder, `card${card}.so`);
    copyFileSync(join(folder, "driver"), library);
    const manifest = { file_format_version: "1.0.0", ICD: { api_version: "1.3.230", library_path: library } };
    writeFileSync(`${library}.json`, JSON.stringify(manifest));
    return `${library}.json`;
  });
}

/** Dawn refuses Mesa 22's lavapipe. */
const REAL_DRIVERS = { node: "/usr/lib/chromium/libvk_swiftshader.so", deno: "libvulkan_lvp.so" };
const DRIVER_FOLDER = "/usr/share/vulkan/icd.d";
/** The environment in which a runtime takes that driver as it is. */
export const REAL_VULKAN = {
  node: { VK_ICD_FILENAMES: "/usr/lib/chromium/vk_swiftshader_icd.json" },
  deno: { DENO_WEBGPU_BACKEND: "vulkan" },
};
let manifests = null;

/** The environment in which Vulkan shows these of four identical cards to a runtime. */
export function disguisedCards(runtime, cards = [0]) {
  manifests ??= buildDriver(join(import.meta.dirname, "disguised-driver.c"), 4);
  // A node that has Mesa's layer has lavapipe too.
  const lavapipe = readdirSync(DRIVER_FOLDER).filter((name) => name.startsWith("lvp"));
  const drivers = [...cards.map((card) => manifests[card]), ...lavapipe.map((name) => join(DRIVER_FOLDER, name))];
  return { DENO_WEBGPU_BACKEND: "vulkan", REAL_DRIVER: REAL_DRIVERS[runtime], VK_ICD_FILENAMES: drivers.join(":") };
}

/** Mesa gives llvmpipe's OpenGL another name on request. It needs no C compiler, and its shaders are cached. */
export const DISGUISED_OPENGL = { force_gl_renderer: "Disguised GPU" };

const PROGRAMS = { node: [process.execPath], deno: ["deno", ...DENO_FLAGS] };

/** The JSON that a script of this folder prints. */
export async function printedUnder(runtime, script, words, env) {
  const [program, ...flags] = PROGRAMS[runtime];
  const options = { env: { ...WITH_DENO, ...env }, timeout: 250_000 };
  const { stdout } = await promisify(execFile)(
    program,
    [...flags, join(import.meta.dirname, script), ...words],
    options,
  );
  return JSON.parse(stdout);
}
