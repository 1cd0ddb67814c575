import type { Estimate } from "./estimate.ts";

export type Point = Estimate & { size: number };

/**
 * Cost is a fixed part plus a part for each row, which is a straight line. Where the cost of a row itself
 * rises with size, as it does when a tree outgrows the processor's caches, a power law fits better.
 */
function valueBetween(below: Point, above: Point, size: number): number {
  const power = Math.log(above.value / below.value) / Math.log(above.size / below.size);
  const slope = (above.value - below.value) / (above.size - below.size);
  return power > 1 ? below.value * (size / below.size) ** power : below.value + slope * (size - below.size);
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
      : valueBetween({ size: below.size, value: a }, { size: above.size, value: b }, size);
  };
  return {
    value: between(below.value, above.value) as number,
    low: between(below.low, above.low),
    high: between(below.high, above.high),
  };
}
