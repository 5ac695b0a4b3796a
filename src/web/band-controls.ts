// The prior's band, and the observations that weigh it.

import { type DrawnPrior, isMeantToEndAcausal } from "../api/model-settings.js";
import { NAMED_BANDS, OBSERVATION_OPTIONS } from "../api/observations.js";
import { helpOf, type OptionTable } from "../base/options/option.js";
import { flagOf } from "../base/options/spelling.js";
import type { NamedPicture } from "../output/figures/observed.js";
import type { Channel } from "./channel.js";
import { button, byId, fieldOf, html, lines } from "./dom.js";
import {
  type BandWanted,
  FILE_FLAGS,
  FILE_KINDS,
  fieldsOfKind,
  keyOfReading,
  type Observed,
  TYPED_KINDS,
  type View,
} from "./view.js";
import type { Band } from "./worker/band.js";

interface Reading {
  readonly said: readonly HTMLElement[];
  /** Only if the file was read. */
  readonly pictures?: readonly NamedPicture[];
}

export class BandControls {
  band?: Band;
  /** The flags of tables, as the band was last asked for with them. */
  private solvedReading = "";
  private readonly readings = new Map<Observed, Reading>();

  /** `priorNow` gives the prior of the current EOS, if that is a model. `onChange` is called when the view or what is drawn has changed. */
  constructor(
    private readonly view: View,
    private readonly channels: { reader: Channel; bulk: Channel },
    private readonly priorNow: () => DrawnPrior | undefined,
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
        if (view.typed[field.id] && !view.band) this.draw(priorNow());
        else this.solve();
      };
      byId("typed").append(html("label", { className: "field" }, `${label} `, field));
    }
    byId("chiral-bands").append(...Object.keys(NAMED_BANDS).map((name) => new Option(name)));
    byId("chiral-eft").setAttribute("list", "chiral-bands");
    byId("end").onchange = (): void => {
      view.end = fieldOf("end").checked ? "acausal" : "never";
      this.solve();
    };
    byId("draw-band").onclick = (): void => this.draw(priorNow());
    byId("clear-band").onclick = (): void => this.draw(undefined);
  }

  get pictures(): NamedPicture[] {
    return this.view.observed.flatMap((one) => this.readings.get(one)?.pictures ?? []);
  }

  /** Undefined while a file is unread, since a band must not seem to be weighed by it. */
  get wanted(): BandWanted | undefined {
    const { band, prior, current, draws, typed, observed } = this.view;
    return band && observed.every((one) => this.readings.get(one)?.pictures)
      ? { model: band, reading: current, prior, endsAcausal: this.endsAcausal, draws, typed, observed }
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

  /** A band goes when its model does, and is solved again when its base is read otherwise. */
  followModel(): void {
    const [{ band, prior }, now] = [this.view, this.priorNow()];
    if (band && (band !== now?.model || prior !== now.prior)) this.draw(undefined);
    else if (band && this.solvedReading !== keyOfReading(this.view.current)) this.solve();
    this.showSwitches();
  }

  /** A file that is already among the observations is read again, and still counts once. */
  add(file: string): void {
    const awaited = this.view.observed.find((one) => one.file === file);
    // The kinds are tried from the last, which needs the most columns, until one does not find that the file is of another.
    const [first, ...others] = FILE_FLAGS.map((kind): Observed => ({ file, kind })).reverse();
    this.replace(awaited, awaited ? { ...awaited } : first, awaited ? [] : others);
    if (!this.view.band) this.draw(this.priorNow());
  }

  solve(): void {
    const { wanted, view } = this;
    const say = (...said: HTMLElement[]): void => byId("band-status").replaceChildren(...said);
    this.channels.bulk.drop("band");
    this.solvedReading = keyOfReading(this.view.current);
    this.band = undefined;
    this.showSwitches();
    say(
      ...lines("note", view.band ? [wanted ? `Solving ${view.band}…` : "The band waits until each file is read."] : []),
    );
    this.onChange();
    if (!wanted) return;
    this.channels.bulk.ask("band", "band", [wanted, view.accuracy], {
      answer: (band, warnings) => {
        const { done, total, effective } = band;
        const count = `${done.toLocaleString("en")}${done < total ? ` of ${total.toLocaleString("en")}` : ""} draws of ${wanted.model}`;
        this.band = band;
        // What concerns one file stands beside that file.
        const ofFiles = [...this.readings.values()].flatMap(({ said }) => said.map(({ textContent }) => textContent));
        const isNew = (text: string): boolean => !ofFiles.includes(text);
        say(
          ...(done < total ? [html("progress", { max: total, value: done, ariaLabel: "draws solved" })] : []),
          ...lines("note", [
            effective === undefined
              ? count
              : `${count}; ${Math.round(effective).toLocaleString("en")} effective samples`,
          ]),
          ...lines("finding", band.findings ?? []),
          ...lines("warning", [...warnings, ...band.warnings].filter(isNew)),
          ...lines("note", band.notes.filter(isNew)),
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

  private get endsAcausal(): boolean {
    const { end, band } = this.view;
    return end ? end === "acausal" : isMeantToEndAcausal(band || (this.priorNow()?.model ?? ""));
  }

  private draw(drawn: DrawnPrior | undefined): void {
    [this.view.band, this.view.prior] = [drawn?.model ?? "", drawn?.prior ?? ""];
    this.solve();
  }

  private showSwitches(): void {
    const { band, typed, observed } = this.view;
    fieldOf("end").checked = this.endsAcausal;
    byId<HTMLButtonElement>("draw-band").disabled = !this.priorNow();
    byId("clear-band").hidden = byId("save-draws").hidden = !band;
    byId("unweighed").hidden = Boolean(band) || !(observed.length > 0 || Object.values(typed).some(Boolean));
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
      answer: ({ notes, warnings, pictures }) =>
        settle({ said: [...lines("note", notes), ...lines("warning", warnings)], pictures }),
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
