// The columns of a file of parameters, under the names that they have in the result.

import type { Column, ColumnSpec } from "../../base/dataset.js";
import { rangeOf, type Sheet, unguarded, withInfinities } from "../sheet.js";
import { type Excerpt, readExcerpt } from "../text/long-sheet.js";

/** A column of the file, and its name in the result. */
export interface FileColumn extends ColumnSpec {
  readonly index: number;
  /** Added to its values. */
  readonly offset?: number;
}

export function columnsIn(sheet: Sheet, layout: readonly FileColumn[]): Record<string, Column> {
  return Object.fromEntries(
    layout.map(({ name, index, type, offset }) => {
      if (type === "text") return [name, unguarded(sheet, sheet.text(index))];
      const values = withInfinities(sheet, index);
      return [name, offset ? values.map((value) => value + offset) : values];
    }),
  );
}

/** `start` and `end` are counted within the excerpt. */
export function columnsInExcerpt(slice: {
  excerpt: Excerpt;
  layout: readonly FileColumn[];
  start: number;
  end: number;
}): Record<string, Column> {
  return columnsIn(rangeOf(readExcerpt(slice.excerpt), slice.start, slice.end), slice.layout);
}
