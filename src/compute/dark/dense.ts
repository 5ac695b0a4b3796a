// Solves many stars of one sequence of two fluids. Most are solved once, at their band's step. The rest are each searched for and checked.

import type { Device } from "../../gpu/commands.js";
import { onEngine } from "../../gpu/device-access.js";
import { LEAST_ENTHALPY } from "../../gpu/packing/cells.js";
import type { TwoFluidCentres } from "../../gpu/two-fluids.js";
import { searchTwoFluids, solveTwoFluids } from "../../gpu/two-fluids.js";
import { LEVELS } from "../../physics/accuracy/levels.js";
import { bandEdge, runsInBands } from "../../physics/accuracy/steps.js";
import { DARK_MASS, MASS_OF_BARYONS, TWO_FLUID_QUANTITIES } from "../../physics/dark/reference.js";
import {
  BARYON_MAGNIFICATION,
  checkedDarkStar,
  DARK_MAGNIFICATION,
  darkStarOnCpu,
  excessAllowed,
  isResolved,
} from "../../physics/dark/search.js";
import type { DarkStar } from "../../physics/dark/share.js";
import { excessOver } from "../../physics/dark/share.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import type { Floats } from "../../physics/star.js";
import { BEYOND_FLOAT32, MASS } from "../../physics/star.js";
import type { DarkBand, DarkSequence } from "./bands.js";
import { calibrateBands } from "./bands.js";

/** The tolerance of the float64 reference, which then gives masses and radii to about 1e-7. */
const CPU_TOLERANCE = 1e-10;

export interface DarkStars {
  /** A column for each of TWO_FLUID_QUANTITIES, and the dark central log-enthalpies. A star with a status has NaN. */
  readonly values: readonly Floats[];
  readonly darkEnthalpy: Float64Array;
  /** The status of each star that is not `ok`, in their order. */
  readonly failures: Map<number, string>;
  readonly onGpu: boolean;
}

function emptyColumns(count: number, onGpu: boolean): DarkStars {
  const Column = onGpu ? Float32Array : Float64Array;
  return {
    values: TWO_FLUID_QUANTITIES.map(() => new Column(count)),
    darkEnthalpy: new Float64Array(count),
    failures: new Map(),
    onGpu,
  };
}

function setStar({ values, darkEnthalpy, failures }: DarkStars, place: number, star: DarkStar | string): void {
  if (typeof star === "string") failures.set(place, star);
  for (const [quantity, column] of values.entries())
    column[place] = typeof star === "string" ? Number.NaN : star.values[quantity];
  darkEnthalpy[place] = typeof star === "string" ? Number.NaN : star.enthalpy;
}

/** The status of a star whose baryons have no centre that a solver can start from. */
function statusOfCentre(enthalpy: number): string {
  return enthalpy > 0 ? STATUSES[BEYOND_FLOAT32] : "inside_density_jump";
}

/** `enthalpy` has the baryons' central values. */
export function darkStarsOnCpu({ fluids, wanted }: DarkSequence, enthalpy: Float64Array): DarkStars {
  const stars = emptyColumns(enthalpy.length, false);
  for (const [place, h] of enthalpy.entries())
    setStar(stars, place, h > 0 ? darkStarOnCpu(fluids, h, wanted, CPU_TOLERANCE) : statusOfCentre(h));
  return stars;
}

/** Some stars of a batch, and their places in it. */
interface Planned extends TwoFluidCentres {
  readonly places: Uint32Array;
}

/** The stars whose band has a step, and a dark central log-enthalpy for them up to `highest`. */
function planAtBandSteps(
  runs: readonly { end: number }[],
  bands: readonly (DarkBand | undefined)[],
  enthalpy: Float64Array,
  highest: number,
): Planned {
  const places = new Uint32Array(enthalpy.length);
  const [baryons, dark, steps] = [0, 1, 2].map(() => new Float32Array(enthalpy.length));
  let count = 0;
  for (const [i, band] of bands.entries()) {
    if (!band || !(band.step > 0)) continue;
    for (let place = runs[i - 1]?.end ?? 0; place < runs[i].end; place++) {
      const guess = band.darkEnthalpyAt(enthalpy[place]);
      if (!(guess >= 0 && guess <= highest)) continue;
      places[count] = place;
      baryons[count] = enthalpy[place];
      dark[count] = guess;
      steps[count++] = band.step;
    }
  }
  return { places: places.subarray(0, count), baryons: baryons.subarray(0, count), dark, steps };
}

