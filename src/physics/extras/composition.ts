// The composition: protons and hyperons at a star's centre or at given densities, and the thresholds of direct Urca and of hyperons.

import type { OptionsOf, OptionTable } from "../../base/options/option.js";
import { choice, listOf } from "../../base/options/types.js";
import {
  directUrca,
  fractionsAtDensity,
  fractionsAtPressure,
  hasHyperons,
  remarksOnComposition,
  thresholdOf,
} from "../eos/composition.js";
import type { StellarMatter } from "../eos/eos.js";
import type { MatterExtra, SummaryExtra } from "./extra.js";

const name = "composition";
const THRESHOLDS = [
  ["direct Urca is open", directUrca],
  ["there are hyperons", hasHyperons],
] as const;

function atCentre<Species extends "proton" | "hyperon">(species: Species): MatterExtra<`${Species}_fraction_c`> {
  return {
    name,
    column: `${species}_fraction_c`,
    axisLabel: `${species}s per baryon at the centre`,
    ofMatter: (eos) => (logP) => fractionsAtPressure(eos, logP)[species],
    remarksOn: species === "proton" ? remarksOnComposition : undefined,
  };
}

export const COMPOSITION_AT_CENTRE = [atCentre("proton"), atCentre("hyperon")] as const;

export const composition: SummaryExtra = {
  name,
  columns: ["urca_n_fm3", "urca_mass_msun", "hyperon_n_fm3", "hyperon_mass_msun"],
  densityColumns: ["proton_fraction", "hyperon_fraction"],
  ofEos(eos, densities, stableMassAt) {
    const remarks = remarksOnComposition(eos);
    const ofThresholds = THRESHOLDS.flatMap(([what, holds]) => {
      const threshold = thresholdOf(eos, holds);
      if (threshold === "unknown")
        remarks.push(`${what} where the composition begins, so that threshold is left empty`);
      return typeof threshold === "object"
        ? [threshold.density, stableMassAt(threshold.enthalpy)]
        : [Number.NaN, Number.NaN];
    });
    const atDensities = densities.flatMap((density) => {
      const { proton, hyperon } = fractionsAtDensity(eos, density);
      return [proton, hyperon];
    });
    return { values: [...ofThresholds, ...atDensities], remarks };
  },
};

/** For the table of an EOS, and the profile of a star. */
export const COMPOSITION_OPTIONS = {
  extra: {
    type: listOf(choice([name])),
    help: "further columns: the neutrons, protons, electrons, muons and hyperons per baryon",
  },
} as const satisfies OptionTable;
export type CompositionOptions = OptionsOf<typeof COMPOSITION_OPTIONS>;

/** For a front that has taken those options. */
export function compositionWarnings(
  eos: StellarMatter & { name: string },
  { extra = [] }: CompositionOptions,
): string[] {
  return extra.length > 0 ? remarksOnComposition(eos).map((remark) => `${eos.name}: ${remark}`) : [];
}
