import {
  isExact,
  isSampled,
  type KindName,
  METRIC_NAMES,
  METRICS,
  type Metric,
  metricIn,
} from "../metrics.ts";
import type { Estimate } from "../stats/estimate.ts";
import { UsageError } from "../support/errors.ts";
import { matchName } from "../support/names.ts";
import type { Thresholds } from "./table.ts";

/** How far each metric may rise: by a percentage, and by less than its floor. */
export interface Limits {
  thresholds: Thresholds;
  floors: Thresholds;
}

/** The figures that two separate runs repeat well enough to gate on. Times gate only when both sides were measured together. */
export const REPEATABLE = METRIC_NAMES.filter((name) => isExact(name) || METRICS[name].floor);
const PAIRED = METRIC_NAMES.filter((name) => isSampled(name) && METRICS[name].threshold);

/** For an exact figure, a threshold of 0 asks for any rise. */
export function limitsOf(kind: KindName, given: Thresholds = {}): Limits {
  const declared = (key: "threshold" | "floor", metrics = METRIC_NAMES): Thresholds =>
    Object.fromEntries(metrics.map((name) => [name, metricIn(kind, name)[key]]));
  const thresholds = { ...declared("threshold"), ...given };
  return {
    thresholds,
    floors: declared(
      "floor",
      METRIC_NAMES.filter((name) => thresholds[name] !== 0 || !isExact(name)),
    ),
  };
}

export function exceeds(metric: Metric, base: number, head: number, { thresholds, floors }: Limits): boolean {
  const percent = thresholds[metric];
  return (
    percent !== undefined &&
    head - base >= (floors[metric] ?? 0) &&
    (head - base) * 100 > Math.abs(base) * percent
  );
}

export function checkThresholds(given: Record<string, number | undefined>): Record<string, number> {
  const entries = Object.entries(given).flatMap(([typed, percent]) => {
    const metric = matchName("metric", typed, METRIC_NAMES) as keyof typeof METRICS;
    if (!REPEATABLE.includes(metric) && !PAIRED.includes(metric)) {
      throw new UsageError(`${metric} cannot gate: it is neither a count nor one of ${PAIRED.join(", ")}.`);
    }
    return percent === undefined ? [] : [[metric, percent] as const];
  });
  return Object.fromEntries(entries);
}

/** For a count that may be a range, which gates only when all of one range lies above the other. */
export const roseBeyond = (metric: Metric, base: Estimate, head: Estimate, limits: Limits): boolean =>
  exceeds(metric, base.high ?? base.value, head.low ?? head.value, limits);
