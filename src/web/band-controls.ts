// The prior's band, and the observations that weigh it.

import { OBSERVATION_OPTIONS } from "../api/observations.js";
import { helpOf, type OptionTable } from "../base/options/option.js";
import { flagOf } from "../base/options/spelling.js";
import type { Series } from "../output/figures/figure.js";
import type { Channel } from "./channel.js";
import { button, byId, fieldOf, html, lines } from "./dom.js";
import { FILE_KINDS, fieldsOfKind, type Observed, TYPED_KINDS, type View } from "./view.js";
import type { Band, BandWanted } from "./worker/band.js";

interface Reading {
  readonly said: HTMLElement[];
  /** Only if the file was read. */
  readonly contours?: readonly Series[];
}

export class BandControls {
  band?: Band;
  private readonly readings = new Map<Observed, Reading>();

  /** `onChange` is called when the view or what is drawn has changed. */
  constructor(
    private readonly view: View,
    private readonly channels: { reader: Channel; bulk: Channel },
    private readonly onChange: () => void,
  ) {
    byId("draws").onchange = (): void => {
      view.draws = fieldOf("draws").value.trim();
      this.solve();
    };
    const table: OptionTable = OBSERVATION_OPTIONS;
    for (const { label, option } of TYPED_KINDS) {
      const field = html("input", {
        id: flagOf(option),
        placeholder: table[option].type.placeholder,
        title: helpOf(table[option]),
      });
      field.onchange = (): void => {
        view.typed[field.id] = field.value.trim();
        this.solve();
      };
      byId("typed").append(html("label", { className: "field" }, `${label} `, field));
    }
    byId("clear-band").onclick = (): void => this.draw("");
  }

  get contours(): Series[] {
    return this.view.observed.flatMap((one) => this.readings.get(one)?.contours ?? []);
  }

  /** Undefined while a file is unread, since a band must not seem to be weighed by it. */
  get wanted(): BandWanted | undefined {
    const { band, draws, typed, observed } = this.view;
    return band && observed.every((one) => this.readings.get(one)?.contours)
      ? { band, draws, typed, observed }
      : undefined;
  }

  show(): void {
    fieldOf("draws").value = this.view.draws;
    for (const { option } of TYPED_KINDS) fieldOf(flagOf(option)).value = this.view.typed[flagOf(option)] ?? "";
    this.readings.clear();
    for (const one of this.view.observed) this.read(one);
    this.showFiles();
    this.solve();
  }

  draw(model: string): void {
    this.view.band = model;
    this.solve();
  }

  add(file: string): void {
    const awaited = this.view.observed.find((one) => one.file === file);
    // The kinds are tried from the last, which needs the most columns, until one does not find that the file is of another.
    const [first, ...others] = FILE_KINDS.map(({ option }): Observed => ({ file, kind: flagOf(option) })).reverse();
    this.replace(awaited, awaited ? { ...awaited } : first, awaited ? [] : others);
  }

  solve(): void {
    const { wanted, view } = this;
    const say = (...said: HTMLElement[]): void => byId("band-status").replaceChildren(...said);
    this.channels.bulk.drop("band");
    this.band = undefined;
    byId("clear-band").hidden = byId("save-draws").hidden = !view.band;
    say(
      ...lines("note", view.band ? [wanted ? `Solving ${view.band}…` : "The band waits until each file is read."] : []),
    );
    this.onChange();
    if (!wanted) return;
    this.channels.bulk.ask("band", "band", [wanted, view.accuracy], {
      answer: (band, warnings) => {
        const { done, total, effective } = band;
        const count = `${done.toLocaleString("en")}${done < total ? ` of ${total.toLocaleString("en")}` : ""} draws of ${wanted.band}`;
        this.band = band;
        say(
          ...(done < total ? [html("progress", { max: total, value: done, ariaLabel: "draws solved" })] : []),
          ...lines("note", [
            effective === undefined
              ? count
              : `${count}; ${Math.round(effective).toLocaleString("en")} effective samples`,
          ]),
          ...lines("finding", band.findings ?? []),
          ...lines("warning", [...warnings, ...band.warnings]),
        );
        this.onChange();
      },
      fail: ({ message }) => {
        this.band = undefined;
        say(...lines("error", [message]));
        this.onChange();
      },
    });
  }

  private replace(before: Observed | undefined, after?: Observed, otherwise: readonly Observed[] = []): void {
    const { observed } = this.view;
    observed.splice(before ? observed.indexOf(before) : observed.length, 1, ...(after ? [after] : []));
    if (before) this.readings.delete(before);
    if (after) this.read(after, otherwise);
    this.showFiles();
    this.solve();
  }

  private read(one: Observed, otherwise: readonly Observed[] = []): void {
    const settle = (reading: Reading): void => {
      if (!this.view.observed.includes(one)) return;
      this.readings.set(one, reading);
      this.showFiles();
      this.solve();
    };
    this.channels.reader.ask(JSON.stringify(one), "observed", [one], {
      answer: ({ notes, warnings, contours }) =>
        settle({ said: [...lines("note", notes), ...lines("warning", warnings)], contours }),
      fail: ({ message, isOtherKind }) => {
        if (isOtherKind && otherwise.length > 0 && this.view.observed.includes(one))
          this.replace(one, otherwise[0], otherwise.slice(1));
        else settle({ said: lines("error", [message]) });
      },
    });
  }

  private showFiles(): void {
    const focused = document.activeElement?.id;
    const items = this.view.observed.map((one, i) => {
      const control = <T extends HTMLInputElement | HTMLSelectElement>(key: string, field: T): T =>
        Object.assign(field, {
          id: `${key}-${i}`,
          ariaLabel: `${key} of ${one.file}`,
          value: one[key] ?? "",
          onchange: () => this.replace(one, { ...one, [key]: field.value.trim() || undefined }),
        });
      const fields = [
        control(
          "kind",
          html("select", {}, ...FILE_KINDS.map(({ option, label }) => new Option(label, flagOf(option)))),
        ),
        ...Object.keys(fieldsOfKind(one.kind)).map((field) => control(field, html("input", { placeholder: field }))),
      ];
      return html(
        "li",
        {},
        html(
          "div",
          { className: "named" },
          html("span", {}, one.file),
          button("×", () => this.replace(one), `Remove ${one.file}`),
        ),
        html("div", { className: "row" }, ...fields),
        ...(this.readings.get(one)?.said ?? lines("note", ["Reading…"])),
      );
    });
    byId("observed").replaceChildren(...items);
    if (focused) document.getElementById(focused)?.focus();
  }
}
