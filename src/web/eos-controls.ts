// The page's controls that choose an EOS and its parameters.

import { TABLE_OPTIONS } from "../api/eos.js";
import {
  CATALOGUE,
  completed,
  DRAWN_BASES,
  freeParametersOf,
  MOST_PIECES,
  nameOf,
  nameOnBase,
  nameWithChoice,
  nameWithPieces,
  piecesOf,
  type Setting,
  settingOf,
} from "../api/model-settings.js";
import { button, byId, fieldOf, html, lines, offer } from "./dom.js";
import { ScrollCue } from "./scroll-cue.js";
import { sliderOf } from "./slider.js";
import { type EosChoice, TABLE_FLAGS } from "./view.js";
import type { Failure } from "./worker/messages.js";

const MOST_LISTED_TABLES = 500;
/** How a list shows the choices of a parameter that is off or on. */
const SWITCH_WORDS: Record<string, string> = { 0: "no", 1: "yes" };

const optionsOf = (names: readonly string[]): HTMLOptionElement[] => names.map((name) => new Option(name, name));
const builtIn = (wanted: string): string[] => CATALOGUE.filter(({ kind }) => kind === wanted).map(({ name }) => name);

export class EosControls {
  /** The user's, by the names that `loadEos` takes. */
  readonly tables = new Set<string>();
  setting?: Setting;
  /** A button that brings back what a dropped file has replaced. It is offered if that file cannot be read. */
  wayBack?: HTMLElement;
  private readonly cue = new ScrollCue(byId("sliders"), byId("more-sliders"));
  private named: EosChoice = { eos: "" };
  /** How each of the user's tables was last read, alone or as a base. */
  private readonly readings = new Map<string, EosChoice>();

  /** `onChange` is called for each change that the user makes. */
  constructor(private readonly onChange: (named: EosChoice) => void) {
    byId("eos").onchange = (): void => void this.chooseName(fieldOf("eos").value);
    byId("base").onchange = async (): Promise<void> =>
      this.setting && this.chooseName(await nameOnBase(this.setting, fieldOf("base").value));
    for (const flag of TABLE_FLAGS)
      byId(flag).onchange = (): void => this.tell({ ...this.named, [flag]: fieldOf(flag).value.trim() || undefined });
  }

  async show(named: EosChoice): Promise<void> {
    this.setting = await settingOf(named.eos);
    this.remember(named);
    const { setting } = this;
    const { interpolation } = TABLE_OPTIONS;
    byId("about").textContent = setting?.model.description ?? "";
    byId("base-row").hidden = !setting?.base;
    byId("table-options").hidden = Boolean(setting) && !this.tables.has(setting?.base ?? "");
    byId("as-base").hidden = setting?.model.name !== "chiral";
    const focused = document.activeElement?.id;
    byId("model-choices").replaceChildren(...(setting ? this.choicesOf(setting) : []));
    byId("sliders").replaceChildren(...(setting ? this.slidersOf(setting) : []));
    if (focused) document.getElementById(focused)?.focus();
    this.cue.show();
    this.showLists();
    fieldOf("columns").value = named.columns ?? "";
    offer(
      "units",
      [new Option("as the file says", ""), ...optionsOf(TABLE_OPTIONS.units.type.choices ?? [])],
      named.units ?? "",
    );
    offer("crust", [new Option("none", ""), ...optionsOf(["sly", ...this.tables])], named.crust ?? "");
    offer(
      "interpolation",
      (interpolation.type.choices ?? []).map((name) => new Option(name, name === interpolation.default ? "" : name)),
      named.interpolation ?? "",
    );
  }

  async choose(named: EosChoice): Promise<void> {
    await this.show(named);
    this.onChange(named);
  }

  showReading(notes: readonly string[], warnings: readonly string[]): void {
    byId("reading").replaceChildren(...lines("note", notes), ...lines("warning", warnings));
  }

