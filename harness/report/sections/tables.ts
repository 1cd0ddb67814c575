// The figures of each comparison.

import type { Metric } from "../../core/metrics.ts";
import { isCounted, METRIC_NAMES, saysSomething } from "../../core/metrics.ts";
import { cellName, groupBy, slug, unique } from "../../core/results/keys.ts";
import type { Round } from "../../core/results/schema.ts";
import { isTimed, type Row, type Table } from "../../core/results/summary.ts";
import { isWarm } from "../../core/stats/samples.ts";
import { colourOf } from "../colours.ts";
import type { Link, TableBlock } from "../document.ts";
import { formatCount, formatMetric, NONE, plural, roughly } from "../format.ts";

export const cellId = ({ cell }: Pick<Row, "cell">): string => `cell.${slug(cellName(cell))}`;

export const tableTitle = ({ scenario, operation, size = 1, scenarioInfo }: Table): string =>
  `${scenario} ${operation}, ${formatCount(size)} ${scenarioInfo.sizeMeans}`;

const FULL: Metric[] = [
  "early-ratio",
  "early-ms",
  "first-ms",
  "input-ms",
  "catch-up-ms",
  "update-ms",
  "update-ratio",
  "frame-ms",
  "latency-ms",
  "dropped-frames",
  // A bundle belongs to a store, and has a table of its own.
  ...METRIC_NAMES.filter((metric) => isCounted(metric) && metric !== "bundle-bytes"),
];

export function rankOf({ rank }: Row, { rows }: Table): string {
  if (rank === undefined) return NONE;
  return rows.filter((row) => row.rank === rank).length > 1 ? `${rank} (tie)` : String(rank);
}

/** The margin of an interval that spans a factor of two. */
export const ROUGH_MARGIN = 100 * (Math.SQRT2 - 1);

export function marginOf({ precision }: Row): string {
  if (!precision) return NONE;
  return precision.margin > ROUGH_MARGIN ? "rough" : `±${roughly(precision.margin)}%`;
}

export function remarksOn({ rows, operation }: Pick<Table, "rows" | "operation">): string[] {
  const all = rows.flatMap(({ store: { id, remarks = {}, baseOf } }) =>
    unique(["all", operation]).flatMap((key) =>
      Object.hasOwn(remarks, key) && !baseOf ? { id, remark: remarks[key] as string } : [],
    ),
  );
  return [...groupBy(all, ({ remark }) => remark)].map(
    ([remark, stores]) => `${stores.map(({ id }) => id).join(", ")}: ${remark}`,
  );
}

/** How sampling went. */
export function samplingNote({ rows, stopped }: Table): string | undefined {
  const roundsThat = (counts: (round: Round) => boolean): number =>
    Math.max(...rows.map(({ cell }) => (cell.status === "ok" ? cell.rounds.filter(counts).length : 0)));
  const [warmed, fresh] = [roundsThat(isWarm), roundsThat((round) => !isWarm(round))];
  if (warmed + fresh === 0) return undefined;
  const rounds =
    fresh > 0 ? `${plural(fresh, "round")} of new pages and ${warmed} warmed` : plural(warmed, "round");
  const why =
    stopped === "precision"
      ? "precision reached"
      : stopped === "time"
        ? "stopped by the time limit"
        : "interrupted";
  return `${rounds}, ${why}`;
}

function build(
  table: Table,
  metrics: readonly Metric[],
  isFull: boolean,
  title = tableTitle(table),
): TableBlock {
  // The figure that orders the rows comes first.
  const shown = unique(isFull ? [table.rankedBy, ...metrics] : metrics).filter((metric) =>
    saysSomething(metric, table.rows),
  );
  const hasTimes = table.rows.some(isTimed);
  const hasFailure = table.rows.some(({ cell }) => cell.status !== "ok");
  const ms = (value: number | undefined): string => (value === undefined ? NONE : roughly(value));
  const link = (row: Row): Link => ({
    text: row.store.id,
    to: cellId(row),
    colour: colourOf(row.store.id),
  });
  const format = (row: Row, metric: Metric): string =>
    formatMetric(metric, row.metrics[metric], isFull || metric === shown[0]);

  const columns: [string, (row: Row) => string | Link][] = [["store", link]];
  if (hasFailure) columns.push(["status", ({ cell }) => cell.status]);
  if (hasTimes) columns.push(["rank", (row) => rankOf(row, table)]);
  for (const metric of shown) columns.push([metric, (row) => format(row, metric)]);
  if (hasTimes) columns.push(["precision", marginOf]);
  if (shown.includes("update-ms") && isFull) {
    columns.push(
      ["median script (ms)", ({ spread }) => ms(spread?.median)],
      ["mean script (ms)", ({ spread }) => ms(spread?.mean.value)],
      ["95th percentile (ms)", ({ spread }) => ms(spread?.p95)],
    );
  }
  const note = samplingNote(table);
  return {
    type: "table",
    id: `table.${slug(table.name)}`,
    title: `${title}${note ? ` (${note})` : ""}`,
    columns: columns.map(([name]) => name),
    wordColumns: hasFailure ? [0, 1] : [0],
    rows: table.rows.map((row) => columns.map(([, entry]) => entry(row))),
  };
}

export const fullTable = (table: Table, title: string): TableBlock => build(table, FULL, true, title);

/** What fits a terminal. */
export function briefTable(table: Table): TableBlock {
  if (!table.rows.some(isTimed)) return build(table, FULL, false);
  if (table.rankedBy === "input-ms")
    return build(table, ["input-ms", "catch-up-ms", "renders", "blocking-renders"], false);
  if (table.rankedBy === "early-ms")
    return build(table, ["early-ratio", "early-ms", "update-ms", "update-ratio", "renders"], false);
  const third = table.operationInfo.kind === "stream" ? "dropped-frames" : "update-ratio";
  const drawn = table.rows.some(({ metrics }) => metrics["early-ms"]) ? "early-ms" : "frame-ms";
  return build(table, ["update-ms", third, drawn, "renders"], false);
}
