// What lies outside a table's first row: the rest of self-bound matter, a crust, or nothing.

import { spell } from "../../base/options/spelling.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import { crustUpTo, SLY_CRUST } from "../../physics/eos/crust.js";
import type { Eos, StellarMatter } from "../../physics/eos/eos.js";
import { soundSpeedLaw } from "../../physics/eos/laws/sound-speed.js";
import {
  addLayer,
  energyAt,
  enthalpyAt,
  innermost,
  type Layer,
  type Layers,
  lastLogPressure,
  lawEnergy,
  makesDwarfs,
} from "../../physics/eos/layers.js";
import type { Warning } from "../../physics/eos/warnings.js";
import { MASS, RADIUS } from "../../physics/star.js";
import { BARYON_PER_FM3, G_PER_CM3, MEV_PER_FM3, SOLAR_MASS } from "../../physics/units.js";
import { SELF_BOUND_DENSITY } from "./repair.js";

/** No gas has a higher adiabatic index than this. */
const SELF_BOUND_INDEX = 8;
/** A bare surface at a higher p/ε costs more than the accuracy. */
const NEGLIGIBLE_RATIO = 1e-5;
/** Where a crust ends, p/ε is above this in every model. */
const HADRONIC_RATIO = 1e-3;
/** A table whose first p/ε is above this begins in the core. */
const CORE_RATIO = 0.05;
/** A table whose first energy density is above this has lost most of its crust. */
const INNER_CRUST = 1e12 * G_PER_CM3;
/** In km. A smaller loss of radius is not worth a warning. */
const LEAST_DEPTH = 0.01;
const [USUAL_MASS, USUAL_RADIUS] = [1.4, 12];

/** Whether matter that starts at nuclear density is running out of pressure there. */
function seemsSelfBound(pressure: Float64Array, energy: Float64Array): boolean {
  const next = pressure.findIndex((p) => p > pressure[0] * 1.001);
  const gamma =
    ((energy[0] + pressure[0]) / pressure[0]) * ((pressure[next] - pressure[0]) / (energy[next] - energy[0]));
  return energy[0] > SELF_BOUND_DENSITY && gamma > SELF_BOUND_INDEX;
}

function inMev(value: number, digits: number): string {
  return `${(value / MEV_PER_FM3).toPrecision(digits)} MeV/fm^3`;
}

/** `surfaceEnergy` is ε at p = 0, where the table reaches that. `isBare` means that a crust may be missing. */
export function outerLayers(
  pressure: Float64Array,
  energy: Float64Array,
  surfaceEnergy: number | undefined,
  crust: Pick<Eos, "name" | "layers"> | undefined,
): { layers: Layer[]; note?: string; warning?: Warning; isBare?: true; isJoined?: true } {
  const logP = Math.log(pressure[0]);
  const layers: Layer[] = [];
  const bareAt = (density: number): string =>
    `self-bound matter: the star keeps a bare surface at ${inMev(density, 4)}`;
  if (surfaceEnergy !== undefined) {
    addLayer(layers, soundSpeedLaw(0, surfaceEnergy, pressure[0] / (energy[0] - surfaceEnergy)), logP, -Infinity);
    const text = `it reaches p = 0 at ${inMev(surfaceEnergy, 4)}, so it is self-bound, and ${spell("crust")} is not used for it`;
    return { layers, note: bareAt(surfaceEnergy), warning: crust && { kind: "ignoredFlag", text } };
  }
  if (crust && seemsSelfBound(pressure, energy) && pressure[0] < HADRONIC_RATIO * energy[0]) {
    const text = `its pressure runs out at ${inMev(energy[0], 4)}, so it is self-bound, and ${spell("crust")} is not used for it`;
    return { layers, note: bareAt(energy[0]), warning: { kind: "ignoredFlag", text } };
  }
  // At a higher pressure hadronic matter can begin as stiffly, so a crust that was asked for is joined.
  if (!crust && seemsSelfBound(pressure, energy)) {
    const remedies = `If it is self-bound, add a row at or below p = 0. If it is hadronic, give ${spell("crust", "sly")}`;
    const isCut = pressure[0] > NEGLIGIBLE_RATIO * energy[0];
    const text = `it stops at p = ${inMev(pressure[0], 3)}, so its stars do too, and are too small. ${remedies}`;
    return { layers, note: bareAt(energy[0]), warning: isCut ? { kind: "cutSurface", text } : undefined };
  }
  if (!crust) return { layers, isBare: true };
  const joined = crustUpTo(crust.layers, logP, energy[0]);
  return joined
    ? {
        layers: joined,
        isJoined: true,
        note: `the crust of ${crust.name} is joined below p = ${inMev(pressure[0], 3)}`,
      }
    : { layers, note: `it reaches as low as the crust of ${crust.name}, so nothing was joined` };
}

