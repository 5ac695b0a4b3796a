// The formula that a law of nuclear matter samples. Beside the onset of a particle, only the formula gives c_s² well, and not its rows.

import { type Couplings, type FieldState, solveFields } from "./mean-field.js";
import { type Equilibrium, NuclearMatter } from "./nuclear-matter.js";

/** Plain data, like the law that holds it. `rows` are that law's. */
export type Formula =
  | { readonly model: "metamodel"; readonly parameters: readonly number[]; readonly rows: readonly Equilibrium[] }
  | { readonly model: "rmf"; readonly couplings: Couplings; readonly rows: readonly FieldState[] };

/** At a baryon density in fm⁻³, within the law's range. */
export function solveFormula(formula: Formula, density: number): Equilibrium | FieldState {
  if (formula.model === "metamodel") return new NuclearMatter(formula.parameters).equilibrium(density, 0.4);
  const { couplings, rows } = formula;
  return solveFields(couplings, density, rows.findLast((row) => row.density <= density) ?? rows[0]);
}
