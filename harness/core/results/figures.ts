import { METRIC_NAMES, type Metric } from "../metrics.ts";
import type { Results, Status } from "./schema.ts";
import { summarize } from "./summary.ts";

/** A row of results.csv. A cell that is not ok has one, with no metric and no value. */
export interface Figure {
  scenario: string;
  operation: string;
  size: number;
  store: string;
  metric?: Metric;
  value?: number;
  low?: number;
  high?: number;
  status: Status;
}

/** Every figure that the results give. */
export function figuresOf(results: Results): Figure[] {
  const order = results.stores.map(({ id }) => id);
  return summarize(results).flatMap(({ rows }) =>
    rows
      .toSorted((a, b) => order.indexOf(a.store.id) - order.indexOf(b.store.id))
      .flatMap(({ cell: { scenario, operation, size = 1, store, status }, metrics }): Figure[] => {
        const cell = { scenario, operation, size, store, status };
        if (status !== "ok") return [cell];
        return METRIC_NAMES.flatMap((metric) =>
          metrics[metric] ? { ...cell, metric, ...metrics[metric] } : [],
        );
      }),
  );
}
