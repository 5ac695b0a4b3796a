// The prior's band, and the observations that weigh it.

import type { Series } from "../output/figures/figure.js";
import type { Channel } from "./channel.js";
import { button, byId, fieldOf, html, lines } from "./dom.js";
import type { Observed, View } from "./view.js";
import type { Band, BandWanted } from "./worker/band.js";

interface Reading {
  readonly said: HTMLElement[];
  /** Only if the file was read. */
  readonly contours?: readonly Series[];
}

const KINDS = { "mass-radius": "M and R", binary: "binary" };

export class BandControls {
  band?: Band;
  private readonly readings = new Map<Observed, Reading>();

  /** `onChange` is called when the view or what is drawn has changed. */
  constructor(
    private readonly view: View,
    private readonly channels: { reader: Channel; bulk: Channel },
    private readonly onChange: () => void,
  ) {
    for (const key of ["draws", "pulsar"] as const)
      byId(key).onchange = (): void => {
        view[key] = fieldOf(key).value.trim();
        this.solve();
      };
    byId("clear-band").onclick = (): void => this.draw("");
  }

  get contours(): Series[] {
    return this.view.observed.flatMap((one) => this.readings.get(one)?.contours ?? []);
  }

  /** Undefined while a file is unread, since a band must not seem to be weighed by it. */
  get wanted(): BandWanted | undefined {
    const { band, draws, pulsar, observed } = this.view;
    return band && observed.every((one) => this.readings.get(one)?.contours)
      ? { band, draws, pulsar, observed }
      : undefined;
  }

  show(): void {
    for (const key of ["draws", "pulsar"] as const) fieldOf(key).value = this.view[key];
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
    // Only a binary's file has Λs, so it is taken for one if that reading gets as far as its masses.
    const [binary, star] = ["binary", "mass-radius"].map((kind): Observed => ({ file, kind }));
    this.replace(awaited, awaited ? { ...awaited } : binary, awaited ? undefined : star);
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

  private replace(before: Observed | undefined, after?: Observed, otherwise?: Observed): void {
    const { observed } = this.view;
    observed.splice(before ? observed.indexOf(before) : observed.length, 1, ...(after ? [after] : []));
    if (before) this.readings.delete(before);
    if (after) this.read(after, otherwise);
    this.showFiles();
    this.solve();
  }

  private read(one: Observed, otherwise?: Observed): void {
    const settle = (reading: Reading): void => {
      if (!this.view.observed.includes(one)) return;
      this.readings.set(one, reading);
      this.showFiles();
      this.solve();
    };
    this.channels.reader.ask(JSON.stringify(one), "observed", [one], {
      answer: ({ notes, contours }) => settle({ said: lines("note", notes), contours }),
      fail: ({ message }) => {
        const isNoBinary = otherwise && !/--redshift|chirp|Lambda's/.test(message) && this.view.observed.includes(one);
        if (isNoBinary) this.replace(one, otherwise);
        else settle({ said: lines("error", [message]) });
      },
    });
  }

  private showFiles(): void {
    const focused = document.activeElement?.id;
    const items = this.view.observed.map((one, i) => {
      const control = <T extends HTMLInputElement | HTMLSelectElement>(key: keyof Observed, field: T): T =>
        Object.assign(field, {
          id: `${key}-${i}`,
          ariaLabel: `${key} of ${one.file}`,
          value: one[key] ?? "",
          onchange: () => this.replace(one, { ...one, [key]: field.value.trim() || undefined }),
        });
      const fields = [
        control("kind", html("select", {}, ...Object.entries(KINDS).map(([kind, label]) => new Option(label, kind)))),
        control("columns", html("input", { placeholder: "columns" })),
        ...(one.kind === "binary" ? [control("redshift", html("input", { placeholder: "redshift" }))] : []),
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
