import { UsageError } from "../errors.ts";
import { matchName } from "../plan/names.ts";
import type { Thresholds } from "../plan/options.ts";
import { METRIC_NAMES, METRICS } from "../results/metrics.ts";

/** A metric that is absent here is shown and does not gate. */
export const DEFAULT_THRESHOLDS: Thresholds = {
  renders: 0,
  commits: 0,
  calls: 2,
  "bundle-bytes": 2,
  "update-ms": 5,
};

export function checkThresholds(given: Record<string, number | undefined>): Record<string, number> {
  const entries = Object.entries(given).flatMap(([typed, percent]) => {
    const metric = matchName("metric", typed, METRIC_NAMES) as keyof typeof METRICS;
    if (!METRICS[metric].exact && metric !== "update-ms") {
      throw new UsageError(`${metric} cannot gate: it is neither an exact count nor measured in pairs.`);
    }
    return percent === undefined ? [] : [[metric, percent] as const];
  });
  return Object.fromEntries(entries);
}
