// The quick reading of an HDF5 file's index, against the library's.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadHdf5 } from "../../src/base/platform/hdf5.js";
import { fileSource } from "../../src/base/platform/sources.js";
import { InputError, loadDraws } from "../../src/index.js";
import { readArray } from "../../src/input/containers/arrays.js";
import { checksumOf } from "../../src/input/containers/kinds/hdf5/blocks.js";
import { hdf5Contents } from "../../src/input/containers/kinds/hdf5.js";
import { openContainer } from "../../src/input/containers/open.js";
import { fileOf, isotov, newFolder, python, ROOT, solverFor, testWith } from "../support.js";

const LAYOUTS = ["earliest", "user-block", "v108", "latest", "ordered"];
let folder: string | undefined;

function pathOf(layout, count) {
  if (!folder) {
    folder = newFolder();
    python([join(ROOT, "test/input/make_hdf5.py")], { cwd: folder });
  }
  return join(folder, `${layout}-${count}.h5`);
}

async function readAll(arrays) {
  const read = [];
  for (const array of arrays) {
    const { store: _, ...described } = array;
    read.push({ ...described, values: await readArray("test", array) });
  }
  return read;
}

test("the checksum is lookup3", () => {
  // From the self-test of Bob Jenkins's lookup3.c.
  expect(checksumOf(Buffer.from("Four score and seven years ago"))).toBe(0x17770551);
});

for (const layout of LAYOUTS) {
  testWith(
    "python",
    `${layout}: the index finds what the library does, in its order, with no other file read`,
    async () => {
      for (const count of [20, 2600]) {
        const source = fileSource(pathOf(layout, count));
        const { arrays, attributes, unread } = (await openContainer(source)).contents;
        const slow = await hdf5Contents(source);
        expect(attributes).toEqual(slow.attributes);
        const found = await readAll(arrays);
        expect(found).toEqual(await readAll(slow.arrays.filter(({ path }) => path !== "kinds/external")));
        const draws = found.filter(({ path }) => path.startsWith("draws/"));
        expect(draws.length).toBeGreaterThan(0.8 * count);
        expect(draws.map(({ values }) => values[0][5])).toEqual(
          draws.map(({ path }) => Number(/\d+$/.exec(path)) + 5 / 8),
        );
        expect(arrays.filter(({ path, store }) => path.startsWith("draws/") && !store.start)).toEqual([]);
        expect(unread.map(({ path }) => path).sort()).toEqual(["kinds/external", "kinds/far", "kinds/virtual"]);
        const cube = arrays.find(({ path }) => path === "kinds/cube");
        expect([...(await readArray("test", cube, { axis: 0, index: 1 }))[0].slice(0, 2)]).toEqual([12, 13]);
        expect([...(await readArray("test", cube, { axis: 2, index: 1 }))[0]]).toEqual([1, 5, 9, 13, 17, 21]);
      }
    },
  );
}

testWith("python", "big-endian numbers are read as such, packed or not, whatever lies beside them", async () => {
  const { contents } = await openContainer(fileSource(pathOf("big", "endian")));
  const found = await readAll(contents.arrays);
  expect(found.map(({ values }) => [...values[0]])).toEqual(Array(16).fill([1, 2, 300]));
});

for (const [file, missed] of [
  ["all-linked", "first"],
  ["one-linked", "draw2"],
  ["virtual-column", "eos/n"],
  ["external-columns", "draw1/eps"],
]) {
  testWith("python", `${file}: a table or a column in another file is named, and never left out`, async () => {
    await expect(loadDraws(pathOf(file, "elsewhere"))).rejects.toThrow(`${missed} has its data in another file`);
  });
}

testWith("python", "a damaged heap of texts, on which the library would never return, is refused", () => {
  const bytes = readFileSync(pathOf("user-block", 20));
  // The first object's length, which now leads into the zeros of the free space.
  bytes.writeUInt16LE(3000, bytes.indexOf("GCOL") + 24);
  const { status, stderr } = isotov(["summary", fileOf(bytes)], { timeout: 60_000, killSignal: "SIGKILL" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/HDF5 file is damaged.*global heap/)]);
});

