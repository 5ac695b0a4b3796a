import { expect } from "vitest";
import { outputOf, testWith } from "../support.js";

testWith("adapter", "bench validates the adapter, and reports three jobs and what limits each", () => {
  const report = outputOf(["bench", "--seconds", "0.2"]);
  expect(report).toMatch(/400 stars against the CPU at accuracy standard: passed/);
  const rows = report.split("\n").filter((line) => /^\| (stars|draws)/.test(line));
  expect(rows).toHaveLength(3);
  for (const row of rows) expect(row).toMatch(/( \| [\d,.]+){3} \| \d+% \| (\d+%|–) \| (both|the host|the device) \|$/);
});
