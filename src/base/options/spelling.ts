// How a message names an option: as its reader would write it. A process has one front, which says who that reader is.

import { shellWords } from "../shell.js";

/** A user of the command, of the TypeScript library, or of the Python package. */
export type Audience = "command" | "library" | "python";

let current: Audience = "library";

export function audience(): Audience {
  return current;
}

export function setAudience(reader: Audience): void {
  current = reader;
}

/** The long flag, without its dashes, of an option whose name is in camel case. */
export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Python's keyword for an option. `from` is one of the language's own. */
export function keywordOf(name: string): string {
  return name === "from" ? "from_" : flagOf(name).replaceAll("-", "_");
}

function literal(value: unknown, reader: Audience): string {
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, reader)).join(", ")}]`;
  if (value === undefined || value === null) return reader === "python" ? "None" : "null";
  if (typeof value === "boolean" && reader === "python") return value ? "True" : "False";
  // A string in JSON is one in Python and in TypeScript.
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value)
    .map(([key, inner]) => `${JSON.stringify(key)}: ${literal(inner, reader)}`)
    .join(", ")}}`;
}

/** An option with a value, as one reader writes it. `text` follows the flag, where that is not the value itself. */
export function spellFor(reader: Audience, name: string, value: unknown, text = String(value)): string {
  if (reader === "command") return `--${flagOf(name)} ${shellWords([text])}`;
  return reader === "python" ? `${keywordOf(name)}=${literal(value, reader)}` : `${name}: ${literal(value, reader)}`;
}

/** `--crust`, or with a value `--crust sly`; in the library `crust: "sly"`; and in Python `crust="sly"`. */
export function spell(name: string, value?: unknown, text?: string): string {
  if (value !== undefined) return spellFor(current, name, value, text);
  return current === "command" ? `--${flagOf(name)}` : `\`${current === "python" ? keywordOf(name) : name}\``;
}

/** Several options with their values, as they stand together in one command or call. */
export function spellAll(options: Readonly<Record<string, unknown>>): string {
  return Object.entries(options)
    .map(([name, value]) => spell(name, value))
    .join(current === "command" ? " " : ", ");
}

/** As in "--stars, --from or --to". */
export function spellList(names: readonly string[], conjunction: "and" | "or"): string {
  const spelt = names.map((name) => spell(name));
  return [spelt.slice(0, -1).join(", "), spelt.at(-1)].filter(Boolean).join(` ${conjunction} `);
}
