import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { fileSource, hashOfSource } from "../../src/base/platform/sources.js";
import { sliceOf } from "../../src/base/source.js";
import { InputError, loadDraws, loadEos } from "../../src/index.js";
import { readArray } from "../../src/input/containers/arrays.js";
import { openContainer } from "../../src/input/containers/open.js";
import { unpacked } from "../../src/input/containers/unpack.js";
import { printedBy, runHere } from "../in-process.js";
import {
  expectWithin,
  fileOf,
  newFolder,
  parseCsv,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  sized,
  solverFor,
  testWith,
} from "../support.js";

const TABLES = [40, 50, 45].map((rows, seed) => randomRows(randomFrom(seed), { rows }));
let folder: string | undefined;

function filesOf(pattern) {
  if (!folder) {
    folder = newFolder();
    python([join(ROOT, "test/input/make_containers.py"), fileOf(JSON.stringify(TABLES))], { cwd: folder });
  }
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

const radiiOf = async (draws) => (await (await solverFor("cpu")).ensemble(await draws)).columns["radius_km_at_1.4"];
const EXPECTED = await radiiOf(
  loadDraws({
    p: TABLES.map((rows) => rows.map(({ p }) => p)),
    eps: TABLES.map((rows) => rows.map(({ eps }) => eps)),
    units: "mev-fm3",
  }),
);

testWith("python", "one table gives the same star from every container", async () => {
  const files = filesOf(/^one/);
  const { columns } = await (await solverFor("cpu")).summary(await Promise.all(files.map((path) => loadEos(path))));
  expect(files).toHaveLength(13);
  for (const [i, path] of files.entries())
    expectWithin(columns["radius_km_at_1.4"][i], EXPECTED[0], /json/.test(path) ? 1e-4 : 1e-8, path);
});

testWith("python", "many tables give the same rows, in natural order, from every container", async () => {
  for (const path of filesOf(/^many/)) {
    const radii = await radiiOf(loadDraws(path));
    expect(radii, path).toHaveLength(3);
    for (const [i, radius] of radii.entries()) expectWithin(radius, EXPECTED[i], 1e-8, path);
  }
});

testWith("python", "parameters, and a column of text beside them, come from every container", async () => {
  for (const params of filesOf(/^params/)) {
    const { columns } = await (await solverFor("cpu")).ensemble(await loadDraws("polytrope", { params }));
    expect([columns.label, [...columns.K], [...columns.gamma]], params).toEqual([
      ["a", "é b"],
      [100, 120],
      [2, 2],
    ]);
  }
});

testWith("python", "a file of several tables stands for them all, and FILE#PART for one", async () => {
  const [path] = filesOf(/^many.xlsx/);
  const rows = parseCsv(await printedBy(["summary", path, `${path}#draw9`, "--backend", "cpu"]));
  expect(rows.map(({ eos }) => eos.slice(path.length))).toEqual(["#draw8", "#draw9", "#draw10", "#draw9"]);
  expectWithin(rows[3]["radius_km_at_1.4"], EXPECTED[1], 1e-8);
  expect((await runHere(["star", path, "--mass", "1.4"])).stderr).toContain(
    `3 tables. Name one, as in "${path}#draw8"`,
  );
});

testWith("python", "a frame is refused where a column that may tell its tables apart cannot be read", async () => {
  for (const [name, message] of [
    ["pickle", /draws.eos_id is pickled.*format="table"/],
    ["labels", /draws.columns are not labelled by one text each/],
    ["levels", /draws.index has several levels.*reset_index/],
    ["categories", /draws.eos_id holds categories.*astype/],
  ])
    await expect(loadDraws(filesOf(new RegExp(`^frame-${name}`))[0])).rejects.toThrow(message);
});

testWith("python", "pickles, nested arrays, plug-ins, loops of groups and endless arrays are refused", async () => {
  for (const [name, message] of [
    ["pickle", /never unpickled/],
    ["unread-ids", /eos_id holds Python objects.*astype/],
    ["unread-records", /its array holds neither plain numbers nor text/],
    ["unread-ragged", /eps holds neither plain numbers nor text/],
    ["unread-lzf", /plug-in, such as lzf/],
    ["loop", /form a loop/],
    ["huge", /over 2000000 rows/],
  ])
    await expect(loadEos(filesOf(new RegExp(`^${name}`))[0])).rejects.toThrow(message);
});

test("a stream that is too long to hold has the SHA-256 of its content, and so has a part of it", async () => {
  const random = randomFrom(1);
  const bytes = Uint8Array.from({ length: 5e6 }, () => 16 * random());
  const copy = await unpacked({ source: fileSource(fileOf(gzipSync(bytes, { level: 1 }))) });
  for (const end of [bytes.length, 1000])
    expect(hashOfSource(sliceOf(copy, 0, end))).toBe(createHash("sha256").update(bytes.subarray(0, end)).digest("hex"));
});

test("the limits on packing, nesting and repeated cells", async () => {
  const zeros = gzipSync(Buffer.alloc(2 ** 24));
  await expect(loadDraws(fileOf(Buffer.concat(new Array(600).fill(zeros))))).rejects.toThrow(/100 times its size/);
  const nested = [1, 2, 3, 4].reduce((bytes) => zipSync({ inner: bytes }), Buffer.from(plainCsv(TABLES[0])));
  for (const load of [loadEos, loadDraws]) await expect(load(fileOf(nested))).rejects.toThrow(/over 3 deep/);
  const cell = '<table:table-cell table:number-columns-repeated="400" office:value="1"/>';
  const content = `<table:table><table:table-row table:number-rows-repeated="999999999">${cell}</table:table-row></table:table>`;
  const ods = zipSync({ mimetype: Buffer.from("ods"), "content.xml": Buffer.from(content) });
  await expect(loadEos(fileOf(ods))).rejects.toThrow(/limit/);
});

testWith("python", "cut and altered containers are read or refused, and nothing else", async () => {
  const seeds = filesOf(/^(one|many|params)/).map((path) => [path, readFileSync(path)]);
  const outcomes = { read: 0, refused: 0 };
  const edits = fc.array(fc.tuple(fc.boolean(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.nat(seeds.length - 1), edits, fc.option(fc.nat(), { freq: 2 }), async (seed, list, cut) => {
      const [name, original] = seeds[seed];
      const bytes = Buffer.from(original).subarray(0, cut % 4 === 1 ? cut % original.length : undefined);
      // Headers and indices lie near the two ends.
      for (const [fromEnd, at, value] of list) bytes[fromEnd ? bytes.length - 1 - (at % 400) : at % 2000] = value;
      const path = fileOf(bytes);
      try {
        if (/params/.test(name)) await loadDraws("polytrope", { params: path });
        else await (/one/.test(name) ? loadEos(path) : radiiOf(loadDraws(path)));
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`${name}: ${error.stack}`);
        expect(error.message).toContain(path);
        outcomes.refused++;
      }
    }),
    {
      seed: Number(process.env.FUZZ_SEED ?? 4),
      numRuns: Number(process.env.FUZZ_RUNS ?? sized(150, 400)),
      endOnFailure: true,
    },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
});

testWith("python", "a file that is written again between two calls is read again", async () => {
  const cwd = newFolder();
  const script = `
import h5py, numpy as np
for K in 100, 150:
    np.save(f"{K}.npy", np.asfortranarray([[K, 2.0], [K + 1, 2], [K + 2, 2]]))
    with h5py.File(f"{K}.h5", "w") as file:
        file.create_dataset("K", data=K + np.arange(K), compression="gzip")
`;
  python(["-c", script], { cwd });
  const path = join(cwd, "latest");
  // Code is loaded in the first round, and after that the event loop never turns.
  for (const K of [100, 150, 100, 150])
    for (const ending of ["h5", "npy"]) {
      copyFileSync(join(cwd, `${K}.${ending}`), `${path}.${ending}`);
      const { contents } = await openContainer(fileSource(`${path}.${ending}`));
      const [values] = await readArray(path, contents.arrays[0]);
      expect([values[0], values.length], ending).toEqual([K, ending === "h5" ? K : 6]);
    }
});

testWith("python", "a run stops when the file that it is reading is written to", async () => {
  const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join("");
  const long = `id,p [MeV/fm^3],eps [MeV/fm^3]\n${rows(1500, (id) => TABLES[0].map(({ p, eps }) => `${id},${p},${eps}\n`).join(""))}`;
  const cases = [
    ...filesOf(/^many(\.tar|\.zip|-stack\.npz|-records\.h5)$/).map((path) => [readFileSync(path), loadDraws]),
    [long, loadDraws],
    [
      `K,gamma\n${rows(100_000, (i) => `${100 + Math.sqrt(i)},2.0000000\n`)}`,
      (params) => loadDraws("polytrope", { params }),
    ],
  ];
  expect(cases).toHaveLength(6);
  for (const [content, load] of cases) {
    const path = fileOf(content);
    utimesSync(path, 0, 0);
    const draws = await load(path);
    // Its size and its index stay as they were.
    const bytes = readFileSync(path);
    bytes[bytes.length - 2] ^= 1;
    writeFileSync(path, bytes);
    const first = (await solverFor("cpu")).ensembleJob(draws).range(0, 1)[Symbol.asyncIterator]().next();
    await expect(first).rejects.toThrow(`${path}: it was written to during the run`);
  }
});
