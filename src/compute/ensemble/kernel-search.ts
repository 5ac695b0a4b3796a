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
import { hasCrust, scanSettings, TRACK_POINTS } from "../../physics/search/summary.js";
import { WIDE_RATIO } from "../../physics/search/tuning.js";
import type { Accuracy } from "../../physics/star.js";
import type { Observations } from "../likelihood/observations.js";
import { packObservations } from "../likelihood/pack.js";
import type { SummarySettings } from "./columns.js";
import { KernelRows, rowLayoutOf } from "./kernel-rows.js";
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

function packSettings(layouts: Layouts, settings: SummarySettings, accuracy: Accuracy): Words {
  const { masses, curve, trackFrom } = settings;
  const { floats, integers, offsets } = new Records<string>(layouts, "Settings", 1);
  for (const [name, value] of Object.entries(scanSettings(settings, accuracy))) floats[offsets[name]] = value;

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

/** Gives null for a draw that the kernels could not finish, which is left to the host's search. */
export async function searchInKernels(
  device: Device,
  eosList: readonly StellarMatter[],
  settings: SummarySettings,
  accuracy: Accuracy,
  observations?: Observations,
): Promise<(Outcome | null)[]> {
  const { layouts } = device;
  const list = new MatterList(layouts, eosList, surfaceOctave);
  const { masses, curve, trackFrom } = settings;
  const terms = observations?.terms.length ?? 0;
  const layout = rowLayoutOf(layouts, settings, terms);
  const tracked = trackFrom === undefined ? 0 : TRACK_POINTS;
  const pendingStars = layouts.constants.MOST_ENDS + masses.length + curve + tracked;
  const packed = observations && packObservations(layouts, observations);
  const readsTracks = tracked > 0 && !packed?.areAll;
  const words = await device.run({
    kind: "search",
    matter: list.packed,
    ...packDraws(layouts, eosList, list),
    count: eosList.length,
    quantities: requestedQuantities(settings),
    work:
      (FIRST_ROUND * workOf("mr") + 3 * pendingStars * workOf(settings)) / LEVELS[accuracy].step + WORK_OF_TERM * terms,
    settings: packSettings(layouts, settings, accuracy),
    observations: packed,
    layout,
    readsTracks,
    hasPoints: curve + tracked > 0,
    pendingStars,
    widestRound: Math.max(layouts.constants.MOST_SAMPLES, 2 * pendingStars),
  });
  const rows = new KernelRows(words, layouts, layout, settings, eosList.length, readsTracks);
  return eosList.map((eos, draw) => rows.outcomeOf(draw, eos));
}
