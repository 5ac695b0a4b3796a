// A CompOSE table as arrays, as PyCompOSE writes it to HDF5 and for AthenaK (compose/eos.py): the axes nb (fm⁻³), yq and t (MeV),
// the neutron's mass mn (MeV), and Q1 and Q7 over those axes. p = n Q1 and ε = n m_n (Q7 + 1). Y[p] and its like are the composition.

import { InputError } from "../../../base/errors.js";
import type { ListedSpecies } from "../../../physics/eos/fractions.js";
import { MEV_PER_FM3 } from "../../../physics/units.js";
import { readArray } from "../../containers/arrays.js";
import { type Contents, elementsIn, type StoredArray } from "../../containers/contents.js";
import { COLD } from "./compose.js";
import type { RawTable, TreeFormat } from "./format.js";
import { compositionOf, speciesSpelt } from "./fractions.js";
import { compact } from "./labels.js";
import { warmTable } from "./other-kinds.js";

function arrayNamed({ arrays }: Contents, ...names: string[]): StoredArray | undefined {
  return arrays.find(({ path }) => names.includes(path));
}

export const composeArrays: TreeFormat = {
  fits: (contents) => ["Q1", "Q7"].every((name) => arrayNamed(contents, name)),
  async read(name, contents): Promise<RawTable> {
    const numbersIn = async (...names: string[]): Promise<Float64Array> => {
      const array = arrayNamed(contents, ...names);
      const [values] = array ? await readArray(name, array) : [];
      if (values instanceof Float64Array && values.every(Number.isFinite)) return values;
      throw new InputError(`${name}: it lacks finite numbers in ${names[0]}. Write it again with PyCompOSE.`);
    };
    // AthenaK's own script for cold tables calls the density nn.
    const densities = await numbersIn("nb", "nn");
    if (elementsIn((arrayNamed(contents, "Q1") as StoredArray).shape) !== densities.length) throw warmTable(name);
    const [temperature] = arrayNamed(contents, "t") ? await numbersIn("t") : [0];
    if (temperature > COLD) throw new InputError(`${name}: its temperature is ${temperature} MeV. Use a cold table.`);
    const [[neutronMass], q1, q7] = [await numbersIn("mn"), await numbersIn("Q1"), await numbersIn("Q7")];
    if (q7.length !== q1.length)
      throw new InputError(`${name}: Q1 and Q7 differ in length. Write it again with PyCompOSE.`);
    const fractions: [ListedSpecies, Float64Array][] = [];
    for (const array of contents.arrays) {
      const species = /^Y\[/.test(array.path) && speciesSpelt(compact(array.path));
      const [values] = species && elementsIn(array.shape) === densities.length ? await readArray(name, array) : [];
      if (species && values instanceof Float64Array) fractions.push([species, values]);
    }
    return {
      composition: compositionOf(fractions),
      lines: Uint32Array.from(densities, (_, row) => row),
      counts: "row",
      pressure: densities.map((n, row) => n * q1[row] * MEV_PER_FM3),
      density: densities.map((n, row) => n * neutronMass * (q7[row] + 1) * MEV_PER_FM3),
      baryons: densities,
      baryonMass: neutronMass,
      note: "read as a CompOSE table in arrays: p = n Q1 and eps = n m_n (Q7 + 1)",
    };
  },
};
