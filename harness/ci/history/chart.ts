import * as Plot from "@observablehq/plot";
import type { Metric } from "../../core/metrics.ts";
import { isRough } from "../../core/stats/estimate.ts";
import { colourOf } from "../../report/colours.ts";
import { formatMetric } from "../../report/format.ts";
import type { RunMark, Series } from "./timeline.ts";

export interface ChartParts {
  metric: Metric;
  series: Series;
  runs: readonly RunMark[];
  /** The first run to draw. */
  from: number;
  isChosen(store: string): boolean;
  width: number;
}

/** With more runs than this, dots would only blur the lines. */
const MOST_DOTS = 60;
const RING = "#d7301f";

/** For the page, which adds tips, and for a file. */
export function historyPlot(
  { metric, series, runs, from, isChosen, width }: ChartParts,
  hasTips = false,
): Plot.PlotOptions {
  const drawn = series.runs.filter((run) => run >= from);
  const points = Object.entries(series.figures[metric] ?? {})
    .filter(([store]) => isChosen(store))
    .flatMap(([store, figures]) =>
      figures.slice(series.runs.length - drawn.length).map((figure, place) => {
        // A missing figure is a gap in the line, never a zero.
        const [value = Number.NaN, low, high] = figure === null ? [] : [figure].flat();
        const band = isRough({ value, low, high }) ? {} : { low, high };
        return { store, run: drawn[place] as number, value, ...band, colour: colourOf(store) };
      }),
    );
  const rings = series.rings.filter(
    (ring) => ring.metric === metric && ring.run >= from && isChosen(ring.store),
  );
  const [first = from, last = from] = [drawn[0], drawn.at(-1)];
  // The commits that are flagged get their names first, and the others where there is room.
  const ticks: number[] = [];
  const room = ((last - first + 1) * 64) / width;
  for (const run of [...rings.map((ring) => ring.run).reverse(), ...drawn.toReversed()])
    if (ticks.every((other) => Math.abs(other - run) >= room)) ticks.push(run);
  const values = points.map(({ value }) => value).filter(Number.isFinite);
  const largest = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const least = values.reduce((a, b) => Math.min(a, b), 0);
  const describe = (point: (typeof points)[number]): string => {
    const { label = "", subject = "", changes = [] } = runs[point.run] ?? {};
    return [`${point.store}: ${formatMetric(metric, point, true)}`, `${label} ${subject}`, ...changes].join(
      "\n",
    );
  };

  return {
    width,
    height: 200,
    marginLeft: 46,
    marginRight: 28,
    x: {
      domain: [first - 0.5, last + 0.5],
      ticks,
      tickFormat: (run: number) => runs[run]?.label,
      label: null,
    },
    // The scale follows the figures alone, and a band that reaches beyond it is cut off.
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
        drawn.filter((run) => runs[run]?.changes.length),
        { strokeDasharray: "3 3", strokeOpacity: 0.5, className: "change" },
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
      drawn.length <= MOST_DOTS ? Plot.dot(points, { x: "run", y: "value", fill: "colour", r: 2.5 }) : null,
      Plot.dot(rings, { x: "run", y: "to", stroke: RING, r: 7, strokeWidth: 2, className: "regression" }),
      hasTips ? Plot.tip(points, Plot.pointer({ x: "run", y: "value", title: describe })) : null,
    ],
  };
}

export const MARKS =
  "A ring marks a regression, and a dashed line a change of package, browser, machine, scenario or setting. Bands are 95% intervals.";
