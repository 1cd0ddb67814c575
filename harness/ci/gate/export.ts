import { isCounted, METRICS } from "../../core/metrics.ts";
import { figuresOf } from "../../core/results/figures.ts";
import { cellName } from "../../core/results/keys.ts";
import type { Results } from "../../core/results/schema.ts";

/** An entry of github-action-benchmark's `customSmallerIsBetter` format. */
interface Entry {
  name: string;
  unit: string;
  value: number;
  range?: string;
  extra?: string;
}

/** What counting gives, apart from measured figures, so that each can have its own threshold. A missing figure has no entry. */
export function benchmarkEntries(results: Results): { counts: Entry[]; timings: Entry[] } {
  const entries: ReturnType<typeof benchmarkEntries> = { counts: [], timings: [] };
  for (const { metric, value, low, high, ...cell } of figuresOf(results)) {
    if (metric === undefined || value === undefined) continue;
    const { packages = {} } = results.stores.find(({ id }) => id === cell.store) ?? {};
    entries[isCounted(metric) ? "counts" : "timings"].push({
      name: `${cellName(cell)} ${metric}`,
      unit: METRICS[metric].unit,
      value,
      range:
        low === undefined || high === undefined
          ? undefined
          : `± ${Number(Math.max(high - value, value - low).toPrecision(3))}`,
      extra: Object.entries(packages)
        .map(([name, version]) => `${name} ${version}`)
        .join(", "),
    });
  }
  return entries;
}
