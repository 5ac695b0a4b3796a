// Installs the dependencies if any is absent or of another version, then compiles. Plain JavaScript, as it runs before there is a compiler.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";

/** @param {string} command */
function run(command) {
  // To standard error, so that `npm pack` and `npm run bench` keep their own output clean.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} path */
function jsonIn(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
}

// A checkout that has been brought up to date still has the packages of its old version.
const isInstalled = Object.entries(jsonIn("package-lock.json").packages ?? {}).every(
  ([folder, { version, optional }]) => !folder || optional || jsonIn(`${folder}/package.json`).version === version,
);
if (!isInstalled) {
  run("npm ci --include=dev --ignore-scripts --global=false --dry-run=false --no-audit --no-fund");
}
// Files of an earlier build may no longer have a source.
rmSync("dist", { recursive: true, force: true });
run("node node_modules/typescript/bin/tsc");
// Node takes over a millisecond to load each module, so the command and each worker start from a bundle of them.
for (const [folder, entry] of [
  ["cli", "main"],
  ["api", "worker"],
])
  await (await import("esbuild")).build({
    entryPoints: [`src/${folder}/${entry}.ts`],
    outdir: `dist/src/${folder}`,
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "es2023",
    logLevel: "error",
  });
chmodSync("dist/src/cli/main.js", 0o755);
await (await import("./page.mjs")).buildPage("dist/web");
