// Any columns. The header decides, then the user's options, then physics. If that leaves more than one reading, the
// table is refused.

import { type Choice, errorWithChoices, InputError, unlessRefused } from "../../../base/errors.js";
import { spell, spellList } from "../../../base/options/spelling.js";
import type { Warning } from "../../../physics/eos/warnings.js";
import { numbersOf, type Sheet } from "../../sheet.js";
import { repair } from "../repair.js";
import { type Clues, candidateReadings } from "./candidates.js";
import { linear, optionNamesOf, type Reading, type ReadOptions, tableFrom } from "./format.js";
import { readHeader } from "./header.js";
import type { ColumnHint } from "./labels.js";
import { ColumnPair, STATED_SLACK } from "./plausibility.js";
import { choiceOf, withoutContradictions, withUserColumns } from "./user-columns.js";

const MOST_CHOICES = 8;
/** No logarithm of a pressure or a density is larger. */
const LARGEST_LOGARITHM = 120;

type Found = ReturnType<typeof candidateReadings> & { unannounced?: true };

/** Values of one sign that span this factor are quantities themselves. As logarithms, most would stand for the same number. */
const WIDEST_LOGARITHMS = 1e4;

function couldBeLogarithms(values: Float64Array): boolean {
  if (!values.every((value) => Math.abs(value) < LARGEST_LOGARITHM)) return false;
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  const tiny = values.filter((value) => value > 0 && value * WIDEST_LOGARITHMS < largest);
  return tiny.length < 3 || values.some((value) => value < 0);
}

/** The readings under each base that the logarithms may have. */
function underBases(clues: Clues, isOpen: (column: number) => boolean): Found {
  const { sheet, hints } = clues;
  const found = (hints.some((_, i) => isOpen(i)) ? [10, Math.E] : [10]).map((open) => {
    const bases = hints.map(({ base }, i) => (isOpen(i) ? open : base));
    const { readings, doubted } = candidateReadings({ ...clues, sheet: linear(sheet, bases) });
    return { readings: bases.some(Boolean) ? readings.map((reading) => ({ ...reading, bases })) : readings, doubted };
  });
  return {
    readings: found.flatMap(({ readings }) => readings),
    doubted: found.find(({ doubted }) => doubted)?.doubted,
  };
}

/** From the likeliest way to take a sheet to the least. The first that gives any reading holds. */
function* attempts(clues: Clues): Iterable<Found> {
  const { sheet, hints, systems, options } = clues;
  const attempt = (changes: Partial<Clues>): Found =>
    underBases({ ...clues, ...changes }, (i) => Number.isNaN(hints[i].base));
  yield attempt({});
  // A unit in a comment may be that of another column, or of something else altogether.
  if (systems.length > 0 && sheet.preamble.every(({ text }) => !/\b(in|units?)\b/i.test(text)))
    yield attempt({ systems: [] });
  if (hints.some(({ usualUnit }) => usualUnit))
    yield attempt({ hints: hints.map((hint) => ({ ...hint, unit: hint.unit ?? hint.usualUnit })) });
  yield attempt({ matter: "crust" });
  yield { readings: attempt({ matter: "outerCore" }).readings.filter(({ proven }) => proven) };
  if (!options.columns && hints.every(({ base }) => base === undefined)) {
    const { readings } = underBases(clues, (i) => couldBeLogarithms(sheet.columns[i]));
    // Logarithms that no label announces are offered, and never assumed.
    yield { readings, unannounced: true };
  }
}

/** Geometric units differ by too little for physics to choose. Numerical relativity, whose energy is specific, has M☉ = 1. */
function byConvention(readings: readonly Reading[], options: ReadOptions): Reading | undefined {
  const systems = readings.map(({ units }) => units[0].system).sort();
  if (String(systems) !== "km-2,msun" || readings.some(({ energy }) => energy?.form !== "specific")) return undefined;
  const text = `it states no units, so those of numerical relativity were taken, G = c = Msun = 1. For km^-2, give ${spell(optionNamesOf(options).units, "km-2")}`;
  return {
    ...(readings.find(({ units }) => units[0].system === "msun") as Reading),
    warnings: [{ kind: "assumed", text }],
  };
}

function noReading({ sheet, hints, systems, options }: Clues): InputError {
  // A column that is mostly numbers, but not all, is the likeliest cause.
  sheet.columns.forEach((values, i) => {
    if (hints[i].role || (values.some(Number.isFinite) && hints.length <= 3))
      numbersOf(sheet, i, hints[i].role ?? "unnamed");
  });
  const names = optionNamesOf(options);
  const remedy =
    options.columns && options.units
      ? `Check ${spellList([names.columns, names.units], "and")} against the file`
      : `If it is one, name its columns and their units in a header, or by ${spellList([names.columns, names.units], "and")}`;
  return new InputError(
    `${sheet.name}, ${sheet.counts ?? "line"}s ${sheet.lines[0]} to ${sheet.lines.at(-1)}: no two columns read as the pressure and energy density of ` +
      `neutron-star matter${systems.length > 0 || options.units ? " in the units stated" : ", in any units"}, so it seems to be no EOS. ${remedy}.`,
  );
}

