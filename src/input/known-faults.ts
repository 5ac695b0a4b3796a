// What earlier releases are known to have got wrong, so that a result of one says so whenever it is read. docs/upgrading.md has the same list.

import type { Provenance, Request } from "../base/dataset.js";
import { FITS } from "../physics/eos/models/fits.js";
import { modelNamed } from "../physics/eos/spec.js";
import { kindOfTerm } from "./likelihood-columns.js";

interface Fault {
  readonly releases: readonly string[];
  affects(request: Request & Partial<Provenance>): boolean;
  /** Follows "whose". */
  readonly text: string;
}

const FAULTS: readonly Fault[] = [
  {
    releases: ["0.1.0"],
    affects: ({ inputs }) => inputs.some(({ name }) => !FITS.has(name.toLowerCase()) && !modelNamed(name)),
    text: "stars are wrong for a self-bound table that reaches p = 0, and for a table of the energy per baryon or per mass",
  },
  {
    releases: ["0.2.0"],
    affects: ({ options }) => Object.keys(options.observations ?? {}).some((term) => kindOfTerm(term) !== "pulsar"),
    text: "likelihoods are wrong for a loud binary, a very precise mass, a grid, or weights under a name other than weight",
  },
  {
    releases: ["0.3.0"],
    affects: ({ options, inputs, adapters }) =>
      [options.model, ...inputs.map(({ name }) => name)].some((name) => /^gp(:|$)/i.test(`${name}`)) &&
      "masses" in options &&
      !adapters?.every(({ kind }) => kind === "cpu"),
    text: "maximum masses of gp are missing or off by up to 3e-4 where they lie at the EOS's end or beside a sharp feature",
  },
];

/** A warning for each fault that may be in a result. A run folder's pieces may be of several releases. */
export function knownFaultsOf(provenance?: Partial<Provenance>): string[] {
  const { isotov_version, adapters, inputs, options } = provenance ?? {};
  if (!Array.isArray(inputs) || !options) return [];
  const releases = [isotov_version, ...(adapters ?? []).map((adapter) => adapter.isotov_version)];
  return FAULTS.flatMap(({ releases: faulty, affects, text }) => {
    const release = faulty.find((one) => releases.includes(one));
    return release && affects(provenance as Provenance)
      ? `it has rows from isotov ${release}, whose ${text}. If that applies to it, solve it again from the start`
      : [];
  });
}
