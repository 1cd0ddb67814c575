import type { Estimate } from "./estimate.ts";

export type Point = Estimate & { size: number };

/**
 * Cost is a fixed part plus a part for each row, which is a straight line. Where the cost of a row itself
 * rises with size, as it does when a tree outgrows the processor's caches, a power law fits better.
 */
function curveThrough(
  below: Point,
  above: Point,
): { valueAt(size: number): number; sizeAt(value: number): number } {
  const power = Math.log(above.value / below.value) / Math.log(above.size / below.size);
  const slope = (above.value - below.value) / (above.size - below.size);
  return power > 1
    ? {
        valueAt: (size) => below.value * (size / below.size) ** power,
        sizeAt: (value) => below.size * (value / below.value) ** (1 / power),
      }
    : {
        valueAt: (size) => below.value + slope * (size - below.size),
        sizeAt: (value) => below.size + (value - below.value) / slope,
      };
}

/** The cost at a size within the measured range. Points are in order of size. */
export function costAt(points: readonly Point[], size: number): Estimate | undefined {
  const above = points.find((point) => point.size >= size);
  const below = points.findLast((point) => point.size <= size);
  if (!above || !below) return undefined;
  const between = (a?: number, b?: number): number | undefined => {
    if (a === undefined || b === undefined) return undefined;
    return above === below
      ? a
      : curveThrough({ size: below.size, value: a }, { size: above.size, value: b }).valueAt(size);
  };
  return {
    value: between(below.value, above.value) as number,
    low: between(below.low, above.low),
    high: between(below.high, above.high),
  };
}

/** Where a curve first passes `limit`: at a size, before the smallest one, or never within the range. */
export function sizePassing(points: readonly Point[], limit: number): number | "before" | "never" {
  const index = points.findIndex(({ value }) => value > limit);
  const below = points[index - 1];
  const above = points[index];
  if (!above) return "never";
  return below ? curveThrough(below, above).sizeAt(limit) : "before";
}
