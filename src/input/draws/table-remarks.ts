// What is said of thousands of tables: each different reading once, and their warnings kind by kind.

import { byEffect, WARNING_KINDS, type Warning } from "../../physics/eos/warnings.js";
import { NAMED_TABLES, type Remarks } from "./draws.js";

export class TableRemarks {
  private readonly readings = new Set<string>();
  private readonly groups = new Map<string, { kind: Warning["kind"]; tables: number; first: string[] }>();

  /** Gives the table's notes, unless another was read alike. */
  add({ name, notes, warnings, warningKinds }: Remarks): string[] {
    warnings.forEach((text, i) => {
      const kind = warningKinds?.[i] ?? "assumed";
      const group = this.groups.get(kind) ?? { kind, tables: 0, first: [] };
      this.groups.set(kind, group);
      if (warningKinds?.[i - 1] !== kind && ++group.tables <= NAMED_TABLES) group.first.push(`${name}: ${text}`);
    });
    const reading = notes[0]?.split(";")[0];
    if (this.readings.has(reading)) return [];
    this.readings.add(reading);
    return notes.map((note) => `${name}: ${note}`);
  }

  /** Those since the last call. The kind with the largest effect comes first. */
  takeWarnings(): string[] {
    const groups = [...this.groups.values()].sort(byEffect);
    this.groups.clear();
    return groups.map(({ kind, tables, first }) => {
      const rest =
        tables > first.length ? [`and ${tables - first.length} more; "isotov eos check" shows those of one`] : [];
      return [`${tables} table${tables > 1 ? "s" : ""} with ${WARNING_KINDS[kind]}:`, ...first, ...rest].join("\n  ");
    });
  }
}
