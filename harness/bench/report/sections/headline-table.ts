// Stores by a few comparisons, for the end of a run in a terminal.

import type { Metric } from "../../../core/metrics.ts";
import { unique } from "../../../core/results/keys.ts";
import { type Basis, byScenario, isTimed } from "../../../core/results/summary.ts";
import { isRough } from "../../../core/stats/estimate.ts";
import type { TableBlock } from "../../../report/document.ts";
import { formatCount, formatMetric, NONE } from "../../../report/format.ts";
import { rankOf, tableTitle } from "../../../report/sections/tables.ts";
import { WIDTH } from "../../../report/terminal.ts";
import type { Row, StoreInfo, Table } from "../../results.ts";
import { headlineOf, weighedScreen } from "../headlines.ts";
import { BASES, basisOf, type Fit, judge, sizesOf } from "../judge.ts";

interface Column {
  heading: string;
  entry(store: StoreInfo): string;
  table?: Table;
}

const rowOf = ({ rows }: Table, store: StoreInfo): Row | undefined => rows.find((row) => row.store === store);
const has = ({ rows }: Table, metric: Metric): boolean => rows.some(({ metrics }) => metrics[metric]);

function cellEntry(table: Table, write: (row: Row) => string): Column["entry"] {
  return (store) => {
    const row = rowOf(table, store);
    return !row ? NONE : row.cell.status === "ok" ? write(row) : row.cell.status;
  };
}

const MARKS: Record<Fit, string> = { within: " ", "too-close": "?", over: "!" };

/** The time that a finding judges, marked as it was judged. */
function judgedTime(table: Table, all: readonly Table[]): (row: Row) => string {
  const [basis, judged] = [basisOf(sizesOf(all, table)), judge(all, table)];
  return ({ store, metrics }) => {
    const { fit, together } = judged.find((entry) => entry.store === store) ?? {};
    const time = metrics[basis];
    return formatMetric(basis, time) + MARKS[fit && together && time && !isRough(time) ? fit : "within"];
  };
}

const HEADINGS: Record<Basis, string> = {
  "input-ms": "key  ",
  "early-ms": "ms  ",
  "frame-ms": "warm  ",
  "update-ms": "bare  ",
};

function timeAndRenders(table: Table, all: readonly Table[]): Column {
  const time = table.rows.some(isTimed) && judgedTime(table, all);
  return {
    table,
    heading: `${table.scenario} ${formatCount(table.size)}\n${table.operation}\n${time ? HEADINGS[basisOf(sizesOf(all, table))] : ""}renders`,
    entry: cellEntry(table, (row) => {
      const renders = formatMetric("renders", row.metrics.renders);
      return time ? `${time(row)} ${renders.padStart(7)}` : renders;
    }),
  };
}

/** What the times in a table are. */
function legendOf(shown: readonly Table[], all: readonly Table[]): string {
  const bases = unique(
    shown.filter(({ rows }) => rows.some(isTimed)).map((table) => basisOf(sizesOf(all, table))),
  );
  if (bases.length === 0)
    return all.length > 1 ? "Renders for one update: counts are exact." : "counts are exact.";
  const meanings = bases.map(
    (basis) =>
      `${all.length > 1 ? `"${HEADINGS[basis].trim()}"` : basis} is ${basis === "early-ms" || all.length === 1 ? "" : "ms "}${BASES[basis]}`,
  );
  const isMarked = all.length > 1 || bases[0] !== "update-ms";
  return `${meanings.join("; ")}.${isMarked ? " ! over a frame, ? too close to call, ~ rough." : ""}`;
}

/** A run of one comparison has room for its intervals. */
function inFull(table: Table): Column[] {
  const hasTimes = table.rows.some(isTimed);
  const [basis, time] = [basisOf([table]), judgedTime(table, [table])];
  const metrics: Metric[] = hasTimes
    ? has(table, "early-ratio")
      ? ["early-ratio", "early-ms", "update-ms", "renders"]
      : basis === "input-ms"
        ? ["input-ms", "catch-up-ms", "renders", "blocking-renders"]
        : unique<Metric>(["update-ms", "update-ratio", basis, "renders"])
    : ["wasted-renders", "commits", "calls", "allocated-bytes", "styled-elements"];
  const first: Column = hasTimes
    ? { heading: "rank", entry: cellEntry(table, (row) => rankOf(row, table)) }
    : {
        heading: "renders",
        entry: cellEntry(table, ({ metrics }) => formatMetric("renders", metrics.renders)),
      };
  const rest = metrics
    .filter((metric) => has(table, metric))
    .map(
      (metric): Column => ({
        heading: metric,
        entry(store) {
          const row = rowOf(table, store);
          return row && metric === basis && basis !== "update-ms"
            ? time(row)
            : formatMetric(metric, row?.metrics[metric], true);
        },
      }),
    );
  return [first, ...rest].map((column) => ({ ...column, table }));
}

function resources(tables: readonly Table[]): Column[] {
  const weighed = tables.filter((table) => has(table, "heap-kb"));
  const screen = weighedScreen(weighed);
  const bundle: Column = {
    heading: "bundle\nkB",
    entry: ({ bundleBytes }) =>
      bundleBytes === undefined ? NONE : (Math.round(bundleBytes / 100) / 10).toFixed(1),
  };
  if (!screen) return [bundle];
  const entry = (store: StoreInfo): string =>
    formatMetric("heap-kb", rowOf(screen, store)?.metrics["heap-kb"]);
  return [{ heading: `${screen.scenario}\nheap\nkB`, entry }, bundle];
}

/** Each scenario's headline, then those operations at other sizes, then the rest. */
function byImportance(tables: readonly Table[]): Table[] {
  const headlines = byScenario(tables).map(headlineOf);
  const isMain = (table: Table): boolean =>
    headlines.some(({ operationInfo }) => operationInfo === table.operationInfo);
  return unique([...headlines, ...tables.filter(isMain), ...tables]);
}

/** As many comparisons as fit a terminal's width. */
export function headlineTable(
  tables: readonly Table[],
  stores: readonly StoreInfo[],
): { block: TableBlock; shown: Table[] } {
  const widthOf = (columns: readonly Column[]): number =>
    columns.reduce(
      (sum, { heading, entry }) =>
        sum + 2 + Math.max(...[...heading.split("\n"), ...stores.map(entry)].map(({ length }) => length)),
      0,
    );
  const names: Column = { heading: "store", entry: ({ id }) => id };
  const last = resources(tables);
  const [only] = tables.length === 1 ? tables : [];
  const middle: Column[] = only ? inFull(only) : [];
  for (const column of only ? [] : byImportance(tables).map((table) => timeAndRenders(table, tables))) {
    if (middle.length > 0 && widthOf([names, ...middle, column, ...last]) > WIDTH) break;
    middle.push(column);
  }
  const place = ({ table }: Column): number => tables.indexOf(table as Table);
  const columns = [names, ...middle.sort((a, b) => place(a) - place(b)), ...last];
  const depth = Math.max(...columns.map(({ heading }) => heading.split("\n").length));
  const shown = unique(middle.flatMap(({ table }) => table ?? []));
  return {
    shown,
    block: {
      type: "table",
      id: "headlines",
      title: `${only ? `${tableTitle(only)}: ` : ""}${legendOf(shown, tables)}`,
      columns: columns.map(({ heading }) => "\n".repeat(depth - heading.split("\n").length) + heading),
      wordColumns: [0],
      rows: stores.map((store) => columns.map(({ entry }) => entry(store))),
    },
  };
}
