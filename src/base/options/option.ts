// An option is declared once, in a table beside the code that uses it. The library's checks and types, the command's flags,
// the page's fields and Python's signatures all come from those tables, which src/api/options.ts puts together.

import { InputError, shown, suggestion } from "../errors.js";
import { emitWarning } from "../platform/runtime.js";
import { audience, spell, spellList } from "./spelling.js";

/** The form of an option's value. src/base/options/types.ts has those that most options have. */
export interface OptionType<Value> {
  /** Chooses the annotation and the conversion in Python. */
  readonly name: string;
  /** What follows the flag in the command's help. A switch has nothing. */
  readonly placeholder?: string;
  readonly choices?: readonly string[];
  /** What the help of every option of this type says. */
  readonly note?: string;
  /** Checks what a program gave for the option of this name, and throws an `InputError` if it will not do. */
  read(value: unknown, option: string): Value;
  /** From the texts that followed the flag to what a program would give. Absent if only the library has the option. */
  parse?(texts: readonly string[], option: string): unknown;
  /** Whether `parse` joins the texts of a flag that is given several times. Any other flag is refused if its texts differ. */
  readonly repeats?: true;
  /** Whether it is the path of an output. */
  readonly isWritten?: true;
  /** What stands between the items of a list in a flag's text. Default: a comma. */
  readonly separator?: string;
}

/**
 * One option. Its name is its key in a table, in camel case; the flag and Python's keyword follow from that. `help` is a phrase
 * in lower case that can stand alone, and leaves the unit, the choices and the default to the fields that hold them.
 */
export interface Option<Value = unknown> {
  readonly type: OptionType<Value>;
  readonly help: string;
  readonly unit?: string;
  readonly default?: Value;
  /** What happens without the option, where that is no fixed value. */
  readonly otherwise?: string;
  readonly required?: true;
  /** For an option that only says how the work is done: how far the result stays the same. Any other must change the result. */
  readonly keepsResult?: "to the byte" | "within the accuracy";
  /** Why the option has no effect beside the others that are given, if that is so. The user is then warned. */
  whyIdle?(given: Readonly<Record<string, unknown>>): string | undefined;
  /** The heading under which the command's help lists it. */
  readonly group?: string;
}

export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<One extends Option> = ReturnType<One["type"]["read"]>;

/** What a program may give. */
export type OptionsOf<Table extends OptionTable> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

/** Options that have been checked, with the defaults filled in. */
export type SettingsOf<Table extends OptionTable> = {
  readonly [Name in keyof Table]:
    | ValueOf<Table[Name]>
    | (Table[Name] extends { default: unknown } | { required: true } ? never : undefined);
};

/** The text of each flag that was given, or of each time that it was. A switch is `true`. */
export type Flags = Readonly<Record<string, string | true | readonly string[] | undefined>>;

/** `whyIdle` for an option that has an effect only beside one of these. */
export function needsOneOf(...others: string[]): Option["whyIdle"] {
  return (given) => {
    const isGiven = (name: string): boolean => [given[name] ?? []].flat().length > 0;
    return others.some(isGiven) ? undefined : `without ${spellList(others, "or")}`;
  };
}

/** A warning for each option that is given, and has no effect. */
export function idleWarnings(table: OptionTable, given: object): string[] {
  const values = pick(table, given);
  return Object.entries(values).flatMap(([name, value]) => {
    const why = value !== false && table[name].whyIdle?.(values);
    return why ? `${spell(name)} has no effect ${why}` : [];
  });
}

export function inGroup<const Table extends OptionTable>(group: string, table: Table): Table {
  return Object.fromEntries(
    Object.entries(table).map(([name, option]) => [name, { ...option, group }]),
  ) as unknown as Table;
}

type Intersection<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The options that the members of a list bring, such as the extras or the likelihoods, as one table. */
export function optionsOfAll<Member extends object>(
  members: readonly Member[],
): Intersection<Member extends { options?: infer Table extends OptionTable } ? Table : never> {
  return Object.assign({}, ...members.map((member) => ("options" in member ? member.options : {})));
}

