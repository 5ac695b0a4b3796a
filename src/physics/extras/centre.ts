// The matter at a star's centre. A grid has its pressure and energy density anyway. A summary gains all three, for each of its stars.

import { stateAtPressure } from "../eos/at-density.js";
import type { MatterExtra } from "./extra.js";

export const centre: MatterExtra<"n_c_fm3"> = {
  name: "centre",
  column: "n_c_fm3",
  ofMatter: (eos) => (logP) => stateAtPressure(eos, logP).density,
};

/** The columns of a summary's star, and which part of the matter each is. */
export const CENTRE_COLUMNS = { p_c_mev_fm3: "pressure", eps_c_mev_fm3: "energy", n_c_fm3: "density" } as const;
