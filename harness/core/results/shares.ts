import { sum } from "simple-statistics";
import { type CountKey, METRICS, type Metric } from "../metrics.ts";
import type { Counts } from "./schema.ts";

export type Shares = Partial<Record<Metric, Record<string, number>>>;

/** Counts as they are stored, from each one's shares. Shares that tell nothing new are left out. */
export function fromShares(
  shares: Shares,
  rendersBy: Record<string, number>,
): Partial<Record<CountKey, number>> & Pick<Counts, "sharesOf"> {
  const total = (counts: Record<string, number>): number => sum(Object.values(counts));
  const all = Object.entries(shares) as [Metric, Record<string, number>][];
  const telling = all.filter(
    ([metric, counts]) => total(counts) !== (METRICS[metric].usually === "renders" ? total(rendersBy) : 0),
  );
  return {
    ...Object.fromEntries(all.map(([metric, counts]) => [METRICS[metric].key, total(counts)])),
    ...(telling.length > 0 && { sharesOf: Object.fromEntries(telling) }),
  };
}

/** The components, or the causes, that account for such a count. */
export const sharesIn = (counts: Counts | undefined, metric: Metric): Record<string, number> | undefined =>
  counts?.sharesOf?.[metric] ?? (METRICS[metric].usually === "renders" ? counts?.rendersBy : undefined);
