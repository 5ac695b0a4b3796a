// Makes python/.venv, with all that the tests need of Python, and Deno. Without a Python, those tests skip.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const folder = "python/.venv";
const stamp = join(folder, "installed.txt");
const [USUAL, ALONE] = ["python/requirements-dev.txt", "python/requirements-alone.txt"];
const wanted = readFileSync(USUAL, "utf8") + readFileSync(ALONE, "utf8");
export const PYTHON = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

/** @param {string} program @param {string[]} words */
function succeeds(program, ...words) {
  return spawnSync(program, words, { stdio: ["ignore", 2, 2] }).status === 0;
}

export function makeEnvironment() {
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return true;
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"];
  const isMade =
    ["python3", "python"].some((program) => succeeds(program, "-m", "venv", folder)) &&
    succeeds(PYTHON, ...install, USUAL) &&
    succeeds(PYTHON, ...install, ALONE, "--no-deps");
  if (isMade) writeFileSync(stamp, wanted);
  return isMade;
}
