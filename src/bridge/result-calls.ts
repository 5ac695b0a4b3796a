// What Python may ask about results that it has already. These calls need no solver to be open.

import { figureOfResult, finishedRun, runInFolder } from "../api/files.js";
import { openSolver } from "../api/open-solver.js";
import type { PythonOptions } from "../api/options.js";
import type { PosteriorFigureOptions } from "../api/posterior/outputs.js";
import { needsSolver, outputsOf, writePosteriorFigures } from "../api/posterior/outputs.js";
import { compareModels, knownFaultsOf, posterior, readResult } from "../api/posterior/read-posterior.js";
import type { Job } from "../api/stars.js";
import { asDataset, type Dataset, type Result } from "../base/dataset.js";
import { describeFigure } from "../output/figures/describe.js";
import type { Figure } from "../output/figures/figure.js";
import { writeFigure, writeResult } from "../output/write.js";
import type { Reply } from "./reply.js";

/** Results with a likelihood, or where they are stored. */
interface Weighed {
  readonly weighting: PythonOptions<"posterior">;
  readonly sources: readonly (string | Result)[];
}

/** Each call gives what its last frame holds. */
export class ResultCalls {
  constructor(protected readonly reply: Reply) {}

  async read({ path }: { path: string }): Promise<object> {
    const result = await readResult(path);
    for (const fault of knownFaultsOf(result.provenance)) this.reply.warn(`${path}: ${fault}`);
    return this.finish(asDataset(result as Result));
  }

  async write({ result, out }: { result: Result; out: string }): Promise<object> {
    await writeResult(result, { out });
    return {};
  }

  /** Without `out`, it gives the figure's description. */
  async plot({ result, out }: { result: Result; out?: string }): Promise<object> {
    return deliver(await figureOfResult(result), out);
  }

  async posterior({ sources, weighting }: Weighed): Promise<object> {
    const found = await posterior(sources, weighting);
    found.notes.forEach(this.reply.note);
    found.warnings.forEach(this.reply.warn);
    const { effectiveSamples, logEvidence, logEvidenceError } = found;
    return { ...(await this.finish(asDataset(found))), effectiveSamples, logEvidence, logEvidenceError };
  }

  async compareModels({ sources }: Weighed): Promise<object> {
    const found = await compareModels(sources);
    found.warnings.forEach(this.reply.warn);
    return this.finish(asDataset(found));
  }

  async samples({ sources, weighting, options }: Weighed & { options: PythonOptions<"samples"> }): Promise<object> {
    return this.finish(asDataset((await posterior(sources, weighting)).samples(options.count)));
  }

  /** `options` name one figure, the bands or an export. A figure is written to `out`, or else described. */
  async posteriorOutput({
    sources,
    weighting,
    options,
    out,
  }: Weighed & { options: PosteriorFigureOptions; out?: string }): Promise<object> {
    const found = await posterior(sources, weighting);
    const { warn } = this.reply;
    const solver = needsSolver(found, options) ? await openSolver({ onWarning: warn }) : undefined;
    try {
      const all = { ...options, solver, onWarning: warn };
      if (options.export) await writePosteriorFigures(found, all);
      const { figures, table } = await outputsOf(found, all);
      const [figure] = figures.values();
      return figure ? await deliver(figure, out) : table ? await this.finish(asDataset(table)) : {};
    } finally {
      await solver?.close();
    }
  }

  protected async finish(
    source: Dataset,
    runDir?: string,
    whenRead?: (statuses: Map<string, number>) => void,
  ): Promise<object> {
    let dataset = source;
    if (runDir) {
      await runInFolder(source as Job, runDir, { onProgress: this.reply.progress });
      dataset = await finishedRun(runDir);
    }
    const statuses = await this.reply.stream(dataset);
    whenRead?.(statuses);
    // An ensemble's failed rows get no warning, since a sampler meets them in every call.
    if (dataset.provenance()?.command === "grid")
      for (const [status, rows] of statuses) this.reply.warn(`${rows} of the stars have the status "${status}"`);
    return { provenance: dataset.provenance(), check: (source as Partial<Job>).check };
  }
}

async function deliver(figure: Figure, out?: string): Promise<object> {
  if (out === undefined) return { figure: describeFigure(figure) };
  await writeFigure(figure, out);
  return {};
}
