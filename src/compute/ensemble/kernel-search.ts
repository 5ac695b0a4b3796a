// The host's side of shaders/search: it makes the command for a batch of draws.

import type { Device, PackedObservations } from "../../gpu/commands.js";
import { unlessGivenUp } from "../../gpu/device-access.js";
import { starProgram, workOf } from "../../gpu/gpu-engine.js";
import { type Layouts, Records, type Words } from "../../gpu/packing/records.js";
import { LEVELS, SIGNED_SQUARES, tolerance } from "../../physics/accuracy/levels.js";
import { quantityNames } from "../../physics/extras/quantities.js";
import { structureOf } from "../../physics/modification.js";
import { scanSettings, TRACK_POINTS } from "../../physics/search/summary.js";
import { STEEPEST_CENTRE } from "../../physics/search/tuning.js";
import type { Accuracy } from "../../physics/star.js";
import { requestedQuantities } from "../../stars/index.js";
import { needsTrack, type Observations } from "../likelihood/observations.js";
import { packObservations } from "../likelihood/pack.js";
import type { SummarySettings } from "./columns.js";
import { KernelRows, rowLayoutOf } from "./kernel-rows.js";
import type { KernelDraws } from "./pack-draws.js";

/** About how many stars a draw's first round has. */
const FIRST_ROUND = 32;
/** To weigh by one observation costs about as much as so many integration steps in each round of a search. */
const WORK_OF_TERM = 10;

function packSettings(layouts: Layouts, settings: SummarySettings, accuracy: Accuracy): Words {
  const { masses, curve, trackFrom } = settings;
  const { floats, integers, offsets } = new Records<string>(layouts, "Settings", 1);
  for (const [name, value] of Object.entries(scanSettings(settings, accuracy))) floats[offsets[name]] = value;

  integers[offsets.massCount] = masses.length;
  integers[offsets.curvePoints] = curve;
  integers[offsets.trackPoints] = trackFrom === undefined ? 0 : TRACK_POINTS;
  floats[offsets.trackFrom] = trackFrom ?? 0;
  floats[offsets.step] = LEVELS[accuracy].step;
  floats[offsets.minErrorAmplification] = settings.holdsCentres ? STEEPEST_CENTRE : 0;
  floats.set(masses, offsets.masses);
  for (const [column, name] of quantityNames(settings).entries())
    floats.set(
      [tolerance(accuracy, name, Infinity), SIGNED_SQUARES.get(name)?.scale ?? 0],
      offsets.tolerances + 4 * column,
    );
  return floats;
}

export interface SearchPlan {
  readonly settings: SummarySettings;
  readonly accuracy: Accuracy;
  readonly observations?: Observations;
}

/** If the pipeline that weighs does not compile, the host weighs. A command's arrays go with it, so `pack` makes them for each attempt. */
export async function searchInKernels(device: Device, pack: () => KernelDraws, plan: SearchPlan): Promise<KernelRows> {
  const packed = plan.observations && packObservations(device.layouts, plan.observations);
  const weighed = packed && (await unlessGivenUp(() => runSearch(device, pack(), plan, packed)));
  return weighed ?? runSearch(device, pack(), plan);
}

async function runSearch(
  device: Device,
  draws: KernelDraws,
  { settings, accuracy, observations }: SearchPlan,
  packed?: PackedObservations,
): Promise<KernelRows> {
  const { layouts } = device;
  const { masses, curve, trackFrom } = settings;
  const terms = observations?.terms.length ?? 0;
  const layout = rowLayoutOf(layouts, settings, terms);
  const tracked = trackFrom === undefined ? 0 : TRACK_POINTS;
  const pendingStars = layouts.constants.MOST_ENDS + masses.length + curve + tracked;
  const readsTracks = tracked > 0 && !packed?.takesTracks;
  const quantities = requestedQuantities(settings);
  const words = await device.run({
    kind: "search",
    ...draws,
    scan: starProgram(structureOf(quantities)),
    report: starProgram(quantities),
    work:
      (FIRST_ROUND * workOf(structureOf(quantities)) + 3 * pendingStars * workOf(quantities)) / LEVELS[accuracy].step +
      WORK_OF_TERM * terms,
    settings: packSettings(layouts, settings, accuracy),
    observations: packed,
    layout,
    readsTracks,
    hasPoints: curve + tracked > 0,
    pendingStars,
    widestRound: Math.max(layouts.constants.MOST_SAMPLES, 2 * pendingStars),
  });
  return new KernelRows(
    words,
    layouts,
    layout,
    settings,
    draws.count,
    readsTracks ? undefined : (observations?.terms ?? []).flatMap(({ kind }, term) => (needsTrack(kind) ? term : [])),
  );
}
