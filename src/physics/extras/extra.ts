// What each extra, a further column that `--extra` adds, must provide.

import type { OptionTable, SettingsOf } from "../../base/options/option.js";
import type { StellarMatter } from "../eos/eos.js";
import type { Layers } from "../eos/layers.js";
import type { Accuracy } from "../star.js";

/** A star whose structure the reference has solved. */
export interface SolvedStar {
  readonly layers: Layers;
  readonly centralEnthalpy: number;
  /** Areal, in km. */
  readonly radius: number;
  readonly compactness: number;
  readonly tolerance: number;
}

interface Extra<Column extends string> {
  /** As the option `extra` names it. */
  readonly name: string;
  readonly column: Column;
  /** With this, a grid's figure has a panel of the quantity against mass. */
  readonly axisLabel?: string;
}

/** For a quantity that passes through 0, whose error is therefore taken as the absolute one of its signed square. */
export interface SignedSquare {
  readonly limits: Readonly<Record<Accuracy, number>>;
  /** A square above this is allowed an error in proportion. */
  readonly scale: number;
}

/**
 * A quantity whose equations are integrated through the star: by shaders/extras/NAME.wgsl in the kernel, and independently by
 * `reference` in float64. Unless it says otherwise, it is held to the accuracy of Λ.
 */
export interface IntegratedExtra<
  Column extends string = string,
  Table extends OptionTable = OptionTable,
  Second extends string = string,
> extends Extra<Column> {
  /** Options of its own, which are refused unless the extra is asked for. */
  readonly options?: Table;
  /** A second column that the same work gives, and how many times the first one's error it is allowed. */
  readonly second?: { readonly column: Second; readonly errorFactor: number };
  /** NaN if the star has none. With a second column, both values. */
  reference(star: SolvedStar, settings: SettingsOf<Table>): number | readonly [number, number];
  /** Why it cannot go with these settings of other extras, if it cannot. */
  conflictWith?(settings: Readonly<Record<string, unknown>>): string | undefined;
  /** The values of the `override` constants of its shader. */
  constants?(settings: SettingsOf<Table>): Record<string, number>;
  /** How many times it multiplies the kernel's work for a star, if that is much. */
  readonly work?: number;
  /** The status of a star that has no such quantity. Its shader has the code as a constant of that name, in capitals. */
  readonly failure?: string;
  readonly signedSquare?: SignedSquare;
}

/** A quantity that the EOS and the central pressure alone decide. */
export interface MatterExtra<Column extends string = string> extends Extra<Column> {
  /** As a function of the central ln p. */
  ofMatter(eos: StellarMatter): (logP: number) => number;
  /** What the user should know of this EOS's values, such as why they are empty. */
  remarksOn?(eos: StellarMatter): string[];
}

/** Columns of a summary that follow from the whole EOS. A `MatterExtra` of the same name then serves grids alone. */
export interface SummaryExtra {
  readonly name: string;
  readonly columns: readonly string[];
  /** Each is a column at each of the option `densities`. */
  readonly densityColumns: readonly string[];
  /** The values of `columns`, and then those of each density. `stableMassAt` takes a central log-enthalpy, and gives NaN for an unstable star. */
  ofEos(
    eos: StellarMatter,
    densities: readonly number[],
    stableMassAt: (enthalpy: number) => number,
  ): { values: number[]; remarks: string[] };
}
