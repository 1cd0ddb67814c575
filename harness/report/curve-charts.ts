// Time against size, on logarithmic axes.
import * as Plot from "@observablehq/plot";
import wrapAnsi from "wrap-ansi";
import { FRAME_MS } from "../results/metrics.ts";
import type { Estimate } from "../results/schema.ts";
import { draw, FRAME_LINE, labelWidth, shorten } from "./charts.ts";
import { formatCount, roughly } from "./format.ts";

export interface Curve {
  label: string;
  colour: string;
  points: (Estimate & { size: number })[];
}

/** How many curves would run through the frame's label, just above its line, at one end of the chart. */
function crossings(curves: readonly Curve[], end: "left" | "right"): number {
  return curves.filter(({ points }) => {
    const values = (end === "left" ? points.slice(0, 2) : points.slice(-2)).map(({ value }) => value);
    return Math.max(...values) > FRAME_MS && Math.min(...values) < 1.4 * FRAME_MS;
  }).length;
}

interface Axes {
  x: string;
  y: string;
}

const [TOP, BOTTOM, LINE] = [26, 38, 14];

const pointsOf = (curves: readonly Curve[]) =>
  curves.flatMap(({ label, colour, points }) => points.map((point) => ({ ...point, label, colour })));
const endOf = ({ points }: Curve): number => points.at(-1)?.value ?? 0;
const slowestFirst = (curves: readonly Curve[]): Curve[] => curves.toSorted((a, b) => endOf(b) - endOf(a));
const atRight = (dy: number) => ({ frameAnchor: "top-right", textAnchor: "start", dy }) as const;

function rangeOf(curves: readonly Curve[]): [number, number] {
  const values = pointsOf(curves).map(({ value }) => value);
  return [Math.min(...values, FRAME_MS / 2) / 1.5, Math.max(...values, FRAME_MS) * 1.5];
}

function drawCurves(
  title: string,
  axes: Axes,
  curves: readonly Curve[],
  [least, most]: [number, number],
  { marks = [], ...layout }: Plot.PlotOptions,
): string {
  const points = pointsOf(curves);
  const sizes = [...new Set(points.map(({ size }) => size))];
  const ticks = (most / least < 1000 ? [1, 3] : [1]).flatMap((digit) =>
    [0.01, 0.1, 1, 10, 100, 1000, 10_000].map((power) => digit * power),
  );
  return draw(title, {
    ...layout,
    marginTop: TOP,
    marginBottom: BOTTOM,
    marginLeft: 42,
    x: {
      type: "log",
      ticks: sizes,
      tickFormat: formatCount,
      label: axes.x,
      labelAnchor: "center",
      labelArrow: false,
    },
    y: {
      type: "log",
      domain: [least, most],
      clamp: true,
      ticks: ticks.filter((ms) => ms >= least && ms <= most),
      grid: true,
      tickFormat: "~g",
      label: axes.y,
      labelArrow: false,
    },
    color: { type: "identity" },
    marks: [
      Plot.ruleY([FRAME_MS], FRAME_LINE),
      Plot.text([FRAME_MS], {
        y: Plot.identity,
        text: () => "one frame, 16.7 ms",
        ...(crossings(curves, "right") < crossings(curves, "left")
          ? { frameAnchor: "right", dx: -4 }
          : { frameAnchor: "left", dx: 4 }),
        dy: -8,
      }),
      ...marks,
      Plot.line(points, { x: "size", y: "value", z: "label", stroke: "colour", strokeWidth: 2 }),
      Plot.dot(points, { x: "size", y: "value", fill: "colour", r: 2.5 }),
    ],
  });
}

/** Any number of curves with their intervals, and a key in the order in which they end. `all` share its scale. */
export function scalingChart(
  title: string,
  axes: Axes,
  curves: readonly Curve[],
  all: readonly Curve[],
): string {
  return drawCurves(title, axes, curves, rangeOf(all), {
    height: Math.max(260, 66 + 15 * curves.length),
    marginRight: 22 + labelWidth(curves.map(({ label }) => label)),
    marks: [
      Plot.ruleX(pointsOf(curves), { x: "size", y1: "low", y2: "high", stroke: "colour" }),
      ...slowestFirst(curves).flatMap(({ label, colour }, index) => [
        Plot.dot([0], { ...atRight(index * 15 + 6), dx: 16, fill: colour, r: 4 }),
        Plot.text([shorten(label)], { ...atRight(index * 15), dx: 24 }),
      ]),
    ],
  });
}

/** A few curves, each shaded from `low` to `high` and named at its end. `all` are those that share its scale. */
export function bandChart(
  title: string,
  axes: Axes,
  curves: readonly Curve[],
  all: readonly Curve[],
): string {
  const [least, most] = rangeOf(all);
  const labels = slowestFirst(curves).map((curve) => ({
    curve,
    lines: wrapAnsi(`${shorten(curve.label)}: ${roughly(endOf(curve))}\u00a0ms`, 19, { hard: true }).split(
      "\n",
    ),
  }));
  const needed = LINE * labels.reduce((sum, { lines }) => sum + lines.length + 0.4, 0);
  const inner = Math.max(216, needed);
  // Each label is level with its curve's end, or as near as the others leave room for.
  let [free, toCome] = [0, needed];
  const names = labels.flatMap(({ curve, lines }) => {
    const level = (inner * Math.log(most / endOf(curve))) / Math.log(most / least) - LINE / 2;
    const top = Math.min(Math.max(level, free), inner + LINE - toCome);
    const height = LINE * (lines.length + 0.4);
    [free, toCome] = [top + height, toCome - height];
    return [
      Plot.dot([0], { ...atRight(top + 6), dx: 13, fill: curve.colour, symbol: "square", r: 4 }),
      Plot.text([lines.join("\n")], { ...atRight(top), dx: 22, lineHeight: LINE / 12 }),
    ];
  });
  const band = { x: "size", y1: "low", y2: "high", z: "label", fill: "colour", fillOpacity: 0.25 };
  return drawCurves(title, axes, curves, [least, most], {
    height: TOP + inner + BOTTOM,
    marginRight: 150,
    marks: [Plot.areaY(pointsOf(curves), band), ...names],
  });
}
