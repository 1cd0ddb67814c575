import { METRIC_NAMES, METRICS, type Metric } from "../../contracts/metrics.ts";
import type { Thresholds } from "../options/table.ts";
import type { Estimate } from "../results/schema.ts";
import { UsageError } from "../support/errors.ts";
import { matchName } from "../support/names.ts";

/** A metric that is absent here is shown and does not gate. */
export const DEFAULT_THRESHOLDS: Thresholds = {
  renders: 0,
  mounts: 0,
  "component-calls": 2,
  commits: 0,
  calls: 2,
  "bundle-bytes": 2,
  "allocated-bytes": 10,
  "styled-elements": 10,
  "update-ms": 5,
  "early-ms": 15,
  "frame-ms": 15,
  "update-leak-bytes": 25,
};

/** A rise must also be at least this large, since a percentage of next to nothing is passed by any edit. */
const FLOORS: Thresholds = {
  "bundle-bytes": 100,
  "update-leak-bytes": 500,
  "allocated-bytes": 2000,
  "styled-elements": 10,
};

/** The figures that two separate runs repeat well enough to gate on. */
export const REPEATABLE = METRIC_NAMES.filter((name) => METRICS[name].exact || name in FLOORS);

/** The times that gate when both sides were measured together. */
export const PAIRED: readonly Metric[] = ["update-ms", "early-ms", "frame-ms"];

/** These count the browser's own work, which another version of it does differently. */
export const OF_THE_BROWSER: readonly Metric[] = ["allocated-bytes", "styled-elements"];

export function exceeds(metric: Metric, base: number, head: number, thresholds: Thresholds): boolean {
  const percent = thresholds[metric];
  if (percent === undefined) return false;
  // For an exact figure, a threshold of 0 asks for any rise.
  const floor = percent === 0 && METRICS[metric].exact ? 0 : (FLOORS[metric] ?? 0);
  return head - base >= floor && (head - base) * 100 > Math.abs(base) * percent;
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
export function roseBeyond(
  metric: Metric,
  base: Estimate,
  head: Estimate,
  thresholds: Thresholds,
  slack = 0,
): boolean {
  return exceeds(metric, (base.high ?? base.value) + slack, head.low ?? head.value, thresholds);
}
