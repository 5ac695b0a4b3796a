// The manual's reference of every option, column and status.

import { COMMAND_OPTIONS, CONFIG_OPTIONS } from "../src/api/options.js";
import { helpOf, type OptionTable } from "../src/base/options/option.js";
import { flagOf } from "../src/base/options/spelling.js";
import { resultSchema, summarySettings } from "../src/compute/ensemble/columns.js";
import { SAMPLER_COLUMNS } from "../src/input/sampler-columns.js";
import { UNRESOLVED } from "../src/physics/accuracy/steps.js";
import { EXTRAS, SUMMARY_EXTRAS } from "../src/physics/extras/index.js";
import { columnsOfExtras, STATUSES } from "../src/physics/extras/quantities.js";
import { ENDS_EARLY, NO_STABLE_STAR } from "../src/physics/search/summary.js";
import { BEYOND_LIMIT, QUANTITIES } from "../src/physics/star.js";
import { STAR_KINDS } from "../src/stars/index.js";
import { TWO_FLUID_QUANTITIES } from "../src/stars/two-fluids/reference.js";
import { NO_SUCH_FRACTION } from "../src/stars/two-fluids/share.js";
import { COLUMNS, STATUS_HELP } from "./reference-columns.js";

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return [header, header.map(() => "---"), ...rows].map(line).join("");
}

/** An option that several commands have alike stands once. */
function optionSections(): string[] {
  const groups = new Map<string, Map<string, { cells: string[]; commands: string[] }>>();
  const tables: [string, OptionTable][] = [...Object.entries(COMMAND_OPTIONS), ["all", CONFIG_OPTIONS]];
  for (const [command, options] of tables)
    for (const [name, option] of Object.entries(options).filter(([, { type }]) => type.parse)) {
      const { group = "Others", type } = option;
      const cells = [
        `\`--${flagOf(name)}${type.placeholder ? ` ${type.placeholder}` : ""}\``,
        helpOf(option).replaceAll("*", "\\*"),
      ];
      const own = groups.get(group) ?? new Map();
      groups.set(group, own.set(`${cells}`, { cells, commands: [...(own.get(`${cells}`)?.commands ?? []), command] }));
    }
  return [...groups].map(
    ([group, own]) =>
      `### ${group}\n\n${table(
        ["option", "meaning", "commands"],
        [...own.values()].map(({ cells, commands }) => [...cells, commands.join(", ")]),
      )}`,
  );
}

function checkComplete(): void {
  const ofSummary = resultSchema(
    summarySettings({ masses: [], curve: 2, densities: [1], extra: SUMMARY_EXTRAS.map(({ name }) => name) }),
    "float64",
  );
  const columns = [
    ...QUANTITIES,
    ...TWO_FLUID_QUANTITIES,
    ...SAMPLER_COLUMNS,
    ...columnsOfExtras(EXTRAS),
    ...ofSummary.map(({ name }) => name.replace(/_1$/, "_N")),
  ];
  const ofKinds = STAR_KINDS.flatMap((kind) => kind.inEnsembles?.(1).statusBeyondLimit ?? []);
  const statuses = [
    ...STATUSES.toSpliced(BEYOND_LIMIT, 1),
    ...ofKinds,
    UNRESOLVED,
    NO_SUCH_FRACTION,
    ENDS_EARLY,
    NO_STABLE_STAR,
  ];
  const lacking = [
    ...columns.filter((name) => !Object.values(COLUMNS).some((described) => name in described)),
    ...statuses.filter((name) => !(name in STATUS_HELP)),
  ];
  if (lacking.length > 0) throw new Error(`Describe ${lacking.join(", ")} in scripts/reference-columns.ts.`);
}

export function referencePage(): string {
  checkComplete();
  return [
    "# Reference\n",
    "Every [option](#options), [column](#columns) and [status](#statuses). `npm run generate` writes this page from the source.\n",
    "## Options\n",
    "In Python an option's name has underscores, as in `mass_radius`. In the library it is in camel case, as in `massRadius`.\n",
    ...optionSections(),
    "## Columns\n",
    "A column's name ends in its unit.\n",
    ...Object.entries(COLUMNS).map(
      ([title, own]) =>
        `### ${title}\n\n${table(
          ["column", "meaning"],
          Object.entries(own).map(([name, meaning]) => [`\`${name}\``, meaning]),
        )}`,
    ),
    "## Statuses\n",
    table(
      ["status", "cause", "remedy"],
      Object.entries(STATUS_HELP).map(([name, help]) => [`\`${name}\``, ...help]),
    ),
  ].join("\n");
}
