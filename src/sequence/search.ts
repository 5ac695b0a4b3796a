// A search looks along one EOS's sequence of stars. It is a generator that yields the stars it wants next and is handed
// the answers, so it is blind to the solver, and thousands of searches can share each dispatch.

import { referenceStars } from "../cpu/reference.js";
import type { Engine } from "../engine.js";
import type { StellarMatter } from "../eos/eos.js";
import { MASS, type Observables, RADIUS, type Stars } from "../physics/star.js";

export interface Wish {
  readonly enthalpies: readonly number[];
  readonly step: number;
  /** Whether mass and radius will do, which a cheaper kernel gives. */
  readonly structureOnly: boolean;
}

/** One star. Its mass is NaN if it failed. */
export class Probe {
  readonly mass: number;
  readonly radius: number;

  constructor(
    readonly enthalpy: number,
    private readonly stars: Stars,
    private readonly index: number,
  ) {
    this.mass = stars.values[MASS][index];
    this.radius = stars.values[RADIUS][index];
  }

  get status(): number {
    return this.stars.status[this.index];
  }

  get quantities(): number {
    return this.stars.values.length;
  }

  value(quantity: number): number {
    return this.stars.values[quantity][this.index];
  }
}

export type Search<T> = Generator<Wish, T, Probe[]>;

/** Runs one search on this thread, with the float64 reference. */
export function searchOnCpu<T>(eos: StellarMatter, search: Search<T>, observables: Observables, tolerance: number): T {
  for (let turn = search.next(); ; ) {
    if (turn.done) return turn.value;
    const { enthalpies, structureOnly } = turn.value;
    const eosIndex = new Uint8Array(enthalpies.length);
    const stars = referenceStars([eos], eosIndex, enthalpies, structureOnly ? "mr" : observables, tolerance);
    turn = search.next(enthalpies.map((enthalpy, i) => new Probe(enthalpy, stars, i)));
  }
}

/** Runs the searches side by side. Search i is of `eosList[eosOf(i)]`, and sees no star but its own. */
export async function searchTogether<T>(
  engine: Engine,
  eosList: readonly StellarMatter[],
  searches: readonly Search<T>[],
  observables: Observables,
  eosOf: (search: number) => number = (search) => search,
): Promise<T[]> {
  const turns = searches.map((search) => search.next());
  const waitingFor = (structureOnly: boolean): number[] => {
    const waiting: number[] = [];
    turns.forEach((turn, i) => {
      if (!turn.done && turn.value.structureOnly === structureOnly) waiting.push(i);
    });
    return waiting;
  };
  for (;;) {
    // Searches begin with the cheap kernel. Those that are done with it wait, so that dispatches stay full.
    const cheap = waitingFor(true);
    const waiting = cheap.length > 0 ? cheap : waitingFor(false);
    if (waiting.length === 0) return turns.map((turn) => turn.value as T);
    const wishes = waiting.map((i) => turns[i].value as Wish);
    const count = wishes.reduce((sum, wish) => sum + wish.enthalpies.length, 0);
    const eosIndex = new Uint32Array(count);
    const enthalpy = new Float64Array(count);
    const step = new Float32Array(count);
    let star = 0;
    wishes.forEach((wish, i) => {
      const eos = eosOf(waiting[i]);
      for (const value of wish.enthalpies) {
        eosIndex[star] = eos;
        enthalpy[star] = value;
        step[star++] = wish.step;
      }
    });
    const stars = await engine.stars({
      eosList,
      eosIndex,
      enthalpy,
      step,
      observables: cheap.length > 0 ? "mr" : observables,
    });
    star = 0;
    wishes.forEach((wish, i) => {
      const probes: Probe[] = [];
      for (const value of wish.enthalpies) probes.push(new Probe(value, stars, star++));
      turns[waiting[i]] = searches[waiting[i]].next(probes);
    });
  }
}
