// Runs the TypeScript tests, then those of the Python package. Arguments go to vitest, and then leave Python's out.
import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { makeEnvironment, PYTHON } from "./python-env.mjs";

const words = process.argv.slice(2);
/** A folder for the results, which CI counts. */
const reports = process.env.TEST_REPORTS;

/** @param {string} program @param {string[]} args */
function run(program, ...args) {
  const { status } = spawnSync(program, args, { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

const hasPython = makeEnvironment();
if (hasPython) run(process.execPath, "scripts/bundle.mjs", "python/isotov/_solver");
const reporters = reports ? ["--reporter=default", "--reporter=junit", `--outputFile.junit=${reports}/vitest.xml`] : [];
run(
  process.execPath,
  "node_modules/vitest/vitest.mjs",
  "run",
  "--dir=test",
  // Even on two cores, since most tests keep only one busy.
  `--maxWorkers=${Math.min(8, availableParallelism())}`,
  "--testTimeout=300000",
  "--hookTimeout=120000",
  ...reporters,
  ...words,
);
if (!hasPython) {
  console.error("Skipping the Python tests: python/.venv could not be made.");
  if (process.env.CI) process.exitCode = 1;
} else if (words.length === 0) {
  run(PYTHON, "-m", "pytest", "python", "-q", "-rs", ...(reports ? [`--junitxml=${reports}/pytest.xml`] : []));
}
