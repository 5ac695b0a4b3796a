import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { sourceOf } from "../../src/base/source.js";
import { convertEos, InputError, loadEos } from "../../src/index.js";
import { archivedFiles } from "../../src/input/containers/open.js";
import { heldBytes } from "../../src/input/containers/unpack.js";
import { loadModel } from "../../src/input/draws/load.js";
import { fileDraws } from "../../src/input/draws/parameter-file.js";
import { readRawTable } from "../../src/input/tables/read-table.js";
import { tableEos } from "../../src/input/tables/table.js";
import { fileOf, isotov, loadText, plainCsv, randomFrom, randomRows } from "../support.js";

const ROWS = randomRows(randomFrom(2), { rows: 30 });
const eos = await loadText(plainCsv(ROWS));
const [CSV, LAL, RNS] = ["csv", "lal", "rns"].map((format) => convertEos(eos, format));
const withLine = (text, line, change) =>
  text
    .split("\n")
    .map((row, i) => (i === line - 1 ? change(row) : row))
    .join("\n");
const NB = `1\n${ROWS.length}\n${ROWS.map(({ n }) => n).join("\n")}\n`;
const THERMO = `939.565 938.272 1\n${ROWS.map(({ p, eps, n }, i) => `0 ${i + 1} 0 ${p / n} 0 0 0 0 0 ${eps / (n * 939.565) - 1} 0\n`).join("")}`;
const compose = (thermo, more = {}) =>
  zipSync({ "eos.nb": Buffer.from(NB), "eos.thermo": Buffer.from(thermo), ...more });

test.each([
  ["empty", "", /is empty/],
  ["only words", "pressure density\nnone\n", /no rows of numbers/],
  ["one row", "p,eps\n1.5,200\n", /line 2: .*two rows/],
  ["binary", Buffer.from([137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73]), /line \d: .*binary/],
  ["a word in a column", withLine(CSV, 9, (row) => row.replace(/^[^,]*/, "oops")), /line 9: "oops"/],
  ["a word in the first row", withLine(LAL, 1, (row) => row.replace(/^\S*/, "oops")), /line 1: "oops"/],
  ["NaN", withLine(LAL, 12, (row) => row.replace(/\S*$/, "NaN")), /line 12: "NaN"/],
  ["an empty cell", withLine(CSV, 5, (row) => row.replace(/,[^,]*/, ",")), /line 5: the cell is empty/],
  ["a missing cell", withLine(RNS, 7, (row) => row.replace(/^\S* /, "")), /line 7: .* 3 cells/],
  ["a negative density", withLine(CSV, 20, (row) => row.replace(",", ",-")), /line 20: the density is not positive/],
  ["a cut within a row", LAL.slice(0, -30), /line \d+: .*cut short/],
  ["a cut within the last number", LAL.slice(0, -5), /line \d+: .*cut short/],
  ["rows fewer than announced", `${RNS.split("\n").slice(0, 20).join("\n")}\n`, /line 1: .* 19 follow/],
  ["two decimal marks", withLine(LAL, 4, (row) => row.replace(".", ",")), /line 4: .*decimal/],
  ["a cut gzip", gzipSync(CSV).subarray(0, 300), /damaged or cut short/],
  ["a cut zip", compose(THERMO).subarray(0, 300), /damaged or cut short/],
  [
    "a cut CompOSE table",
    compose(`${THERMO.split("\n").slice(0, 11).join("\n")}\n`),
    /eos.thermo, line 11: it ends after 10/,
  ],
  [
    "a CompOSE table of two temperatures",
    compose(withLine(THERMO, 5, (row) => row.replace("0", "1"))),
    /line 5: .*one-dimensional/,
  ],
  ["a hot CompOSE table", compose(THERMO, { "eos.t": Buffer.from("0\n0\n10\n") }), /10 MeV/],
  ["an endless line", "1 ".repeat(1e6), /line 1: .*characters long/],
])("%s: an error that names the file and the cause", async (_, content, message) => {
  const path = fileOf(content);
  const error = await loadEos(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).toContain(path);
});

test("the limits on size, unpacked size and rows", async () => {
  const huge = fileOf("");
  truncateSync(huge, 2 ** 29);
  expect(isotov(["grid", huge])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^isotov: .*limit of 256 MiB.*\n$/),
  });
  const zeros = Buffer.alloc(3 * 2 ** 20);
  for (const bomb of [
    { source: sourceOf("bomb", gzipSync(zeros)) },
    ...archivedFiles(sourceOf("bomb", zipSync({ table: zeros }))),
  ])
    expect(() => heldBytes(bomb, 2 ** 20)).toThrow(/unpacks to over/);
  await expect(loadText("1 2\n".repeat(2_000_001))).rejects.toThrow(/over 2000000 rows/);
});

test("fuzzed files are read or refused, and nothing else", async () => {
  const seeds = [CSV, LAL, RNS, THERMO, NB, 'name;K;gamma\n"a;b";100,5;2\nc;90;2,1\n'].map((text) => Buffer.from(text));
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc
      .constantFrom(",", ";", "\n", "\r", '"', "#", "-", "e999", "0", " ", "\t", "nan", "[", "(", "\n3\n")
      .map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 5, 60, 5000), junk), {
    minLength: 1,
    maxLength: 5,
  });
  const mutate = (bytes, list) =>
    list.reduce((now, [where, cut, added]) => {
      const at = where % (now.length + 1);
      return Buffer.concat([now.subarray(0, at), added, now.subarray(at + cut)]);
    }, bytes);
  const outcomes = { read: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(fc.nat(7), edits, async (kind, list) => {
      const bytes = mutate(seeds[kind] ?? Buffer.from(kind === 6 ? compose(THERMO) : gzipSync(CSV)), list);
      try {
        if (kind === 5)
          await fileDraws(await loadModel("polytrope", {}), sourceOf("fuzz", bytes), { threads: 1, warn() {} });
        else {
          const files = [
            ["eos.thermo", kind === 3 ? bytes : seeds[3]],
            ["eos.nb", kind === 4 ? bytes : seeds[4]],
          ];
          const bundle =
            kind === 3 || kind === 4
              ? new Map(files)
              : new Map([["", heldBytes({ source: sourceOf("fuzz", bytes) }, 2 ** 24)]]);
          const { layers } = tableEos("fuzz", "", await readRawTable("fuzz", bundle, {}), { interpolation: "pchip" });
          expect(layers.every((layer) => Number.isFinite(layer.enthalpyHigh))).toBe(true);
        }
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.refused++;
      }
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: Number(process.env.FUZZ_RUNS ?? 1500) },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
});
