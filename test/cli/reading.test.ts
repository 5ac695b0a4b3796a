// What a person reads in a terminal, and the folder that a grid takes.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runHere } from "../in-process.js";
import { newFolder, outputOf, parseCsv, plainCsv, randomFrom, randomRows } from "../support.js";

async function onTerminal(line, cwd) {
  process.stdout.isTTY = true;
  try {
    return (await runHere(line.split(" "), { cwd })).stdout;
  } finally {
    delete process.stdout.isTTY;
  }
}

test("a terminal gets the digits that the errors allow, and a format that is asked for keeps all", async () => {
  const cwd = newFolder();
  const piped = (await runHere(["summary", "sly"], { cwd })).stdout;
  const [[whole], [rounded]] = [piped, await onTerminal("summary sly", cwd)].map(parseCsv);
  expect(Object.keys(rounded)).toEqual(Object.keys(whole));
  expect([rounded.max_mass_msun, rounded["lambda_at_1.4"]]).toEqual([
    Number(whole.max_mass_msun.toPrecision(5)),
    Number(whole["lambda_at_1.4"].toPrecision(4)),
  ]);
  expect(await onTerminal("summary sly --format csv", cwd)).toBe(piped);

  const x = Array.from({ length: 10_000 }, (_, row) => 1000 + (row + 0.5) / 3);
  writeFileSync(join(cwd, "chain.csv"), `x\n${x.join("\n")}\n`);
  // The quantiles of these samples have errors of about 8.
  expect(await onTerminal("posterior chain.csv --weights equal", cwd)).toContain("\nx,2667,1167,1533,3800,4167\n");
});

test("help lists a command's common options first, and each only once", () => {
  const stdout = outputOf(["help", "infer"]);
  expect(stdout).toMatch(/Arguments:\n.*\n\nCommon options:\n {2}--pulsar/);
  expect(stdout.match(/^ {2}--pulsar /gm)).toHaveLength(1);
});

test("a grid of a folder is that of its tables, in natural order, and goes on past a bad one", async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, "tables"));
  for (const seed of [10, 2]) writeFileSync(join(cwd, `tables/${seed}.csv`), plainCsv(randomRows(randomFrom(seed))));
  const gridOf = (...names) => runHere(["grid", ...names, "--stars=3", "--backend=cpu"], { cwd });
  const { stdout } = await gridOf(join("tables", "2.csv"), join("tables", "10.csv"));
  expect(await gridOf("tables")).toMatchObject({ status: 0, stdout });
  writeFileSync(join(cwd, "tables/5.csv"), "no table");
  expect(await gridOf("tables")).toMatchObject({ status: 2, stdout, stderr: expect.stringContaining("5.csv") });
});
