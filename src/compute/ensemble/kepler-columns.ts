// The columns of `--extra kepler`: each draw's stars at the limit of shedding mass.

import type { Device } from "../../gpu/commands.js";
import { onEngine } from "../../gpu/device-access.js";
import type { Difference } from "../../physics/accuracy/sample-check.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost } from "../../physics/eos/layers.js";
import { relativeError } from "../../physics/numerics.js";
import type { Accuracy } from "../../physics/star.js";
import {
  type KeplerOutcome,
  keplerDifferences,
  keplerOnCpu,
  keplerOnGpu,
} from "../../stars/rapid-spin/kepler-limit.js";
import type { KeplerTargets } from "../../stars/rapid-spin/kepler-search.js";
import { adviceOnCutOff, isCutOff } from "../../stars/rapid-spin/surface.js";
import { keplerColumns, type SummarySettings } from "./columns.js";
import type { SolvedDraw } from "./host-matter.js";
import { HEAVIEST, hasStars } from "./outcome.js";

function targetsOf({ outcome }: SolvedDraw, { layers }: StellarMatter, masses: readonly number[]): KeplerTargets {
  const heaviest = outcome.enthalpy(HEAVIEST);
  return {
    layers,
    masses,
    heaviest,
    lightest: Math.min(heaviest, ...masses.map((_, star) => outcome.enthalpy(star) || heaviest)),
    hasTwins: outcome.branches > 1,
    stopsAtEnd: outcome.endsAtMaximum && relativeError(heaviest, innermost(layers).enthalpyHigh) < 1e-6,
  };
}

/** The Kepler stars of a batch's draws. */
export class KeplerColumns {
  /** What is to be said, and of how many rows. */
  readonly remarks = new Map<string, number>();
  private readonly found = new Map<number, { eos: StellarMatter; stars: KeplerOutcome; isFromGpu: boolean }>();

  constructor(
    private readonly settings: SummarySettings,
    private readonly accuracy: Accuracy,
  ) {}

  /** The CPU takes the draws that no grid of the kernel resolves. */
  async solve(device: Device, draws: readonly SolvedDraw[]): Promise<void> {
    const [rows, eosList] = [[] as number[], [] as StellarMatter[]];
    for (const [row, draw] of draws.entries()) {
      const eos = hasStars(draw.outcome) && (draw.eosOf() as StellarMatter);
      if (!eos) continue;
      if (isCutOff(eos)) this.found.set(row, { eos, stars: UNRESOLVED, isFromGpu: false });
      else {
        rows.push(row);
        eosList.push(eos);
      }
    }
    if (this.found.size > 0)
      this.remarks.set(
        `the table stops at too high a pressure to have Kepler stars. ${adviceOnCutOff()}`,
        this.found.size,
      );
    const targets = rows.map((row, i) => targetsOf(draws[row], eosList[i], this.settings.masses));
    const ofGpu = await onEngine(device, (engine) => engine && keplerOnGpu(engine, eosList, targets, this.accuracy));
    for (const [i, eos] of eosList.entries()) {
      const own = ofGpu?.[i] === UNRESOLVED ? undefined : ofGpu?.[i];
      this.found.set(rows[i], {
        eos,
        stars: own ?? keplerOnCpu(eos, targets[i], ofGpu ? this.accuracy : "standard"),
        isFromGpu: Boolean(own),
      });
    }
    const leftToCpu = ofGpu?.filter((stars) => stars === UNRESOLVED).length;
    if (leftToCpu)
      this.remarks.set(`the GPU could not resolve the Kepler stars, and left them to the far slower CPU`, leftToCpu);
  }

  differencesOf(row: number): Difference[] {
    const { eos, stars = UNRESOLVED, isFromGpu } = this.found.get(row) ?? {};
    if (!eos || stars === UNRESOLVED || !isFromGpu) return [];
    const [ofMaximum, , ofFirstMass] = keplerColumns(this.settings);
    return [stars.heaviest, stars.atMasses[0]].flatMap((star, i) =>
      star ? keplerDifferences(eos, star, [ofMaximum, ofFirstMass][i], this.accuracy) : [],
    );
  }

  fill(columns: Record<string, { [row: number]: number | string }>): void {
    const names = keplerColumns(this.settings);
    for (const [row, { stars }] of this.found) {
      if (stars === UNRESOLVED || stars.isPartial) columns.status[row] = UNRESOLVED;
      if (stars === UNRESOLVED) continue;
      const values = [stars.heaviest?.mass, stars.heaviest?.hertz, ...stars.atMasses.map((star) => star?.hertz)];
      for (const [i, name] of names.entries()) columns[name][row] = values[i] ?? Number.NaN;
    }
  }
}
