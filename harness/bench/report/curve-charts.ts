// Time against size, on logarithmic axes.
import * as Plot from "@observablehq/plot";
import { FRAME_MS } from "../../core/metrics.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { draw, FRAME_LINE, labelWidth, shorten } from "../../report/charts.ts";
import { formatCount } from "../../report/format.ts";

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

const pointsOf = (curves: readonly Curve[]) =>
  curves.flatMap(({ label, colour, points }) => points.map((point) => ({ ...point, label, colour })));
const endOf = ({ points }: Curve): number => points.at(-1)?.value ?? 0;
const slowestFirst = (curves: readonly Curve[]): Curve[] => curves.toSorted((a, b) => endOf(b) - endOf(a));
const atRight = (dy: number) => ({ frameAnchor: "top-right", textAnchor: "start", dy }) as const;

function rangeOf(curves: readonly Curve[]): [number, number] {
  const values = pointsOf(curves).map(({ value }) => value);
  return [Math.min(...values, FRAME_MS / 2) / 1.5, Math.max(...values, FRAME_MS) * 1.5];
}

/** Curves with their intervals, and a key in the order in which they end. */
export function scalingChart(title: string, axes: Axes, curves: readonly Curve[]): string {
  const [least, most] = rangeOf(curves);
  const points = pointsOf(curves);
  const sizes = [...new Set(points.map(({ size }) => size))];
  const ticks = (most / least < 1000 ? [1, 3] : [1]).flatMap((digit) =>
    [0.01, 0.1, 1, 10, 100, 1000, 10_000].map((power) => digit * power),
  );
  return draw(title, {
    height: Math.max(260, 66 + 15 * curves.length),
    marginTop: 26,
    marginRight: 22 + labelWidth(curves.map(({ label }) => label)),
    marginBottom: 38,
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
      Plot.ruleX(points, { x: "size", y1: "low", y2: "high", stroke: "colour" }),
      ...slowestFirst(curves).flatMap(({ label, colour }, index) => [
        Plot.dot([0], { ...atRight(index * 15 + 6), dx: 16, fill: colour, r: 4 }),
        Plot.text([shorten(label)], { ...atRight(index * 15), dx: 24 }),
      ]),
      Plot.line(points, { x: "size", y: "value", z: "label", stroke: "colour", strokeWidth: 2 }),
      Plot.dot(points, { x: "size", y: "value", fill: "colour", r: 2.5 }),
    ],
  });
}
