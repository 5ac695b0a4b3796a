// Solves rotating stars on one grid of a device: the host's side of shaders/stars/rapid-spin.

import { columnsOf, type GpuEngine, statusOfWord } from "../../gpu/gpu-engine.js";
import type { Program } from "../../gpu/shaders.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { OK, STEP_LIMIT } from "../../physics/star.js";
import { HERTZ, INERTIA_UNIT, SOLAR_MASS } from "../../physics/units.js";
import { type KernelGrid, tablesOf } from "./kernel-grid.js";
import { innermostOrbit } from "./orbits.js";
import { type RotatingStar, SPIN_MEASURES, type Spin } from "./star.js";

const SIZES = { TABLE_CELLS: 128, STATIC_STEPS: 63 };
const START_WORDS = 4 * (1 + SIZES.TABLE_CELLS + SIZES.STATIC_STEPS);
const STAR_COLUMNS = 12;
/** The static star is only a first guess. */
const STATIC_STEP = 0.5;
/** About the steps of the static kernel that cost as much as one mode of one cell, over all the sweeps. */
const WORK = 200;

const inFolder = (name: string): string => `stars/rapid-spin/${name}`;

export const START_PROGRAM: Program = {
  files: ["cells", "matter", "tov", ...["matter", "start"].map(inFolder)],
  added: [],
  constants: { TIDES: 0, ALL: 0 },
  sizes: SIZES,
};

export function programOfGrid({ modes, inner, mostOuter }: KernelGrid): Program {
  const files = ["matter", "grid", "equations", "relax"].map(inFolder);
  return {
    files,
    added: [],
    // On the finest grid, fewer threads would each run into llvmpipe's limit on the turns of loops.
    constants: { THREADS: modes > 12 ? 32 : 8 },
    onHardware: { THREADS: 32 },
    // wgpu clears a workgroup's memory word by word, which is slow to compile. So there is no more of it than this grid needs.
    sizes: { ...SIZES, STAR_COLUMNS, MODES: modes, MOST_NODES: inner + mostOuter + 1 },
  };
}

/** One star of a list of EOSs. */
export interface WantedStar {
  readonly eos: number;
  readonly enthalpy: number;
}

/** From the kernel's numbers, whose lengths are in r_e. */
function starOf(numbers: readonly number[], restMassScale: number, canShed: boolean): RotatingStar {
  const [size, radius, nu, spin, axisRatio, fraction, mass, inertia, restMass, binding, nu2, b0] = numbers;
  const orbits = numbers.slice(STAR_COLUMNS);
  const [radii, momenta] = [orbits.splice(0, orbits.length / 2), orbits];
  const kinetic = (inertia * spin * spin) / 2;
  return {
    mass_msun: (mass * size) / SOLAR_MASS,
    radius_km: radius * size,
    radius_iso_km: size,
    lapse_c: Math.exp(nu),
    spin_hz: spin / size / HERTZ,
    axis_ratio: spin > 0 ? axisRatio : 1,
    baryon_mass_msun: (restMassScale * restMass * size) / SOLAR_MASS,
    dimensionless_spin: (inertia * spin) / mass ** 2,
    inertia_1e45_g_cm2: (inertia * size ** 3) / INERTIA_UNIT,
    t_over_w: kinetic / (binding + kinetic),
    quadrupole: (mass * (nu2 + mass ** 3 / 3 + (4 * b0 * mass) / 3)) / (inertia * spin) ** 2,
    isco_km: radii.length > 0 ? size * innermostOrbit(radii, momenta) : Number.NaN,
    kepler_fraction: Math.min(1, fraction),
    sheds: canShed && fraction > 1,
  };
}

/** Each star, or its status. Neighbours of one EOS should stand together. */
export async function solveOnGrid(
  engine: GpuEngine,
  eosList: readonly StellarMatter[],
  stars: readonly WantedStar[],
  spin: Spin,
  grid: KernelGrid,
  withOrbits: boolean,
): Promise<(RotatingStar | string)[]> {
  if (stars.length === 0) return [];
  const { shared, uniforms, workWords } = tablesOf(grid);
  const orbits = withOrbits ? grid.outer : 0;
  const value = spin.value * (spin.measure === "spin_hz" ? HERTZ : 1);
  const runs = stars.flatMap(({ eos }, i) => (stars[i + 1]?.eos === eos ? [] : { end: i + 1, eos, step: STATIC_STEP }));
  const status = new Uint8Array(stars.length);
  const words = await engine.runFromCentres(
    { eosList, runs, enthalpy: Float64Array.from(stars, ({ enthalpy }) => enthalpy) },
    status,
    {
      passes: [
        { program: START_PROGRAM, invocationsEach: 1 },
        {
          program: programOfGrid(grid),
          invocationsEach: engine.device.layouts.constants.WORKGROUP_SIZE,
        },
      ],
      work: WORK * grid.modes * (grid.inner + grid.outer),
      shared,
      uniforms: {
        ...uniforms,
        goal: Float32Array.of(SPIN_MEASURES.indexOf(spin.measure), value, grid.tolerance, orbits),
      },
      scratchWords: { starts: START_WORDS, work: workWords },
      words: STAR_COLUMNS + 2 * orbits + 1,
    },
  );
  const columns = columnsOf(words, stars.length);
  const statusWords = columns.pop() as Float32Array;
  return stars.map(({ eos }, i) => {
    const code = status[i] || statusOfWord(statusWords[i]);
    if (code !== OK) return code === STEP_LIMIT ? UNRESOLVED : STATUSES[code];
    return starOf(
      columns.map((column) => column[i]),
      eosList[eos].restMassScale,
      spin.measure !== "kepler_fraction",
    );
  });
}
