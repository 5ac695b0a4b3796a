// The usual forms of an option's value: how each is checked, and how it is read from a flag's text.

import { InputError, shown } from "../errors.js";
import { parseNumber } from "../numbers.js";
import type { OptionType } from "./option.js";
import { spell } from "./spelling.js";

export function wrongValue(option: string, form: string, value: unknown): InputError {
  return new InputError(`${spell(option)} takes ${form}, not ${shown(value)}.`);
}

/** A flag that cannot be repeated has one text. */
function ofOneText<Value>(parse: (text: string, option: string) => Value): OptionType<Value>["parse"] {
  return ([only], option) => parse(only, option);
}

/** Underscores may group the digits. */
export function numberInText(text: string, option: string): number {
  const value = parseNumber(text.trim().replace(/(?<=\d)_(?=\d{3})/g, ""));
  if (!Number.isFinite(value)) throw wrongValue(option, "a number", text);
  return value;
}

/** The items of an array or a typed array. */
export function itemsOf(value: unknown, option: string, form: string): unknown[] {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) throw wrongValue(option, form, value);
  return Array.from(value as ArrayLike<unknown>);
}

export function entriesOf(value: unknown, option: string, form: string): [string, unknown][] {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) throw wrongValue(option, form, value);
  return Object.entries(value);
}

/** A type whose value is taken as it is, if it passes a test. */
function tested<Value>(name: string, form: string, passes: (value: unknown) => boolean): OptionType<Value> {
  return {
    name,
    read(value, option) {
      if (!passes(value)) throw wrongValue(option, form, value);
      return value as Value;
    },
  };
}

export const onOrOff: OptionType<boolean> = {
  ...tested<boolean>("switch", "true or false", (value) => typeof value === "boolean"),
  parse: () => true,
};

export function text(placeholder: string, name = "text"): OptionType<string> {
  return {
    ...tested<string>(name, "a text", (value) => typeof value === "string"),
    placeholder,
    parse: ofOneText(String),
  };
}

/** In a file of options, a relative path begins at that file's folder. */
export function path(placeholder = "file"): OptionType<string> {
  return text(placeholder, "path");
}

/** A file or a folder that the command writes. It may be neither an input nor another output. */
export function outputPath(placeholder = "file"): OptionType<string> {
  return { ...path(placeholder), isWritten: true };
}

export function choice<const Word extends string>(choices: readonly Word[]): OptionType<Word> {
  return {
    ...text("name"),
    choices,
    read(value, option) {
      if (choices.includes(value as Word)) return value as Word;
      throw new InputError(`${shown(value)} is unknown to ${spell(option)}. Use ${choices.join(", ")}.`, {
        choices: choices.map((word) => ({ options: { [option]: word }, description: word })),
      });
    },
  };
}

function numberThat(placeholder: string, form: string, passes: (value: number) => boolean): OptionType<number> {
  return {
    ...tested<number>("number", form, (value) => typeof value === "number" && passes(value)),
    placeholder,
    parse: ofOneText(numberInText),
  };
}

export const finite = numberThat("number", "a finite number", Number.isFinite);
export const positive = numberThat("number", "a positive number", (value) => value > 0 && value < Infinity);

export const notNegative = numberThat("number", "a number from 0 up", (value) => value >= 0 && value < Infinity);

export function numberFrom(least: number, most: number): OptionType<number> {
  return numberThat("number", `a number from ${least} to ${most}`, (value) => value >= least && value <= most);
}

export const numberOrMax: OptionType<number | "max"> = {
  ...finite,
  read: (value, option) => (value === "max" ? value : finite.read(value, option)),
  parse: ofOneText((end, option) => (end === "max" ? end : numberInText(end, option))),
};

export function whole(least: number, most: number): OptionType<number> {
  const passes = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return { ...numberThat("count", `a whole number from ${least} to ${most}`, passes), name: "whole" };
}

/** On the command line, its items are separated by commas, and the lists of a repeated flag are joined. */
export function listOf<Item>(item: OptionType<Item>, most = Infinity): OptionType<readonly Item[]> {
  return {
    name: `list of ${item.name}`,
    placeholder: "list",
    choices: item.choices,
    repeats: true,
    read(value, option) {
      const items = itemsOf(value, option, "a list");
      if (items.length > most)
        throw new InputError(`${spell(option)} takes up to ${most} values, not ${items.length}.`);
      return items.map((one) => item.read(one, option));
    },
    parse: (lists, option) => lists.flatMap((list) => list.split(",")).map((one) => item.parse?.([one], option)),
  };
}

