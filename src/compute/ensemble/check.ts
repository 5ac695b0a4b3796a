// One draw, solved again with the CPU reference.

import { errorIn, isPromised, tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE, type Difference } from "../../physics/accuracy/sample-check.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { quantityNames } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import { heaviest } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { summarise } from "../../physics/search/summary.js";
import { NEAR_END } from "../../physics/search/tuning.js";
import type { Accuracy } from "../../physics/star.js";
import { MASS, RADIUS } from "../../physics/star.js";
import { columnsAtMass, type SummarySettings } from "./columns.js";
import { type Outcome, outcomeOf } from "./outcome.js";

export function differencesFromCpu(
  eos: StellarMatter,
  found: Outcome,
  settings: SummarySettings,
  accuracy: Accuracy,
): Difference[] {
  const { masses } = settings;
  const quantities = quantityNames(settings);
  const summary = searchOnCpu(eos, summarise(eos.layers, { masses, curve: 0 }, null), settings, CHECK_TOLERANCE);
  const expected = outcomeOf(summary);
  const ends = summary.branches.flatMap((branch) => [branch.samples[0].mass, heaviest(branch).mass]);
  const differences = columnsAtMass(settings)
    .filter(({ mass }) => found.atMass(mass, MASS) > 0 || expected.atMass(mass, MASS) > 0)
    .filter(({ mass }) => ends.every((end) => relativeError(end, masses[mass]) > NEAR_END))
    .map(({ name, mass, quantity }) => ({
      column: name,
      error: errorIn(quantities[quantity], found.atMass(mass, quantity), expected.atMass(mass, quantity)),
      limit: tolerance(accuracy, quantities[quantity], masses[mass]),
      isPromised: isPromised(masses[mass], expected.atMass(mass, RADIUS), true),
    }));
  const maximum = found.heaviest(MASS);
  const error = relativeError(maximum, expected.heaviest(MASS));
  return [
    ...differences,
    { column: "max_mass_msun", error, limit: tolerance(accuracy, quantities[MASS], maximum), isPromised: true },
  ];
}
