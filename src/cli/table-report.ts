// What is said of thousands of tables: each different reading once, and at the end their warnings, kind by kind.

import { NAMED_TABLES } from "../ensemble/draws.js";
import type { Remarks } from "../ensemble/table-draws.js";
import { byEffect, WARNING_KINDS, type Warning } from "../eos/warnings.js";
import { InputError } from "../errors.js";
import { count, say, skip, warn } from "./report.js";

const readings = new Set<string>();
const groups = new Map<string, { kind: Warning["kind"]; tables: number; first: string[] }>();

export function hearOfTable(table: Remarks | InputError): void {
  if (table instanceof InputError) return void skip(table);
  const { name, notes, warnings, warningKinds } = table;
  const reading = notes[0]?.split(";")[0];
  if (!readings.has(reading)) for (const note of notes) say(`${name}: ${note}`);
  readings.add(reading);
  warnings.forEach((text, i) => {
    const kind = warningKinds?.[i] ?? "assumed";
    const group = groups.get(kind) ?? { kind, tables: 0, first: [] };
    groups.set(kind, group);
    if (warningKinds?.[i - 1] !== kind && ++group.tables <= NAMED_TABLES) group.first.push(`${name}: ${text}`);
  });
}

/** The kind with the largest effect comes first. */
export function sayTableWarnings(): void {
  for (const { kind, tables, first } of [...groups.values()].sort(byEffect)) {
    const rest =
      tables > first.length ? [`and ${tables - first.length} more; "isotov eos check" shows those of one`] : [];
    warn([`${count(tables, "table")} with ${WARNING_KINDS[kind]}:`, ...first, ...rest].join("\n  "));
  }
  groups.clear();
}
