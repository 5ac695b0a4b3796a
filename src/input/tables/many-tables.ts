// The error for a file that holds several tables.

import { InputError } from "../../base/errors.js";

/** A file holds several tables, where one is wanted. */
export class ManyTables extends InputError {
  /** The name by which `loadEos` takes each table. */
  readonly names: readonly string[];

  constructor(file: string, parts: readonly string[]) {
    super(
      `${file}: it holds ${parts.length} tables. Name one, as in "${file}#${parts[0]}", or give the file to "isotov ensemble".`,
    );
    this.names = parts.map((part) => `${file}#${part}`);
  }
}
