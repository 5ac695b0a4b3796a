// No option is ignored. These tests are made from the table of options, so a new option fails them until option-cases.ts has its case.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { COMMAND_OPTIONS } from "../../src/api/options.js";
import { flagOf } from "../../src/base/options/spelling.js";
import { firstDifference, haveSameModel, recipeOf } from "../../src/compute/recipe.js";
import { resultOf, runHere } from "../in-process.js";
import { newFolder, testWith } from "../support.js";
import { CASES, inputsOfCases, JOBS, REQUEST, WITHOUT_RESULT } from "./option-cases.js";

// So that `submit` finds no sbatch.
vi.stubEnv("PATH", "");

const wordsIn = (text = "") => text.split(" ").filter(Boolean);
const flagsOf = (command) => Object.entries(COMMAND_OPTIONS[command]).filter(([, { type }]) => type.parse);
const nameOf = (word) => word.split("=")[0];
const flagWith = (name, value) => `--${flagOf(name)}${value === undefined ? "" : `=${value}`}`;

/** Later flags take the place of earlier ones. */
function jobOf(command, { operand, beside, without = [] }, ...more) {
  const usual = wordsIn(JOBS[command]).filter((word) => !without.some((name) => nameOf(word) === flagWith(name)));
  const flags = [...usual, ...wordsIn(beside), ...more].filter((word) => word.startsWith("--"));
  const operands = operand ? [operand] : usual.filter((word) => !word.startsWith("--"));
  return [
    ...wordsIn(command),
    ...operands,
    ...flags.filter((word, i) => flags.findLastIndex((other) => nameOf(other) === nameOf(word)) === i),
  ];
}

const inputs = await inputsOfCases();
const results = new Map();
async function outcomeOf(words, input = REQUEST) {
  if (!results.has(`${words}`)) results.set(`${words}`, await resultOf(words, inputs, { input }));
  return results.get(`${words}`);
}

function caseOf(command, name) {
  const { context, ...usual } = CASES[name];
  return { values: [], ...usual, ...context?.(command) };
}

/** The job without the option's first value and with it. A switch that the tiny job has is taken away. */
async function pairOf(command, name, context, ...more) {
  const [flag, usual] = [flagWith(name, caseOf(command, name).values[0]), jobOf(command, context, ...more)];
  const changed = usual.includes(flag) ? usual.filter((word) => word !== flag) : jobOf(command, context, ...more, flag);
  return [await outcomeOf(usual, context.request), await outcomeOf(changed, context.request), changed.join(" ")];
}

test("every command has a tiny job, and every option a case", () => {
  const commands = Object.keys(COMMAND_OPTIONS);
  expect(commands.sort()).toEqual([...Object.keys(JOBS), ...WITHOUT_RESULT].sort());
  expect([...new Set(commands.flatMap((command) => flagsOf(command).map(([name]) => name)))].sort()).toEqual(
    Object.keys(CASES).sort(),
  );
});

for (const command of Object.keys(JOBS).filter((one) => flagsOf(one).length > 0))
  testWith(
    "adapter",
    `${command}: each option changes the result, or the user is told that it has no effect`,
    async () => {
      for (const [name, { keepsResult }] of flagsOf(command)) {
        // The tests of the runtimes and of the accuracy hold these.
        if (keepsResult === "within the accuracy") continue;
        const own = caseOf(command, name);
        const [usual, changed, line] = await pairOf(command, name, own.isSlow ? own : {});
        expect(usual.status, usual.stderr).toBe(0);
        if (keepsResult && !command.startsWith("submit")) {
          expect.soft(changed.result, `${line}\n${changed.stderr}`).toBe(usual.result);
          continue;
        }
        const isTold = changed.stderr.includes(flagWith(name));
        const hasEffect = changed.status === 0 && changed.result !== usual.result;
        expect.soft(hasEffect || isTold || changed.status === 2, `${line}\n${changed.stderr}`).toBe(true);
        if (hasEffect || own.isTold) continue;

        const [before, after, needed] = await pairOf(command, name, own);
        const isRefused = own.refusable && before.status !== after.status;
        const differ = before.status === 0 && after.status === 0 && before.result !== after.result;
        expect.soft(differ || isRefused, `${needed}\n${before.stderr}\n${after.stderr}`).toBe(true);
      }
    },
  );

