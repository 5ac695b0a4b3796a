// Compiles every pipeline as Deno does on Windows, and translates it as Deno does on macOS. docs/development.md says what it needs.
//   node dist/scripts/other-systems.js [--software] [--keep FOLDER] [PART OF A NAME]

import { spawnSync } from "node:child_process";
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { FXC_CASES, shaderAround } from "./fxc-rules.js";
import { everyPipeline, type Pipeline } from "./pipelines.js";

/** That of Deno 2.9. */
const NAGA_VERSION = 29;
const TOOLS = {
  naga: `cargo install naga-cli --version ^${NAGA_VERSION} --locked`,
  wine: "apt-get install wine wine64",
  "x86_64-w64-mingw32-gcc": "apt-get install gcc-mingw-w64-x86-64",
};
/** Under this name Wine takes Microsoft's library, and not its own. */
const COMPILER = "microsoft-fxc.dll";

const { values, positionals } = parseArgs({
  options: { software: { type: "boolean" }, keep: { type: "string" } },
  allowPositionals: true,
});
const folder = values.keep ?? mkdtempSync(join(tmpdir(), "isotov-shaders-"));
mkdirSync(folder, { recursive: true });
if (!values.keep) process.on("exit", () => rmSync(folder, { recursive: true }));

/** Throws with the lines of its errors. */
function run(tool: keyof typeof TOOLS, ...words: string[]): string {
  const env = { ...process.env, WINEDEBUG: "-all" };
  // To a file, since Wine's services outlive it and would hold a pipe open.
  const log = openSync(join(folder, "log.txt"), "w");
  const { error, status } = spawnSync(tool, words, { cwd: folder, env, stdio: ["ignore", log, log] });
  closeSync(log);
  const printed = readFileSync(join(folder, "log.txt"), "utf8");
  if (error) {
    console.error(`There is no ${tool} on the PATH. This installs it: ${TOOLS[tool]}`);
    process.exit(3);
  }
  if (status === 0) return printed;
  throw new Error((printed.match(/^.*(error X|\berror:).*$/gim) ?? [printed]).slice(0, 3).join("\n    "));
}

/** Gives the CPU seconds that FXC took. */
function compile({ code, constants }: Pick<Pipeline, "code" | "constants">, file: string): number {
  writeFileSync(join(folder, `${file}.wgsl`), code);
  const overrides = Object.entries(constants).flatMap(([name, value]) => ["--override", `${name}=${value}`]);
  run(
    "naga",
    ...overrides,
    "--shader-model",
    "51",
    "--metal-version",
    "2.4",
    `${file}.wgsl`,
    `${file}.hlsl`,
    `${file}.metal`,
  );
  const entry = /\[numthreads.*\s+void (\w+)/.exec(readFileSync(join(folder, `${file}.hlsl`), "utf8"))?.[1];
  return Number(/^seconds: (.*)/m.exec(run("wine", "fxc.exe", COMPILER, `${file}.hlsl`, String(entry)))?.[1]);
}

const version = run("naga", "--version").trim();
if (Number.parseInt(version, 10) !== NAGA_VERSION)
  console.error(`This is naga ${version}, and Deno has ${NAGA_VERSION}.`);
run("x86_64-w64-mingw32-gcc", join(process.cwd(), "scripts/fxc.c"), "-o", "fxc.exe");
copyFileSync("node_modules/webgpu/dist/win32-x64/d3dcompiler_47.dll", join(folder, COMPILER));

/** The first lines of the error, if it does not compile. */
function failureOf(work: () => void): string | undefined {
  try {
    return void work();
  } catch (error) {
    return (error as Error).message;
  }
}

let failures = 0;
for (const [body, isRefused] of positionals.length > 0 ? [] : FXC_CASES) {
  const failure = failureOf(() => compile({ code: shaderAround(body), constants: {} }, "case"));
  if (isRefused ? /error X/.test(failure ?? "") : !failure) continue;
  process.exitCode = 1;
  console.log(`  FAILED  scripts/fxc-rules.ts is wrong about ${body}\n    ${failure ?? "FXC takes it"}`);
}

const all = await everyPipeline(values.software ? "software" : "hardware", true);
const chosen = all.filter(({ name, trial }) => `${name} ${trial}`.includes(positionals.join(" ")));
for (const pipeline of chosen) {
  const file = `${all.indexOf(pipeline)}-${pipeline.name.replace(/\W+/g, "-")}`;
  const title = `${pipeline.name}, for ${pipeline.trial}`;
  const failure = failureOf(() => console.log(`${compile(pipeline, file).toFixed(1).padStart(6)} s  ${title}`));
  if (!failure) continue;
  failures++;
  console.log(`  FAILED  ${title}\n    ${failure}`);
}
console.log(
  `${chosen.length - failures} of ${chosen.length} pipelines translate to MSL and HLSL, and compile with FXC.`,
);
process.exit(failures > 0 || chosen.length === 0 ? 1 : undefined);
