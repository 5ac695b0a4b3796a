// An EOS as a result: its baryon density, pressure, energy density and squared sound speed.

import { columnsFrom, type Result } from "../base/dataset.js";
import { stateAtPressure } from "../physics/eos/at-density.js";
import type { Eos } from "../physics/eos/eos.js";
import { rowsOf } from "../physics/eos/rows.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../physics/units.js";
import { provenanceOf } from "./job.js";

/** In ln p: the sound speed of a row at a jump is taken this far into its own side. */
const INTO_SIDE = 1e-9;

/** A table's own rows, as repaired, or a model sampled finely. A jump is two rows at one pressure. */
export function tableOfEos(eos: Eos): Result {
  const rows = rowsOf(eos).map(({ pressure, energy, restMass }, i, all) => {
    const side = i === 0 || all[i - 1].pressure >= pressure ? INTO_SIDE : -INTO_SIDE;
    return {
      n_fm3: restMass / BARYON_PER_FM3,
      p_mev_fm3: pressure / MEV_PER_FM3,
      eps_mev_fm3: energy / MEV_PER_FM3,
      cs2: stateAtPressure(eos, Math.log(pressure) + side).cs2,
    };
  });
  const request = { command: "eos", inputs: [{ name: eos.name, hash: eos.hash }], options: {} };
  return { rows: rows.length, columns: columnsFrom(rows), provenance: provenanceOf([], request) };
}
