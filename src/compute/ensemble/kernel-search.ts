// The host's side of shaders/search: it packs a batch of draws, and reads their rows.

import type { Device } from "../../gpu/commands.js";
import { workOf } from "../../gpu/gpu-engine.js";
import { LEAST_ENTHALPY, SURFACE_OCTAVE } from "../../gpu/packing/cells.js";
import { MatterList } from "../../gpu/packing/pack-matter.js";
import { type Layouts, Records, type Words } from "../../gpu/packing/records.js";
import { LEVELS, SIGNED_SQUARES, tolerance } from "../../physics/accuracy/levels.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost, type Layers, largeJumps } from "../../physics/eos/layers.js";
import { quantityNames, requestedQuantities } from "../../physics/extras/quantities.js";
import { firstScan } from "../../physics/search/scan.js";
import { ENDS_EARLY, hasCrust, NO_STABLE_STAR, scanSettings, TRACK_POINTS } from "../../physics/search/summary.js";
import { WIDE_RATIO } from "../../physics/search/tuning.js";
import type { Accuracy } from "../../physics/star.js";
import { CURVE_WORDS, MASS } from "../../physics/star.js";
import type { Observations } from "../likelihood/observations.js";
import { packObservations } from "../likelihood/pack.js";
import type { SummarySettings } from "./columns.js";
import type { Outcome } from "./outcome.js";

/**
 * A summary's stars are no planets, so a table's cells need not resolve the last metres of its surface. Its first octave
 * is this share of the log-enthalpy at which it ends, and the scan stays so many such octaves above the surface.
 */
const COARSE_OCTAVE = 2 ** -8;
const OCTAVES_BELOW_SCAN = 4;
/** About how many stars a draw's first round has. */
const FIRST_ROUND = 32;
/** To weigh by one observation costs about as much as so many integration steps in each round of a search. */
const WORK_OF_TERM = 10;

function surfaceOctave(highest: number): number {
  return Math.max(SURFACE_OCTAVE, COARSE_OCTAVE * Math.min(1, highest));
}

function lowestCentre(layers: Layers): number {
  const table = layers.findLast(({ law }) => law.kind === "table");
  return table ? OCTAVES_BELOW_SCAN * surfaceOctave(table.enthalpyHigh) : LEAST_ENTHALPY;
}

function packSettings(layouts: Layouts, settings: SummarySettings, accuracy: Accuracy, rowWords: number): Words {
  const { masses, curve, trackFrom } = settings;
  const { floats, integers, offsets } = new Records<string>(layouts, "Settings", 1);
  for (const [name, value] of Object.entries(scanSettings(settings, accuracy))) floats[offsets[name]] = value;
  integers[offsets.rowWords] = rowWords;
  integers[offsets.massCount] = masses.length;
  integers[offsets.curvePoints] = curve;
  integers[offsets.trackPoints] = trackFrom === undefined ? 0 : TRACK_POINTS;
  floats[offsets.trackFrom] = trackFrom ?? 0;
  floats[offsets.step] = LEVELS[accuracy].step;
  floats.set(masses, offsets.masses);
  for (const [column, name] of quantityNames(settings).entries())
    floats.set(
      [tolerance(accuracy, name, Infinity), SIGNED_SQUARES.get(name)?.scale ?? 0],
      offsets.tolerances + 4 * column,
    );
  return floats;
}

function packDraws(
  layouts: Layouts,
  eosList: readonly StellarMatter[],
  { firstPhase }: MatterList,
): { draws: Words; requestedEnthalpies: Words } {
  const { MOST_SAMPLES, MOST_JUMPS, NEEDS_HOST } = layouts.constants;
  type Field = "jumps" | "firstPhase" | "lastPhase" | "lowest" | "highest" | "hasCrust" | "stage" | "queuedCount";
  const { floats, integers, offsets, stride } = new Records<Field>(layouts, "Draw", eosList.length);
  const requestedEnthalpies = new Float32Array(eosList.length * MOST_SAMPLES);
  eosList.forEach(({ layers }, draw) => {
    const at = draw * stride;
    const jumps = largeJumps(layers);
    const scan = firstScan(layers, jumps, WIDE_RATIO);
    const lowest = lowestCentre(layers);
    const inScan = jumps.filter((jump) => jump >= lowest);
    if (scan.length < 3 || scan.length > MOST_SAMPLES || scan[0] < lowest || inScan.length > MOST_JUMPS) {
      integers[at + offsets.stage] = NEEDS_HOST;
      return;
    }
    floats.set(inScan, at + offsets.jumps);
    requestedEnthalpies.set(scan, draw * MOST_SAMPLES);
    integers[at + offsets.queuedCount] = scan.length;
    integers[at + offsets.firstPhase] = firstPhase[draw];
    integers[at + offsets.lastPhase] = firstPhase[draw + 1] - 1;
    floats[at + offsets.lowest] = lowest;
    floats[at + offsets.highest] = innermost(layers).enthalpyHigh;
    integers[at + offsets.hasCrust] = Number(hasCrust(layers));
  });
  return { draws: floats, requestedEnthalpies };
}

