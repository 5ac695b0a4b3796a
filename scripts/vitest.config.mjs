// Tests import the source by its own path, and are given the compiled module in dist, which Node then loads by itself. Vitest's loader
// would turn every use of an import into a call, which slows the float64 solver. A test that replaces a module needs that loader.

import { readFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";

const root = resolve(import.meta.dirname, "..");
const files = globSync("test/**/*.test.ts", { cwd: root });
const replacesModules = (file) => /vi\.(mock|doMock|resetModules)\(/.test(readFileSync(resolve(root, file), "utf8"));

const compiledModules = {
  name: "compiled-modules",
  enforce: "pre",
  /** @param {string} name @param {string | undefined} importer */
  resolveId(name, importer) {
    if (!importer || !/^\..*\.js$/.test(name)) return null;
    const path = relative(root, resolve(importer, "..", name));
    // The command stays with vitest's loader, since test/in-process.ts replaces one of its imports.
    if (path.startsWith(join("src", "cli", sep))) return null;
    return ["src", "scripts", "bench"].includes(path.split(sep)[0]) ? resolve(root, "dist", path) : null;
  },
};

const shared = { root, testTimeout: 300_000, hookTimeout: 120_000, server: { deps: { external: [/[\\/]dist[\\/]/] } } };

export default {
  root,
  test: {
    globalSetup: "test/whole-run.ts",
    projects: [
      {
        plugins: [compiledModules],
        test: {
          ...shared,
          name: "compiled",
          isolate: false,
          setupFiles: ["test/each-file.ts"],
          include: files.filter((file) => !replacesModules(file)),
        },
      },
      { test: { ...shared, name: "as source", include: files.filter(replacesModules) } },
    ],
  },
};
