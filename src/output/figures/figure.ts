// Figures are described as plain data, and drawn by Vega. Users' text only ever enters as data, never as an expression.

import type { Mark, Spec } from "vega";
import { END_SUBSCRIPT, SUBSCRIPT } from "./labels.js";

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** Default: that of the data. What lies outside is clipped. */
  readonly domain?: readonly [number, number];
  /** With no label and no numbers, as it shares those of a neighbour. */
  readonly isBare?: boolean;
}

export interface Series {
  /** Series of one name share a colour and a legend entry. Without a name, a series is black. */
  readonly name?: string;
  /** A band's points are (x low, y, x high), and a ribbon's (x, y low, y high). */
  readonly points: readonly (readonly number[])[];
  /** A halo is a wide stroke, to lie under a line. */
  readonly style?: "line" | "thin" | "dashed" | "halo" | "dots" | "band" | "ribbon" | "region";
  readonly opacity?: number;
}

export interface Panel {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export interface Figure {
  readonly title?: string;
  /** A line under the title. */
  readonly note?: string;
  /** Null leaves a place empty. */
  readonly panels: readonly (Panel | null)[];
  /** For many small, square panels. */
  readonly grid?: { readonly columns: number; readonly size: number };
  /** The legend's colours by name, where the usual ones will not do. */
  readonly colours?: Readonly<Record<string, string>>;
}

export const FONT = "DejaVu Sans";
/** Okabe and Ito's colours, which stay apart under colour blindness, and a few more. */
export const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#7f3c8d",
  "#8c6d31",
  "#666666",
  "#a6c400",
];
/** For saved figures. Each of the first five differs from the others in lightness, so that they stay apart in grey. */
const PRINT_COLOURS = [
  "#08306b",
  "#e66100",
  "#8fd0f5",
  "#00664a",
  "#c9a227",
  "#cc79a7",
  "#000000",
  "#8c6d31",
  "#999999",
  "#7f3c8d",
];
export const STROKE_WIDTHS = { line: 2.6, thin: 1.6, dashed: 1.6, halo: 11 };
/** In pixels. One panel with its labels then fills a journal's column of 86 mm with 9-point text, and two fill the page's width. */
const [WIDTH, HEIGHT] = [370, 310];
export const PANEL_ASPECT = WIDTH / HEIGHT;
export const POINTS_PER_PIXEL = 0.53;
/** A fixed extent keeps the titles of many panels in line. */
const SMALL_AXIS = { grid: false, minExtent: 50, maxExtent: 50, titlePadding: 6 };
const MOST_LEGEND_ENTRIES = 16;
/** The legend's symbols. Their bounds are the same, which keeps its entries in line. */
const [SWATCH, STROKE] = ["M-1,-0.6H1V0.6H-1Z", "M0,-0.6M0,0.6M-1,-0.16H1V0.16H-1Z"];
/** The styles that are filled. */
export const AREAS: readonly Series["style"][] = ["band", "ribbon", "region"];

/** XML has no way to write most control characters. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export function isDrawable(point: readonly number[], { x, y }: Panel): boolean {
  return point.every(Number.isFinite) && (!x.log || point[0] > 0) && (!y.log || point[1] > 0);
}

export function domainsOf(panel: Panel): Record<"x" | "y", [number, number]> {
  const corners = panel.series.flatMap(outlineOf).filter((point) => isDrawable(point, panel));
  return {
    x: domainOf(
      panel.x,
      corners.map(([x]) => x),
    ),
    y: domainOf(
      panel.y,
      corners.map(([, y]) => y),
    ),
  };
}

/** A line's points, or those around a band or a ribbon. */
export function outlineOf({ style, points }: Series): (readonly number[])[] {
  const farSide =
    style === "band" || style === "ribbon"
      ? points.map(([x, y, high]) => (style === "band" ? [high, y] : [x, high]))
      : [];
  return [...points.map(([x, y]) => [x, y]), ...farSide.reverse()];
}

