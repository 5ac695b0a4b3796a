// Figures of one star's interior, and of the formulations side by side.

import type { Result } from "../../base/dataset.js";
import { type Figure, PANEL_ASPECT, type Series } from "../../output/figures/figure.js";
import { labelOfColumn } from "../../output/figures/labels.js";
import { MASS_AXIS, shortName } from "../../output/figures/sequence-figures.js";
import { labelOfSpin, rapidSpinsIn } from "../../stars/rapid-spin/spins.js";
import type { ComparisonColumns } from "./compare.js";
import type { ProfileColumns, ProfilePoint } from "./profile.js";
import type { SectionColumns } from "./rotating-profile.js";

function profileFigure(name: string, columns: ProfileColumns): Figure {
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

/** The shares of the central energy density at which a section has contours. */
const CONTOURS = [0.75, 0.5, 0.25];

function sectionFigure(title: string, columns: SectionColumns): Figure {
  const { theta_deg: angles, r_iso_km: radii, eps_mev_fm3: energy, inside } = columns;
  const rays = [...new Set(angles)].map((angle) => [...angles.keys()].filter((row) => angles[row] === angle));
  /** In all four quadrants. The radius on each ray lies between the last row that is within the contour and the next. */
  const outline = (name: string, level: number): Series => {
    const quadrant = rays.map((rows) => {
      const row = rows.findLast((one) => inside[one] && energy[one] >= level) ?? rows[0];
      const share = level > 0 && inside[row + 1] ? (energy[row] - level) / (energy[row] - energy[row + 1]) : 0;
      const [r, theta] = [radii[row] + share * radii[1], (angles[row] * Math.PI) / 180];
      return [r * Math.sin(theta), r * Math.cos(theta)];
    });
    const half = [...quadrant, ...quadrant.toReversed().map(([x, z]) => [x, -z])];
    return {
      name,
      style: level > 0 ? "thin" : "line",
      points: [...half, ...half.toReversed().map(([x, z]) => [-x, z])],
    };
  };
  const surface = outline("surface", 0);
  const reach = 1.1 * Math.max(...surface.points.flat());
  const along = (column: Float64Array): Series[] =>
    [rays[rays.length - 1], rays[0]].map((rows, i) => ({
      name: ["equator", "axis"][i],
      points: rows.map((row) => [radii[row], column[row]]),
    }));
  const x = { label: "quasi-isotropic r (km)" };
  return {
    title,
    panels: [
      {
        x: { label: "x (km)", domain: [-reach * PANEL_ASPECT, reach * PANEL_ASPECT] },
        y: { label: "z (km)", domain: [-reach, reach] },
        series: [
          surface,
          ...CONTOURS.map((share) => outline(`ε at ${100 * share}% of the centre’s`, share * energy[0])),
        ],
      },
      { x, y: { label: labelOfColumn("eps_mev_fm3") }, series: along(energy) },
      { x, y: { label: "lapse" }, series: along(columns.lapse) },
    ],
  };
}

/** Of the table of a static star, or of a rotating one. */
export function figureOfStar({ columns, provenance }: Result<object>): Figure {
  // A CSV file has no provenance.
  const { inputs: [{ name }] = [{ name: "A star" }], options = {} } = provenance ?? {};
  if (!("theta_deg" in columns)) return profileFigure(name, columns as ProfileColumns);
  const spins = rapidSpinsIn(options);
  const mass = options.mass
    ? `${options.mass} M☉, `
    : options.baryonMass
      ? `baryon mass ${options.baryonMass} M☉, `
      : "";
  return sectionFigure(
    `${shortName(name)}: ${mass}${spins ? labelOfSpin({ measure: spins.measure, value: spins.values[0] }) : "rotating"}`,
    columns as SectionColumns,
  );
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
