// A search looks along one EOS's sequence of stars. It is a generator that yields the stars it wants next and is handed
// the answers, so it is blind to the solver, and thousands of searches can share each dispatch.

import { referenceStars } from "../cpu/reference.js";
import type { Engine, StarRequest } from "../engine.js";
import type { StellarMatter } from "../eos/eos.js";
import { type Quantities, quantityNames, structureOf } from "../extras/quantities.js";
import { MASS, RADIUS, type Stars } from "../star.js";

export interface ProbeRequest {
  readonly enthalpies: readonly number[];
  readonly step: number;
  /** Whether mass and radius will do, which a cheaper kernel gives. */
  readonly structureOnly: boolean;
}

interface Solved extends Stars {
  readonly enthalpy: Float64Array;
  readonly mass: Float64Array;
  readonly quantities: readonly string[];
}

function solved({ values, status }: Stars, enthalpy: Float64Array, wanted: Quantities): Solved {
  return { values, status, enthalpy, quantities: quantityNames(wanted), mass: new Float64Array(values[MASS]) };
}

/** One star, as a place in its dispatch's columns: an ensemble makes too many to give each numbers of its own. */
export class Probe {
  constructor(
    private readonly stars: Solved,
    private readonly index: number,
  ) {}

  get enthalpy(): number {
    return this.stars.enthalpy[this.index];
  }

  /** NaN if the star failed. */
  get mass(): number {
    return this.stars.mass[this.index];
  }

  get radius(): number {
    return this.value(RADIUS);
  }

  get status(): number {
    return this.stars.status[this.index];
  }

  get quantities(): readonly string[] {
    return this.stars.quantities;
  }

  value(quantity: number): number {
    return this.stars.values[quantity][this.index];
  }
}

export type Search<T> = Generator<ProbeRequest, T, Probe[]>;

/** Runs one search on this thread, with the float64 reference. */
export function searchOnCpu<T>(eos: StellarMatter, search: Search<T>, observables: Quantities, tolerance: number): T {
  for (let turn = search.next(); ; ) {
    if (turn.done) return turn.value;
    const { enthalpies, structureOnly } = turn.value;
    const eosIndex = new Uint8Array(enthalpies.length);
    const kind = structureOnly ? structureOf(observables) : observables;
    const stars = referenceStars([eos], eosIndex, enthalpies, kind, tolerance);
    turn = search.next(probesOf(solved(stars, Float64Array.from(enthalpies), kind), 0, enthalpies.length));
  }
}

/** A search, and the stars that it waits for. */
interface Waiting {
  readonly search: number;
  readonly eos: number;
  readonly wanted: ProbeRequest;
}

function requestFor(waiting: readonly Waiting[]): Pick<StarRequest, "runs" | "enthalpy"> {
  const enthalpy = new Float64Array(waiting.reduce((sum, { wanted }) => sum + wanted.enthalpies.length, 0));
  let end = 0;
  const runs = waiting.map(({ eos, wanted }) => {
    enthalpy.set(wanted.enthalpies, end);
    end += wanted.enthalpies.length;
    return { end, eos, step: wanted.step };
  });
  return { runs, enthalpy };
}

function probesOf(stars: Solved, first: number, count: number): Probe[] {
  const probes = new Array<Probe>(count);
  for (let i = 0; i < count; i++) probes[i] = new Probe(stars, first + i);
  return probes;
}

/** Runs the searches side by side. Search i is of `eosList[eosOf(i)]`, and sees no star but its own. */
export async function searchTogether<T>(
  engine: Engine,
  eosList: readonly StellarMatter[],
  searches: readonly Search<T>[],
  observables: Quantities,
  eosOf: (search: number) => number = (search) => search,
): Promise<T[]> {
  const results = new Array<T>(searches.length);
  const cheap: Waiting[] = [];
  const full: Waiting[] = [];
  const resume = (search: number, probes: Probe[]): void => {
    const turn = searches[search].next(probes);
    if (turn.done) results[search] = turn.value;
    else (turn.value.structureOnly ? cheap : full).push({ search, eos: eosOf(search), wanted: turn.value });
  };
  for (let search = 0; search < searches.length; search++) resume(search, []);
  while (cheap.length + full.length > 0) {
    // Searches begin with the cheap kernel. Those that are done with it wait, so that dispatches stay full.
    const kind = cheap.length > 0 ? structureOf(observables) : observables;
    const waiting = (cheap.length > 0 ? cheap : full).splice(0);
    const request = requestFor(waiting);
    const stars = solved(await engine.stars({ eosList, ...request, observables: kind }), request.enthalpy, kind);
    let first = 0;
    for (const { search, wanted } of waiting) {
      resume(search, probesOf(stars, first, wanted.enthalpies.length));
      first += wanted.enthalpies.length;
    }
  }
  return results;
}
