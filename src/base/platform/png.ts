// Turns a figure's SVG into PNG.

import { readFileSync } from "node:fs";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { packagedFile } from "./runtime.js";

let ready: Promise<void> | undefined;

export function fontBytes(): Uint8Array {
  return readFileSync(packagedFile("#font"));
}

/** Through WebAssembly, which needs nothing of the system. A cluster's node may have no fonts at all. */
export async function pngOf(svg: string, defaultFontFamily: string): Promise<Uint8Array> {
  ready ??= initWasm(readFileSync(packagedFile("#resvg")));
  await ready;
  const font = { fontBuffers: [fontBytes()], defaultFontFamily };
  return new Resvg(svg, { fitTo: { mode: "zoom", value: 2 }, font }).render().asPng();
}
