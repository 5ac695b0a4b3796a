// What an EOS's matter is made of, where a formula or a table tells it, and the densities at which direct Urca and hyperons begin.

import { bisect, intervalOf } from "../numerics.js";
import { ELECTRON_MASS, HBAR_C_MEV_FM, MEV_PER_FM3, MUON_MASS } from "../units.js";
import { endsBefore, stateAtDensity, stateAtPressure } from "./at-density.js";
import type { StellarMatter } from "./eos.js";
import { type Fractions, type ListedFractions, SPECIES, UNKNOWN_FRACTIONS } from "./fractions.js";
import type { TableLaw } from "./laws/table.js";
import { enthalpyAt, innermost, type Law, type Layer, lawEnergy, layerAt } from "./layers.js";
import { solveFormula } from "./models/formula.js";

function hasComposition(law: Law): law is TableLaw {
  return law.kind === "table" && Boolean(law.formula ?? law.composition?.listed);
}

/** The electrons among so many leptons per baryon, where muons have the same chemical potential. */
function electronsAmong(leptons: number, density: number): number {
  const cubed = 3 * Math.PI ** 2 * HBAR_C_MEV_FM ** 3 * density;
  const gap = MUON_MASS ** 2 - ELECTRON_MASS ** 2;
  const total = (electrons: number): number =>
    electrons + Math.max(0, Math.cbrt(electrons * cubed) ** 2 - gap) ** 1.5 / cubed;
  return total(leptons) > leptons ? bisect((electrons) => total(electrons) < leptons, 0, leptons, 1e-12) : leptons;
}

/** Nucleons are all the baryons if they fall short by less than this, which allows for a table's rounding. */
const ALL_BARYONS = 1e-3;

/** What follows from the fractions that a table lists. `assumptionsOf` says what this takes for granted. */
function completed(listed: ListedFractions<number>, density: number): Fractions {
  const { neutron, proton, electron, muon, hyperon } = listed;
  const leptons = listed.lepton ?? (electron === undefined ? undefined : electron + (muon ?? 0));
  // Hyperons carry charge, so beside them the leptons and the protons say nothing of each other.
  const isNucleonic = !hyperon;
  const protons = proton ?? (isNucleonic ? leptons : undefined) ?? Number.NaN;
  const charge = listed.lepton ?? (isNucleonic ? protons : Number.NaN);
  const electrons = electron ?? (muon === undefined ? electronsAmong(charge, density) : charge - muon);
  return {
    neutron: neutron ?? 1 - protons - (hyperon ?? 0),
    proton: protons,
    electron: electrons,
    muon: muon ?? Math.max(0, charge - electrons),
    hyperon: hyperon ?? (Math.abs(1 - protons - (neutron ?? Number.NaN)) < ALL_BARYONS ? 0 : Number.NaN),
  };
}

function assumptionsOf({ neutron, proton, electron, muon, hyperon }: ListedFractions<Float64Array>): string[] {
  const lacksBaryons = 1 - (proton?.at(-1) ?? 0) - (neutron?.at(-1) ?? 1) > ALL_BARYONS;
  return [
    lacksBaryons &&
      !hyperon &&
      "the table has baryons that it does not list, so where they appear the hyperons' cells are empty",
    !proton && "the table lists no protons, so they are taken to balance the charge of its leptons",
    !electron && !muon && "the table lists no electrons, so muons are taken to share the charge, in equilibrium",
    !neutron &&
      !hyperon &&
      "the table lists neither neutrons nor hyperons, so all its other baryons are taken for neutrons",
  ].filter((text) => text !== false);
}

/** Where the hyperons begin within a piece, as its share of ε. Their fraction goes as the distance from there to the power 3/2. */
function hyperonOnset({ energy }: TableLaw, hyperons: Float64Array, piece: number): number {
  const [first, second] = [hyperons[piece + 1] ** (2 / 3), hyperons[piece + 2] ** (2 / 3)];
  const back = (first / (second - first)) * (energy[piece + 2] - energy[piece + 1]);
  return back > 0 ? Math.max(0, 1 - back / (energy[piece + 1] - energy[piece])) : 0;
}

/** Between a table's rows, each fraction is linear in ε. */
function listedAt(law: TableLaw, listed: ListedFractions<Float64Array>, logP: number): ListedFractions<number> {
  const piece = intervalOf(law.logP, logP);
  const [from, to] = [law.energy[piece], law.energy[piece + 1]];
  const share = to > from ? Math.min(1, Math.max(0, (lawEnergy(law, logP) - from) / (to - from))) : 0;
  const at: Record<string, number> = {};
  for (const [species, values] of Object.entries(listed)) {
    // On a row, its neighbour does not count, and may be unknown.
    const [low, high] = [values[share > 1 - 1e-9 ? piece + 1 : piece], values[share < 1e-9 ? piece : piece + 1]];
    at[species] = low + share * (high - low);
    if (species !== "hyperon" || low !== 0 || !(high > 0)) continue;
    const onset = hyperonOnset(law, values, piece);
    at[species] = high * (Math.max(0, share - onset) / (1 - onset)) ** 1.5;
  }
  return at;
}

