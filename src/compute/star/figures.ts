// Figures of one star's interior, and of the formulations side by side.

import type { Figure, Series } from "../../output/figures/figure.js";
import { labelOfColumn } from "../../output/figures/labels.js";
import { MASS_AXIS, shortName } from "../../output/figures/sequence-figures.js";
import type { ComparisonColumns } from "./compare.js";
import type { ProfileColumns, ProfilePoint } from "./profile.js";

export function profileFigure(name: string, columns: ProfileColumns): Figure {
  const surface = columns.inside.lastIndexOf(1);
  const series = (label: string, column: Exclude<keyof ProfilePoint, "inside">): Series => ({
    name: label,
    points: [...columns.r_iso_km].map((r, row) => [r, columns[column][row]]),
  });
  const x = { label: "isotropic r (km)" };
  return {
    title: `${shortName(name)}: ${columns.mass_msun[surface].toFixed(3)} M☉, areal radius ${columns.r_areal_km[surface].toFixed(2)} km`,
    panels: [
      {
        x,
        y: { label: "ε, p (MeV fm⁻³)" },
        series: [series("energy density", "eps_mev_fm3"), series("pressure", "p_mev_fm3")],
      },
      { x, y: MASS_AXIS, series: [series("enclosed mass", "mass_msun")] },
      {
        x,
        y: { label: "α, ψ" },
        series: [series("lapse α", "lapse"), series("conformal factor ψ", "conformal_factor")],
      },
    ],
  };
}

export function comparisonFigure(columns: ComparisonColumns): Figure {
  const series = (values: Float64Array): Series[] =>
    [...new Set(columns.formulation)].map((name) => ({
      name,
      points: [...values.keys()]
        .filter((row) => columns.formulation[row] === name)
        .map((row) => [columns.eps_c_mev_fm3[row], Math.abs(values[row])]),
    }));
  const x = { label: labelOfColumn("eps_c_mev_fm3") };
  return {
    panels: [
      { x, y: { label: "Relative difference in mass", log: true }, series: series(columns.mass_difference) },
      { x, y: { label: "Evaluations", log: true }, series: series(columns.evaluations) },
      { x, y: { label: "Seconds a star", log: true }, series: series(columns.seconds) },
    ],
  };
}
