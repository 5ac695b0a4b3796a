import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { convertEos, listEos, loadEos } from "../../src/index.js";
import { printedBy, runHere } from "../in-process.js";
import {
  isotov,
  loadText,
  outputOf,
  parseCsv,
  plainCsv,
  randomFrom,
  randomRows,
  SHARED,
  solverFor,
  TWINS,
  testWith,
} from "../support.js";

async function expectValid(level, eosList, options) {
  const { columns, rows } = await (await solverFor(level)).validate(eosList, { observables: "all", ...options });
  const failures = [...columns.pass.keys()].filter((row) => !columns.pass[row]);
  expect(rows).toBeGreaterThan(0);
  expect(
    failures.map((row) =>
      Object.values(columns)
        .map((column) => column[row])
        .join(" "),
    ),
  ).toEqual([]);
}

for (const [seed, level] of ["fast", "standard", "high"].entries()) {
  testWith("adapter", `${level}: seeded random parameters of every model`, async () => {
    const random = randomFrom(seed);
    const eosList = [];
    for (const { name, prior } of listEos().filter(({ kind }) => kind === "model"))
      for (const wanted = eosList.length + 4; eosList.length < wanted; ) {
        const text = `${name}:${Object.entries(prior).map(([key, range]) => `${key}=${random(...range)}`)}`;
        // Some of the priors of nuclear matter are no EOS.
        await loadEos(text).then(
          (eos) => eosList.push(eos),
          ({ message }) => expect(message).toMatch(/'s pressure is not positive|no stable solution/),
        );
      }
    await expectValid(level, eosList, { stars: 61 });
  });

  testWith("adapter", `${level}: seeded random tables, coarse, kinked and with jumps`, async () => {
    const random = randomFrom(10 + seed);
    const eosList = [];
    for (let i = 0; i < 12; i++) {
      const clean = await loadText(plainCsv(randomRows(random, { rows: [25, 60, 300][i % 3], jumps: i % 4 })));
      eosList.push(await loadText(convertEos(clean, "lal"), { interpolation: i % 2 ? "pchip" : "loglinear" }));
    }
    await expectValid(level, eosList, { stars: 101 });
  });

  testWith("adapter", `${level}: centres just above a jump, and inside a steep ramp`, async () => {
    const at = Array.from({ length: 80 }, (_, i) => 35 * (1 + 1e-9 * 1.3 ** i));
    await expectValid(level, [await loadEos(TWINS), await loadEos("css:pt=35,jump=1500,cs2=1")], { at });
    const rows = randomRows(randomFrom(3), { jumps: 1 });
    const above = rows.findIndex((row, i) => row.p === rows[i - 1]?.p);
    const ramp = await loadText(plainCsv(rows.with(above, { ...rows[above], p: rows[above].p * 1.002 })));
    await expectValid(level, [ramp], { at: at.map((p) => (p / 35) * rows[above].p) });
  });
}

testWith("adapter", "high: small, narrow ramps between the rows of a coarse table", async () => {
  const random = randomFrom(21);
  for (const height of [0.004, 0.015, 0.05, 0.2]) {
    const rows = randomRows(random, { rows: 40 });
    const foot = rows.findIndex(({ p }) => p > 25);
    const lifted = rows.slice(foot).map((row, i) => ({
      p: row.p * (i === 0 ? 1 + 10 ** random(-6, -3) : 1),
      eps: row.eps + height * rows[foot].eps,
    }));
    const eos = await loadText(plainCsv([...rows.slice(0, foot + 1), ...lifted]));
    await expectValid("high", [eos], { from: rows[foot].p / 1.03, to: rows[foot].p * 1.06, stars: 150 });
  }
});

testWith(
  "adapter shared",
  "every table in ../shared passes validate, the ambiguous one with the flags that it prints",
  async () => {
    const tables = ["lal", "rns", "compose", "columns"].flatMap((kind) =>
      readdirSync(join(SHARED, "eos", kind)).map((name) => join(SHARED, "eos", kind, name)),
    );
    const ambiguous = tables.find((path) => path.endsWith("test.csv"));
    const clear = tables.filter((path) => path !== ambiguous);
    expect(new Set(parseCsv(await printedBy(["validate", ...clear, "--stars", "60"])).map((row) => row.eos)).size).toBe(
      clear.length,
    );
    const { status, stderr } = await runHere(["validate", ambiguous]);
    const choices = stderr.match(/--columns \S+ --units \S+/g);
    expect([status, choices.length]).toEqual([2, 2]);
    for (const flags of choices) await printedBy(["validate", ambiguous, "--stars", "60", ...flags.split(" ")]);
  },
);

testWith("swiftshader", "the kernels pass on a second compiler, SwiftShader on Vulkan", () => {
  const models = listEos().flatMap(({ kind, example }) => (kind === "model" ? [example] : []));
  const { status, stderr } = isotov([
    "validate",
    ...models,
    "--adapter",
    "swiftshader",
    "--accuracy",
    "high",
    "--observables",
    "all",
    "--stars",
    "60",
  ]);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/software.*swiftshader/);
  outputOf(["star", TWINS, "--mass", "1.5", "--adapter", "swiftshader"]);
});