/** One number stays a number. */
export function oneOrList(item: OptionType<number>): OptionType<number | readonly number[]> {
  const list = listOf(item);
  return {
    ...list,
    name: "number or list",
    read: (value, option) => (typeof value === "object" ? list : item).read(value, option),
    parse(texts, option) {
      const values = list.parse?.(texts, option) as number[];
      return values.length === 1 ? values[0] : values;
    },
  };
}

/** A name for each column of a file. Their places count, so two such lists are not joined. */
export const words: OptionType<readonly string[]> = { ...listOf(text("name")), repeats: undefined };

/** A list for which the flag is given once for each item. */
export function repeated<Item>(item: OptionType<Item>): OptionType<readonly Item[]> {
  return {
    ...item,
    name: `repeated ${item.name}`,
    repeats: true,
    read: (value, option) => itemsOf(value, option, "a list").map((one) => item.read(one, option)),
    parse: (texts, option) => texts.map((one) => item.parse?.([one], option)),
  };
}

/** One value for all the files of an observation, or one for each. A file that needs none has null, or "auto" after a flag. */
export function forEachFile<Item>(item: OptionType<Item>): OptionType<readonly (Item | undefined)[]> {
  const optional: OptionType<Item | undefined> = {
    ...item,
    read: (value, option) => (value === undefined || value === null ? undefined : item.read(value, option)),
    parse: ofOneText((one, option) => (one === "auto" ? undefined : item.parse?.([one], option))),
  };
  return {
    ...repeated(optional),
    name: `${item.name} for each file`,
    note: "once for all the files, or once for each",
  };
}

/** Two values, with a colon between them after a flag. `form` shows that, as in MASS:ERROR. */
export function pair<First, Second>(
  form: string,
  first: OptionType<First>,
  second: OptionType<Second>,
): OptionType<readonly [First, Second]> {
  return {
    name: "pair",
    placeholder: form.toLowerCase(),
    separator: ":",
    read(value, option) {
      const wanted = `a pair (${form.toLowerCase().replace(":", ", ")})`;
      const ends = itemsOf(value, option, wanted);
      if (ends.length !== 2) throw wrongValue(option, wanted, value);
      return [first.read(ends[0], option), second.read(ends[1], option)];
    },
    parse: ofOneText((both, option) => {
      const ends = both.split(":").map((end) => end.trim());
      if (ends.length !== 2) throw wrongValue(option, form, both);
      return [first.parse?.([ends[0]], option), second.parse?.([ends[1]], option)];
    }),
  };
}

/** The items of a flag's texts, as in a=1:2,b=3:4, each split at its last equals sign. */
export function assignmentsIn(texts: readonly string[], option: string, form: string): [name: string, value: string][] {
  return texts
    .flatMap((list) => list.split(","))
    .map((item) => {
      const [, name, value] = /^(.+)=([^=]+)$/s.exec(item) ?? [];
      if (!name) throw wrongValue(option, `${form}, separated by commas`, item);
      return [name.trim(), value.trim()];
    });
}

/** `assignmentsIn`, where each name may have only one value. */
export function distinctAssignmentsIn(
  texts: readonly string[],
  option: string,
  form: string,
): [name: string, value: string][] {
  const all = assignmentsIn(texts, option, form);
  for (const [name, value] of all) {
    const other = all.find((one) => one[0] === name && one[1] !== value);
    if (other) throw new InputError(`${spell(option)} has ${name} twice, as ${value} and ${other[1]}. Drop one.`);
  }
  return all;
}

/** Only the library has an option of this type. */
export function callback<Call extends (...values: never[]) => void>(): OptionType<Call> {
  return tested("callback", "a function", (value) => typeof value === "function");
}

/** Only the library has an option of this type. It is known by one of its members. */
export function objectWith<Value extends object>(member: keyof Value & string, form: string): OptionType<Value> {
  return tested("object", form, (value) => typeof value === "object" && value !== null && member in value);
}
