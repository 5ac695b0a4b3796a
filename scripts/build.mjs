// Installs the dependencies if they are absent, then compiles. Plain JavaScript, as it runs before there is a compiler.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";

/** @param {string} command */
function run(command) {
  // To standard error, so that `npm pack` and `npm run bench` keep their own output clean.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync("node_modules/typescript")) {
  run("npm ci --include=dev --ignore-scripts --global=false --dry-run=false --no-audit --no-fund");
}
run("node node_modules/typescript/bin/tsc");
chmodSync("dist/src/cli/main.js", 0o755);
await (await import("./page.mjs")).buildPage("dist/web");
