// The flags that name observations.

import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import type { SummaryOptions } from "../compute/ensemble/columns.js";
import type { ObservationOptions } from "../compute/likelihood/observations.js";
import { type Flags, numberOf, repeated, summaryOptions } from "./options.js";
import { say } from "./report.js";

export function addObservationOptions(command: Command): void {
  command
    .optionsGroup("Observations (the first three may be repeated):")
    .option("--pulsar <mass:error>", "a pulsar's mass, in Msun", repeated)
    .option("--mass-radius <file>", "samples of a star's mass and radius", repeated)
    .option("--binary <file>", "samples of a binary's masses and tidal deformabilities", repeated)
    .option("--bounds <ranges>", "column=low:high,... with either end open; a draw outside has no likelihood", repeated)
    .option("--mass-prior <low:high>", "the uniform prior on a star's mass (default: 1:max)")
    .option(
      "--mass-radius-columns <names>",
      "mass, radius, weight, prior or _; once for all files, or for each, or auto",
      repeated,
    )
    .option(
      "--binary-columns <names>",
      "m1_source, m2_source (or m1, m2), lambda1, lambda2, weight, prior or _; likewise",
      repeated,
    )
    .option("--redshift <z>", "for masses that are not the source's; likewise", repeated);
}

function endsOf(flag: string, form: string, text: string): string[] {
  const ends = text.split(":").map((end) => end.trim());
  if (ends.length !== 2) throw new InputError(`${flag} takes ${form}, not "${text}".`);
  return ends;
}

function boundOf(item: string): [string, (number | null)[]] {
  const [, column, ...ends] = /^(.+)=([^=:]*):([^=:]*)$/s.exec(item) ?? [];
  if (!column) throw new InputError(`--bounds takes COLUMN=LOW:HIGH, separated by commas, not "${item}".`);
  return [column.trim(), ends.map((end) => (end.trim() ? numberOf("--bounds", end) : null))];
}

function observationOptions(flags: Flags): ObservationOptions {
  const lists = flags as unknown as Record<string, string[] | undefined>;
  const bounds = lists.bounds?.flatMap((text) => text.split(",")).map(boundOf);
  const [low, high] =
    flags.massPrior === undefined ? [] : endsOf("--mass-prior", "LOW:HIGH or LOW:max", flags.massPrior);
  const namesIn = (list?: string[]): (string[] | undefined)[] | undefined =>
    list?.map((text) => (text === "auto" ? undefined : text.split(",")));
  return {
    pulsar: lists.pulsar?.map(
      (text) => endsOf("--pulsar", "MASS:ERROR", text).map((end) => numberOf("--pulsar", end)) as [number, number],
    ),
    massRadius: lists.massRadius,
    binary: lists.binary,
    bounds: bounds && (Object.fromEntries(bounds) as unknown as ObservationOptions["bounds"]),
    massPrior:
      low === undefined
        ? undefined
        : [numberOf("--mass-prior", low), high === "max" ? high : numberOf("--mass-prior", high)],
    massRadiusColumns: namesIn(lists.massRadiusColumns),
    binaryColumns: namesIn(lists.binaryColumns),
    redshift: lists.redshift?.map((text) => (text === "auto" ? undefined : numberOf("--redshift", text))),
  };
}

/** A summary's options, with any observations read. */
export async function weighedOptions(flags: Flags): Promise<SummaryOptions> {
  const options = summaryOptions(flags);
  const given = observationOptions(flags);
  if (Object.values(given).every((value) => value === undefined)) return options;
  const observations = await (await import("../compute/likelihood/observations.js")).loadObservations(given);
  for (const note of observations.notes) say(note);
  return { ...options, observations };
}
