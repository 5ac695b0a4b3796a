// What Python may ask of its solver process. Options arrive as the library takes them, and are checked there.

import { Likelihood, type LikelihoodOptions } from "../api/likelihood.js";
import { openSolver, type SolverOptions } from "../api/open-solver.js";
import { type PosteriorFigureOptions, posterior, writePosteriorFigures } from "../api/posterior/read-posterior.js";
import { SharedCheck } from "../api/shared-check.js";
import type { Solver } from "../api/solver.js";
import { asDataset, type Dataset, type Result } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import { kindOf } from "../base/platform/files.js";
import { RUNTIME } from "../base/platform/runtime.js";
import type { SummaryOptions } from "../compute/ensemble/columns.js";
import type { GridOptions } from "../compute/grid/plan.js";
import type { Job } from "../compute/job.js";
import { loadObservations, type ObservationOptions } from "../compute/likelihood/observations.js";
import type { ProfileColumns, ProfileTableOptions } from "../compute/star/profile.js";
import { type StarOptions, solveStar } from "../compute/star/solve.js";
import type { LentTables } from "../input/draws/array-draws.js";
import type { Remarks } from "../input/draws/draws.js";
import { type Draws, eosDraws, NAMED_TABLES, UNREADABLE } from "../input/draws/draws.js";
import { type DrawOptions, loadDraws, loadTables } from "../input/draws/load.js";
import type { Parameters } from "../input/draws/model-draws.js";
import { TableRemarks } from "../input/draws/table-remarks.js";
import type { TableArrays } from "../input/tables/arrays.js";
import { type EosOptions, loadEos } from "../input/tables/load.js";
import { ManyTables } from "../input/tables/many-tables.js";
import { writeFigure, writeResult } from "../output/write.js";
import type { Eos } from "../physics/eos/eos.js";
import type { Reply } from "./reply.js";

type Named = string | TableArrays;

/** Observations as Python names them, before they are read. */
interface Observed {
  readonly observed?: ObservationOptions;
}

/** An ensemble with a likelihood, or where it is stored. */
interface Weighed {
  readonly source: string | Result;
}

interface Asked<Options> {
  readonly eos: readonly Named[];
  readonly options: Options & EosOptions & { readonly runDir?: string };
}

/** The most recently used keep their densities. */
const KEPT_LIKELIHOODS = 16;

/** Each call gives what its last frame holds. */
export class Calls {
  private solver!: Solver;
  private backend: SolverOptions["backend"];
  /** One for each model, so that the first draw of each is checked. */
  private readonly checks = new Map<string, SharedCheck>();
  private readonly likelihoods = new Map<string, Likelihood>();

  constructor(
    private readonly reply: Reply,
    private readonly borrow: LentTables["borrow"],
  ) {}

  async open({ options }: { options: SolverOptions }): Promise<object> {
    this.solver = await openSolver({ ...options, onWarning: this.reply.warn });
    this.backend = options.backend;
    return { adapter: { ...this.solver.adapter, runtime: RUNTIME } };
  }

  async grid({ eos, options }: Asked<GridOptions>): Promise<object> {
    return this.finish(this.solver.gridJob(await this.load(eos, options), options), options.runDir);
  }

  async summary({ eos, options }: Asked<SummaryOptions & Observed>): Promise<object> {
    const list = await this.load(eos, options, (name) => ({ name, status: UNREADABLE }));
    return this.finish(this.solver.ensembleJob(eosDraws(list), await this.observe(options)));
  }

  /** In place of a source, there may be a count of `lent` tables, which Python keeps. */
  async ensemble({
    eos: [source],
    lent,
    options,
  }: Asked<SummaryOptions & DrawOptions & Observed> & { lent?: number }): Promise<object> {
    const weighed = await this.observe(options);
    const remarks = new TableRemarks();
    const failures: InputError[] = [];
    const onRemarks = (table: Remarks | InputError): void => {
      if (!(table instanceof InputError)) remarks.add(table).forEach(this.reply.note);
      else if (failures.length < NAMED_TABLES) failures.push(table);
    };
    const heard = { ...options, onRemarks, onWarning: this.reply.warn };
    const draws = await (lent ? loadTables({ count: lent, borrow: this.borrow }, heard) : loadDraws(source, heard));
    const read = (job: Job): Promise<object> =>
      this.finish(job, options.runDir, (statuses) => {
        if (statuses.get(UNREADABLE) === draws.count && failures.length > 0) throw failures[0];
        for (const text of [...failures.map(({ message }) => message), ...remarks.takeWarnings()])
          this.reply.warn(text);
      });
    const isOfSampler = typeof source === "string" && typeof options.params === "object" && !options.runDir;
    return isOfSampler
      ? this.checkOf(source, options, draws).run(draws, weighed, read)
      : read(this.solver.ensembleJob(draws, weighed));
  }

  /** Without `theta`, it only describes the likelihood. A process that has not met this `id` loads it first. */
  async likelihood(request: Asked<LikelihoodOptions & Observed> & { id: string; theta?: Parameters }): Promise<object> {
    const { id, eos, options, theta } = request;
    const found =
      this.likelihoods.get(id) ??
      (await Likelihood.open(
        this.solver,
        eos[0] as string,
        await this.observe({
          ...options,
          onRemarks: (base: Remarks | InputError) => base instanceof InputError || this.reply.tellOf(base),
        }),
      ));
    this.likelihoods.delete(id);
    this.likelihoods.set(id, found);
    if (this.likelihoods.size > KEPT_LIKELIHOODS) this.likelihoods.delete([...this.likelihoods.keys()][0]);
    if (theta) {
      const values = await found.at(theta);
      this.reply.send({ kind: "values" }, [values]);
    }
    return { parameters: found.parameters, prior: found.prior, inputs: found.inputs };
  }

