// The figures of each comparison.
import { cellName, groupBy, slug } from "../../results/keys.ts";
import type { Metric } from "../../results/metrics.ts";
import type { Row, Table } from "../../results/summary.ts";
import type { Link, TableBlock } from "../document.ts";
import { formatCount, formatMetric, NONE, plural, roughly } from "../format.ts";

export const cellId = ({ cell }: Row): string => `cell.${slug(cellName(cell))}`;

export const tableTitle = ({ scenario, operation, size, scenarioInfo }: Table): string =>
  `${scenario} ${operation}${scenarioInfo.isJourney ? "" : `, ${formatCount(size)} ${scenarioInfo.sizeMeans}`}`;

const FULL: Metric[] = [
  "update-ms",
  "update-ratio",
  "first-ms",
  "early-ms",
  "frame-ms",
  "latency-ms",
  "dropped-frames",
  "renders",
  "wasted-renders",
  "idle-renders",
  "component-calls",
  "commits",
  "dom-mutations",
  "calls",
];

export function rankOf({ rank }: Row, { rows }: Table): string {
  if (rank === undefined) return NONE;
  return rows.filter((row) => row.rank === rank).length > 1 ? `${rank} (tie)` : String(rank);
}

export function marginOf({ precision }: Row): string {
  if (!precision) return NONE;
  return `${Number.isFinite(precision.margin) ? `±${roughly(precision.margin)}%` : "unknown"}${precision.met ? "" : precision.margin <= precision.target ? " early" : " missed"}`;
}

export function remarksOn({ rows, operation }: Table): string[] {
  const all = rows.flatMap(({ store: { id, remarks = {}, baseOf } }) =>
    ["all", operation].flatMap((key) =>
      Object.hasOwn(remarks, key) && !baseOf ? { id, remark: remarks[key] as string } : [],
    ),
  );
  return [...groupBy(all, ({ remark }) => remark)].map(
    ([remark, stores]) => `${stores.map(({ id }) => id).join(", ")}: ${remark}`,
  );
}

/** How sampling went. */
export function samplingNote({ rows, stopped }: Table): string | undefined {
  const rounds = Math.max(...rows.map(({ cell }) => (cell.status === "ok" ? cell.rounds.length : 0)));
  if (rounds === 0) return undefined;
  const why =
    stopped === "precision"
      ? "precision reached"
      : stopped === "time"
        ? "stopped by the time limit"
        : "interrupted";
  return `${plural(rounds, "round")}, ${why}`;
}

function build(
  table: Table,
  metrics: readonly Metric[],
  isFull: boolean,
  colourOf?: (id: string) => string,
): TableBlock {
  const shown = metrics.filter((metric) => table.rows.some((row) => row.metrics[metric]));
  const isTimed = shown.includes("update-ms");
  const hasFailure = table.rows.some(({ cell }) => cell.status !== "ok");
  const ms = (value: number | undefined): string => (value === undefined ? NONE : roughly(value));
  const link = (row: Row): Link => ({
    text: row.store.id,
    to: cellId(row),
    colour: colourOf?.(row.store.id),
  });
  const format = (row: Row, metric: Metric): string =>
    formatMetric(metric, row.metrics[metric], isFull || metric === "update-ms");

  const columns: [string, (row: Row) => string | Link][] = [["store", link]];
  if (hasFailure) columns.push(["status", ({ cell }) => cell.status]);
  if (isTimed) columns.push(["rank", (row) => rankOf(row, table)]);
  for (const metric of shown) columns.push([metric, (row) => format(row, metric)]);
  if (isTimed) columns.push(["precision", marginOf]);
  if (isTimed && isFull) {
    columns.push(
      ["median ms", ({ spread }) => ms(spread?.median)],
      ["mean ms", ({ spread }) => ms(spread?.mean.value)],
      ["p95 ms", ({ spread }) => ms(spread?.p95)],
    );
  }
  const note = samplingNote(table);
  return {
    type: "table",
    id: `table.${slug(table.name)}`,
    title: `${tableTitle(table)}${note ? ` (${note})` : ""}`,
    columns: columns.map(([name]) => name),
    wordColumns: hasFailure ? [0, 1] : [0],
    rows: table.rows.map((row) => columns.map(([, entry]) => entry(row))),
  };
}

export const fullTable = (table: Table, colourOf: (id: string) => string): TableBlock =>
  build(table, FULL, true, colourOf);

/** What fits a terminal. */
export function briefTable(table: Table): TableBlock {
  const isTimed = table.rows.some(({ metrics }) => metrics["update-ms"]);
  const third = table.operationInfo.kind === "stream" ? "dropped-frames" : "update-ratio";
  const drawn = table.rows.some(({ metrics }) => metrics["early-ms"]) ? "early-ms" : "frame-ms";
  return build(table, isTimed ? ["update-ms", third, drawn, "renders"] : FULL, false);
}
