// The particles of an EOS's composition, each as its number per baryon.

export const SPECIES = ["neutron", "proton", "electron", "muon", "hyperon"] as const;

/** `hyperon` is the sum of them all. NaN is unknown. */
export type Fractions = Readonly<Record<(typeof SPECIES)[number], number>>;

export const UNKNOWN_FRACTIONS = Object.fromEntries(SPECIES.map((species) => [species, Number.NaN])) as Fractions;

/** What a table may list. `lepton` is the electrons and the muons together. */
export type ListedSpecies = keyof Fractions | "lepton";
export type ListedFractions<Value> = { readonly [Species in ListedSpecies]?: Value };

/** A table's composition: the fractions on each row, or why they cannot be used. A fault keeps no star from being solved. */
export interface TableComposition {
  readonly listed?: ListedFractions<Float64Array>;
  /** Whether some cell above the crust is no number. */
  readonly hasGaps?: boolean;
  readonly fault?: string;
}
