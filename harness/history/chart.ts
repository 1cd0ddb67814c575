import * as Plot from "@observablehq/plot";
import { formatEstimate } from "../report/format.ts";
import type { Regression, RunMark, Series } from "./timeline.ts";

export interface ChartParts {
  metric: string;
  byStore: Series[string];
  runs: readonly RunMark[];
  /** The first run to draw. */
  from: number;
  regressions: readonly Regression[];
  colourOf(store: string): string;
  width: number;
}

/** With more runs than this, dots would only blur the lines. */
const MOST_DOTS = 60;

export function historyChart({
  metric,
  byStore,
  runs,
  from,
  regressions,
  colourOf,
  width,
}: ChartParts): Element {
  const points = Object.entries(byStore).flatMap(([store, figures]) =>
    figures.slice(from).map((figure, index) => {
      // A missing figure is a gap in the line, never a zero.
      const [value = Number.NaN, low, high] = figure === null ? [] : [figure].flat();
      return { store, run: from + index, value, low, high, colour: colourOf(store) };
    }),
  );
  const shown = runs.map((run, index) => ({ ...run, run: index })).slice(from);
  const every = Math.ceil(shown.length / Math.max(2, Math.floor(width / 90)));
  const values = points.map(({ value }) => value).filter(Number.isFinite);
  const largest = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const least = values.reduce((a, b) => Math.min(a, b), 0);
  const describe = (point: (typeof points)[number]): string => {
    const { label = "", subject = "", changes = [] } = runs[point.run] ?? {};
    return [`${point.store}: ${formatEstimate(point)}`, `${label} ${subject}`, ...changes].join("\n");
  };

  const chart = Plot.plot({
    width,
    height: 220,
    marginLeft: 52,
    marginRight: 28,
    style: {
      fontSize: "11px",
      maxWidth: "none",
      "--plot-background": "var(--card)",
    } as Partial<CSSStyleDeclaration>,
    x: {
      domain: [from - 0.5, runs.length - 0.5],
      ticks: shown.map(({ run }) => run).filter((_, index) => index % every === 0),
      tickFormat: (run: number) => runs[run]?.label,
      label: null,
    },
    y: {
      domain: [least, largest * 1.2],
      clamp: true,
      grid: true,
      label: null,
      ticks: 5,
      tickFormat: largest >= 10_000 ? "~s" : undefined,
    },
    color: { type: "identity" },
    marks: [
      Plot.ruleX(
        shown.filter(({ changes }) => changes.length > 0),
        { x: "run", strokeDasharray: "3 3", strokeOpacity: 0.5, className: "change" },
      ),
      Plot.areaY(points, {
        x: "run",
        y1: (point) => point.low ?? Number.NaN,
        y2: (point) => point.high ?? Number.NaN,
        z: "store",
        fill: "colour",
        fillOpacity: 0.2,
        className: "band",
      }),
      Plot.line(points, { x: "run", y: "value", z: "store", stroke: "colour" }),
      shown.length <= MOST_DOTS ? Plot.dot(points, { x: "run", y: "value", fill: "colour", r: 2.5 }) : null,
      Plot.dot(regressions, {
        x: "run",
        y: "to",
        stroke: "var(--bad)",
        r: 7,
        strokeWidth: 2,
        className: "regression",
      }),
      Plot.tip(points, Plot.pointer({ x: "run", y: "value", title: describe })),
    ],
  });
  for (const part of chart.querySelectorAll("[aria-label]")) part.removeAttribute("aria-label");
  chart.setAttribute("role", "img");
  chart.setAttribute("aria-label", `${metric} over commits`);
  return chart;
}