/** `known` is what a format says of the columns, where the header does not. */
export function cluesOf(
  sheet: Sheet,
  asked: ReadOptions,
  known?: readonly ColumnHint[],
): Clues & { warnings: Warning[] } {
  const header = readHeader(sheet);
  const own = header.columns.map((hint, i) => known?.[i] ?? hint);
  const { options, warnings } = withoutContradictions(sheet, own, asked);
  const hints = options.columns ? withUserColumns(sheet, own, options) : own;
  return { sheet, hints, systems: header.systems, options, matter: "core", warnings };
}

/** Whether the table would be read with these options, and would then need no more than the usual repairs. */
function givesMatter(sheet: Sheet, { options }: Choice, asked: ReadOptions): boolean {
  const names = optionNamesOf(asked);
  const chosen = { ...asked, columns: options[names.columns], units: options[names.units] } as ReadOptions;
  return unlessRefused(() => repair(sheet.name, tableFrom(sheet, inferReading(sheet, chosen, true), ""))) !== null;
}

/** By the first hint of a header, which the tables of an ensemble mostly share. */
const statedReadings = new WeakMap<ColumnHint, Reading>();

/** Whether the header gives p and ε with their units, and there is nothing else. All nuclear matter under it is then read alike. */
function statesAll({ hints, options }: Clues): boolean {
  const roles = hints.map(({ role, unit, base }) => unit && base === undefined && role).sort();
  return String(roles) === "eps,p" && !options.columns && !options.units;
}

/** `isTrial` is for trying a choice before it is offered, and then no further choices are sought. */
export function inferReading(sheet: Sheet, asked: ReadOptions, isTrial = false): Reading {
  const clues = cluesOf(sheet, asked);
  if (!statesAll(clues) || clues.warnings.length > 0) return searchedReading(clues, isTrial);
  const shared = statedReadings.get(clues.hints[0]);
  if (shared && ColumnPair.of(sheet, shared).isNuclear(shared.units, STATED_SLACK)) return shared;
  const reading = searchedReading(clues, isTrial);
  if (reading.warnings?.length === 0) statedReadings.set(clues.hints[0], reading);
  return reading;
}

function searchedReading(clues: ReturnType<typeof cluesOf>, isTrial: boolean): Reading {
  const { sheet } = clues;
  for (const { readings, doubted, unannounced } of attempts(clues)) {
    if (readings.length === 0) continue;
    const isPotential = readings.every(
      (reading) =>
        !clues.hints[reading.density].role &&
        !reading.proven &&
        !reading.bases &&
        ColumnPair.of(sheet, reading).isLikePotential(reading.units),
    );
    const doubt = unannounced
      ? "its numbers seem to be logarithms, which it does not say"
      : doubted
        ? "no reading of its energy obeys the first law, d eps = (eps + p) dn/n, so its columns are in doubt"
        : isPotential
          ? `column ${readings[0].density + 1} seems to be a chemical potential in MeV, since as an energy density it would give acausal or very odd matter. If so, write eps = mu dp/dmu - p in its place`
          : undefined;
    const taken = (reading: Reading): Reading => ({
      ...reading,
      species: clues.hints.map(({ species }) => species),
      warnings: [...clues.warnings, ...(reading.warnings ?? [])],
    });
    const only = doubt ? undefined : readings.length === 1 ? readings[0] : byConvention(readings, clues.options);
    if (only) return taken(only);
    const keyOf = (reading: Reading): string => JSON.stringify(choiceOf(reading, clues.options));
    const distinct = readings.filter(
      (reading, i) => readings.findIndex((other) => keyOf(other) === keyOf(reading)) === i,
    );
    const usable = isTrial
      ? []
      : distinct.filter((reading) => givesMatter(sheet, choiceOf(reading, clues.options), clues.options));
    if (usable.length === 0) break;
    if (usable.length === 1 && !doubt) return taken(usable[0]);
    const cause = doubt ?? "it can be read in more than one way, and does not say which";
    const sound = usable.slice(0, MOST_CHOICES).map((reading) => choiceOf(reading, clues.options));
    throw errorWithChoices(`${sheet.name}: ${cause}.`, sound);
  }
  throw noReading(clues);
}
