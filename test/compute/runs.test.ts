import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { sha256 } from "../../src/base/platform/hash.js";
import { printedBy, runHere } from "../in-process.js";
import {
  CLI,
  expectWithin,
  fileOf,
  isotov,
  newFolder,
  parseCsv,
  plainCsv,
  ROOT,
  randomFrom,
  randomRows,
  sized,
  start,
  TWINS,
  testWith,
  until,
} from "../support.js";

const GRID = ["grid", "sly", TWINS, "--stars", "333"];
const piecesIn = (run) =>
  existsSync(join(run, "pieces")) ? readdirSync(join(run, "pieces")).filter((name) => name.endsWith(".piece")) : [];
const identities = (run) =>
  Object.fromEntries(piecesIn(run).map((name) => [name, statSync(join(run, "pieces", name)).ino]));

test.each([[GRID], [["ensemble", "piecewise", "--sample", "90", "--seed", "3", "--curve", "4"]]])(
  "any number of shards merge into the unbroken run's bytes: %s",
  async (words) => {
    const unbroken = await printedBy(words);
    for (const count of sized([3], [2, 5])) {
      const run = join(newFolder(), "run");
      // All at once, and the first of them twice.
      const shards = [0, ...Array(count).keys()].map(
        (index) => start([...words, "--run-dir", run, "--shard", `${index}/${count}`]).exited,
      );
      expect(new Set(await Promise.all(shards))).toEqual(new Set([0]));
      expect(await printedBy(["merge", run])).toBe(unbroken);
      expect(
        JSON.parse(await printedBy(["merge", run, "--format", "json"])).provenance.adapters.map(({ shard }) => shard),
      ).toEqual([...Array(count).keys()].map((index) => `${index}/${count}`));
    }
  },
);

testWith("adapter linux", "SIGKILLs at seeded moments lose no piece and duplicate no row", async () => {
  const words = ["grid", "sly", "--stars", sized("200000", "500000"), "--observables", "mr"];
  const run = join(newFolder(), "run");
  const random = randomFrom(9);
  let kills = 0;
  for (const signal of [...Array(sized(6, 20)).fill("SIGKILL"), "SIGTERM", "SIGINT"]) {
    const before = identities(run);
    const { child, exited } = start([...words, "--run-dir", run, "--shard", "0/1"]);
    // Some die while starting, and the others around the writing of a piece.
    if (signal === "SIGKILL" && random() < 0.2) await setTimeout(random(0, 150));
    else await until(() => piecesIn(run).length > Object.keys(before).length).then(() => setTimeout(random(0, 12)));
    child.kill(signal);
    if ((await exited) === { SIGKILL: "SIGKILL", SIGTERM: 143, SIGINT: 130 }[signal]) kills++;
    expect(identities(run)).toMatchObject(before);
  }
  expect(kills).toBe(sized(8, 22));
  const { stdout, stderr } = isotov([...words, "--run-dir", run]);
  expect(stderr).not.toContain("damaged");
  expect(sha256(stdout)).toBe(sha256(await printedBy(words)));
});

