// The mass that a single star's rest-mass density gives each baryon. An evolution needs that of its own table.

import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, type OptionType, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { numberFrom, numberInText } from "../../base/options/types.js";
import type { Eos } from "../../physics/eos/eos.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../physics/units.js";

const WORDS = ["table", "surface"] as const;
type Word = (typeof WORDS)[number];
const isWord = (value: unknown): value is Word => WORDS.includes(value as Word);
const inMeV = numberFrom(800, 1100);

const massOrWord: OptionType<number | Word> = {
  name: "number or max",
  placeholder: "mass",
  read: (value, option) => (isWord(value) ? value : inMeV.read(value, option)),
  parse: ([text], option) => (isWord(text) ? text : numberInText(text, option)),
};

export const BARYON_OPTIONS = inGroup("Star", {
  massPerBaryon: {
    type: massOrWord,
    help: "for the rest-mass density and the baryon mass: a number; table, for the one that a CompOSE table states; or surface, for no internal energy there",
    unit: "MeV",
    otherwise: "1.66e-24 g",
  },
});

const USUAL_MEV = BARYON_PER_FM3 / MEV_PER_FM3;

/** By which the rest-mass density and the baryon mass are multiplied. */
export function restMassFactor(eos: Eos, options: OptionsOf<typeof BARYON_OPTIONS>): number {
  const { massPerBaryon = USUAL_MEV } = settingsOf(BARYON_OPTIONS, options);
  if (massPerBaryon === "surface") return 1 / eos.restMassScale;
  const mass = massPerBaryon === "table" ? eos.statedBaryonMass : massPerBaryon;
  if (mass === undefined)
    throw new InputError(
      `${eos.name} states no mass for a baryon. Give it in MeV, or ${spell("massPerBaryon", "surface")} for the ${(USUAL_MEV / eos.restMassScale).toFixed(3)} MeV that a baryon has on the surface.`,
    );
  return mass / USUAL_MEV;
}
