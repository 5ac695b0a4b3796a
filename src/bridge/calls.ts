// What Python may ask of its solver process. Options arrive as the library takes them, and are checked there.

import type { DrawOptions, Draws, LentTables, Parameters, Remarks, SummaryOptions } from "../api/draws.js";
import {
  eosDraws,
  LOAD_DRAWS_OPTIONS,
  loadDraws,
  loadTables,
  NAMED_TABLES,
  SharedCheck,
  SUMMARY_OPTIONS,
  TableRemarks,
  UNREADABLE,
} from "../api/draws.js";
import type { Eos, EosOptions, TableArrays } from "../api/eos.js";
import { isRead, loadEach } from "../api/eos.js";
import { figureOfResult, openRun, runInFolder } from "../api/files.js";
import type { Likelihood } from "../api/observations.js";
import { LIKELIHOOD_OPTIONS, observationsAmong } from "../api/observations.js";
import { openSolver } from "../api/open-solver.js";
import type { PYTHON_OPTIONS, PythonOptions } from "../api/options.js";
import {
  needsSolver,
  type PosteriorFigureOptions,
  posterior,
  writePosteriorFigures,
} from "../api/posterior/read-posterior.js";
import type { Solver } from "../api/solver.js";
import type { SolverOptions } from "../api/solver-options.js";
import type { Job } from "../api/stars.js";
import { checkCompared, GRID_OPTIONS, PROFILE_OPTIONS, STAR_OPTIONS, solveStar } from "../api/stars.js";
import { asDataset, type Dataset, type Result } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import { pick } from "../base/options/option.js";
import { kindOf } from "../base/platform/files.js";
import { RUNTIME } from "../base/platform/runtime.js";
import { writeFigure, writeResult } from "../output/write.js";
import type { Reply } from "./reply.js";

/** An ensemble with a likelihood, or where it is stored. */
interface Weighed {
  readonly weighting: PythonOptions<"posterior">;
  readonly source: string | Result;
}

interface CallRequest<Name extends keyof typeof PYTHON_OPTIONS> {
  readonly eos: readonly (string | TableArrays)[];
  readonly options: PythonOptions<Name>;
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

  async grid({ eos, options }: CallRequest<"grid">): Promise<object> {
    return this.finish(this.solver.gridJob(await this.load(eos, options), pick(GRID_OPTIONS, options)), options.runDir);
  }

  /** A bad table among several is a warning, and keeps its row. A name that is no file is a mistake in the program. */
  async summary({ eos, options }: CallRequest<"summary">): Promise<object> {
    const list = await loadEach(eos, options, {
      onLoaded: this.reply.tellOf,
      onBad: (error, name) => {
        if (typeof name === "string" && !kindOf(name) && !kindOf(name.split("#")[0])) throw error;
        this.reply.warn(error.message);
      },
    });
    return this.finish(this.solver.ensembleJob(eosDraws(list), await this.observe(options)));
  }