  showFailure({ message, choices: all = [], tables = [] }: Failure): void {
    // Only those whose options have a field here.
    const choices = all.filter(({ options }) =>
      Object.keys(options).every((name) => TABLE_FLAGS.some((flag) => flag === name)),
    );
    for (const table of tables.slice(0, MOST_LISTED_TABLES)) this.tables.add(table);
    this.showLists();
    const offered = [
      ...choices.map(({ options, description }) => {
        const texts = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
        const label = [...new Set([Object.values(texts).join(" in "), description])].join(": ");
        return button(label, () => void this.choose({ ...this.named, ...texts }));
      }),
      ...tables.slice(0, 6).map((eos) => button(eos, () => void this.choose({ ...this.named, eos }))),
      ...(this.wayBack && this.tables.has(this.named.eos) ? [this.wayBack] : []),
    ];
    const text =
      choices.length > 0
        ? `${message} Choose one:`
        : tables.length > 0
          ? `It holds ${tables.length} tables. Choose one here, or in the list above.`
          : message;
    byId("reading").replaceChildren(...lines("error", [text]), html("div", { className: "choices" }, ...offered));
  }

  private async chooseName(eos: string): Promise<void> {
    const name = await completed(eos);
    await this.choose({ ...this.readings.get((await settingOf(name))?.base ?? name), eos: name });
  }

  private remember(named: EosChoice): void {
    this.named = named;
    const table = this.setting?.base ?? named.eos;
    if (this.tables.has(table)) this.readings.set(table, named);
  }

  private tell(named: EosChoice): void {
    this.remember(named);
    this.onChange(named);
  }

  private showLists(): void {
    const group = (label: string, names: readonly string[]): HTMLOptGroupElement[] =>
      names.length > 0 ? [html("optgroup", { label }, ...optionsOf(names))] : [];
    const listsOf = (models: readonly string[]): HTMLOptGroupElement[] => [
      ...group("Your tables", [...this.tables]),
      ...group("Models", models),
      ...group("Fits of Read et al. 2009", builtIn("fit")),
    ];
    offer("eos", listsOf(builtIn("model")), this.setting ? this.named.eos.split(":")[0].toLowerCase() : this.named.eos);
    offer("base", listsOf(DRAWN_BASES.map(({ name }) => name)), this.setting?.base ?? "sly");
  }

  /** A list for each parameter that picks one of a few things, and for the number of pieces. */
  private choicesOf(setting: Setting): HTMLElement[] {
    const listOf = (
      name: string,
      texts: readonly string[],
      chosen: number,
      nameWith: (now: Setting, index: number) => string,
    ): HTMLElement => {
      const list = html("select", { id: `value-${name}` }, ...optionsOf(texts));
      list.selectedIndex = chosen;
      list.onchange = (): void =>
        void this.choose({ ...this.named, eos: nameWith(this.setting ?? setting, list.selectedIndex) });
      return html("label", { className: "field" }, `${name} `, list);
    };
    const lists = freeParametersOf(setting).flatMap(({ name, choices }) => {
      const texts = choices?.map((choice) => SWITCH_WORDS[choice] ?? choice);
      return texts ? [listOf(name, texts, setting.values[name], (now, index) => nameWithChoice(now, name, index))] : [];
    });
    const pieces = piecesOf(setting);
    if (!pieces) return lists;
    const counts = Array.from({ length: MOST_PIECES }, (_, i) => String(i + 1));
    return [...lists, listOf("pieces", counts, pieces - 1, (now, index) => nameWithPieces(now, index + 1))];
  }

  private slidersOf(setting: Setting): HTMLElement[] {
    const { model, values } = setting;
    return freeParametersOf(setting)
      .filter(({ choices }) => !choices)
      .map((parameter) => {
        const { name } = parameter;
        const value = String(values[name]);
        const slider = html("input", { type: "range", ariaLabel: name, ...sliderOf(parameter, values[name]), value });
        const field = html("input", { type: "number", step: "any", id: `value-${name}`, value });
        const follow = (from: HTMLInputElement, to: HTMLInputElement): void => {
          if (!this.setting || !Number.isFinite(from.valueAsNumber)) return;
          to.value = from.value;
          this.setting = { ...this.setting, values: { ...this.setting.values, [name]: from.valueAsNumber } };
          fieldOf("eos").value = model.name.split(":")[0];
          this.tell({ ...this.named, eos: nameOf(this.setting) });
        };
        slider.oninput = (): void => follow(slider, field);
        field.oninput = (): void => follow(field, slider);
        return html(
          "div",
          { className: "slider", title: parameter.unit ? `in ${parameter.unit}` : "" },
          html("label", { htmlFor: field.id }, name),
          slider,
          field,
        );
      });
  }
}
