import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { FRAME_MS } from "../results/metrics.ts";
import type { Estimate } from "../results/schema.ts";

export const WIDTH = 420;
const ROW = 21;
const CHARACTER = 6.6;
const LONGEST_LABEL = 26;

export const shorten = (label: string): string =>
  label.length > LONGEST_LABEL ? `${label.slice(0, 13)}…${label.slice(-12)}` : label;
export const labelWidth = (labels: readonly string[]): number =>
  14 + CHARACTER * Math.max(...labels.map((label) => shorten(label).length));

export function draw(title: string, options: Plot.PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = Plot.plot({ ...options, width: WIDTH, document, className: "plot" });
  // One image with one name: the figures are in the table beside it.
  for (const part of svg.querySelectorAll("[aria-label]")) part.removeAttribute("aria-label");
  const name = document.createElementNS("http://www.w3.org/2000/svg", "title");
  name.textContent = title;
  svg.prepend(name);
  svg.setAttribute("role", "img");
  svg.setAttribute("font-size", "12");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return svg.outerHTML
    .replaceAll("&nbsp;", "&#160;")
    .replace(/ (x|y|x1|x2|y1|y2|cx|cy|width|transform|d)="[^"<>]*"/g, (attribute) =>
      attribute.replace(/(\.\d\d)\d+/g, "$1"),
    );
}

export interface Bar {
  label: string;
  colour: string;
  /** Absent for a cell that failed. */
  estimate?: Estimate;
  /** Shown in place of a bar. */
  note?: string;
  /** Makes this row the heading of those below it. */
  heading?: string;
  columns: string[];
}

export const FRAME_LINE = { strokeDasharray: "4 3" };

/** A bar with its interval for each store, and columns of figures beside it. */
export function barChart(
  title: string,
  axis: string,
  columns: readonly string[],
  bars: readonly Bar[],
  /** Draws the frame budget, on an axis that reaches this far. */
  framedUpTo?: number,
): string {
  const values = bars.flatMap(({ estimate }) => estimate?.value ?? []);
  const largest = Math.max(...values, framedUpTo ?? 0) || 1;
  // One wild interval must not flatten every bar.
  const most =
    framedUpTo ??
    Math.min(largest * 1.5, Math.max(largest, ...bars.map(({ estimate }) => estimate?.high ?? 0)));
  const rows = bars.map((bar, y) => ({ ...bar, y }));
  const measured = rows.flatMap((row) => (row.estimate ? { ...row, ...row.estimate } : []));
  const edge = (index: number): number => 54 * (index + 1) - (columns[0] === "rank" ? 20 : 0);
  const beside = (index: number) => ({ frameAnchor: "right", textAnchor: "end", dx: edge(index) }) as const;
  return draw(title, {
    height: 60 + ROW * bars.length,
    marginTop: 22,
    marginBottom: 38,
    marginLeft: labelWidth(bars.map(({ label }) => label)),
    marginRight: edge(columns.length - 1) + 6,
    x: {
      domain: [Math.min(0, ...values), most],
      clamp: true,
      ticks: 3,
      grid: true,
      label: axis,
      labelAnchor: "center",
      labelArrow: false,
    },
    y: {
      type: "band",
      domain: rows.map(({ y }) => y),
      label: null,
      tickSize: 0,
      padding: 0.25,
      tickFormat: (y: number) => shorten(bars[y]?.label ?? ""),
    },
    color: { type: "identity" },
    marks: [
      Plot.barX(measured, { y: "y", x: "value", fill: "colour" }),
      Plot.ruleY(
        measured.filter(({ low }) => low !== undefined),
        { y: "y", x1: "low", x2: "high", strokeWidth: 1.5 },
      ),
      ...(framedUpTo
        ? [
            Plot.ruleX([FRAME_MS], FRAME_LINE),
            Plot.text([FRAME_MS], {
              x: Plot.identity,
              text: () => "one frame",
              frameAnchor: "top",
              dy: -16,
              dx: -8,
            }),
          ]
        : []),
      Plot.text(
        rows.filter(({ note }) => note),
        { y: "y", text: "note", frameAnchor: "left", dx: 4, fontStyle: "italic" },
      ),
      ...(rows.some(({ heading }) => heading)
        ? [
            Plot.text(rows, {
              y: "y",
              text: "heading",
              frameAnchor: "left",
              dx: 4 - labelWidth(bars.map(({ label }) => label)),
              dy: 2,
              fontWeight: "bold",
            }),
          ]
        : []),
      ...columns.flatMap((column, index) => [
        Plot.text(rows, { y: "y", text: (row) => row.columns[index], ...beside(index) }),
        Plot.text([column], { ...beside(index), frameAnchor: "top-right", dy: -16, fontWeight: "bold" }),
      ]),
    ],
  });
}

const HEADING = 30;

/** Charts in one image, each under its title. */
export function sideBySide(charts: readonly { title: string; svg: string }[]): string {
  const { document } = parseHTML(
    `<!doctype html><html><body><svg>${charts.map(({ svg }) => svg).join("")}</svg></body></html>`,
  );
  const image = document.querySelector("svg") as SVGElement;
  const panels = [...image.children];
  for (const [index, panel] of panels.entries()) {
    panel.setAttribute("x", String(index * WIDTH));
    panel.setAttribute("y", String(HEADING));
    const heading = document.createElementNS("http://www.w3.org/2000/svg", "text");
    heading.textContent = charts[index]?.title ?? "";
    heading.setAttribute("x", String(index * WIDTH + 8));
    heading.setAttribute("y", "20");
    image.append(heading);
  }
  const width = panels.length * WIDTH;
  const height = HEADING + Math.max(...panels.map((panel) => Number(panel.getAttribute("height"))));
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "plot",
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    fill: "currentColor",
    "font-family": "system-ui, sans-serif",
    "font-size": 14,
  };
  for (const [name, value] of Object.entries(attributes)) image.setAttribute(name, String(value));
  return image.outerHTML.replaceAll("&nbsp;", "&#160;");
}