  /** In place of a source, there may be a count of `lent` tables, which Python keeps. */
  async ensemble({ eos: [source], lent, options }: CallRequest<"ensemble"> & { lent?: number }): Promise<object> {
    const weighed = await this.observe(options);
    const remarks = new TableRemarks();
    const failures: InputError[] = [];
    const onRemarks = (table: Remarks | InputError): void => {
      if (!(table instanceof InputError)) remarks.add(table).forEach(this.reply.note);
      else if (failures.length < NAMED_TABLES) failures.push(table);
    };
    const ofDraws = { ...pick(LOAD_DRAWS_OPTIONS, options), onRemarks, onWarning: this.reply.warn };
    const draws = await (lent ? loadTables({ count: lent, borrow: this.borrow }, ofDraws) : loadDraws(source, ofDraws));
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
  async likelihood(request: CallRequest<"likelihood"> & { id: string; theta?: Parameters }): Promise<object> {
    const { id, eos, options, theta } = request;
    const found =
      this.likelihoods.get(id) ??
      (await this.solver.likelihood(eos[0] as string, {
        ...pick(LIKELIHOOD_OPTIONS, options),
        observations: (await this.observe(options)).observations,
        onWarning: this.reply.warn,
        onRemarks: (base) => base instanceof InputError || this.reply.tellOf(base),
      }));
    this.likelihoods.delete(id);
    this.likelihoods.set(id, found);
    if (this.likelihoods.size > KEPT_LIKELIHOODS) this.likelihoods.delete([...this.likelihoods.keys()][0]);
    if (theta) {
      const values = await found.at(theta);
      this.reply.send({ kind: "values" }, [values]);
    }
    return { parameters: found.parameters, prior: found.prior, inputs: found.inputs };
  }

  async posterior({ source, weighting }: Weighed): Promise<object> {
    const found = await posterior(source, weighting);
    found.notes.forEach(this.reply.note);
    found.warnings.forEach(this.reply.warn);
    const { effectiveSamples, logEvidence, logEvidenceError } = found;
    return { ...(await this.finish(asDataset(found))), effectiveSamples, logEvidence, logEvidenceError };
  }

  async samples({ source, weighting, options }: Weighed & { options: PythonOptions<"samples"> }): Promise<object> {
    return this.finish(asDataset((await posterior(source, weighting)).samples(options.count)));
  }

  async posteriorFigure({
    source,
    weighting,
    options,
  }: Weighed & { options: PosteriorFigureOptions }): Promise<object> {
    const found = await posterior(source, weighting);
    if (needsSolver(found, options)) this.solver ??= await openSolver({ onWarning: this.reply.warn });
    await writePosteriorFigures(found, { ...options, solver: this.solver, onWarning: this.reply.warn });
    return {};
  }

  async star({ eos, options }: CallRequest<"star">): Promise<object> {
    const [matter, ...others] = await this.load(eos, options);
    if (others.length > 0) throw new InputError(`${others.length + 1} tables were given, where one is wanted.`);
    const choice = pick(STAR_OPTIONS, options);
    const star =
      this.backend === "gpu" && !choice.formulation
        ? (await this.solver.profiles(matter, [choice])).profiles[0]
        : solveStar(matter, choice);
    const { mass_msun, radius_km, radius_iso_km } = star;
    return {
      ...(await this.finish(asDataset(star.table(pick(PROFILE_OPTIONS, options))))),
      mass_msun,
      radius_km,
      radius_iso_km,
    };
  }

  async validate({ eos, options }: CallRequest<"validate">): Promise<object> {
    const result = await this.solver.validate(await this.load(eos, options), {
      ...pick(GRID_OPTIONS, options),
      onProgress: this.reply.progress,
    });
    checkCompared(result);
    return { ...(await this.finish(asDataset(result))), passed: result.passed };
  }

  async write({ result, out }: { result: Result; out: string }): Promise<object> {
    await writeResult(result, { out });
    return {};
  }

  async plot({ result, out }: { result: Result; out: string }): Promise<object> {
    await writeFigure(await figureOfResult(result), out);
    return {};
  }

  /** A summary's options, with any observations read. */
  private async observe(options: object): Promise<SummaryOptions> {
    const observations = await observationsAmong(options);
    observations?.notes.forEach(this.reply.note);
    observations?.warnings.forEach(this.reply.warn);
    return { ...pick(SUMMARY_OPTIONS, options), observations };
  }

  private checkOf(model: string, { params: _, ...options }: DrawOptions, { schema }: Draws): SharedCheck {
    const key = JSON.stringify([model, options, schema]);
    const check = this.checks.get(key) ?? new SharedCheck(this.solver, true);
    this.checks.set(key, check);
    return check;
  }

  private async load(names: readonly (string | TableArrays)[], options: EosOptions): Promise<Eos[]> {
    return (await loadEach(names, options, { onLoaded: this.reply.tellOf })).filter(isRead);
  }

  private async finish(
    source: Dataset,
    runDir?: string,
    whenRead?: (statuses: Map<string, number>) => void,
  ): Promise<object> {
    let dataset = source;
    if (runDir) {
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
