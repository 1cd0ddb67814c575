import { METRIC_NAMES, METRICS, type Metric } from "../../contracts/metrics.ts";
import type { Thresholds } from "../options/table.ts";
import type { Estimate } from "../results/schema.ts";
import { UsageError } from "../support/errors.ts";
import { matchName } from "../support/names.ts";

/** A metric that is absent here is shown and does not gate. */
const DEFAULT_THRESHOLDS: Thresholds = {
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

/** How far each metric may rise: by a percentage, and by less than its floor. */
export interface Limits {
  thresholds: Thresholds;
  floors: Thresholds;
}

/** `own` are a kind of run's defaults. For an exact figure, a threshold of 0 asks for any rise. */
export function limitsOf(own: Limits | undefined, given: Thresholds = {}): Limits {
  const thresholds = { ...DEFAULT_THRESHOLDS, ...own?.thresholds, ...given };
  const floors = Object.entries({ ...FLOORS, ...own?.floors }).filter(
    ([metric]) => thresholds[metric as Metric] !== 0 || !METRICS[metric as Metric].exact,
  );
  return { thresholds, floors: Object.fromEntries(floors) };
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
