// Says how an ensemble's tables were read, and sums up their warnings at the end.

import { type Remarks, TableRemarks } from "../api/draws.js";
import { InputError } from "../base/errors.js";
import { say, skip, warn } from "./report.js";

const remarks = new TableRemarks();

export function reportTable(table: Remarks | InputError): void {
  if (table instanceof InputError) skip(table);
  else for (const note of remarks.add(table)) say(note);
}

export function sayTableWarnings(): void {
  for (const warning of remarks.takeWarnings()) warn(warning);
}