function entriesIn(given: unknown): Readonly<Record<string, unknown>> {
  if (typeof given === "object" && given !== null && !Array.isArray(given)) return given as Record<string, unknown>;
  throw new InputError(`the options must be an object, not ${shown(given)}.`);
}

/** Checks the table's options, and fills in their defaults. Null counts as absent. Other keys are left to `warnOfIgnored`. */
export function settingsOf<Table extends OptionTable>(
  table: Table,
  given: OptionsOf<NoInfer<Table>>,
): SettingsOf<Table> {
  const values = entriesIn(given);
  const settings = Object.entries(table).map(([name, option]) => {
    const value = values[name] ?? option.default;
    if (value === undefined && option.required) throw new InputError(`${spell(name)} is needed: ${option.help}.`);
    return [name, value === undefined ? undefined : option.type.read(value, name)];
  });
  return Object.fromEntries(settings);
}

/** Those of the options that are in the table and were given, in their order. */
export function pick<Table extends OptionTable>(table: Table, given: object): OptionsOf<Table> {
  const entries = Object.entries(given).filter(
    ([name, value]) => Object.hasOwn(table, name) && (value ?? undefined) !== undefined,
  );
  return Object.fromEntries(entries) as OptionsOf<Table>;
}

/** The path of each output that is given, by its option. */
export function outputsAmong(table: OptionTable, given: object): Record<string, string> {
  const entries = Object.entries(pick(table, given)).filter(([name]) => table[name].type.isWritten);
  return Object.fromEntries(entries) as Record<string, string>;
}

/** What a program would give, for the flags that are in the table. */
export function optionsOfFlags<Table extends OptionTable>(table: Table, flags: Flags): OptionsOf<Table> {
  const entries = Object.entries(table).flatMap(([name, { type }]) => {
    const given = [flags[name] ?? []].flat().map(String);
    const texts = type.repeats ? given : [...new Set(given)];
    if (texts.length > 1 && !type.repeats)
      throw new InputError(
        `${spell(name)} is given twice, as ${shown(texts[0])} and ${shown(texts[1])}, but takes one value. Drop one.`,
      );
    return type.parse && texts.length > 0 ? [[name, type.parse(texts, name)]] : [];
  });
  return Object.fromEntries(entries);
}

/** A sentence that names the option of the table which is nearest to a word, or nothing if none is near. */
export function nearestOption(table: OptionTable, word: string, spelt = (name: string): string => spell(name)): string {
  return suggestion(word.replace(/[-_]/g, ""), Object.keys(table), (near) => ` Did you mean ${spelt(near)}?`);
}

/**
 * Warns of options that the call does not know, or that have no effect. These are no errors, since earlier releases ignored such
 * options, and programs that have them must keep running.
 */
export function warnOfIgnored(call: string, table: OptionTable, given: object, warn?: (message: string) => void): void {
  const values = entriesIn(given);
  const tell = typeof values.onWarning === "function" ? values.onWarning : (warn ?? emitWarning);
  for (const name of Object.keys(values).filter((key) => !Object.hasOwn(table, key) && values[key] !== undefined))
    tell(`${call} has no option ${spell(name)}, and ignores it.${nearestOption(table, name)}`);
  // The other fronts see all the options of a command together, and have warned already.
  if (audience() === "library") for (const warning of idleWarnings(table, given)) tell(warning);
}

/** `settingsOf` for a function of the library's interface, which also warns of options that it does not know. */
export function settingsOfCall<Table extends OptionTable>(
  call: string,
  table: Table,
  given: OptionsOf<NoInfer<Table>>,
): SettingsOf<Table> {
  warnOfIgnored(call, table, given);
  return settingsOf(table, given);
}

/** The whole of an option's help: what it is, its unit, its choices and its default. */
export function helpOf({ type, help, unit, default: usual, otherwise, keepsResult }: Option): string {
  const fallback = otherwise ?? (Array.isArray(usual) ? usual.join(type.separator ?? ",") : usual);
  const details = [
    type.note,
    type.choices?.join(" | "),
    fallback !== undefined && `default: ${fallback}`,
    keepsResult === "to the byte" && "results do not depend on it",
  ].filter(Boolean);
  return `${help}${unit ? `, in ${unit}` : ""}${details.length > 0 ? ` (${details.join("; ")})` : ""}`;
}
