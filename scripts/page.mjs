// Builds the explorer into a folder of static files.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { build } from "esbuild";
import { noticesOf } from "./notices.mjs";

/** The browser's build uses browser/X.ts in place of X.ts. Every file of src/base/platform that it needs must have one. */
const browserPlatform = {
  name: "browser platform",
  /** @param {import("esbuild").PluginBuild} bundler */
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const folder = dirname(resolve(resolveDir, path));
      const forBrowser = join(folder, "browser", basename(path).replace(/js$/, "ts"));
      if (resolveDir.includes("node_modules")) return undefined;
      if (existsSync(forBrowser)) return { path: forBrowser };
      return basename(folder) === "platform"
        ? { errors: [{ text: `${path} has no version for the browser` }] }
        : undefined;
    });
  },
};

/** @param {string} folder */
export async function buildPage(folder) {
  const shaders = readdirSync("shaders", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".wgsl"))
    .map((path) => [path.replaceAll("\\", "/").replace(/\.wgsl$/, ""), readFileSync(join("shaders", path), "utf8")]);
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: { page: "src/web/main.ts", worker: "src/web/worker/main.ts", style: "src/web/style.css" },
    outdir: folder,
    bundle: true,
    splitting: true,
    minify: true,
    metafile: true,
    format: "esm",
    target: "es2022",
    define: { SHADER_FILES: JSON.stringify(Object.fromEntries(shaders)) },
    plugins: [browserPlatform],
    // The page has no run folders.
    external: ["../runs/steps.js"],
    logLevel: "error",
  });
  cpSync("src/web/index.html", join(folder, "index.html"));
  const font = `node_modules/${JSON.parse(readFileSync("package.json", "utf8")).imports["#font"]}`;
  cpSync(font, join(folder, "font.ttf"));
  writeFileSync(join(folder, "eos.json"), JSON.stringify({ named: [], files: [] }));
  writeFileSync(join(folder, "NOTICES.txt"), noticesOf([...Object.keys(metafile.inputs), font]));
}
