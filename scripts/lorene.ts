// Drives LORENE's nrotstar at zero rotation. Its input files are read by position, so the order of values is nrotstar's.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { MachineError } from "../src/base/errors.js";
import { type Eos, solveStar } from "../src/index.js";
import { logPressureAt } from "../src/physics/eos/layers.js";
import { rowsOf } from "../src/physics/eos/rows.js";
import { BARYON_PER_FM3, DYN_PER_CM2, G_PER_CM3, MEV_PER_FM3, SOLAR_MASS } from "../src/physics/units.js";

/** LORENE's own constants (C++/Include/unites.h) are older than ours. Both codes are given the same matter in km⁻². */
const G_RATIO = 6.6738 / 6.6743;
const LORENE_SOLAR_MASS = 1.9885e33 * G_RATIO * G_PER_CM3 * 1e-15;
const NUCLEAR_DENSITY = 1.66e14 * G_RATIO * G_PER_CM3;

export interface LoreneOptions {
  /** The path of nrotstar. */
  readonly program: string;
  /** Chebyshev points in each domain, and domains inside the star: 1 or 2. */
  readonly points: number;
  readonly domains: number;
}

export interface LoreneComparison {
  readonly eps_c_mev_fm3: number;
  readonly mass_msun: number;
  readonly lorene_mass_msun: number;
  /** Relative, ours from LORENE's. */
  readonly mass_difference: number;
  readonly radius_difference: number;
  /** LORENE's own estimate of its error, from a virial identity. */
  readonly lorene_grv2: number;
}

function eosFiles({ layers, ...rest }: Eos): Record<string, string> {
  const { law } = layers[0];
  if (law.kind === "polytrope" && layers.length === 1) {
    return {
      "par_eos.d": `1\npolytrope\n${law.gamma}\n${Math.exp(law.logK) * NUCLEAR_DENSITY ** (law.gamma - 1)}\n1\n`,
    };
  }
  // LORENE takes the enthalpy from n_B, which must therefore rise strictly: it cannot hold a jump.
  const rows = rowsOf({ layers, ...rest }).filter(
    (row, i, all) => i === 0 || row.enthalpy > all[i - 1].enthalpy + 1e-13,
  );
  const lines = rows.map((row, i) =>
    [i, row.restMass / BARYON_PER_FM3, row.energy / G_PER_CM3, row.pressure / DYN_PER_CM2]
      .map((value, column) => (column ? value / G_RATIO : value))
      .join(" "),
  );
  return {
    "par_eos.d": "17\n0\ntable\ntable.d\n",
    "table.d": `${"#\n".repeat(5)}${rows.length}\n${"#\n".repeat(3)}${lines.join("\n")}\n`,
  };
}

function parameters(enthalpy: number, { points, domains }: LoreneOptions): string {
  const physical = [1, enthalpy, 0, 1, 1];
  const iteration = [400, 1e-12, 10, 0, 10, 20, 1, 0.3, 1800, 1e-3, 2000, 0.5, 0.5, 8, 1.5, 1e-14, 0];
  const edges = domains === 1 ? [0, 1, 2] : [0, 0.9, 1, 2];
  const grid = [edges.length, domains, domains, 5, 1];
  // A second domain holds the crust.
  const boundaries = domains === 1 ? [] : [Math.min(0.03, enthalpy / 2)];
  return [
    "#",
    ...physical,
    "#",
    ...iteration,
    "#",
    ...grid,
    "#",
    ...edges.map((edge) => `${points} ${edge}`),
    ...boundaries,
    "",
  ].join(" \n");
}

export function compareWithLorene(eos: Eos, enthalpy: number, options: LoreneOptions): LoreneComparison {
  const folder = mkdtempSync(join(tmpdir(), "isotov-lorene-"));
  try {
    for (const [name, text] of Object.entries({ ...eosFiles(eos), "par_rot.d": parameters(enthalpy, options) }))
      writeFileSync(join(folder, name), text);
    const program = options.program.includes("/") ? resolve(options.program) : options.program;
    const { error, stdout } = spawnSync(program, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    });
    if (error)
      throw new MachineError(
        `cannot run ${options.program} (${error.message}). Build LORENE's Codes/Nrotstar, and name it with --nrotstar.`,
      );
    if (!stdout.includes("Final star"))
      throw new MachineError(`nrotstar failed on ${eos.name}: ${stdout.trim().split("\n").at(-1)}`);
    const report = readFileSync(join(folder, "result.txt"), "utf8");
    const read = (label: string): number => Number(new RegExp(`${label}[^:\\n]*:\\s*(\\S+)`).exec(report)?.[1]);
    const mass = (read("Gravitational mass") * LORENE_SOLAR_MASS) / SOLAR_MASS;
    const star = solveStar(eos, { at: Math.exp(logPressureAt(eos.layers, enthalpy)) / MEV_PER_FM3 });
    return {
      eps_c_mev_fm3: star.at(0).eps_mev_fm3,
      mass_msun: star.mass_msun,
      lorene_mass_msun: mass,
      mass_difference: star.mass_msun / mass - 1,
      radius_difference: star.radius_km / read("Circumferential equatorial radius") - 1,
      lorene_grv2: read("GRV2"),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
