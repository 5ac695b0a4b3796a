// Drives the explorer in a headless Chromium, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** The first is Chromium without its windows and menus, which is the cheapest to start. */
const PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return PROGRAMS.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** With WebGPU its adapter is SwiftShader, where there is no card. */
export function openBrowser(hasWebGpu: boolean): Promise<Browser> {
  const args = [...QUIET, hasWebGpu ? "--enable-unsafe-webgpu" : "--disable-gpu"];
  return chromium.launch({ executablePath: findChromium(), args });
}

/** Until the curve and the numbers are those of the latest choice. */
export async function settled(page: Page): Promise<void> {
  await page.waitForSelector('#numbers[aria-busy="false"] ~ #plots[aria-busy="false"]', { state: "attached" });
}
