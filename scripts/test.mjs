// Runs the TypeScript tests, and beside them those of the Python package. Arguments go to vitest, and then leave Python's out.
// With --long, the tests that sweep over draws or files take their full sizes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { makeEnvironment, PYTHON } from "./python-env.mjs";

const words = process.argv.slice(2).filter((word) => word !== "--long");
if (process.argv.includes("--long")) process.env.LONG_TESTS = "1";
/** A folder for the results, which CI counts. */
const reports = process.env.TEST_REPORTS;

/** With "pipe", gives what it printed. @param {"inherit" | "pipe"} output @param {string} program @param {string[]} args */
async function run(output, program, ...args) {
  const child = spawn(program, args, { stdio: ["ignore", output, output] });
  let printed = "";
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding("utf8").on("data", (text) => {
      printed += text;
    });
  const [status] = await once(child, "close");
  if (status !== 0) process.exitCode = 1;
  return printed;
}

async function testPython() {
  await run("inherit", process.execPath, "scripts/bundle.mjs", "python/isotov/_solver");
  return run(
    "pipe",
    PYTHON,
    "-m",
    "pytest",
    "python",
    "-q",
    "-rs",
    ...(reports ? [`--junitxml=${reports}/pytest.xml`] : []),
  );
}

const hasPython = makeEnvironment();
const ofPython = hasPython && words.length === 0 ? testPython() : "";
const reporters = reports ? ["--reporter=default", "--reporter=junit", `--outputFile.junit=${reports}/vitest.xml`] : [];
await run(
  "inherit",
  process.execPath,
  "node_modules/vitest/vitest.mjs",
  "run",
  "--config=scripts/vitest.config.mjs",
  // One more than the cores, since many tests wait for a process or a browser.
  `--maxWorkers=${Math.min(8, availableParallelism() + 1)}`,
  ...reporters,
  ...words,
);
process.stdout.write(await ofPython);
if (!hasPython) {
  console.error("Skipping the Python tests: python/.venv could not be made.");
  if (process.env.CI) process.exitCode = 1;
}
