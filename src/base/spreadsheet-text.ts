// Keeps a spreadsheet from running the text of a CSV cell as a formula.

/** Such text may have apostrophes of its own before it, which must not be taken for the guard. */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/;

/** With an apostrophe before text that would be run. */
export function guardedText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The text that `guardedText` was given. */
export function unguardedText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
