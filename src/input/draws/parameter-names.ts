// Which of a file's columns are a model's parameters.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import type { Model } from "../../physics/eos/models/model.js";
import { columnNamed, plainName } from "../names.js";

export type Renaming = Readonly<Record<string, string>>;

/** log₁₀ of a pressure is one less in Pa than in dyn/cm². */
const IN_PASCALS = /[([/_]\s*(pa|si|n\W*m\W*2)\b/i;

export class ParameterNames {
  /** All that a header may call the parameters. */
  readonly wanted: readonly string[];

  constructor(
    readonly model: Model,
    private readonly renaming: Renaming = {},
  ) {
    this.wanted = [
      ...model.parameters.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
      ...Object.keys(renaming),
    ];
  }

  has(label: string): boolean {
    return columnNamed(this.wanted, label) >= 0;
  }

  /** Each column's name in the result. A parameter takes the model's spelling, and its own name wins over another code's. */
  resolve(file: string, written: readonly string[]): { name: string; isParameter: boolean; offset?: number }[] {
    const renamed = [...written];
    for (const [from, to] of Object.entries(this.renaming)) {
      const column = written.includes(from) ? written.indexOf(from) : columnNamed(written, from);
      if (column < 0)
        throw new InputError(`${file}: ${spell("rename")} names "${from}", but the columns are ${written.join(", ")}.`);
      renamed[column] = to;
    }
    return renamed.map((label) => {
      const parameter = this.model.parameters.find(
        ({ name, aliases = [] }) =>
          plainName(name) === plainName(label) || (columnNamed(renamed, name) < 0 && columnNamed(aliases, label) >= 0),
      );
      const offset = parameter?.name.startsWith("logp") && IN_PASCALS.test(label) ? 1 : undefined;
      return { name: parameter?.name ?? label, isParameter: parameter !== undefined, offset };
    });
  }
}