/** `density` is that of the matter at this ln p, in fm⁻³. */
function fractionsIn({ law }: Layer, logP: number, density: number): Fractions {
  if (law.kind !== "table") return UNKNOWN_FRACTIONS;
  if (law.formula) return solveFormula(law.formula, density).fractions;
  const listed = law.composition?.listed;
  return listed ? completed(listedAt(law, listed, logP), density) : UNKNOWN_FRACTIONS;
}

/** On a jump, those of its lower side. */
export function fractionsAtPressure(eos: StellarMatter, logP: number): Fractions {
  if (!(logP >= eos.layers[0].logPLow)) return UNKNOWN_FRACTIONS;
  return fractionsIn(layerAt(eos.layers, logP), logP, stateAtPressure(eos, logP).density);
}

/** In fm⁻³. They are unknown inside a jump, which no matter of one phase has. */
export function fractionsAtDensity(eos: StellarMatter, density: number): Fractions {
  const state = stateAtDensity(eos, density);
  if (endsBefore(state, density) || state.cs2 === 0) return UNKNOWN_FRACTIONS;
  const logP = Math.log(state.pressure * MEV_PER_FM3);
  return fractionsIn(layerAt(eos.layers, logP), logP, density);
}

/** In fm⁻³. A crust's protons lie in nuclei, so a threshold is sought from the first. Known only from beyond the second, it may have been passed. */
const [CRUST_DENSITY, CORE_DENSITY] = [0.07, 0.11];
/** In ln p. */
const [INSIDE_LAYER, THRESHOLD_WIDTH] = [1e-10, 1e-9];

/** Whether something has begun in such matter, or undefined if its fractions do not tell. */
export type Condition = (fractions: Fractions) => boolean | undefined;

/** The triangle of Fermi momenta closes (Lattimer et al. 1991). */
export const directUrca: Condition = ({ neutron, proton, electron }) =>
  Number.isNaN(neutron + proton + electron)
    ? undefined
    : neutron > 0 && proton > 0 && Math.cbrt(proton) + Math.cbrt(electron) >= Math.cbrt(neutron);

export const hasHyperons: Condition = ({ hyperon }) => (Number.isNaN(hyperon) ? undefined : hyperon > 0);

export interface Threshold {
  /** In fm⁻³. */
  readonly density: number;
  readonly enthalpy: number;
}

/** The least density of the core at which `holds` does. Undefined if it never does, and "unknown" if it already does where it is first known. */
export function thresholdOf(eos: StellarMatter, holds: Condition): Threshold | "unknown" | undefined {
  const densityAt = (logP: number): number => stateAtPressure(eos, logP).density;
  const crust = Math.log(stateAtDensity(eos, CRUST_DENSITY).pressure * MEV_PER_FM3);
  let isRuledOut = false;
  for (const layer of eos.layers) {
    const { law, logPLow, logPHigh } = layer;
    if (!hasComposition(law) || logPHigh < crust) continue;
    const holdsAt = (logP: number): boolean | undefined => holds(fractionsIn(layer, logP, densityAt(logP)));
    let before = Number.NaN;
    for (let row = 0; row < law.logP.length && !(before >= logPHigh); row++) {
      const logP = Math.min(logPHigh, Math.max(logPLow + INSIDE_LAYER, law.logP[row]));
      if (logP < crust) continue;
      const sampled = logP < logPHigh ? law.formula?.rows[row].fractions : undefined;
      const has = sampled ? holds(sampled) : holdsAt(logP);
      if (has) {
        const start = before < logP ? bisect((at) => !holdsAt(at), before, logP, THRESHOLD_WIDTH) : logP;
        const density = densityAt(start);
        return isRuledOut || density < CORE_DENSITY ? { density, enthalpy: enthalpyAt(eos.layers, start) } : "unknown";
      }
      [before, isRuledOut] = has === false ? [logP, true] : [Number.NaN, false];
    }
  }
  return undefined;
}

/** What a user who asks for the composition must know: why cells are empty, and what was assumed. */
export function remarksOnComposition({ layers }: StellarMatter): string[] {
  const tables = layers.flatMap(({ law }) => (law.kind === "table" ? (law.composition ?? []) : []));
  const faults = tables.flatMap(({ fault }) => (fault ? `the composition is left empty, since ${fault}` : []));
  const known = layers.filter(({ law }) => hasComposition(law));
  if (known.length === 0)
    return faults.length > 0
      ? [faults[0]]
      : [
          "the EOS has no composition, so those cells are empty. rmf and metamodel have one, and so has a table with columns such as Yp and Ye, or with CompOSE's eos.compo",
        ];
  const assumptions = tables.flatMap(({ listed }) => (listed ? assumptionsOf(listed) : []));
  const gaps = tables.some(({ hasGaps }) => hasGaps)
    ? ["some of the table's fractions are no numbers, so the cells that need them are empty"]
    : [];
  const ends =
    known.at(-1) === innermost(layers)
      ? []
      : [
          "only the base or the crust has a composition, so above it the fractions are empty, and no threshold is sought",
        ];
  return [...new Set([...faults, ...assumptions, ...gaps, ...ends])];
}

/** The columns of an EOS's table or of a star's profile. */
export function fractionColumns(fractions: Fractions): Record<`${keyof Fractions}_fraction`, number> {
  return Object.fromEntries(SPECIES.map((species) => [`${species}_fraction`, fractions[species]])) as ReturnType<
    typeof fractionColumns
  >;
}
