// Users' text enters the page only as text nodes and as the values of attributes.

type Child = Node | string;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function fieldOf(id: string): HTMLInputElement {
  return byId<HTMLInputElement>(id);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function svg(tag: string, attributes: Record<string, string | number> = {}, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function button(label: string, onclick: () => void, ariaLabel: string | null = null): HTMLButtonElement {
  return html("button", { type: "button", onclick, ariaLabel }, label);
}

export function lines(className: "finding" | "note" | "warning" | "error", texts: readonly string[]): HTMLElement[] {
  return texts.map((text) => html("p", { className }, text));
}

export function swatch(colour: string, className = "line"): HTMLElement {
  const element = html("span", { className: `swatch ${className}` });
  element.style.color = colour;
  return element;
}

/** Gives a list these options, and one more for a value that is not among them. */
export function offer(id: string, options: readonly (HTMLOptionElement | HTMLOptGroupElement)[], value: string): void {
  const list = byId<HTMLSelectElement>(id);
  list.replaceChildren(...options);
  if (![...list.options].some((option) => option.value === value)) list.prepend(new Option(value, value));
  list.value = value;
}
