// Figures are described as plain data, and drawn by Vega. Users' text only ever enters as data, never as an expression.

import type { Mark, Spec } from "vega";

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
  /** A band's points are (x low, y, x high). */
  readonly points: readonly (readonly number[])[];
  /** A halo is a wide stroke, to lie under a line. */
  readonly style?: "line" | "thin" | "dashed" | "halo" | "dots" | "band" | "region";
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
export const STROKE_WIDTHS = { line: 2.6, thin: 1.6, dashed: 1.6, halo: 11 };
const [WIDTH, HEIGHT] = [420, 380];
/** A fixed extent keeps the titles of many panels in line. */
const SMALL_AXIS = { grid: false, minExtent: 56, maxExtent: 56, titlePadding: 6 };
const MOST_LEGEND_ENTRIES = 16;

/** XML has no way to write most control characters. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export function isDrawable(point: readonly number[], { x, y }: Panel): boolean {
  return point.every(Number.isFinite) && (!x.log || point[0] > 0) && (!y.log || point[1] > 0);
}

export function domainsOf(panel: Panel): Record<"x" | "y", [number, number]> {
  const points = panel.series.flatMap((one) => one.points).filter((point) => isDrawable(point, panel));
  return {
    x: domainOf(
      panel.x,
      points.flatMap(([x, , x2]) => [x, x2 ?? x]),
    ),
    y: domainOf(
      panel.y,
      points.map(([, y]) => y),
    ),
  };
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
  if (style === "band") {
    return {
      type: "area",
      ...common,
      encode: { enter: { ...at, x2: { scale: "x", field: "x2" }, orient: { value: "horizontal" }, fill: colour } },
    };
  }
  if (style === "region")
    return { type: "line", ...common, encode: { enter: { ...at, fill: colour, stroke: colour } } };
  if (style === "dots" || points.length === 1)
    return { type: "symbol", ...common, encode: { enter: { ...at, fill: colour, size: { value: 70 } } } };
  const dashed = style === "dashed";
  const stroke = {
    stroke: colour,
    strokeWidth: { value: STROKE_WIDTHS[style] },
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
  const series = panel.series.map((one) => ({
    ...one,
    points: one.points.filter((point) => isDrawable(point, panel)),
  }));
  const domains = domainsOf(panel);
  return {
    type: "group",
    signals: [
      { name: "width", value: width },
      { name: "height", value: height },
    ],
    encode: { update: box },
    data: series.map(({ name = "", points }, i) => ({
      name: `s${i}`,
      values: points.map(([x, y, x2]) => ({ x, y, x2, name: printable(name) })),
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
      ...(panel[name].log ? logTicks(domains[name]) : { tickCount: size ? 4 : 6 }),
      ...(size && { ...SMALL_AXIS, ...(name === "x" && { labelAngle: -45, labelAlign: "right" }) }),
    })),
    marks: [...series.map((one, i) => markOf(one, `s${i}`)), frame],
  };
}

export async function renderSvg({ title, note, panels, colours, grid }: Figure): Promise<string> {
  const vega = await import("vega");
  const names = [
    ...new Set(
      panels.flatMap((panel) => (panel?.series ?? []).flatMap(({ name }) => (name === undefined ? [] : [name]))),
    ),
  ];
  const legend = {
    stroke: "colour",
    symbolType: "stroke",
    symbolStrokeWidth: 4,
    symbolSize: 400,
    labelFontSize: 15,
    labelLimit: 640,
  };
  const spec: Spec = {
    background: "white",
    padding: 20,
    config: {
      axis: {
        grid: true,
        gridColor: "#e8e8e8",
        labelFont: FONT,
        titleFont: FONT,
        labelFontSize: 14,
        titleFontSize: 16,
        titleFontWeight: "normal",
        titlePadding: 12,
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
        range: names.map((name, i) => colours?.[name] ?? COLOURS[i % COLOURS.length]),
      },
    ],

    legends: names.length > 0 && names.length <= MOST_LEGEND_ENTRIES ? [legend] : [],
    layout: grid
      ? { columns: grid.columns, padding: 12, bounds: "flush" }
      : { columns: panels.length === 4 ? 2 : 3, padding: 30 },
    marks: panels.map((panel) => groupOf(panel, grid?.size)),
  };
  const svg = await new vega.View(vega.parse(spec), { renderer: "none" }).toSVG();
  return svg.replaceAll(`font-family="${FONT}"`, `font-family="${FONT}, Helvetica, Arial, sans-serif"`);
}