/** The first star of this mass, or else the heaviest of a coarse ladder. */
function starNear(layers: Layers, mass: number): number[] | undefined {
  const solve = (h: number): number[] => [...referenceStar({ layers, restMassScale: 1 }, h, "mr", 1e-6).values];
  const highest = innermost(layers).enthalpyHigh;
  let below: [number, number[]] | undefined;
  for (let rung = 0.06; below?.[0] !== highest; rung *= 1.25) {
    let h = Math.min(rung, highest);
    let star = solve(h);
    if (below && !(star[MASS] > below[1][MASS])) break;
    for (let round = 0; below && star[MASS] >= mass && round < 6 && star[MASS] > mass + 1e-4; round++) {
      const next = h + ((mass - star[MASS]) * (h - below[0])) / (star[MASS] - below[1][MASS]);
      const tried = solve(next);
      if (tried[MASS] >= mass - 1e-4) [h, star] = [next, tried];
      else below = [next, tried];
    }
    if (star[MASS] >= mass - 1e-4) return star;
    below = [h, star];
  }
  return below?.[1];
}

/** What `--crust sly` would add to the radius, from solving a star both ways. */
function lossOfRadius(layers: Layers): string {
  const { logPLow } = layers[0];
  const whole = crustUpTo(SLY_CRUST, logPLow, energyAt(layers, logPLow)) ?? [];
  for (const { law, logPHigh, logPLow: low } of layers) addLayer(whole, law, logPHigh, low);
  const mass = Math.min(USUAL_MASS, ...[layers, whole].map((one) => starNear(one, USUAL_MASS)?.[MASS] ?? 0));
  const [bare, covered] = [layers, whole].map((one) => starNear(one, mass)?.[RADIUS] ?? Number.NaN);
  const loss = covered - bare;
  if (!(loss > 0)) return "part of each star's radius";
  const depth = loss < 1 ? `${Number((1000 * loss).toPrecision(2))} m` : `${loss.toFixed(2)} km`;
  return `about ${depth} of a ${Number(mass.toPrecision(2))} Msun star's radius, and more of a lighter one's`;
}

export function missingCrust(layers: Layers, isMeasured = (_: Warning["kind"]): boolean => true): Warning | undefined {
  const { logPLow } = layers[0];
  const [pressure, energy] = [Math.exp(logPLow), energyAt(layers, logPLow)];
  const mass = USUAL_MASS * SOLAR_MASS;
  const depth =
    (enthalpyAt(SLY_CRUST, Math.min(logPLow, Math.log(MEV_PER_FM3))) * USUAL_RADIUS * (USUAL_RADIUS - 2 * mass)) / mass;
  if (depth <= LEAST_DEPTH || makesDwarfs(layers)) return undefined;
  const start = `it stops at ${(energy / G_PER_CM3).toExponential(1)} g/cm^3`;
  if (pressure > CORE_RATIO * energy) {
    const text = `${start}, where p/eps = ${(pressure / energy).toPrecision(2)}, so it holds no star's surface: its masses and radii are those of cores alone. Add the matter below that`;
    return { kind: "noCrust", text };
  }
  const kind = energy > INNER_CRUST ? "noCrust" : "thinCrust";
  const loss = isMeasured(kind) ? lossOfRadius(layers) : "part of each star's radius";
  return {
    kind,
    text: `${start}, ${kind === "noCrust" ? "with no crust" : "inside the crust"}, which leaves out ${loss}. ${spell("crust", "sly")} adds the rest`,
  };
}