function domainOf(axis: Axis, values: readonly number[]): [number, number] {
  if (axis.domain) return [...axis.domain];
  const [low, high] =
    values.length > 0 ? [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b))) : [1, 2];
  const margin = axis.log ? Math.max(1.05, (high / low) ** 0.03) : 0.04 * (high - low || Math.abs(high) || 1);
  return axis.log ? [low / margin, high * margin] : [low === 0 ? 0 : low - margin, high + margin];
}

function markOf({ name, style = "line", opacity = 1, points }: Series, data: string): Mark {
  const colour = name === undefined ? { value: "#222" } : { scale: "colour", field: "name" };
  const at = { x: { scale: "x", field: "x" }, y: { scale: "y", field: "y" }, opacity: { value: opacity } };
  const common = { from: { data }, clip: true, aria: false };
  if (AREAS.includes(style))
    return {
      type: "line",
      ...common,
      encode: { enter: { ...at, fill: colour, stroke: colour, strokeWidth: { value: 0.5 } } },
    };
  // A lone star of a dashed line is a hollow dot.
  if (style === "dots" || points.length === 1)
    return {
      type: "symbol",
      ...common,
      encode: { enter: { ...at, [style === "dashed" ? "stroke" : "fill"]: colour, size: { value: 70 } } },
    };
  const dashed = style === "dashed";
  const stroke = {
    stroke: colour,
    strokeWidth: { value: STROKE_WIDTHS[style as keyof typeof STROKE_WIDTHS] },
    strokeDash: { value: dashed ? [6, 4] : [] },
    strokeJoin: { value: "round" as const },
  };
  return { type: "line", ...common, encode: { enter: { ...at, ...stroke } } };
}

/** Whole decades, from the top, and their labels, as in 10³; or null where the axis spans too few. */
export function decadesIn([low, high]: readonly number[]): { exponents: number[]; labels: string[] } | null {
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  if (last - first < 2) return null;
  const stride = Math.ceil((last - first + 1) / 7);
  const exponents = Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => last - i * stride);
  const labels = exponents.map(
    (n) => `10${[...String(n)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("")}`,
  );
  return { exponents, labels };
}

function logTicks(domain: readonly number[]): object {
  const decades = decadesIn(domain);
  if (!decades) return { format: "~g", tickCount: 5 };
  const { exponents, labels } = decades;
  const [last, stride] = [exponents[0], exponents[0] - exponents[1]];
  const text = { signal: `${JSON.stringify(labels)}[round((${last} - log(datum.value) / LN10) / ${stride})]` };
  return { values: exponents.map((n) => 10 ** n), encode: { labels: { update: { text } } } };
}

function groupOf(panel: Panel | null, size?: number): Mark {
  const [width, height] = [size ?? WIDTH, size ?? HEIGHT];
  const box = { width: { value: width }, height: { value: height } };
  if (!panel) return { type: "group", encode: { update: box } };
  const frame: Mark = { type: "rect", aria: false, encode: { enter: { ...box, stroke: { value: "#444" } } } };
  const domains = domainsOf(panel);
  // The renderer of PNGs fails on a series that lies wholly outside its panel.
  const reachesIn = ({ points }: Series): boolean =>
    [domains.x, domains.y].every(
      ([low, high], i) => points.some((point) => point[i] >= low) && points.some((point) => point[i] <= high),
    );
  const series = panel.series
    .map((one) => ({ ...one, points: outlineOf(one).filter((point) => isDrawable(point, panel)) }))
    .filter(reachesIn);
  return {
    type: "group",
    signals: [
      { name: "width", value: width },
      { name: "height", value: height },
    ],
    encode: { update: box },
    data: series.map(({ name = "", points }, i) => ({
      name: `s${i}`,
      values: points.map(([x, y]) => ({ x, y, name: printable(name) })),
    })),
    scales: (["x", "y"] as const).map((name) => ({
      name,
      type: panel[name].log ? "log" : "linear",
      domain: domains[name],
      range: name === "x" ? [0, width] : [height, 0],
      zero: false,
    })),
    axes: (["x", "y"] as const).map((name) => ({
      scale: name,
      orient: name === "x" ? "bottom" : "left",
      title: panel[name].isBare ? undefined : printable(panel[name].label),
      labels: !panel[name].isBare,
      ticks: !panel[name].isBare,
      ...(panel[name].log ? logTicks(domains[name]) : { tickCount: size ? 3 : 6, format: "~r" }),
      ...(size && { ...SMALL_AXIS, ...(name === "x" && { labelAngle: -45, labelAlign: "right" }) }),
    })),
    marks: [...series.map((one, i) => markOf(one, `s${i}`)), frame],
  };
}

