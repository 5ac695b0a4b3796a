import { expect } from "vitest";
import { idleGrid } from "../../bench/commands.js";
import { collect } from "../../src/base/dataset.js";
import { loadEos } from "../../src/index.js";
import { isotov, testWith } from "../support.js";

testWith("adapter", "bench validates the adapter, and reports three jobs and what limits each", () => {
  const { status, stdout: report, stderr } = isotov(["bench", "--seconds", "0.2"]);
  expect([status, stderr]).toEqual([0, "isotov: validating the adapter, and then timing three jobs\n"]);
  expect(report).not.toMatch(/FELL BACK/);
  expect(report).toMatch(/400 stars against the CPU at accuracy standard: passed/);
  const rows = report.split("\n").filter((line) => /^\| (stars|draws)/.test(line));
  expect(rows).toHaveLength(3);
  for (const row of rows) expect(row).toMatch(/( \| [\d,.]+){3} \| \d+% \| (\d+%|–) \| (both|the host|the device) \|$/);
});

testWith("adapter", "the benchmark's kernel that does nothing still fits the real one's code", async () => {
  const { columns } = await collect(await idleGrid(await loadEos("sly"), 100));
  expect(new Set(columns.radius_km)).toEqual(new Set([1]));
});