/** A crust that holds more log-enthalpy by Δh is thicker by ΔR/R = Δh (R − 2M)/M (Zdunik, Fortin and Haensel 2017). This is that factor for a usual star. */
const RADIUS_PER_ENTHALPY = 4.4;
const NOTABLE_CHANGE = 0.01;
/** A table that begins below the first energy density is joined a second time at the other, where every model has uniform matter. */
const [EARLY_START, SECOND_JOIN] = [105 * MEV_PER_FM3, 130 * MEV_PER_FM3];
/** Of iron, in MeV: the chemical potential of a baryon on the surface. */
const SURFACE_POTENTIAL = 930.4;

/**
 * Whether the radius rests on how the crust was joined, at `logP`. A core's lowest rows may be uniform matter where a crust should be,
 * so an early join is held against a later one. A late join is held against the table's own chemical potential, if it lists its baryons.
 */
export function doubtfulJoin(
  { layers, restMassScale }: { layers: Layers; restMassScale?: number },
  crust: Layers,
  logP: number,
): Warning | undefined {
  const isEarly = energyAt(layers, logP + 1e-9) < EARLY_START;
  const later = lastLogPressure(layers, (at) => energyAt(layers, at) <= SECOND_JOIN);
  const other = isEarly && later > logP ? crustUpTo(crust, later, energyAt(layers, later)) : null;
  const ofSurface = restMassScale && BARYON_PER_FM3 / MEV_PER_FM3 / restMassScale;
  const excess = other
    ? enthalpyAt(layers, later) - innermost(other).enthalpyHigh
    : Math.log(SURFACE_POTENTIAL / (ofSurface ?? SURFACE_POTENTIAL));
  const change = RADIUS_PER_ENTHALPY * excess;
  if (Math.abs(change) <= NOTABLE_CHANGE) return undefined;
  const size = `about ${Math.abs(100 * change).toFixed(1)}% ${change > 0 ? "larger" : "smaller"}`;
  const text = other
    ? `its first rows do not meet the crust well, and the join makes the radius of a ${USUAL_MASS} Msun star ${size} than a join at ${inMev(SECOND_JOIN, 3)} would. Leave out the rows below that, or use the table's own crust`
    : `the crust is joined far inside the core, which makes the radius of a ${USUAL_MASS} Msun star ${size} than the table's own chemical potential implies. Extend the table to about 0.08 fm^-3, or use its own crust`;
  return { kind: "join", text };
}

/** Cold matter's adiabatic index is near 5/3 at the surface, and never falls below 1/2 for long. That of radiation's pressure alone is 0. */
const [WARM_INDEX, WARM_DENSITY] = [0.5, 1e7 * G_PER_CM3];

/** A gas at one temperature has the index 1, and p/ε = T/m. Cold matter of these densities has a lower p/ε than this. */
const [GAS_INDEX, LEAST_GAS_RATIO] = [1.15, 1e-4];

/** The coldest slice of a table in temperature still has the pressure of its photons, which does not vanish with the density. */
export function thermalPressure(pressure: Float64Array, energy: Float64Array): Warning | undefined {
  const row = energy.findIndex((value) => value > 10 * energy[0]);
  const index = Math.log(pressure[row] / pressure[0]) / Math.log(energy[row] / energy[0]);
  const isGas = index < GAS_INDEX && pressure[0] > LEAST_GAS_RATIO * energy[0];
  if (!(energy[0] < WARM_DENSITY && (index < WARM_INDEX || isGas))) return undefined;
  const text =
    `its pressure is still ${inMev(pressure[0], 2)} at its lowest density, which is the thermal pressure of a warm table. That swells the stars, and the lightest into giants ` +
    `that are not counted as stable. For cold stars, leave out its rows below about 1e11 g/cm^3, and give ${spell("crust", "sly")}`;
  return { kind: "odd", text };
}

/** How far the baryon density of a table that lists none can be trusted. */
export function inferredBaryons([{ law, logPLow }]: Layers): NonNullable<StellarMatter["baryons"]> {
  if (law.kind === "soundSpeed") return "selfBound";
  if (law.kind !== "table" || lawEnergy(law, logPLow) < INNER_CRUST) return "fromCrust";
  return seemsSelfBound(law.pressure, law.energy) ? "selfBound" : "withoutCrust";
}
