import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { sum } from "simple-statistics";
import wrapAnsi from "wrap-ansi";
import { FRAME_MS } from "../core/metrics.ts";
import type { Estimate } from "../core/results/schema.ts";
import { isRough } from "../core/stats/estimate.ts";
import type { ChartBlock } from "./document.ts";

const SVG = "http://www.w3.org/2000/svg";
export const WIDTH = 420;
const ROW = 20;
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
  // An image holds no links, so the page follows these. The table has them for the keyboard.
  for (const link of svg.querySelectorAll("a")) {
    link.firstElementChild?.setAttribute(
      "data-to",
      link.getAttribute("xlink:href") ?? link.getAttribute("href") ?? "",
    );
    link.replaceWith(...link.childNodes);
  }
  const name = document.createElementNS(SVG, "title");
  name.textContent = title;
  svg.prepend(name);
  svg.setAttribute("role", "img");
  svg.setAttribute("font-size", "12");
  svg.setAttribute("xmlns", SVG);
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
  /** The id that a click on its row leads to. */
  to?: string;
  /** Shown in place of a bar. */
  note?: string;
  /** Makes this row the heading of those below it. */
  heading?: string;
  columns: string[];
}

export const FRAME_LINE = { strokeDasharray: "4 3" };

/** A rough figure is drawn without its interval. */
export const drawable = <Figure extends Estimate>(figure: Figure): Figure =>
  isRough(figure) ? { ...figure, low: undefined, high: undefined } : figure;

/** A bar that is this many times longer than three quarters of them would flatten the rest, and is cut short. */
const OUTLIER = 3;

function reachOf(estimates: readonly Estimate[], least: number): number {
  const values = estimates.map(({ value }) => value).sort((a, b) => a - b);
  const usual =
    (values.length > 3 && values[Math.floor(0.75 * (values.length - 1))]) || Number.POSITIVE_INFINITY;
  const kept = estimates.filter(({ value }) => value <= Math.max(OUTLIER * usual, least));
  const largest = Math.max(least, ...kept.map(({ value }) => value)) || 1;
  if (kept.length < estimates.length) return 1.25 * largest;
  // Nor may one wide interval flatten them.
  return Math.min(1.5 * largest, Math.max(largest, ...kept.map(({ high = 0 }) => high)));
}

/** A bar with its interval for each store, and columns of figures beside it. */
export function barChart(
  title: string,
  axis: string,
  columns: readonly string[],
  bars: readonly Bar[],
  showsFrame = false,
  /** No bar up to this length is cut short. */
  least = showsFrame ? 1.1 * FRAME_MS : 0,
): string {
  const estimates = bars.flatMap(({ estimate }) => estimate ?? []);
  const most = reachOf(estimates, least);
  const rows = bars.map((bar, y) => ({ ...bar, y }));
  const measured = rows.flatMap((row) => (row.estimate ? { ...row, ...row.estimate } : []));
  const widths = columns.map(
    (column, index) =>
      12 + 7 * Math.max(column.length, ...bars.map((bar) => bar.columns[index]?.length ?? 0)),
  );
  const edge = (index: number): number => sum(widths.slice(0, index + 1));
  const cut = measured.filter(({ value }) => value > most);
  const beside = (index: number) => ({ frameAnchor: "right", textAnchor: "end", dx: edge(index) }) as const;
  return draw(title, {
    height: 60 + ROW * bars.length,
    marginTop: 22,
    marginBottom: 38,
    marginLeft: labelWidth(bars.map(({ label }) => label)),
    marginRight: edge(columns.length - 1) + 6,
    x: {
      domain: [Math.min(0, ...estimates.map(({ value }) => value)), most],
      clamp: true,
      ticks: 3,
      // The bars may have little room, and thousands would then overlap.
      tickFormat: most >= 1000 ? "~s" : undefined,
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
        measured.filter((bar) => bar.low !== undefined && !cut.includes(bar)),
        { y: "y", x1: "low", x2: "high", strokeWidth: 1.5 },
      ),
      Plot.text(cut, {
        y: "y",
        text: () => "cut short »",
        frameAnchor: "right",
        dx: -3,
        fontSize: 10,
        fill: "#fff",
        stroke: "#1b2030",
        strokeWidth: 2,
      }),
      Plot.barX(
        rows.filter(({ to }) => to),
        { y: "y", x: most, href: "to", fill: "transparent" },
      ),
      ...(showsFrame
        ? [
            Plot.ruleX([FRAME_MS], FRAME_LINE),
            Plot.text([FRAME_MS], {
              x: Plot.identity,
              text: () => "one frame",
              frameAnchor: "top",
              dy: -16,
              dx: -18,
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

/** A chart for a file of its own, which has no page to take its colours from. */
export const standalone = (svg: string): string =>
  `${svg.replace("<svg ", '<svg style="background:#fff;color:#1b2030" ')}\n`;

const LINE = 17;

/** Charts side by side in a file of their own, each under its title, and all above their source. */
export function chartFile(charts: readonly ChartBlock[], source: string): string {
  const { document } = parseHTML(
    `<!doctype html><html><body><svg>${charts.map((chart) => chart.draw()).join("")}</svg></body></html>`,
  );
  const image = document.querySelector("svg") as SVGElement;
  const panels = [...image.children];
  const set = (element: Element, attributes: Record<string, string | number>): void => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  };
  const linesOf = (words: string, most: number): string[] =>
    wrapAnsi(words, most, { hard: true }).split("\n");
  function write(
    lines: readonly string[],
    x: number,
    y: number,
    style: Record<string, string | number>,
  ): void {
    for (const [place, line] of lines.entries()) {
      const element = document.createElementNS(SVG, "text");
      element.textContent = line;
      set(element, { x: x + 8, y: y + LINE * (place + 1), ...style });
      image.append(element);
    }
  }

  const titles = charts.map(({ title }) => linesOf(title, 52));
  const top = 10 + LINE * Math.max(...titles.map(({ length }) => length));
  for (const [place, panel] of panels.entries()) {
    set(panel, { x: place * WIDTH, y: top });
    write(titles[place] ?? [], place * WIDTH, 2, { "font-size": 13, "font-weight": 600 });
  }
  const bottom = top + Math.max(...panels.map((panel) => Number(panel.getAttribute("height"))));
  const credit = linesOf(source, 68 * panels.length);
  write(credit, 0, bottom, { "font-size": 10.5 });
  const [width, height] = [panels.length * WIDTH, bottom + LINE * credit.length + 8];
  set(image, { xmlns: SVG, class: "plot", viewBox: `0 0 ${width} ${height}`, width, height });
  set(image, { fill: "currentColor", "font-family": "system-ui, sans-serif" });
  return standalone(image.outerHTML.replaceAll("&nbsp;", "&#160;"));
}
