// The option `end`: where an EOS ends, and whether its last star then counts as its heaviest.

import type { OptionsOf, OptionTable } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { choice, listOf } from "../../base/options/types.js";
import type { StellarMatter } from "./eos.js";
import { causalLimit, causalUpTo, layersBelow } from "./layers.js";

const ENDS = ["acausal", "last-row"] as const;

export const END_OPTIONS = {
  end: {
    type: listOf(choice(ENDS)),
    help: "acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own end, a star whose mass is still rising counts as the heaviest",
  },
} as const satisfies OptionTable;
export type EndSettings = OptionsOf<typeof END_OPTIONS>;

/** In one order, and empty without the option, so that provenance is as it was without it. */
export function endSettings({ end = [] }: EndSettings): EndSettings {
  return end.length > 0 ? { end: ENDS.filter((one) => end.includes(one)) } : {};
}

export function endsAcausal({ end }: EndSettings): boolean {
  return Boolean(end?.includes("acausal"));
}

export const ACAUSAL_THROUGHOUT = "unphysical: sound outruns light from the surface on";

/** For EOSs of which the option has changed none. */
export function idleEndWarning({ end = [] }: EndSettings): string {
  const reasons = end.map((one) => (one === "acausal" ? "becomes acausal" : "ends before its maximum mass"));
  return `${spell("end", end)} has no effect on these EOSs, since none ${reasons.join(" or ")}`;
}

/** The matter as far as the settings take it, or the status of one that is left with none. */
export function endedMatter<Matter extends StellarMatter>(
  matter: Matter | string,
  settings: EndSettings,
): Matter | string {
  if (typeof matter === "string" || !endsAcausal(settings)) return matter;
  const limit = causalLimit(matter.layers);
  if (limit === Infinity) return matter;
  const layers = causalUpTo(matter.layers, limit) ? layersBelow(matter.layers, limit) : [];
  return layers.length > 0 ? { ...matter, layers, isCutAtCausality: true } : ACAUSAL_THROUGHOUT;
}

/** Whether the last star of an EOS counts as its heaviest, if the mass is still rising there. */
export function lastStarCounts({ end }: EndSettings, isCutAtCausality: boolean): boolean {
  return isCutAtCausality || Boolean(end?.includes("last-row"));
}
