// An EOS as a result: its baryon density, pressure, energy density and squared sound speed.

import { columnsFrom, type Result } from "../base/dataset.js";
import { settingsOfCall } from "../base/options/option.js";
import { stateAtPressure } from "../physics/eos/at-density.js";
import { fractionColumns, fractionsAtPressure } from "../physics/eos/composition.js";
import type { Eos } from "../physics/eos/eos.js";
import { rowsOf, withinOwnSide } from "../physics/eos/rows.js";
import { COMPOSITION_OPTIONS, type CompositionOptions } from "../physics/extras/composition.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../physics/units.js";
import { provenanceOf } from "./job.js";

/** A table's own rows, as repaired, or a model sampled finely. A jump is two rows at one pressure. */
export function tableOfEos(eos: Eos, options: CompositionOptions = {}): Result {
  const { extra = [] } = settingsOfCall("tableOfEos", COMPOSITION_OPTIONS, options);
  const rows = rowsOf(eos).map(({ pressure, energy, restMass }, i, all) => {
    const logP = withinOwnSide(all, i);
    return {
      n_fm3: restMass / BARYON_PER_FM3,
      p_mev_fm3: pressure / MEV_PER_FM3,
      eps_mev_fm3: energy / MEV_PER_FM3,
      cs2: stateAtPressure(eos, logP).cs2,
      ...(extra.length > 0 && fractionColumns(fractionsAtPressure(eos, logP))),
    };
  });
  const request = { command: "eos", inputs: [{ name: eos.name, hash: eos.hash }], options: {} };
  return { rows: rows.length, columns: columnsFrom(rows), provenance: provenanceOf([], request) };
}
