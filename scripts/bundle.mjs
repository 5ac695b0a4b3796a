// Bundles the solver into a folder that Deno runs with nothing else installed, for the Python package: node scripts/bundle.mjs FOLDER
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { build, stop } from "esbuild";
import { noticesOf } from "./notices.mjs";
import { buildPage } from "./page.mjs";

const folder = process.argv[2];
const { version, imports } = JSON.parse(readFileSync("package.json", "utf8"));
const ENTRIES = {
  cli: "cli/main",
  bridge: "bridge/main",
  worker: "api/worker",
  probe: "gpu/adapters/probe",
  device: "gpu/adapters/device-main",
};
const ASSETS = ["#font", "#resvg"];

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const { metafile } = await build({
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `src/${path}.ts`])),
  outdir: folder,
  bundle: true,
  splitting: true,
  metafile: true,
  format: "esm",
  platform: "node",
  target: "es2023",
  // Node's way to the GPU, and Vega's to a canvas, are never taken.
  external: ["webgpu", "koffi", "canvas"],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "error",
});
await buildPage(join(folder, "web"));
await stop();

cpSync("shaders", join(folder, "shaders"), { recursive: true });
// The fonts of a PDF need this table of Unicode, which their library looks for beside its own code.
cpSync("node_modules/unicode-properties/data.trie", join(folder, "data.trie"));
for (const name of ASSETS)
  cpSync(createRequire(import.meta.url).resolve(imports[name]), join(folder, basename(imports[name])));
const own = [
  ["#page", "./web/index.html"],
  ...Object.keys(ENTRIES).map((name) => [`#${name}`, `./${name}.js`]),
  ...ASSETS.map((name) => [name, `./${basename(imports[name])}`]),
];
const manifest = { name: "isotov", version, type: "module", imports: { ...imports, ...Object.fromEntries(own) } };
writeFileSync(join(folder, "package.json"), JSON.stringify(manifest, null, 2));

const inputs = [...Object.keys(metafile.inputs), ...ASSETS.map((name) => `node_modules/${imports[name]}`)];
writeFileSync(join(folder, "NOTICES.txt"), noticesOf(inputs));