/** float32 has rounded a centre that lies on a jump, or on the end of the EOS, to either side of it. */
function exactEnthalpy(layers: Layers, enthalpy: number): number {
  return layers.find(({ enthalpyHigh }) => Math.fround(enthalpyHigh) === enthalpy)?.enthalpyHigh ?? enthalpy;
}

class KernelOutcome implements Outcome {
  readonly endsAtMaximum: boolean;

  constructor(
    readonly status: string,
    readonly branches: number,
    readonly enthalpy: number,
    readonly curve: ArrayLike<number>,
    readonly track: ArrayLike<number>,
    readonly logLikelihoods: ArrayLike<number>,
    private readonly rows: Words,
    private readonly firstStar: number,
    private readonly quantities: readonly string[],
    private readonly restMassScale: number,
  ) {
    this.endsAtMaximum = status === "ok";
  }

  heaviest(quantity: number): number {
    return this.atMass(-1, quantity);
  }

  atMass(mass: number, quantity: number): number {
    const star = this.firstStar + (1 + mass) * this.quantities.length;
    if (!(this.rows[star + MASS] > 0)) return Number.NaN;
    return this.rows[star + quantity] * (this.quantities[quantity] === "baryon_mass_msun" ? this.restMassScale : 1);
  }
}

const NO_CURVE: number[] = [];

/** Gives null for a draw that the kernels could not finish, which is left to the host's search. */
export async function searchInKernels(
  device: Device,
  eosList: readonly StellarMatter[],
  settings: SummarySettings,
  accuracy: Accuracy,
  observations?: Observations,
): Promise<(Outcome | null)[]> {
  const { layouts } = device;
  const { constants } = layouts;
  const { masses, curve } = settings;
  const list = new MatterList(layouts, eosList, surfaceOctave);
  const quantities = quantityNames(settings);
  const columns = quantities.length;
  const tracked = settings.trackFrom === undefined ? 0 : TRACK_POINTS;
  const pendingStars = constants.MOST_ENDS + masses.length + curve + tracked;
  const curveStart = constants.ROW_STARS + (1 + masses.length) * columns;
  const trackStart = curveStart + CURVE_WORDS * curve;
  const trackEnd = trackStart + CURVE_WORDS * (tracked && tracked + constants.MOST_ENDS);
  const terms = observations?.terms.length ?? 0;
  const rowWords = trackEnd + terms;
  const rows = await device.run({
    kind: "search",
    matter: list.packed,
    quantities: requestedQuantities(settings),
    count: eosList.length,
    work:
      (FIRST_ROUND * workOf("mr") + 3 * pendingStars * workOf(settings)) / LEVELS[accuracy].step + WORK_OF_TERM * terms,
    settings: packSettings(layouts, settings, accuracy, rowWords),
    observations: observations && packObservations(layouts, observations, trackStart, rowWords),
    ...packDraws(layouts, eosList, list),
    pendingStars,
    rowWords,
    widestRound: Math.max(constants.MOST_SAMPLES, 2 * pendingStars),
  });
  const statuses = {
    [constants.COMPLETE]: "ok",
    [constants.ENDS_EARLY]: ENDS_EARLY,
    [constants.NO_STABLE_STAR]: NO_STABLE_STAR,
  };
  return eosList.map(({ layers, restMassScale }, draw) => {
    const at = draw * rowWords;
    const status = statuses[rows[at + constants.ROW_STAGE]];
    if (!status) return null;
    const points = curve > 0 ? rows.subarray(at + curveStart, at + trackStart) : NO_CURVE;
    const track = tracked > 0 ? rows.subarray(at + trackStart, at + trackEnd) : NO_CURVE;
    const enthalpy = exactEnthalpy(layers, rows[at + constants.ROW_ENTHALPY]);
    return new KernelOutcome(
      status,
      rows[at + constants.ROW_BRANCHES],
      enthalpy,
      points,
      track,
      terms > 0 ? rows.subarray(at + trackEnd, at + rowWords) : NO_CURVE,
      rows,
      at + constants.ROW_STARS,
      quantities,
      restMassScale,
    );
  });
}
