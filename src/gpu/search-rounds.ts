// The dispatches of shaders/search, for some of a command's draws.

import type { PackedObservations, SearchCommand } from "./commands.js";
import type { Lease } from "./lease.js";
import { type Layouts, Records, type Words } from "./packing/records.js";
import type { Bindings, Dispatch, Programs } from "./program.js";
import { type Program, programOf } from "./shaders.js";
import type { Sized, Submission } from "./submission.js";

/**
 * The rounds of scanning and of reporting in one submission, and the submissions after which a draw goes to the host's search. A draw
 * with one plain branch needs six rounds of scanning and four of reporting. A GPU idles at each read-back, so it gets enough rounds
 * for most batches to finish in one submission. On a software adapter a spare round costs more than a read-back, and so does an
 * idle lane: there, one lane takes all the points of a draw's curve.
 */
export const ROUNDS = {
  hardware: { scan: 10, report: 7, submissions: 3, lanes: 16 },
  software: { scan: 7, report: 5, submissions: 4, lanes: 1 },
};
export type Rounds = (typeof ROUNDS)["hardware"];

/** What a search needs of its device. */
export interface SearchTools {
  readonly layouts: Layouts;
  readonly programs: Programs;
  readonly rounds: Rounds;
}

/** The pipelines of a search. Those that it does without are undefined. */
export function searchPrograms(
  { source, layout, scan, report, hasPoints, observations }: SearchCommand,
  rounds: Rounds,
) {
  const { COLUMNS } = report.constants;
  const HAS_DENSITIES = Number(layout.likelihoodStart > layout.densityStart);
  const ENDS_ACAUSAL = Number("parameters" in source && source.endsAcausal);
  const models = "parameters" in source ? source.shaders.map((name) => `models/${name}`) : undefined;
  return {
    build: models && programOf("build", { HAS_DENSITIES, ENDS_ACAUSAL }, models),
    scanStars: scan,
    scan: programOf("scan"),
    reportStars: report,
    report: programOf("report", { COLUMNS }),
    curve: hasPoints ? programOf("curve", { COLUMNS, LANES: rounds.lanes }) : undefined,
    finish: programOf("finish"),
    weigh: observations && programOf("weigh", observations.constants),
  };
}

export function uploadObservations(lease: Lease, { terms, densities, corrections }: PackedObservations): Bindings {
  const texture = lease.texture(corrections.length / 4);
  lease.write(texture, 0, corrections);
  return {
    terms: lease.upload("storage", terms),
    densities: lease.upload("storage", densities),
    corrections: texture.createView(),
  };
}

/** Uploads the draws from `start` up to `end`. Returns what adds the rounds of one submission, and gives the words to read back. */
export function beginSearch(
  { layouts, programs, rounds }: SearchTools,
  first: Submission,
  command: SearchCommand,
  [start, end]: readonly [number, number],
  lease: Lease,
  matter: Bindings,
): (submission: Submission) => Sized {
  const { structs, constants } = layouts;
  const { layout, observations, source } = command;
  const used = searchPrograms(command, rounds);
  const count = end - start;
  const own = (all: Words): Sized =>
    lease.upload("storage", all.subarray((start * all.length) / command.count, (end * all.length) / command.count));
  const shape = new Records<string>(layouts, "Layout", 1);
  for (const [field, value] of Object.entries({ ...layout, drawCount: count }))
    shape.integers[shape.offsets[field]] = value;
  const rows = lease.buffer("storage", count * (layout.rowWords + layout.trackWords));
  first.clear(rows.buffer, 0, rows.size / 4);
  const shared = {
    ...matter,
    rows,
    shape: lease.upload("uniform", shape.floats),
    settings: lease.upload("uniform", command.settings),
    draws: "draws" in source ? own(source.draws) : lease.buffer("storage", count * structs.Draw.stride),
    requestedEnthalpies:
      "draws" in source ? own(source.requestedEnthalpies) : lease.buffer("storage", count * constants.MOST_SAMPLES),
    samples: lease.buffer("storage", count * constants.MOST_SAMPLES * structs.Sample.stride),
    pendingStars: lease.buffer("storage", count * command.pendingStars * structs.PendingStar.stride),
  };

  if (used.build && "parameters" in source) {
    first.clear(shared.draws.buffer, 0, shared.draws.size / 4);
    const bindings = {
      ...shared,
      foundation: lease.upload("uniform", source.foundation),
      wantedDensities: lease.upload("storage", source.wantedDensities),
      parameters: own(source.parameters),
    };
    first.pass([programs.bind(used.build, bindings), count]);
  }

  /** `room` is the most stars that a draw may queue, and `steps` how often each is solved. */
  const roundOf = (
    stars: Program,
    room: number,
    steps: number,
    planners: (bindings: Bindings) => [Dispatch, number][],
  ): ((submission: Submission) => void) => {
    const dispatch = lease.upload("dispatch", Uint32Array.of(0, steps, 1, 0));
    const bindings = {
      ...shared,
      dispatch,
      centres: lease.buffer("storage", count * room * structs.Centre.stride),
      results: lease.buffer("storage", count * room * (stars.constants.COLUMNS + 1) * steps),
    };
    const dispatches: [Dispatch, number | GPUBuffer][] = [
      ...planners(bindings),
      [programs.bind(stars, bindings), dispatch.buffer],
    ];
    return (submission) => {
      // The workgroups in x, and the count of stars.
      for (const word of [0, 3]) submission.clear(dispatch.buffer, word, 1);
      submission.pass(...dispatches);
    };
  };
  const scan = roundOf(used.scanStars, constants.MOST_SAMPLES, 1, (bindings) => [
    [programs.bind(used.scan, bindings), count],
  ]);
  const report = roundOf(used.reportStars, command.pendingStars, 2, (bindings) => {
    const planners: [Dispatch, number][] = [[programs.bind(used.report, bindings), count]];
    if (used.curve) planners.push([programs.bind(used.curve, bindings), count * rounds.lanes]);
    return planners;
  });
  const last: [Dispatch, number][] = [[programs.bind(used.finish, shared), count]];
  if (used.weigh && observations) last.push([programs.bind(used.weigh, shared), count * observations.count]);
  return (submission) => {
    for (let round = 0; round < rounds.scan; round++) scan(submission);
    for (let round = 0; round < rounds.report; round++) report(submission);
    submission.pass(...last);
    return command.readsTracks ? rows : { buffer: rows.buffer, size: 4 * count * layout.rowWords };
  };
}
