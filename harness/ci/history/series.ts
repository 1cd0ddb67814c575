// From entries to a series of figures for each cell.

import type { Metric } from "../../core/metrics.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { KINDS } from "../../kinds.ts";
import type { Entry } from "./entries.ts";
import { kindOfEntry } from "./entries.ts";

export type EntryCell = Entry["cells"][number];
export type Stored = EntryCell["figures"][string];

export const estimateOf = (figure: Stored | undefined): Estimate | undefined =>
  typeof figure === "number"
    ? { value: figure }
    : figure && { value: figure[0], low: figure[1], high: figure[2] };

export interface Point {
  run: number;
  cell: EntryCell;
  /** The cell of the store that its run's ratios are over, unless the cell is alone. */
  baseline?: EntryCell;
}

/** By comparison and then by store, in the order of the runs. */
export function pointsOf(entries: readonly Entry[]): Map<string, Map<string, Point[]>> {
  const all = new Map<string, Map<string, Point[]>>();
  for (const [run, entry] of entries.entries()) {
    const hasRatios = Object.keys(entry.packages).length > 1 && KINDS[kindOfEntry(entry)].chartsRatios;
    const baselines = new Map(
      entry.cells.flatMap((cell) =>
        hasRatios && cell.store === entry.settings.baseline ? [[cell.comparison, cell]] : [],
      ),
    );
    for (const cell of entry.cells) {
      const stores = all.get(cell.comparison) ?? new Map<string, Point[]>();
      const points = stores.get(cell.store) ?? [];
      points.push({ run, cell, baseline: baselines.get(cell.comparison) });
      all.set(cell.comparison, stores.set(cell.store, points));
    }
  }
  return all;
}

/**
 * A metric as a history has it. Runners differ in speed, so a time is a ratio wherever there is a store to take it over,
 * and `early-ratio` stands for the drawn time of any operation. Only a paired ratio has an interval.
 */
export function figureAt({ cell: { figures }, baseline }: Point, metric: Metric): Stored | undefined {
  if (metric === "frame-ms" || metric === "update-ms")
    return baseline ? undefined : (metric === "frame-ms" && figures["early-ms"]) || figures[metric];
  if (metric !== "early-ratio" && metric !== "update-ratio") return figures[metric];
  if (!baseline) return undefined;
  if (figures[metric] || metric === "update-ratio") return figures[metric];
  const drawn = figures["early-ms"] ? "early-ms" : "frame-ms";
  const [own, other] = [figures, baseline.figures].map((some) => estimateOf(some[drawn])?.value);
  return own && other ? own / other : undefined;
}
