// The files that the page has been given: by the user, or by the command that serves it.

import { InputError } from "../base/errors.js";
import { MOST_HELD_BYTES, tooLarge } from "../base/limits.js";
import { byId, fieldOf } from "./dom.js";
import type { EosChoice } from "./view.js";

/** The form of eos.json. File i is at eos/i. */
export interface Served {
  readonly named: readonly EosChoice[];
  readonly files: readonly string[];
}

/** A path keeps its content for as long as the page lives, so that a pinned curve stays what it was. */
export class Files extends Map<string, Blob> {
  async fetchServed(): Promise<Served> {
    const get = async (path: string): Promise<Response> => {
      const response = await fetch(path);
      if (!response.ok) throw new InputError(`cannot load ${path} (${response.status}). Load the page again.`);
      return response;
    };
    const served: Served = await (await get("eos.json")).json();
    for (const [i, path] of served.files.entries()) this.set(path, await (await get(`eos/${i}`)).blob());
    return served;
  }

  /** Gives their paths. Files that share a name with earlier ones go together into a folder of their own. */
  async add(dropped: readonly File[]): Promise<string[]> {
    const contents = [];
    for (const file of dropped) {
      if (file.size > MOST_HELD_BYTES) throw tooLarge(file.name, MOST_HELD_BYTES);
      const bytes = await file.arrayBuffer().catch(() => {
        throw new InputError(`${file.name}: it cannot be read. If it is a folder, drop its files, or a zip of it.`);
      });
      contents.push(new Blob([bytes]));
    }
    let folder = "";
    const pathOf = ({ name }: File): string => (folder || (/^\w[^:]*\./.test(name) ? "" : "./")) + name;
    for (let copy = 2; dropped.some((file) => this.has(pathOf(file))); copy++) folder = `${copy}/`;
    for (const [i, file] of dropped.entries()) this.set(pathOf(file), contents[i]);
    return dropped.map(pathOf);
  }
}

/** Of files that came together, the tables. CompOSE's files are one. */
export function tablesAmong(paths: readonly string[]): string[] {
  const main = paths.find((path) => /(^|\/)eos\.thermo(\.ns)?$/.test(path));
  return main ? [main] : [...paths];
}

/** A file is an observation if it is dropped on their section, and a table anywhere else. */
export function listenForFiles(take: (files: File[], isObserved: boolean) => void): void {
  const isObserved = ({ target }: Event): boolean => byId("observations").contains(target as Node);
  for (const input of [fieldOf("table-file"), fieldOf("observed-file")])
    input.onchange = (event): void => {
      take([...(input.files ?? [])], isObserved(event));
      input.value = "";
    };
  const { dataset } = document.body;
  document.ondragover = (event): void => {
    event.preventDefault();
    dataset.drop = isObserved(event) ? "observed" : "table";
  };
  document.ondragleave = (): void => void delete dataset.drop;
  document.ondrop = (event): void => {
    event.preventDefault();
    delete dataset.drop;
    take([...(event.dataTransfer?.files ?? [])], isObserved(event));
  };
}
