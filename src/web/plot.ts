// Draws a panel into the page, at the size of its box. Vega, which draws saved figures, is too slow to follow a slider.

import { scaleLinear, scaleLog } from "d3-scale";
import {
  type Axis,
  domainsOf,
  isDrawable,
  outlineOf,
  type Panel,
  type Series,
  STROKE_WIDTHS,
} from "../output/figures/figure.js";
import { ticksOf } from "../output/figures/ticks.js";
import { svg } from "./dom.js";

const MARGIN = { left: 58, right: 14, top: 10, bottom: 46 };
/** In pixels: the most room between two ticks, the room that a character of a tick's label takes, and the radius of a star's mark. */
const [TICK_SPACING, CHARACTER_WIDTH, MARK_RADIUS] = [120, 10, 5.5];

function scaleOf(
  axis: Axis,
  domain: number[],
  range: number[],
): { at(value: number): number; ticks: [number, string][] } {
  const scale = axis.log ? scaleLog(domain, range) : scaleLinear(domain, range);
  const least = Math.max(3, Math.floor(Math.abs(range[1] - range[0]) / TICK_SPACING));
  const ticks = ticksOf(domain, Boolean(axis.log), least).map(({ at, label }): [number, string] => [at, label]);
  return { at: scale, ticks };
}

/** The ticks of a horizontal axis, without each whose label would touch the one before. */
function uncrowded({ at, ticks }: ReturnType<typeof scaleOf>): [number, string][] {
  let end = -Infinity;
  return ticks.filter(([value, label]) => {
    const half = (CHARACTER_WIDTH * label.length) / 2;
    if (at(value) - half < end) return false;
    end = at(value) + half;
    return true;
  });
}

export class Plot {
  private readonly picture = svg("svg", { "aria-hidden": "true" });
  private readonly marks = svg("g");
  private shown?: { panel: Panel; colours: Readonly<Record<string, string>> };
  private toPixels?: (point: readonly number[]) => number[];
  private size = [0, 0];

  constructor(readonly box: HTMLElement) {
    box.append(this.picture);
    new ResizeObserver(([{ contentRect }]) => {
      this.size = [contentRect.width, contentRect.height];
      if (this.shown) this.draw(this.shown.panel, this.shown.colours);
    }).observe(box);
  }

  /** Null outside the axes. */
  pixelsOf(point: readonly number[]): number[] | null {
    const [x, y] = this.toPixels?.(point) ?? [];
    const [width, height] = this.size;
    return x >= MARGIN.left && x <= width - MARGIN.right && y >= MARGIN.top && y <= height - MARGIN.bottom
      ? [x, y]
      : null;
  }

  mark(marks: readonly { point: readonly number[]; colour: string }[]): void {
    this.marks.replaceChildren(
      ...marks.flatMap(({ point, colour }) => {
        const [cx, cy] = this.pixelsOf(point) ?? [];
        return cx
          ? [svg("circle", { cx, cy, r: MARK_RADIUS, fill: "white", stroke: colour, "stroke-width": 2.5 })]
          : [];
      }),
    );
  }

  draw(panel: Panel, colours: Readonly<Record<string, string>>): void {
    this.shown = { panel, colours };
    const [left, top, right, bottom] = [
      MARGIN.left,
      MARGIN.top,
      this.size[0] - MARGIN.right,
      this.size[1] - MARGIN.bottom,
    ];
    if (right <= left) return;
    const domains = domainsOf(panel);
    const [x, y] = [scaleOf(panel.x, domains.x, [left, right]), scaleOf(panel.y, domains.y, [bottom, top])];
    const toPixels = (point: readonly number[]): number[] => [x.at(point[0]), y.at(point[1])];
    const pathOf = (series: Series): SVGElement => {
      const { name = "", style = "line" } = series;
      const d = outlineOf(series)
        .filter((point) => isDrawable(point, panel))
        .map((point, i) => `${i ? "L" : "M"}${toPixels(point).map((pixel) => pixel.toFixed(1))}`)
        .join("");
      const colour = Object.hasOwn(colours, name) ? colours[name] : "#222";
      const width = STROKE_WIDTHS[style as keyof typeof STROKE_WIDTHS];
      return svg("path", {
        d,
        class: style,
        ...(width ? { fill: "none", stroke: colour, "stroke-width": width } : { fill: colour }),
      });
    };
    const frame = { x: left, y: top, width: right - left, height: bottom - top };
    const grid = [
      ...x.ticks.map(([at]) => `M${x.at(at)},${top}V${bottom}`),
      ...y.ticks.map(([at]) => `M${left},${y.at(at)}H${right}`),
    ];
    this.toPixels = toPixels;
    this.marks.replaceChildren();
    this.picture.replaceChildren(
      svg("path", { class: "grid", d: grid.join("") }),
      svg("svg", { ...frame, viewBox: Object.values(frame).join(" "), class: "data" }, ...panel.series.map(pathOf)),
      svg("rect", { ...frame, class: "frame" }),
      ...uncrowded(x).map(([at, label]) =>
        svg("text", { x: x.at(at), y: bottom + 17, "text-anchor": "middle" }, label),
      ),
      ...y.ticks.map(([at, label]) => svg("text", { x: left - 6, y: y.at(at) + 4, "text-anchor": "end" }, label)),
      svg("text", { class: "title", x: (left + right) / 2, y: bottom + 39 }, panel.x.label),
      svg("text", { class: "title", transform: `translate(15,${(top + bottom) / 2}) rotate(-90)` }, panel.y.label),
      this.marks,
    );
  }
}