test("merge names cut, altered, misplaced and missing pieces, and its command makes them again", async () => {
  const run = join(newFolder(), "run");
  const unbroken = await printedBy([...GRID, "--run-dir", run]);
  const piece = (index) => join(run, "pieces", piecesIn(run)[index]);
  truncateSync(piece(1), 500);
  const bytes = readFileSync(piece(2));
  bytes[bytes.length - 100] ^= 1;
  writeFileSync(piece(2), bytes);
  copyFileSync(piece(0), piece(3));
  rmSync(piece(7));
  const { status, stdout, stderr } = await runHere(["merge", run]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("1 missing (7) and 3 damaged (1, 2, 3)");
  await printedBy(/\n {2}isotov (.*)/.exec(stderr)[1].split(" "));
  expect(await printedBy(["merge", run])).toBe(unbroken);
});

test("a different command, or a changed table, is refused with the difference named", async () => {
  const table = fileOf(plainCsv(randomRows(randomFrom(1))));
  const run = join(newFolder(), "run");
  const again = (...more) => runHere(["grid", table, "--stars", "20", "--run-dir", run, ...more]);
  expect((await again()).status).toBe(0);
  expect(await again("--accuracy", "high")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('accuracy was "standard", and is now "high"'),
  });
  expect((await again("--interpolation", "loglinear")).status).toBe(2);
  appendFileSync(table, "9000,9000\n");
  expect(await again()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${table} has changed`) });
  const manifest = join(run, "manifest.json");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace('"format_version": 1', '"format_version": 99'));
  expect((await runHere(["merge", run])).stderr).toMatch(/version 99.*Upgrade/);
});

testWith("linux", "a full disk is exit code 3, with the finished pieces intact", async () => {
  const run = join(newFolder(), "run");
  const words = ["grid", "bag:B=60", "--stars", "20000", "--run-dir", run];
  await printedBy([...words, "--shard", "0/2"]);
  const before = identities(run);
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", 'ulimit -f 8; exec "$@"', "bash", process.execPath, CLI, ...words],
    { encoding: "utf8" },
  );
  expect([status, identities(run), readdirSync(join(run, "pieces")).length], stderr).toEqual([
    3,
    before,
    Object.keys(before).length,
  ]);
  expect(await printedBy(words)).toBe(await printedBy(words.slice(0, 4)));
});

testWith("adapter", "shards from the CPU and the GPU merge, and the provenance tells them apart", async () => {
  const run = join(newFolder(), "run");
  for (const [index, backend] of ["gpu", "cpu"].entries())
    await printedBy([
      "grid",
      "sly",
      "--stars",
      "32",
      "--from",
      "40",
      "--to",
      "300",
      "--run-dir",
      run,
      "--shard",
      `${index}/2`,
      "--backend",
      backend,
    ]);
  const { rows, provenance } = JSON.parse(await printedBy(["merge", run, "--format", "json"]));
  expect(provenance.adapters[1]).toMatchObject({ kind: "cpu", shard: "1/2" });
  // reference/stars.csv
  expectWithin(rows[0].mass_msun, 1.012331786, 1e-4);
  expectWithin(rows[31].mass_msun, 1.914268525, 1e-8);
});

test("a log gets plain lines of progress", () => {
  const { stderr } = isotov(["grid", "bag:B=60", "--stars", "5000", "--backend", "cpu"], {
    env: { ...process.env, ISOTOV_LOG_SECONDS: "0" },
  });
  expect(stderr).toMatch(/^isotov: 2048 of 5000: 40%, [\d,]+ stars\/s, .* left$/m);
});

const FIXTURES = join(ROOT, "test/fixtures/v1");

test.each(["grid", "ensemble"])("a %s run folder of format version 1 opens whole", async (name) => {
  expect(await printedBy(["merge", join(FIXTURES, `${name}-run`)])).toBe(
    readFileSync(join(FIXTURES, `${name}.csv`), "utf8"),
  );
  const stored = JSON.parse(readFileSync(join(FIXTURES, `${name}.json`), "utf8"));
  expect(JSON.parse(await printedBy(["merge", join(FIXTURES, `${name}-run`), "--format", "json"]))).toEqual(stored);
});

testWith("adapter", "a run folder of format version 1 that was left half done resumes and merges", async () => {
  const folder = join(newFolder(), "run");
  cpSync(join(FIXTURES, "ensemble-run"), folder, { recursive: true });
  rmSync(join(folder, "pieces/000001.piece"));
  const resumed = parseCsv(
    await printedBy(["ensemble", "css", "--sample=6", "--seed=1", "--curve=3", "--run-dir", folder]),
  );
  const stored = parseCsv(readFileSync(join(FIXTURES, "ensemble.csv"), "utf8"));
  expect(resumed.slice(0, 4)).toEqual(stored.slice(0, 4));
  for (const row of [4, 5]) expect(resumed[row].max_mass_msun / stored[row].max_mass_msun).toBeCloseTo(1, 4);
  expect(parseCsv(await printedBy(["merge", folder]))).toEqual(resumed);
});

test("the seeded draws of a stored run are still those of its seed", async () => {
  const parameters = (text) => parseCsv(text).map(({ pt, jump, cs2 }) => [pt, jump, cs2]);
  expect(parameters(await printedBy(["ensemble", "css", "--sample", "6", "--seed", "1", "--backend", "cpu"]))).toEqual(
    parameters(readFileSync(join(FIXTURES, "ensemble.csv"), "utf8")),
  );
});