  async posterior({ source }: Weighed): Promise<object> {
    const found = await posterior(source);
    found.warnings.forEach(this.reply.warn);
    const { effectiveSamples, logEvidence, logEvidenceError } = found;
    return { ...(await this.finish(asDataset(found))), effectiveSamples, logEvidence, logEvidenceError };
  }

  async samples({ source, count }: Weighed & { count?: number }): Promise<object> {
    return this.finish(asDataset((await posterior(source)).samples(count ?? undefined)));
  }

  async posteriorFigure({ source, options }: Weighed & { options: PosteriorFigureOptions }): Promise<object> {
    const found = await posterior(source);
    if (options.plot && !found.draws.columns.curve_mass_msun)
      this.solver ??= await openSolver({ onWarning: this.reply.warn });
    await writePosteriorFigures(found, { ...options, solver: this.solver, onWarning: this.reply.warn });
    return {};
  }

  async star({ eos, options }: Asked<StarOptions & ProfileTableOptions>): Promise<object> {
    const [matter, ...others] = await this.load(eos, options);
    if (others.length > 0) throw new InputError(`${others.length + 1} tables were given, where one is wanted.`);
    const { mass, at, central, branch, formulation } = options;
    const choice = { mass, at, central, branch, formulation };
    const star =
      this.backend === "gpu" && !formulation
        ? (await this.solver.profiles(matter, [choice])).profiles[0]
        : solveStar(matter, choice);
    const { mass_msun, radius_km, radius_iso_km } = star;
    return { ...(await this.finish(asDataset(star.table(options)))), mass_msun, radius_km, radius_iso_km };
  }

  async validate({ eos, options }: Asked<GridOptions>): Promise<object> {
    const result = await this.solver.validate(await this.load(eos, options), {
      ...options,
      onProgress: this.reply.progress,
    });
    if (result.rows === 0) throw new InputError("neither solver found a star to compare. Choose other central values.");
    return { ...(await this.finish(asDataset(result))), passed: result.passed };
  }

  async write({ result, out }: { result: Result; out: string }): Promise<object> {
    await writeResult(result, { out });
    return {};
  }

  async plot({ result, out }: { result: Result; out: string }): Promise<object> {
    const { command, inputs } = result.provenance;
    const figure =
      command === "star"
        ? (await import("../compute/star/figures.js")).profileFigure(inputs[0].name, result.columns as ProfileColumns)
        : await (await import("../output/figures/sequence-figures.js")).figureOf(asDataset(result));
    await writeFigure(figure, out);
    return {};
  }

  private async observe<T extends Observed>(options: T): Promise<T & SummaryOptions> {
    if (!options.observed) return options;
    const observations = await loadObservations(options.observed);
    observations.notes.forEach(this.reply.note);
    return { ...options, observations };
  }

  private checkOf(model: string, { params: _, ...options }: DrawOptions, { schema }: Draws): SharedCheck {
    const key = JSON.stringify([model, options, schema]);
    const check = this.checks.get(key) ?? new SharedCheck(this.solver, true);
    this.checks.set(key, check);
    return check;
  }

  /** With `inPlaceOf`, a bad table among several is a warning, and that stands for it. */
  private async load<T = never>(
    names: readonly Named[],
    options: EosOptions,
    inPlaceOf?: (name: string) => T,
  ): Promise<(Eos | T)[]> {
    const loaded: (Eos | T)[] = [];
    for (const name of names) {
      try {
        const eos = await loadEos(name, options);
        this.reply.tellOf(eos);
        loaded.push(eos);
      } catch (error) {
        if (error instanceof ManyTables && !String(name).includes("#"))
          loaded.push(...(await this.load(error.names, options, inPlaceOf)));
        else if (
          error instanceof InputError &&
          inPlaceOf &&
          names.length > 1 &&
          (typeof name !== "string" || kindOf(name))
        ) {
          this.reply.warn(error.message);
          loaded.push(inPlaceOf(typeof name === "string" ? name : (name.names?.[0] ?? "")));
        } else throw error;
      }
    }
    return loaded;
  }

  private async finish(
    source: Dataset,
    runDir?: string,
    whenRead?: (statuses: Map<string, number>) => void,
  ): Promise<object> {
    let dataset = source;
    if (runDir) {
      const { openRun, runInFolder } = await import("../compute/runs/run-folder.js");
      await runInFolder(source as Job, runDir, { onProgress: this.reply.progress });
      dataset = await openRun(runDir);
    }
    const statuses = await this.reply.stream(dataset);
    whenRead?.(statuses);
    // An ensemble's failed rows get no warning, since a sampler meets them in every call.
    if (dataset.provenance().command === "grid")
      for (const [status, rows] of statuses) this.reply.warn(`${rows} of the stars have the status "${status}"`);
    return { provenance: dataset.provenance(), check: (source as Partial<Job>).check };
  }
}
