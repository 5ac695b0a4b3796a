// The run folder of `infer`. Each batch that was solved is kept as a step, so the same job replays them, and goes on where they end.

import type { AdapterDescription } from "../../base/adapter.js";
import { asDataset, type Batch, blockOf, bytesOf, type Result } from "../../base/dataset.js";
import { join, makeFolder, readIfThere, removeAbandoned } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import { VERSION } from "../../base/version.js";
import type { SharedCheck } from "../ensemble/shared-check.js";
import { claimFolder, type Invocation, type Manifest, type RunIdentity } from "./manifest.js";
import { decodePiece, type PieceHeader, writePiece } from "./piece.js";
import { piecePath } from "./run-folder.js";

export class Steps {
  private next = 0;
  private readonly adapters = new Map<string, AdapterDescription>();

  private constructor(
    private readonly folder: string,
    private readonly manifest: Manifest,
  ) {}

  static async open(folder: string, job: RunIdentity, invocation?: Invocation): Promise<Steps> {
    const manifest = await claimFolder(folder, job, invocation);
    makeFolder(folder, "steps");
    for (const part of ["steps", "pieces"]) removeAbandoned(join(folder, part));
    return new Steps(folder, manifest);
  }

  /**
   * The next step. It is solved only if the folder lacks it, or holds it for other parameters than these. A step that is kept also
   * moves `check` on, so that a run which resumes checks the same draws, and cannot pass a step that failed before.
   */
  async take(
    parameters: Record<string, Float64Array>,
    check: SharedCheck,
    solve: () => Promise<Result>,
  ): Promise<Batch> {
    const index = this.next++;
    const path = piecePath(this.folder, index, "steps");
    const run = sha256(this.manifest.id, ...Object.values(parameters).map(bytesOf));
    const stored = decodePiece((await readIfThere(path)) ?? new Uint8Array());
    if (stored?.header.run === run) {
      this.note(stored.header.adapters);
      check.schedule = stored.header.schedule ?? check.schedule;
      return stored.batch();
    }
    const result = await solve();
    this.note(result.provenance.adapters);
    await this.write(path, result, { run, index, schedule: check.schedule });
    return result;
  }

  /** The one that solved the first step, perhaps in an earlier process. */
  get firstAdapter(): AdapterDescription | undefined {
    return [...this.adapters.values()][0];
  }

  /** Keeps the samples as the folder's one piece, and gives them with the adapters of all the steps. */
  async finish(samples: Result): Promise<Result> {
    const { provenance } = samples;
    const whole = { ...samples, provenance: { ...provenance, adapters: [...this.adapters.values()] } };
    await this.write(piecePath(this.folder, 0), whole, {
      run: this.manifest.id,
      index: 0,
      options: provenance.options,
    });
    return whole;
  }

  private note(adapters: readonly AdapterDescription[]): void {
    for (const adapter of adapters) this.adapters.set(JSON.stringify(adapter), adapter);
  }

  private write(
    path: string,
    result: Result,
    own: Pick<PieceHeader, "run" | "index" | "options" | "schedule">,
  ): Promise<void> {
    const { schema } = asDataset(result);
    const { rows, provenance } = result;
    const header = { ...own, rows, schema, isotov_version: VERSION, adapters: provenance.adapters, shard: "0/1" };
    return writePiece(path, header, [blockOf(schema, result)]);
  }
}
