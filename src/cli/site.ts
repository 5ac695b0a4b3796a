// The explorer's files, with those of some EOSs: served on loopback, or written to a folder.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { filesOfEos } from "../api/eos.js";
import { InputError, MachineError } from "../base/errors.js";
import { MOST_HELD_BYTES, tooLarge } from "../base/limits.js";
import { dirname, errorCode, join, kindOf, makeFolder, writeWhole } from "../base/platform/files.js";
import { packagedFile } from "../base/platform/runtime.js";
import { fileSource, listFolder, readSource } from "../base/platform/sources.js";
import type { Served } from "../web/files.js";
import type { EosChoice } from "../web/view.js";

/** Each file by its path in the site. Nothing else is ever served. */
export type Site = ReadonlyMap<string, Uint8Array>;

function contentOf(path: string): Uint8Array {
  const source = fileSource(path);
  if (source.size > MOST_HELD_BYTES) throw tooLarge(path, MOST_HELD_BYTES);
  return readSource(source);
}

export async function siteOf(named: readonly EosChoice[]): Promise<Site> {
  const page = dirname(packagedFile("#page"));
  const names = named.flatMap(({ eos, crust = "none" }) => (crust === "none" ? [eos] : [eos, crust]));
  const served: Served = { named, files: [...new Set((await Promise.all(names.map(filesOfEos))).flat())] };
  return new Map([
    ...listFolder(page).map((name) => [name, contentOf(join(page, name))] as const),
    ["eos.json", new TextEncoder().encode(JSON.stringify(served))],
    ...served.files.map((path, i) => [`eos/${i}`, contentOf(path)] as const),
  ]);
}

export async function writeSite(site: Site, folder: string): Promise<void> {
  if (kindOf(folder) === "folder" && listFolder(folder).length > 0)
    throw new InputError(`${folder} is not empty. Name a new folder, so that nothing is overwritten.`);
  for (const [path, content] of site) {
    makeFolder(folder, dirname(path));
    await writeWhole(join(folder, path), content);
  }
}

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".txt": "text/plain",
  ".ttf": "font/ttf",
};
const HEADERS = {
  // For the workers: Vega compiles its expressions, and HDF5 is WebAssembly. The page's own policy is stricter.
  "Content-Security-Policy": "default-src 'self' data:; script-src 'self' 'unsafe-eval'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};
/** Any other name may be a stranger's that was pointed at this machine. The port may be a tunnel's. */
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Port 0 is any that is free. */
export function serveSite(site: Site, port: number): Promise<{ url: string; close(): void }> {
  const server = createServer(({ method = "", url = "", headers }, response) => {
    const path = url.replace(/^\/|\?.*/gs, "") || "index.html";
    const status = !LOOPBACK.test(headers.host ?? "")
      ? 403
      : !["GET", "HEAD"].includes(method)
        ? 405
        : site.has(path)
          ? 200
          : 404;
    const type = status === 200 ? TYPES[extname(path)] : "text/plain";
    response.writeHead(status, {
      ...HEADERS,
      "Content-Type": type ? `${type}; charset=utf-8` : "application/octet-stream",
    });
    response.end(status === 200 ? site.get(path) : `${response.statusMessage}\n`);
  });
  return new Promise((resolve, reject) => {
    server.on("error", (error) => {
      const cause = { EADDRINUSE: "is in use", EACCES: "is not allowed" }[errorCode(error)];
      reject(
        cause
          ? new InputError(`port ${port} ${cause}. Give another --port, or none.`)
          : new MachineError(`cannot listen on loopback: ${error.message}.`),
      );
    });
    server.listen(port, "127.0.0.1", () =>
      resolve({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() }),
    );
  });
}