/** The colour of each name, in the order of the legend. */
export function coloursOf({ panels, colours = {} }: Figure): Map<string, string> {
  const names = new Set(
    panels.flatMap((panel) => (panel?.series ?? []).flatMap(({ name }) => (name === undefined ? [] : [name]))),
  );
  let used = 0;
  return new Map(
    [...names].map((name) => [
      name,
      Object.hasOwn(colours, name) ? colours[name] : PRINT_COLOURS[used++ % PRINT_COLOURS.length],
    ]),
  );
}

function columnsOfPanels({ panels, grid }: Figure): number {
  return grid?.columns ?? (panels.length === 4 ? 2 : Math.min(3, panels.length));
}

export async function renderSvg(figure: Figure): Promise<string> {
  const { title, note, panels, grid } = figure;
  const vega = await import("vega");
  const colours = coloursOf(figure);
  const names = [...colours.keys()];
  // Above the panels, so that it takes none of a column's width. A letter is about 8.5 pixels wide.
  const entryWidth = 40 + 8.5 * Math.max(...names.map(({ length }) => length));
  const columns = Math.max(1, Math.floor((columnsOfPanels(figure) * (grid?.size ?? WIDTH + 30)) / entryWidth));
  const isArea = (name: string): boolean =>
    panels.some((panel) => panel?.series.some((one) => one.name === name && AREAS.includes(one.style)));
  const legend = {
    fill: "colour",
    orient: "top" as const,
    direction: "horizontal" as const,
    columns,
    offset: 8,
    symbolStrokeWidth: 0,
    columnPadding: 18,
    symbolSize: 400,
    labelFontSize: 15,
    labelLimit: 640,
    encode: {
      symbols: {
        update: {
          shape: {
            signal: `${JSON.stringify(names.map((name) => (isArea(name) ? SWATCH : STROKE)))}[indexof(domain('colour'), datum.value)]`,
          },
        },
      },
    },
  };
  const spec: Spec = {
    background: "white",
    padding: 6,
    config: {
      axis: {
        grid: false,
        labelFont: FONT,
        titleFont: FONT,
        labelFontSize: 16,
        titleFontSize: 18,
        titleFontWeight: "normal",
        titlePadding: 8,
        labelOverlap: true,
      },
      legend: { labelFont: FONT },
      title: {
        font: FONT,
        subtitleFont: FONT,
        fontSize: 18,
        subtitleFontSize: 14,
        subtitleColor: "#555",
        fontWeight: "normal",
        offset: 14,
      },
    },
    ...((title ?? note)
      ? { title: { text: printable(title ?? ""), subtitle: note && printable(note), anchor: "start" } }
      : {}),
    data: [{ name: "names", values: names.map((name) => ({ name: printable(name) })) }],
    scales: [
      {
        name: "colour",
        type: "ordinal",
        domain: { data: "names", field: "name" },
        range: [...colours.values()],
      },
    ],

    legends: names.length > 0 && names.length <= MOST_LEGEND_ENTRIES ? [legend] : [],
    layout: { columns: columnsOfPanels(figure), ...(grid ? { padding: 10, bounds: "flush" } : { padding: 20 }) },
    marks: panels.map((panel) => groupOf(panel, grid?.size)),
  };
  const svg = await new vega.View(vega.parse(spec), { renderer: "none" }).toSVG();
  const subscripts = new RegExp(`${SUBSCRIPT}([^<>"${END_SUBSCRIPT}]*)${END_SUBSCRIPT}`, "g");
  return svg
    .replace(/(?<=>)[^<>]+(?=<\/text>)/g, (text) =>
      text.replace(subscripts, '<tspan baseline-shift="-4" font-size="13">$1</tspan>'),
    )
    .replace(subscripts, "_$1")
    .replaceAll(`font-family="${FONT}"`, `font-family="${FONT}, Helvetica, Arial, sans-serif"`);
}
