import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { printedBy, runHere } from "../in-process.js";
import { newFolder, parseCsv, ROOT } from "../support.js";

/** A folder with a file of options in `setup`, and two files of samples in `setup/events`. */
function project(options) {
  const cwd = newFolder();
  mkdirSync(join(cwd, "setup/events"), { recursive: true });
  for (const name of ["b10.txt", "b9.txt"])
    cpSync(join(ROOT, "test/fixtures/0.2.0/binary-samples.txt"), join(cwd, "setup/events", name));
  writeFileSync(join(cwd, "setup/options.toml"), options);
  return cwd;
}

const CONFIG = ["--config", "setup/options.toml"];
const OPTIONS = `masses = [1.4, 2.0]
pulsar = ["2.08:0.07", [1.97, 0.04]]
binary = ["events/*.txt"]
binary-columns = ["m1_source", "m2_source", "lambda1", "lambda2"]
mass_prior = [1, "max"]
backend = "cpu"
require_hardware = false

[bounds]
max_mass_msun = [1.9, inf]
`;

test("a file of options gives what its flags give, provenance included, with paths from its own folder", async () => {
  const cwd = project(OPTIONS);
  const flags =
    "--masses 1.4,2 --pulsar 2.08:0.07 --pulsar 1.97:0.04 --binary setup/events/b9.txt --binary setup/events/b10.txt " +
    "--binary-columns m1_source,m2_source,lambda1,lambda2 --backend cpu --bounds max_mass_msun=1.9:";
  const summary = (words) => printedBy(["summary", "sly", "--format", "json", ...words], { cwd });
  expect(await summary(CONFIG)).toBe(await summary(flags.split(" ")));
});

test("the command line wins, also over a list", async () => {
  const cwd = project('masses = [1.2, 1.3]\npulsar = ["2:0.1", "1.9:0.1"]\nbackend = "cpu"\nout = "out.csv"\n');
  await printedBy(["summary", "sly", ...CONFIG, "--masses", "1.5", "--pulsar", "1.8:0.1"], { cwd });
  const names = Object.keys(parseCsv(readFileSync(join(cwd, "setup/out.csv"), "utf8"))[0]);
  expect(names.filter((name) => /km_at_1|pulsar/.test(name))).toEqual(["radius_km_at_1.5", "log_likelihood_pulsar_1"]);
});

test("a Slurm job holds the file's values, and not its name", async () => {
  const cwd = project(`run-dir = "run"\nsample = 50\nshards = 2\n${OPTIONS}`);
  const script = await printedBy(["submit", "ensemble", "bag", ...CONFIG, "--dry-run"], { cwd });
  for (const part of [
    "--sample=50",
    "--pulsar=2.08:0.07 --pulsar=1.97:0.04",
    "'--binary=setup/events/*.txt'",
    join(cwd, "setup/run"),
    "--array=0-1",
  ])
    expect(script).toContain(part);
  expect(script).not.toContain("options.toml");
});

test.each([
  [
    "stars = 5\nobservable = 'all'",
    /options.toml, line 2: "observable" is no option of grid. Did you mean "observables"\?/,
  ],
  ["\nstars = 'many'", /options.toml, line 2: --stars takes a number, not "many"/],
  ["stars = 5\nat = [1,", /options.toml, line 2: this is not TOML/],
  ["require-hardware = 'no'", /line 1: --require-hardware takes true or false/],
  ["batch_size = 5\nbatch-size = 6", /line 2: --batch-size is given twice/],
])("a bad file of options is refused with its line: %j", async (options, cause) => {
  const { status, stderr } = await runHere(["grid", "sly", ...CONFIG], { cwd: project(options) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});