testWith("python", "an altered index is refused, or read as the library reads it", async () => {
  const seeds = LAYOUTS.map((layout) => readFileSync(pathOf(layout, 20)));
  const outcomes = { same: 0, refused: 0 };
  const orRefusal = (contents) =>
    contents
      // A dataset that is listed as unread makes a reader refuse the file.
      .then(({ arrays, unread }) =>
        unread.some(({ problem }) => /IEEE/.test(problem))
          ? undefined
          : readAll(arrays.filter(({ path }) => path.startsWith("draws/"))),
      )
      .catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.nat(seeds.length - 1), edits, async (seed, list) => {
      const bytes = Buffer.from(seeds[seed]);
      for (const [at, value] of list) bytes[1200 + (at % (bytes.length - 1200))] = value;
      const source = fileSource(fileOf(bytes));
      const quick = await orRefusal(openContainer(source).then(({ contents }) => contents));
      const slow = await orRefusal(hdf5Contents(source));
      if (quick && slow) expect(quick).toEqual(slow);
      outcomes[quick && slow ? "same" : "refused"]++;
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: Number(process.env.FUZZ_RUNS ?? 200), endOnFailure: true },
  );
  expect(Math.min(outcomes.same, outcomes.refused)).toBeGreaterThan(20);
});

for (const damage of ["numbers", "attribute"]) {
  testWith(
    "python",
    `a file with damaged ${damage} that is mended in place is read afresh, and is not left open`,
    async () => {
      const cwd = newFolder();
      const script = `
import h5py, numpy as np
for K in 100, 150:
    with h5py.File(f"{K}.h5", "w") as file:
        file["gamma"] = np.full(K, 2.0)
        file["gamma"].attrs["units"] = ""
        place = file.create_dataset("K", data=K + np.arange(K), compression="gzip").id.get_chunk_info(0).byte_offset
    if K == 100:
        with open("100.h5", "r+b") as file:
            file.seek({"numbers": place + 20, "attribute": file.read().index(b"GCOL")}["${damage}"])
            file.write(bytes(20))
`;
      python(["-c", script], { cwd });
      const params = join(cwd, "100.h5");
      await expect(loadDraws("polytrope", { params })).rejects.toThrow(/damaged/);
      writeFileSync(params, readFileSync(join(cwd, "150.h5")));
      const { columns } = await (await solverFor("cpu")).ensemble(await loadDraws("polytrope", { params }));
      expect([...columns.K]).toEqual(Array.from({ length: 150 }, (_, i) => 150 + i));
      const { FS } = (await loadHdf5()).module;
      await expect.poll(() => FS.streams.filter((stream) => stream?.path === params)).toHaveLength(0);
    },
  );
}

testWith("python", "thousands of damaged tables are each named, and the sound one after them is solved", () => {
  const cwd = newFolder();
  const script = `
import h5py, numpy as np
rho = np.geomspace(1e-9, 4e-3, 200)
MEV_FM3 = 346438  # the unit of density where G = c = the Sun's mass = 1
with h5py.File("draws.h5", "w") as file:
    for i in range(3001):
        file[f"t{i}/eps_mev_fm3"] = (rho + 100 * rho**2) * MEV_FM3
        chunks = file.create_dataset(f"t{i}/p_mev_fm3", data=100 * rho**2 * MEV_FM3, compression="gzip").id
        if i < 3000:
            chunks.write_direct_chunk((0,), bytes(20))
`;
  python(["-c", script], { cwd });
  const args = ["ensemble", "draws.h5", "--backend", "cpu", "--threads", "1", "--out", "out.csv"];
  const { status, stderr } = isotov(args, { cwd, timeout: 60_000, killSignal: "SIGKILL" });
  const named = [...stderr.matchAll(/draws\.h5#(\w+): the HDF5 file is damaged \w+ cut short \((.*)\)/g)];
  expect(named.map(([, table]) => table)).toEqual(Array.from({ length: 3000 }, (_, i) => `t${i}`));
  expect(new Set(named.map(([, , cause]) => cause)).size).toBe(1);
  const last = readFileSync(join(cwd, "out.csv"), "utf8").trim().split("\n").at(-1);
  // The maximum mass of the polytrope with K = 100 and Γ = 2, from reference/summaries.csv.
  expect([status, last]).toEqual([2, expect.stringMatching(/t3000,.*\b1\.637/)]);
});
