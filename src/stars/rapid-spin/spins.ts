// From the options to the spins that they ask for.

import { InputError } from "../../base/errors.js";
import { settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { wrongValue } from "../../base/options/types.js";
import { SPIN_OPTIONS, type SpinOptions } from "../spin-options.js";
import { AT_REST, isAtRest, type Spin, type SpinMeasure } from "./star.js";

const MEASURES = { spin: "spin_hz", keplerFraction: "kepler_fraction", axisRatio: "axis_ratio" } as const;

export interface GivenSpins {
  readonly option: keyof typeof MEASURES;
  readonly measure: SpinMeasure;
  readonly values: readonly number[];
}

/** Undefined if no spin is given. Refuses two ways of giving it, and a slow spin. */
export function rapidSpinsIn(options: SpinOptions): GivenSpins | undefined {
  const settings = settingsOf(SPIN_OPTIONS, options);
  const [option, other] = (Object.keys(MEASURES) as GivenSpins["option"][]).filter(
    (name) => settings[name] !== undefined,
  );
  if (other)
    throw new InputError(`${spell(option)} and ${spell(other)} both say how fast the stars turn. Drop one of them.`);
  const needsRapid = (["keplerFraction", "axisRatio", "baryonMass"] as const).find(
    (name) => settings[name] !== undefined,
  );
  if (option && needsRapid && (settings.rotation === "slow" || (option === "spin" && !settings.rotation)))
    throw new InputError(`${spell(needsRapid)} is not for slow spin. Give ${spell("rotation", "rapid")}.`);
  if (!option) return undefined;
  const values = [...new Set([settings[option] as number | readonly number[]].flat())];
  if (values.length === 0) throw wrongValue(option, "at least one value", values);
  return { option, measure: MEASURES[option], values };
}

/** An axis ratio of 1 would leave the spin to rounding. */
export function spinOf(measure: SpinMeasure, value: number): Spin {
  return isAtRest({ measure, value }) ? AT_REST : { measure, value };
}

export function labelOfSpin(spin: Spin): string {
  const { measure, value } = spin;
  if (isAtRest(spin)) return "static";
  if (measure === "kepler_fraction") return value === 1 ? "Kepler limit" : `${value} of the Kepler limit`;
  return measure === "spin_hz" ? `${value} Hz` : `axis ratio ${value}`;
}
