import type { Estimate } from "../results/schema.ts";

export type Point = Estimate & { size: number };

// Cost is a fixed part plus a part for each row, so curves are straight between measured sizes.

/** The cost at a size within the measured range. Points are in order of size. */
export function costAt(points: readonly Point[], size: number): Estimate | undefined {
  const above = points.find((point) => point.size >= size);
  const below = points.findLast((point) => point.size <= size);
  if (!above || !below) return undefined;
  const along = above === below ? 0 : (size - below.size) / (above.size - below.size);
  const between = (a?: number, b?: number): number | undefined =>
    a === undefined || b === undefined ? undefined : a + (b - a) * along;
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
  if (!below) return "before";
  return below.size + ((limit - below.value) / (above.value - below.value)) * (above.size - below.size);
}
