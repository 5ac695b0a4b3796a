// Solves the profiles of single stars, on the CPU or on the GPU.

import type { AdapterDescription } from "../../base/adapter.js";
import type { Provenance } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, pick, settingsOf, settingsOfCall } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { choice } from "../../base/options/types.js";
import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { LEVELS, target } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE, extendCheck, type SampleCheck } from "../../physics/accuracy/sample-check.js";
import { FORMULATIONS, integrateFormulation, type Node } from "../../physics/cpu/formulations.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import { thinCentreWarnings } from "../../physics/eos/central-values.js";
import { type Eos, INFERRED_BARYONS } from "../../physics/eos/eos.js";
import { relativeError } from "../../physics/numerics.js";
import { MASS, OK, QUANTITIES, RADIUS } from "../../physics/star.js";
import { SOLAR_MASS } from "../../physics/units.js";
import { differencesOf } from "../grid/compare-star.js";
import { type Context, provenanceOf } from "../job.js";
import { centralEnthalpyOf, STAR_CHOICE_OPTIONS } from "./choose.js";
import { restMassFactor } from "./mass-per-baryon.js";
import { StarProfile } from "./profile.js";

export const STAR_OPTIONS = inGroup("Star", {
  ...STAR_CHOICE_OPTIONS,
  formulation: { type: choice(FORMULATIONS), help: "the equations that the CPU integrates", default: "isotropic" },
});
export type StarOptions = OptionsOf<typeof STAR_OPTIONS>;

/** So tight that the steps lie close enough for the cubics between them to be as good. */
const PROFILE_TOLERANCE = 1e-13;
const CHECKED_STARS = 4;

export function provenanceOfStar(
  eos: Eos,
  options: object,
  adapters: readonly AdapterDescription[] = [{ kind: "cpu", name: "float64" }],
): Provenance {
  return provenanceOf(adapters, {
    command: "star",
    inputs: [{ name: eos.name, hash: eos.hash }],
    options: { ...options },
  });
}

export function warningsOfStar(eos: Eos, choice: StarOptions, enthalpy: number): string[] {
  const { at, central } = settingsOf(STAR_OPTIONS, choice);
  const ofBaryons =
    eos.baryons && (choice.baryonMass ?? choice.massPerBaryon) ? [`${eos.name}: ${INFERRED_BARYONS[eos.baryons]}`] : [];
  return [...ofBaryons, ...(at === undefined ? [] : thinCentreWarnings(eos, central, "at", enthalpy))];
}

/** One star's interior and exterior, in float64 on the CPU. */
export function solveStar(eos: Eos, options: StarOptions): StarProfile {
  const { formulation } = settingsOfCall("solveStar", STAR_OPTIONS, options);
  const enthalpy = centralEnthalpyOf(eos, options);
  const bound = referenceStar(eos, enthalpy, "mr", CHECK_TOLERANCE).status === OK;
  const solution = bound && integrateFormulation(eos.layers, enthalpy, formulation, PROFILE_TOLERANCE);
  if (!solution) throw new InputError(`${eos.name}: this star has no surface. Choose another central value.`);
  return new StarProfile(
    eos,
    solution.nodes,
    provenanceOfStar(eos, { ...options, formulation }),
    warningsOfStar(eos, options, enthalpy),
    restMassFactor(eos, options),
  );
}

/** From the kernel's x = r², e^μ, k = −μ′/2r and h. */
function nodesOf(trace: Float32Array, centralEnthalpy: number): Node[] {
  return Array.from({ length: trace.length / 4 }, (_, i) => {
    const [x, eMu, k, h] = trace.subarray(4 * i, 4 * i + 4);
    return {
      r: Math.sqrt(x),
      mass: 2 * k * (1 - x * k) * eMu * x ** 1.5,
      mu: Math.log(eMu),
      nu: Math.fround(centralEnthalpy) - h,
    };
  });
}

function massAndRadius(nodes: readonly Node[]): number[] {
  const surface = nodes.at(-1);
  return surface ? [surface.mass / SOLAR_MASS, surface.r * Math.exp(surface.mu)] : [];
}

/** A batch of profiles from the solver's engine. The kernel's step is halved until the surface stays put. */
export async function solveProfiles(
  context: Context,
  engine: GpuEngine | undefined,
  eos: Eos,
  choices: readonly StarOptions[],
  signal?: AbortSignal,
): Promise<{ profiles: StarProfile[]; check: SampleCheck }> {
  const { accuracy } = context;
  if (!engine)
    return { profiles: choices.map((choice) => solveStar(eos, pick(STAR_OPTIONS, choice))), check: { rows: 0 } };
  const enthalpies = choices.map((choice) => centralEnthalpyOf(eos, choice));
  const eosList = [eos];
  const nodes: Node[][] = choices.map(() => []);
  let open = [...choices.keys()];
  for (let step = LEVELS[accuracy].step / 3; open.length > 0; step /= 2) {
    signal?.throwIfAborted();
    const traces = await engine.traces({
      eosList,
      runs: [{ end: open.length, eos: 0, step }],
      enthalpy: Float64Array.from(open, (star) => enthalpies[star]),

      observables: "mr",
    });

    if (step < 0.003)
      throw new InputError(
        `${eos.name}: float32 cannot resolve star ${open[0] + 1} of those asked for. Use ${spell("backend", "cpu")}.`,
      );
    open = open.filter((star, i) => {
      const rough = massAndRadius(nodes[star]);
      nodes[star] = nodesOf(traces[i], enthalpies[star]);
      const fine = massAndRadius(nodes[star]);
      return ![0, 1].every(
        (quantity) =>
          relativeError(rough[quantity], fine[quantity]) < target(accuracy, QUANTITIES[quantity], fine[MASS]) / 2,
      );
    });
  }

  let check: SampleCheck = { rows: 0 };
  for (let star = 0; star < choices.length; star += Math.ceil(choices.length / CHECKED_STARS)) {
    const expected = referenceStar(eos, enthalpies[star], "mr", CHECK_TOLERANCE).values;
    const differences = differencesOf(
      { quantities: QUANTITIES.slice(0, RADIUS + 1) },
      massAndRadius(nodes[star]),
      expected,
      accuracy,
    );
    check = extendCheck(check, { differences, where: `star ${star + 1} of ${eos.name}` }, context.warn);
  }
  return {
    profiles: choices.map(
      (choice, star) =>
        new StarProfile(
          eos,
          nodes[star],
          provenanceOfStar(eos, { ...choice, accuracy }, context.device.adapters),
          warningsOfStar(eos, choice, enthalpies[star]),
          restMassFactor(eos, choice),
        ),
    ),
    check,
  };
}
