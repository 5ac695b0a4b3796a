// The cache of densities: it spares the reading, and whatever state it is in, the bytes of a result stay the same.

import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { readCached, trimCache, writeCached } from "../../src/base/platform/cache.js";
import { normalDraw } from "../../src/physics/random.js";
import { isotov, newFolder, start } from "../support.js";

function starsIn(folder, seeds, radius = 12) {
  mkdirSync(folder, { recursive: true });
  for (const seed of seeds) {
    const row = (_, i) => `${1.05 + 0.1 * normalDraw(seed, i, 0)},${radius + 0.5 * normalDraw(seed, i, 1)},1\n`;
    writeFileSync(join(folder, `${seed}.csv`), `mass,radius,score\n${Array.from({ length: 300 }, row).join("")}`);
  }
}

/** A new process's reading of these files, in this one. `reads` counts those that were not taken from the cache. */
async function readAfresh(cache, options) {
  vi.stubEnv("ISOTOV_CACHE", cache);
  vi.resetModules();
  const { massRadius } = await import("../../src/compute/likelihood/terms/mass-radius.js");
  const { loadObservations } = await import("../../src/compute/likelihood/observations.js");
  const readFile = vi.spyOn(massRadius, "readFile");
  return { found: await loadObservations({ ...options, threads: 1 }), reads: readFile.mock.calls.length };
}

test("a file is read once, wherever it moves, and again if its content or its options change", async () => {
  const [cache, folder] = [join(newFolder(), "cache"), newFolder()];
  starsIn(join(folder, "a"), [1]);
  cpSync(join(folder, "a/1.csv"), join(folder, "moved.csv"));
  const [first, moved] = ["a/1.csv", "moved.csv"].map((name) => ({ massRadius: [join(folder, name)] }));
  const uncached = await readAfresh("off", moved);
  expect(uncached.found.warnings.join()).toMatch(/moved.csv: \d+% of it lies outside the prior/);
  expect((await readAfresh(cache, first)).reads).toBe(1);
  expect(await readAfresh(cache, moved)).toEqual({ found: uncached.found, reads: 0 });
  expect((await readAfresh(cache, { ...first, massRadiusColumns: [["mass", "radius", "_"]] })).reads).toBe(1);
  starsIn(join(folder, "a"), [1], 13);
  const { found, reads } = await readAfresh(cache, first);
  expect([reads, Math.round(found.terms[0].data.means[1])]).toEqual([1, 13]);
});

test("a damaged entry, another entry's bytes and a folder that cannot be written are each only a miss", async () => {
  const cache = newFolder();
  vi.stubEnv("ISOTOV_CACHE", cache);
  const value = { numbers: [-0, Infinity], values: Float32Array.of(1, 2) };
  await writeCached("other", "another value");
  const other = join(cache, readdirSync(cache)[0]);
  await writeCached("key", value);
  const [path] = readdirSync(cache).flatMap((name) => (other.endsWith(name) ? [] : join(cache, name)));
  const whole = readFileSync(path);
  const damages = [
    () => writeFileSync(path, ""),
    () => writeFileSync(path, whole.subarray(0, -1)),
    () => writeFileSync(path, Uint8Array.from(whole).with(-3, 7)),
    () => cpSync(other, path),
  ];
  for (const damage of damages) {
    expect(readCached("key")).toEqual(value);
    damage();
    expect(readCached("key")).toBeUndefined();
    await writeCached("key", value);
  }
  rmSync(path);
  mkdirSync(path);
  for (const place of [cache, join(other, "under a file"), "off"]) {
    vi.stubEnv("ISOTOV_CACHE", place);
    await writeCached("key", value);
    trimCache();
    expect(readCached("key")).toBeUndefined();
  }
});

test("a cache that is too large loses the entries that went unused for longest, and no file of the user's", async () => {
  const cache = newFolder();
  vi.stubEnv("ISOTOV_CACHE", cache);
  writeFileSync(join(cache, "notes.txt"), "x".repeat(5000));
  const keys = ["used again", "old", "new"];
  for (const key of keys) {
    for (const name of readdirSync(cache)) {
      const earlier = statSync(join(cache, name)).mtimeMs / 1000 - 10;
      utimesSync(join(cache, name), earlier, earlier);
    }
    await writeCached(key, new Uint8Array(1000));
  }
  readCached("used again");
  trimCache(2500);
  expect(keys.map((key) => readCached(key)?.length)).toEqual([1000, undefined, 1000]);
  expect(readdirSync(cache)).toContain("notes.txt");
});

test("two processes that fill one cache on several threads give the bytes and the messages of one with none", async () => {
  const [cwd, temporary] = [newFolder(), newFolder()];
  starsIn(cwd, [1, 2, 3]);
  // It unpacks to more than is held in memory, so a worker needs a temporary file.
  const padded = readFileSync(join(cwd, "1.csv"), "utf8").replaceAll(",1\n", `,1${" ".repeat(2 ** 14)}\n`);
  writeFileSync(join(cwd, "4.csv.gz"), gzipSync(padded));
  const words = ["summary", "sly", "--mass-radius=*.csv*", "--backend=cpu"];
  const placed = (cache) => ({ cwd, env: { ...process.env, ISOTOV_CACHE: cache, TMPDIR: temporary } });
  const both = ["a", "b"].map((name) => start([...words, "--threads=2", `--out=${name}.json`], placed("cache")).exited);
  expect(await Promise.all(both)).toEqual([0, 0]);
  const [without, cached] = ["off", "cache"].map((cache) =>
    isotov([...words, "--threads=1", "--format=json"], placed(cache)),
  );
  const messagesOf = ({ stderr }) => stderr.replace(/ in [\d.]+ m?s/, "");
  expect([cached.stdout, messagesOf(cached)]).toEqual([without.stdout, messagesOf(without)]);
  for (const name of ["a", "b"]) expect(readFileSync(join(cwd, `${name}.json`), "utf8")).toBe(without.stdout);
  expect([readdirSync(join(cwd, "cache")).length, readdirSync(temporary), readdirSync(cwd).includes("off")]).toEqual([
    4,
    [],
    false,
  ]);
});
