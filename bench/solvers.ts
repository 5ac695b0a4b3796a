// The solvers alone: each accuracy level, the CPU reference and the peers, on each EOS.

import type { Dataset } from "../src/base/dataset.js";
import type { Eos, Solver } from "../src/index.js";
import type { Figure, Series } from "../src/output/figures/figure.js";
import { REFERENCE_TOLERANCE, referenceStar } from "../src/physics/cpu/reference.js";
import { centreOf } from "../src/physics/eos/central-values.js";
import { median } from "../src/physics/numerics.js";
import { LAMBDA, MASS, RADIUS } from "../src/physics/star.js";
import { GOALS, meets, PRESSURES, RANGE, type Solution, worstErrors } from "./errors.js";
import { markdownTable, type Rounds, ratios, spread } from "./measure.js";
import { ladderOf, peerSolver, type Setting, type Solve } from "./peers.js";

export interface Subject {
  readonly name: string;
  readonly eos: Eos;
  /** The same EOS as a two-column LALSuite table, for the peers. */
  readonly table: string;
}

const REFERENCE = "CPU reference";

export async function drain(dataset: Dataset): Promise<void> {
  for await (const _ of dataset.batches());
}

function referenceSolver(eos: Eos): Solve {
  return (tolerance, repeats) => {
    const usage = process.cpuUsage();
    const enthalpies = Array.from({ length: repeats }, () =>
      PRESSURES.map((p) => centreOf(eos, "pressure", p)[2]),
    ).flat();
    const stars = enthalpies.map((h) => referenceStar(eos, h, "tidal", tolerance).values);
    const { user, system } = process.cpuUsage(usage);
    return {
      cpuSeconds: (user + system) / 1e6,
      solution: [MASS, RADIUS, LAMBDA].map((i) => Float64Array.from(PRESSURES, (_, star) => stars[star][i])),
    };
  };
}

export class SolverTrials {
  private readonly rows: { subject: string; solver: string; errors?: number[] }[] = [];
  private readonly ladders = new Map<string, Setting[]>();

  constructor(
    private readonly rounds: Rounds,
    private readonly peers: ReadonlyMap<string, string>,
    private readonly stars: number,
  ) {}

  /** `isMain` adds the comparison at 1e-6, and keeps the ladders for the figure. */
  async add({ name, eos, table }: Subject, levels: ReadonlyMap<string, Solver>, isMain: boolean): Promise<void> {
    const reference = referenceSolver(eos);
    const exact = reference(1e-13, 1)?.solution as Solution;
    for (const [level, solver] of levels) {
      const { columns } = await solver.grid([eos], { at: PRESSURES });
      this.rows.push({
        subject: name,
        solver: level,
        errors: worstErrors([columns.mass_msun, columns.radius_km, columns.lambda ?? []], exact),
      });
      const job = solver.gridJob([eos], { ...RANGE, stars: this.stars });
      await this.rounds.addWarm(`${name} ${level}`, this.stars, () => drain(job));
    }
    const atDefault = reference(REFERENCE_TOLERANCE, 1);
    if (atDefault)
      this.addSetting(name, REFERENCE, reference, {
        ...atDefault,
        tolerance: REFERENCE_TOLERANCE,
        errors: worstErrors(atDefault.solution, exact),
      });

    const others = [...this.peers].map(([peer, command]) => [peer, peerSolver(command, table)] as const);
    for (const [solver, solve] of isMain ? [[REFERENCE, reference] as const, ...others] : others) {
      const ladder = ladderOf(solve);
      if (isMain) this.ladders.set(solver, ladder);
      for (const goal of Object.keys(GOALS) as (keyof typeof GOALS)[]) {
        if (goal === "standard" ? solver === REFERENCE : !isMain) continue;
        const [cheapest] = ladder
          .filter(({ errors }) => meets(errors, goal))
          .sort((a, b) => a.cpuSeconds - b.cpuSeconds);
        this.addSetting(name, `${solver} at ${goal}`, solve, cheapest);
      }
    }
  }

  /** In each round, the rate of the fastest peer that meets the goal. */
  fastestPeer(subject: string, goal: keyof typeof GOALS): number[] {
    const rates = [...this.peers.keys()]
      .map((peer) => this.rounds.rates(`${subject} ${peer} at ${goal}`))
      .filter((list) => list.length > 0);
    return rates[0]?.map((_, round) => Math.max(...rates.map((list) => list[round]))) ?? [];
  }

  table(): string {
    const rows = this.rows.map(({ subject, solver, errors }) => {
      const rates = this.rounds.rates(`${subject} ${solver}`);
      const goal = solver === "standard" ? "standard" : solver === `${REFERENCE} at 1e-6` ? "1e-6" : undefined;
      const cells = errors?.map((error) => error.toExponential(0)) ?? ["not met", "", ""];
      return [
        subject,
        solver,
        spread(rates),
        ...cells,
        goal ? spread(ratios(rates, this.fastestPeer(subject, goal))) : "",
      ];
    });
    return markdownTable(
      "Solvers",
      ["EOS", "solver", "stars per CPU-second", "worst M", "worst R", "worst Λ", "times the fastest peer"],
      rows,
    );
  }

  figure(subject: string, note: string): Figure {
    const levels = this.rows.filter((row) => row.subject === subject && !row.solver.includes(" "));
    const series = (error: number): Series[] => [
      {
        name: "isotov: fast, standard, high",
        style: "dots",
        points: levels.map(({ solver, errors }) => [
          1 / median(this.rounds.rates(`${subject} ${solver}`)),
          errors?.[error] ?? 0,
        ]),
      },
      ...[...this.ladders].map(
        ([name, ladder]): Series => ({
          name,
          style: "dots",
          opacity: 0.7,
          points: ladder.map((one) => [one.cpuSeconds / PRESSURES.length, one.errors[error]]),
        }),
      ),
    ];
    const x = { label: "CPU-seconds a star", log: true };
    return {
      note,
      panels: [
        { x, y: { label: "Worst relative error in M", log: true, domain: [1e-10, 0.1] }, series: series(0) },
        { x, y: { label: "Worst relative error in Λ", log: true, domain: [1e-8, 1] }, series: series(2) },
      ],
    };
  }

  private addSetting(subject: string, solver: string, solve: Solve, setting?: Setting): void {
    this.rows.push({ subject, solver, errors: setting?.errors });
    if (!setting) return;
    const repeats = Math.ceil(0.4 / setting.cpuSeconds);
    this.rounds.add(`${subject} ${solver}`, repeats * PRESSURES.length, () => {
      const cpuSeconds = solve(setting.tolerance, repeats)?.cpuSeconds ?? Number.NaN;
      return { cpuSeconds, seconds: cpuSeconds, megabytes: Number.NaN };
    });
  }
}
