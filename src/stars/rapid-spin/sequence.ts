// The stars of one EOS and one spin on a coarse grid of the reference. Stability, and the search for a mass, go by these on either backend.

import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost, largeJumps } from "../../physics/eos/layers.js";
import type { EnthalpyRange } from "../kind.js";
import { type GridSize, gridOf } from "./reference/grid.js";
import { tableOf } from "./reference/matter.js";
import { measure } from "./reference/measure.js";
import { type Relaxed, relax, startFrom, staticStart } from "./reference/relax.js";
import type { RotatingStar, Spin } from "./star.js";

const [SMOOTH_GRID, GRID_FOR_JUMPS]: GridSize[] = [
  [12, 4, 6, 6],
  [32, 4, 8, 12],
];
const TOLERANCE = 1e-6;
/** The stars of a scan lie on a fixed lattice, so that what it finds does not depend on its range. */
const STARS_PER_OCTAVE = 8;
/** A jump can bend the sequence on every scale of the new core's size. */
const ABOVE_JUMPS = [1, 1.004, 1.015, 1.04];
/** The change in the Kepler fraction over which ∂M/∂J is taken, as a share of it. */
const SLOWING = 0.02;

export interface SequenceStar {
  readonly enthalpy: number;
  readonly star: RotatingStar;
  /** J in M☉², and ∂M/∂J at the same centre. */
  readonly momentum: number;
  readonly massPerMomentum: number;
}

function momentumOf({ dimensionless_spin, mass_msun }: RotatingStar): number {
  return dimensionless_spin * mass_msun ** 2;
}

export function coarseStar(
  { layers, restMassScale }: StellarMatter,
  enthalpy: number,
  spin: Spin,
): { star: RotatingStar; solution: Relaxed } | null {
  const start = staticStart(
    layers,
    enthalpy,
    spin,
    gridOf(largeJumps(layers).length > 0 ? GRID_FOR_JUMPS : SMOOTH_GRID),
  );
  const solution = start && relax(start, tableOf(layers), spin, TOLERANCE);
  return solution && { star: measure(solution, restMassScale), solution };
}

export class CoarseSequence {
  private readonly known = new Map<number, SequenceStar | null>();

  constructor(
    private readonly eos: StellarMatter,
    private readonly spin: Spin,
  ) {}

  /** Null if the star does not converge. One that sheds mass is the Kepler star, so the sequence has no gap. */
  at(enthalpy: number): SequenceStar | null {
    if (!this.known.has(enthalpy)) this.known.set(enthalpy, this.solve(enthalpy));
    return this.known.get(enthalpy) ?? null;
  }

  /** In rising central log-enthalpy, from just outside one end of the range to just outside the other. */
  scan([low, high]: EnthalpyRange): SequenceStar[] {
    const { layers } = this.eos;
    const [first, last] = [
      Math.floor(STARS_PER_OCTAVE * Math.log2(low)),
      Math.ceil(STARS_PER_OCTAVE * Math.log2(high)),
    ];
    const lattice = Array.from({ length: last - first + 1 }, (_, i) => 2 ** ((first + i) / STARS_PER_OCTAVE));
    const atJumps = largeJumps(layers).flatMap((jump) =>
      low < jump && jump < high ? ABOVE_JUMPS.map((factor) => factor * jump) : [],
    );
    const isBesideJump = (h: number): boolean => atJumps.some((other) => Math.abs(h / other - 1) < 0.01);
    const enthalpies = [...lattice.filter((h) => !isBesideJump(h)), ...atJumps].map((h) =>
      Math.min(h, innermost(layers).enthalpyHigh),
    );
    return [...new Set(enthalpies)].sort((a, b) => a - b).flatMap((h) => this.at(h) ?? []);
  }

  private solve(enthalpy: number): SequenceStar | null {
    const { star, solution } = coarseStar(this.eos, enthalpy, this.spin) ?? {};
    if (!star || !solution) return null;
    const found = { enthalpy, star, momentum: momentumOf(star), massPerMomentum: 0 };
    const slower = solution.fraction > 0.01 && this.slowed(solution);
    if (!slower) return found;
    return { ...found, massPerMomentum: (star.mass_msun - slower.mass_msun) / (found.momentum - momentumOf(slower)) };
  }

  private slowed(solution: Relaxed): RotatingStar | null {
    const spin: Spin = { measure: "kepler_fraction", value: (1 - SLOWING) * solution.fraction };
    const slower = relax(startFrom(solution, solution.grid), tableOf(this.eos.layers), spin, TOLERANCE);
    return slower && measure(slower, this.eos.restMassScale);
  }
}

/** The search for a mass and then stability want the same stars. */
const sequences = new WeakMap<StellarMatter, Map<string, CoarseSequence>>();

export function sequenceOf(eos: StellarMatter, spin: Spin): CoarseSequence {
  const [ofEos, key] = [sequences.get(eos) ?? new Map<string, CoarseSequence>(), JSON.stringify(spin)];
  sequences.set(eos, ofEos.set(key, ofEos.get(key) ?? new CoarseSequence(eos, spin)));
  return ofEos.get(key) as CoarseSequence;
}
