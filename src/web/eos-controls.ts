// The page's controls that choose an EOS and its parameters.

import { TABLE_OPTIONS } from "../api/eos.js";
import { CATALOGUE, completed, DRAWN_BASES, nameOf, type Setting, settingOf } from "../api/model-settings.js";
import { button, byId, fieldOf, html, lines, offer } from "./dom.js";
import { sliderOf } from "./slider.js";
import { type EosChoice, TABLE_FLAGS } from "./view.js";
import type { Failure } from "./worker/messages.js";

const MOST_LISTED_TABLES = 500;

const optionsOf = (names: readonly string[]): HTMLOptionElement[] => names.map((name) => new Option(name, name));
const builtIn = (wanted: string): string[] => CATALOGUE.filter(({ kind }) => kind === wanted).map(({ name }) => name);

export class EosControls {
  /** The user's, by the names that `loadEos` takes. */
  readonly tables = new Set<string>();
  setting?: Setting;
  private named: EosChoice = { eos: "" };

  /** `onChange` is called for each change that the user makes. */
  constructor(private readonly onChange: (named: EosChoice) => void) {
    byId("eos").onchange = (): void => void this.chooseName(fieldOf("eos").value);
    byId("base").onchange = (): void =>
      void (
        this.setting &&
        this.chooseName(nameOf({ ...this.setting, base: fieldOf("base").value }, ({ name }) => this.own.includes(name)))
      );
    for (const flag of TABLE_FLAGS)
      byId(flag).onchange = (): void => this.tell({ ...this.named, [flag]: fieldOf(flag).value.trim() || undefined });
  }

  async show(named: EosChoice): Promise<void> {
    this.setting = await settingOf(named.eos);
    this.named = named;
    const { setting } = this;
    const { interpolation } = TABLE_OPTIONS;
    byId("about").textContent = setting?.model.description ?? "";
    byId("base-row").hidden = !setting?.base;
    byId("table-options").hidden = Boolean(setting) && !this.tables.has(setting?.base ?? "");
    byId("sliders").replaceChildren(...(setting ? this.slidersOf(setting) : []));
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
    ];
    const text =
      choices.length > 0
        ? `${message} Choose one:`
        : tables.length > 0
          ? `It holds ${tables.length} tables. Choose one here, or in the list above.`
          : message;
    byId("reading").replaceChildren(...lines("error", [text]), html("div", { className: "choices" }, ...offered));
  }

  /** The parameters of the model itself, without those of its base. */
  private get own(): string[] {
    const ofBase = DRAWN_BASES.find(({ name }) => name === this.setting?.base)?.parameters ?? [];
    return (this.setting?.model.parameters ?? [])
      .filter((one) => !ofBase.some(({ name }) => name === one.name))
      .map(({ name }) => name);
  }

  private async chooseName(eos: string): Promise<void> {
    await this.choose({ eos: await completed(eos) });
  }

  private tell(named: EosChoice): void {
    this.named = named;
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

  private slidersOf({ model, values }: Setting): HTMLElement[] {
    return model.parameters
      .filter(({ isLatent, isUnused }) => !isLatent && !isUnused)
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
        return html("div", { className: "slider" }, html("label", { htmlFor: field.id }, name), slider, field);
      });
  }
}