/** Copies the kernel's columns to `stars`. Flags each star that came out sound, and with the share that is wanted. */
function keepSoundStars(
  { wanted, accuracy }: DarkSequence,
  { places, dark }: Planned,
  columns: readonly Float32Array[],
  stars: DarkStars,
): Uint8Array {
  for (const [quantity, column] of stars.values.entries()) scatter(columns[quantity], places, column);
  const [mass, darkMass, massOfBaryons] = [MASS, DARK_MASS, MASS_OF_BARYONS].map((i) => columns[i]);
  const [baryonMagnification, darkMagnification] = [columns[BARYON_MAGNIFICATION], columns[DARK_MAGNIFICATION]];
  const [allowed, within] = [LEVELS[accuracy].structure, excessAllowed(accuracy)];
  const isDone = new Uint8Array(stars.darkEnthalpy.length);
  for (let i = 0; i < places.length; i++) {
    stars.darkEnthalpy[places[i]] = dark[i];
    const hasShare =
      "enthalpy" in wanted || Math.abs(excessOver(wanted.fraction, darkMass[i], massOfBaryons[i])) <= within;
    if (mass[i] > 0 && hasShare && isResolved(wanted, baryonMagnification[i], darkMagnification[i], allowed))
      isDone[places[i]] = 1;
  }
  return isDone;
}

function scatter(values: Float32Array, places: Uint32Array, column: Floats): void {
  if (values.length === column.length) column.set(values);
  else for (let i = 0; i < places.length; i++) column[places[i]] = values[i];
}

export class DenseDarkSolver {
  private readonly bands = new Map<number, Promise<DarkBand>>();

  constructor(readonly sequence: DarkSequence) {}

  /** `enthalpy` has the baryons' central values. */
  solve(device: Device, enthalpy: Float64Array): Promise<DarkStars> {
    return onEngine(device, async ({ adapter }) =>
      adapter.kind === "cpu" ? darkStarsOnCpu(this.sequence, enthalpy) : this.solveOnGpu(device, enthalpy),
    );
  }

  private async solveOnGpu(device: Device, enthalpy: Float64Array): Promise<DarkStars> {
    const { fluids, wanted, accuracy } = this.sequence;
    const stars = emptyColumns(enthalpy.length, true);
    const runs = runsInBands(enthalpy, [enthalpy.length]);
    const bands = await this.bandsOf(
      device,
      runs.map(({ band }) => band),
    );
    const planned = planAtBandSteps(runs, bands, enthalpy, wanted.highest);
    const isDone = keepSoundStars(this.sequence, planned, await solveTwoFluids(device, fluids, planned), stars);
    const left: number[] = [];
    for (let place = isDone.indexOf(0); place >= 0; place = isDone.indexOf(0, place + 1)) left.push(place);
    const centres = left.map((place) => enthalpy[place]);
    function* searchAt(h: number): ReturnType<typeof checkedDarkStar> {
      return h >= LEAST_ENTHALPY ? yield* checkedDarkStar(h, wanted, accuracy) : statusOfCentre(h);
    }
    const found = await searchTwoFluids(device, fluids, centres, centres.map(searchAt));
    for (const [i, star] of found.entries()) setStar(stars, left[i], star);
    return stars;
  }

  /** Calibrates those that are not yet known. A band that float32 cannot reach, or NaN, gives undefined. */
  private bandsOf(device: Device, bands: readonly number[]): Promise<(DarkBand | undefined)[]> {
    const missing = [...new Set(bands)].filter((band) => bandEdge(band) >= LEAST_ENTHALPY && !this.bands.has(band));
    const calibrated = calibrateBands(device, this.sequence, missing);
    for (const [i, band] of missing.entries()) {
      const found = calibrated.then((all) => all[i]);
      found.catch(() => this.bands.delete(band));
      this.bands.set(band, found);
    }
    return Promise.all(bands.map((band) => this.bands.get(band)));
  }
}
