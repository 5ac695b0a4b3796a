// The frames of one reply, but for its last.

import type { Eos } from "../api/eos.js";
import type { Progress } from "../base/common-options.js";
import { castColumn, type Dataset, type Numbers } from "../base/dataset.js";
import { frameOf } from "../base/frames.js";
import { blocksOf } from "../output/digests.js";
import { addTally, emptyTally } from "../output/tally.js";

export class Reply {
  constructor(private readonly write: (parts: readonly Uint8Array[]) => void) {}

  send(body: object, arrays?: readonly Numbers[]): void {
    this.write(frameOf(body, arrays));
  }

  readonly warn = (text: string): void => this.send({ kind: "warning", text });
  readonly note = (text: string): void => this.send({ kind: "note", text });
  readonly progress = (progress: Progress): void => this.send({ kind: "progress", ...progress });

  readonly tellOf = ({ name, notes, warnings }: Pick<Eos, "name" | "notes" | "warnings">): void => {
    for (const text of notes) this.note(`${name}: ${text}`);
    for (const text of warnings) this.warn(`${name}: ${text}`);
  };

  /** Sends the schema and the rows. Gives how many rows have each status but `ok`. */
  async stream(dataset: Dataset): Promise<Map<string, number>> {
    const { schema } = dataset;
    const tally = emptyTally();
    // A folder's hashes are known only once its tables are read.
    this.send({
      kind: "start",
      schema,
      rows: dataset.rows,
      provenance: { ...dataset.provenance(), inputs: undefined },
    });
    for await (const block of blocksOf(dataset, { tally: true, mayReuseMemory: true })) {
      const numbers = schema.flatMap((spec) =>
        spec.type === "text" ? [] : [castColumn(spec, block.numbers[spec.name])],
      );
      this.send({ kind: "block", rows: block.rows, texts: block.texts }, numbers);
      if (block.tally) addTally(tally, block.tally);
    }
    return tally.statuses;
  }
}
