// A terminal shows ids, which flags take. A page shows words, with units.

import {
  isSampled,
  type KindName,
  labelOfMetric,
  METRIC_NAMES,
  type Metric,
  metricIn,
  saysSomething,
} from "../core/metrics.ts";
import { unique } from "../core/results/keys.ts";
import type { Results, StoreInfo } from "../core/results/schema.ts";
import type { Table } from "../core/results/summary.ts";
import { type Block, type TableBlock, tableOf, textOf } from "./document.ts";
import { labelOf } from "./names.ts";

/** What a kind of run calls its figures and its comparisons. */
export interface Wording<Run extends Results = Results> {
  name: KindName;
  titlesOf(table: Table<Run>): Record<"brief" | "chart" | "group", string>;
  /** What a chart with no times has beside the renders. */
  secondCount: { metric: Metric; heading: string };
}

/** Each is explained by the one before it. */
const TIMES: Metric[] = ["early-ms", "early-ratio", "first-ms", "frame-ms", "update-ms", "update-ratio"];

export function glossaryTable(tables: readonly Table[], kind: KindName): Block[] {
  const rows = unique([
    ...METRIC_NAMES.slice(0, METRIC_NAMES.findIndex(isSampled)),
    ...TIMES,
    ...METRIC_NAMES,
  ])
    .filter((metric) => tables.some(({ rows }) => saysSomething(metric, rows)))
    .map((metric) => [labelOfMetric(metric, kind), metricIn(kind, metric).meaning, metric]);
  return tableOf(
    "table.figures",
    "What the figures mean",
    ["figure", "meaning", "in results.csv"],
    [0, 1, 2],
    rows,
  );
}

/** Puts words in place of the ids of metrics and stores. */
export function tableInWords(table: TableBlock, stores: readonly StoreInfo[], kind?: KindName): TableBlock {
  const named = (entry: TableBlock["rows"][number][number]): typeof entry => {
    const store = stores.find(({ id }) => id === textOf(entry));
    return !store ? entry : typeof entry === "string" ? labelOf(store) : { ...entry, text: labelOf(store) };
  };
  return {
    ...table,
    columns: table.columns.map((column) =>
      METRIC_NAMES.includes(column as Metric) ? labelOfMetric(column as Metric, kind) : column,
    ),
    rows: table.rows.map((row) =>
      row.map((entry, place) => (table.columns[place] === "store" ? named(entry) : entry)),
    ),
  };
}

export function inWords(blocks: readonly Block[], stores: readonly StoreInfo[], kind: KindName): Block[] {
  return blocks.map((block) => {
    if (block.type === "table") return tableInWords(block, stores, kind);
    if (block.type === "chart") return { ...block, table: tableInWords(block.table, stores, kind) };
    return block.type === "group" ? { ...block, blocks: inWords(block.blocks, stores, kind) } : block;
  });
}