test("an option that is given twice is joined or refused", async () => {
  const cwd = newFolder();
  const optionsOf = async (words) => {
    let seen = "";
    const prepare = async (_, options) => {
      seen = JSON.stringify(options);
      throw Object.assign(new Error("seen"), { exitCode: 9 });
    };
    const { status, stderr } = await runHere(words, { cwd, prepare });
    return { status, stderr, seen };
  };
  for (const command of Object.keys(JOBS))
    for (const [name] of [...flagsOf(command), ["config"]]) {
      const { values } = name === "config" ? { values: ["a.toml", "b.toml"] } : caseOf(command, name);
      if (values.length === 0) continue;
      const [job, flags] = [jobOf(command, { without: [name] }), values.map((value) => flagWith(name, value))];
      const both = await optionsOf([...job, ...flags]);
      if (both.status === 2)
        expect.soft(both.stderr, `${command} ${flags}`).toContain(`${flagWith(name)} is given twice`);
      else
        for (const flag of flags)
          expect.soft((await optionsOf([...job, flag])).seen, `${command} ${flags}`).not.toBe(both.seen);
    }
});

testWith(
  "adapter",
  "two ensembles are pooled only if no option between them changes a column that they share",
  async () => {
    for (const [name, { keepsResult }] of flagsOf("ensemble")) {
      // These choose other draws, or another kind of output. Runs of different accuracy may be pooled.
      if (keepsResult || ["seed", "sample", "accuracy", "out", "format", "plot", "shard"].includes(name)) continue;
      const pair = (await pairOf("ensemble", name, caseOf("ensemble", name), "--out=rows.json")).slice(0, 2);
      if (pair.some(({ status }) => status !== 0)) continue;
      const [a, b] = pair.map(({ cwd }) => JSON.parse(readFileSync(join(cwd, "rows.json"), "utf8")));
      const differs = (column) =>
        column in b.rows[0] &&
        a.rows.some(
          (row, i) => row[column] !== b.rows[i]?.[column] && !(Math.abs(row[column] / b.rows[i]?.[column] - 1) < 2e-5),
        );
      const recipes = [a, b].map(({ provenance }) => recipeOf(provenance));
      const arePooled = haveSameModel(...recipes) && !firstDifference(...recipes);
      expect.soft(arePooled && Object.keys(a.rows[0]).filter(differs), name).toEqual(arePooled && []);
    }
  },
);

testWith("adapter", "no output of any command replaces an input or another output", async () => {
  const INPUT_OF = { posterior: "weighed.csv", merge: "finished/manifest.json" };
  for (const command of Object.keys(JOBS)) {
    const outputs = flagsOf(command)
      .filter(([, { type }]) => type.isWritten)
      .map(([name]) => name);
    for (const name of outputs.slice(1)) {
      const { status, stderr } = await resultOf(
        jobOf(command, {}, flagWith(outputs[0], "same.csv"), flagWith(name, "./same.csv")),
        inputs,
      );
      expect
        .soft([status, stderr], `${command} ${name}`)
        .toEqual([2, expect.stringContaining("would replace the other")]);
    }
    const input = INPUT_OF[command] ?? "core.csv";
    const context = INPUT_OF[command] ? { operand: input.split("/")[0] } : caseOf(command, "crust");
    for (const name of outputs) {
      const { status, stderr, cwd } = await resultOf(jobOf(command, context, flagWith(name, input)), inputs);
      expect.soft(status, `${command} ${name}\n${stderr}`).toBe(2);
      expect(readFileSync(join(cwd, input)).equals(readFileSync(join(inputs, input)))).toBe(true);
    }
  }
});
