// What a journey found: what made the app render, and how apps compare.

import { sum } from "simple-statistics";
import { METRIC_NAMES, METRICS, type Metric, saysSomething } from "../../core/metrics.ts";
import { groupBy, slug, unique } from "../../core/results/keys.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { byScenario } from "../../core/results/summary.ts";
import type { Block, TableBlock } from "../../report/document.ts";
import { formatCount, formatMetric, listOf, NONE, plural, roughly } from "../../report/format.ts";
import { cellId } from "../../report/sections/tables.ts";
import { whyUnlike } from "../collect/step-ending.ts";
import type { Results, Row, StoreInfo, Table } from "../results.ts";
import { counted, inApp, remedyFor, subjectOf } from "./causes.ts";
import { changeThatMends, workLists } from "./work-list.ts";

const FURTHER = METRIC_NAMES.filter((metric) => METRICS[metric].usually !== undefined);

const rendersOf = ({ metrics }: Row): number => metrics.renders?.value ?? 0;

/** The step where an app has the most to gain: that with the most idle renders and remounts, or else the most renders. */
function headline(results: Results, steps: { row: Row; table: Table }[]): string {
  const idle = ({ metrics }: Row): number => metrics["idle-renders"]?.value ?? 0;
  const needless = (row: Row): number =>
    idle(row) + sum((row.cell.counts?.causes ?? []).map(({ remount, renders }) => (remount ? renders : 0)));
  const actions = steps.filter(({ table }) => table.operationInfo.kind !== "mount");
  const [worst] = (actions.length > 0 ? actions : steps).toSorted(
    (a, b) => needless(b.row) - needless(a.row) || rendersOf(b.row) - rendersOf(a.row),
  );
  if (!worst) return "";
  const { row, table } = worst;
  const [cause] = row.cell.counts?.causes ?? [];
  const took = `The step "${table.operation}"${inApp(row.store.id, [table])} took ${row.cell.counts?.ranges?.renders ? "about " : ""}${plural(rendersOf(row), "render")}.`;
  if (!cause) return took;
  const share = cause.renders === rendersOf(row) ? "all" : formatCount(cause.renders);
  const remedy = changeThatMends(results, row.cell, cause) ?? remedyFor(cause);
  const wasted =
    idle(row) === 0
      ? ""
      : ` Of the step's ${formatCount(rendersOf(row))}, ${formatCount(idle(row))} changed nothing on the screen.`;
  return `${took} The largest cause, with ${share} of them, was ${subjectOf(cause)}.${remedy ? ` ${remedy}` : ""}${wasted}`;
}

/** Whether two counts differ by more than either varies. */
const isApart = (a: Estimate, b: Estimate): boolean =>
  (a.low ?? a.value) > (b.high ?? b.value) || (b.low ?? b.value) > (a.high ?? a.value);

interface Pair {
  step: string;
  row: Row;
  base: Row;
  table: Table;
}

function countDifferences(pairs: readonly Pair[], metric: Metric, noun: string): string[] {
  return pairs
    .flatMap(({ step, row, base }) => {
      const [own, other] = [row.metrics[metric], base.metrics[metric]];
      return own && other && isApart(own, other) ? { step, own: own.value, other: other.value } : [];
    })
    .sort((a, b) => Math.abs(b.own - b.other) - Math.abs(a.own - a.other))
    .map(({ step, own, other }) => `${plural(own, noun)} in place of ${formatCount(other)} for "${step}"`);
}

/** `family` times are compared in all, and any one of them could differ by luck. */
function timeDifferences(pairs: readonly Pair[], family: number): string[] {
  return pairs.flatMap(({ step, row, base, table }) => {
    const {
      value = 1,
      low = 0,
      high = Number.POSITIVE_INFINITY,
    } = table.ratio("update-ms", row.store.id, base.store.id, family) ?? {};
    const percent = roughly(Math.max(1, Math.round(Math.abs(value - 1) * 100)));
    return low > 1 || high < 1 ? `${percent}% ${value > 1 ? "more" : "less"} time for "${step}"` : [];
  });
}

/** How each other app differs from the baseline: first in its counts, which are sure, and then in time. */
function comparisons(tables: readonly Table[]): string[] {
  const every = counted(tables).flatMap(({ row, table }): Pair[] => {
    const base = table.rows.find(({ store, cell }) => store.id === table.baseline && cell.status === "ok");
    return base && base !== row ? [{ step: table.operation, row, base, table }] : [];
  });
  const all = every.filter(({ row, base }) => !whyUnlike(base.cell, row.cell));
  const unlike = every
    .filter((pair) => !all.includes(pair))
    .map(
      ({ step, row, base }) =>
        `In "${step}", the app "${row.store.id}" cannot be compared with "${base.store.id}". ${whyUnlike(base.cell, row.cell)}`,
    );
  const isTimed = ({ row }: Pair): boolean => !!row.metrics["update-ratio"];
  const differs = ([, pairs]: [string, Pair[]]): number =>
    Math.sign(countDifferences(pairs, "renders", "").length);
  const alike = [...groupBy(all, ({ row }) => row.store.id)]
    .sort((a, b) => differs(b) - differs(a))
    .map(([app, pairs]) => {
      const baseline = pairs[0]?.base.store.id;
      const sameRenders = pairs.filter((pair) => countDifferences([pair], "renders", "").length === 0);
      const counts = [
        ...countDifferences(pairs, "renders", "render"),
        ...countDifferences(sameRenders, "component-calls", "component call"),
        ...FURTHER.flatMap((metric) =>
          countDifferences(
            pairs.filter(({ row, base }) => saysSomething(metric, [row, base])),
            metric,
            METRICS[metric].words.slice(0, -1),
          ),
        ),
      ];
      const times = timeDifferences(pairs.filter(isTimed), all.filter(isTimed).length);
      const onCounts =
        counts.length > 0
          ? `Against "${baseline}", the app "${app}" takes ${listOf(counts, 5)}.`
          : `No ${pairs.length < tables.length ? "other " : ""}step's renders differ between the apps "${app}" and "${baseline}".`;
      if (!pairs.some(isTimed)) return onCounts;
      return `${onCounts} ${times.length > 0 ? `The app "${app}" takes ${listOf(times, 5)}.` : "No step's time differs surely."}`;
    });
  return [...unlike, ...alike];
}

function inBackground({ id, background = [] }: StoreInfo, tables: readonly Table[]): string[] {
  const causes = background.map((cause) => `${subjectOf(cause)}, with ${plural(cause.renders, "render")}`);
  return causes.length > 0
    ? [
        `Polls and timers${inApp(id, tables)} also render by themselves, and are in no step's figures: ${listOf(causes)}.`,
      ]
    : [];
}

function writesOf({ id, writes }: StoreInfo, tables: readonly Table[]): string[] {
  return writes
    ? [
        `Over all its visits, the journey made ${plural(writes, "write")}${inApp(id, tables)}: requests other than GET, HEAD or OPTIONS.`,
      ]
    : [];
}

/** A failed step is the first thing to know. Those after it were not reached. */
function failuresIn(tables: readonly Table[]): string[] {
  const failed = tables
    .flatMap(({ rows }) => rows)
    .filter(({ cell, store }) => cell.failure && !store.baseOf);
  return [...groupBy(failed, ({ store }) => store.id)].map(([app, [first]]) => {
    const place = inApp(app, tables);
    return `${place && `${place.trim().replace("in", "In")}: `}${first?.cell.failure?.message}`;
  });
}

export function journeyFinding(results: Results, tables: readonly Table[]): Block {
  const { scenario, scenarioInfo } = tables[0] as Table;
  const apps = [...groupBy(counted(tables), ({ row }) => row.store.id).values()];
  const [first, ...more] = [
    ...failuresIn(tables),
    ...comparisons(tables),
    ...apps.map((steps) => headline(results, steps)),
  ];
  const stores = unique(tables.flatMap(({ rows }) => rows.map(({ store }) => store)));
  return {
    type: "finding",
    id: `finding.${slug(scenario)}`,
    title: scenarioInfo.title,
    opening: first ?? "No step could be counted.",
    text: [
      ...more,
      ...stores.flatMap((store) => (store.baseOf ? [] : inBackground(store, tables))),
      ...stores.flatMap((store) => writesOf(store, tables)),
    ].join("\n"),
  };
}

export function answers(results: Results, tables: readonly Table[]): Block[] {
  const [advice, findings] = [
    workLists(results),
    byScenario(tables).map((steps) => journeyFinding(results, steps)),
  ];
  return failuresIn(tables).length > 0 ? [...findings, ...advice] : [...advice, ...findings];
}

/** Every step of each journey, a row for each app. */
export function stepTables(tables: readonly Table[]): TableBlock[] {
  return [...groupBy(tables, ({ scenario }) => scenario)].map(([scenario, steps]) => {
    const all = steps.flatMap((table) => table.rows.map((row) => ({ row, table })));
    const hasRatio = new Set(all.map(({ row }) => row.store.id)).size > 1;
    const times = (
      hasRatio ? (["update-ms", "update-ratio"] as const) : (["update-ms", "frame-ms"] as const)
    ).filter((metric) => all.some(({ row }) => row.metrics[metric]));
    const hasBailOuts = all.some(({ row }) => (row.metrics["component-calls"]?.value ?? 0) > rendersOf(row));
    const rows = all.map(({ row }) => row);
    const counts: Metric[] = [
      "renders",
      ...FURTHER.filter((metric) => saysSomething(metric, rows)),
      "idle-renders",
      ...(hasBailOuts ? (["component-calls"] as const) : []),
      "commits",
    ];
    const count = ({ metrics, cell }: Row, metric: Metric): string => {
      const range = cell.counts?.ranges?.[metric];
      if (cell.status !== "ok") return metric === "renders" ? cell.status : NONE;
      return range
        ? `~${[...new Set(range)].map(formatCount).join("–")}`
        : formatMetric(metric, metrics[metric]);
    };
    const isInexact = all.some(({ row }) => row.cell.counts?.ranges);
    return {
      type: "table",
      id: `table.steps.${slug(scenario)}`,
      title: `The steps${isInexact ? " (~ marks an inexact count, with any range over the visits)" : ""}`,
      columns: ["step", "app", ...counts, ...times],
      wordColumns: [0, 1],
      rows: all.map(({ row, table }) => [
        table.operation,
        { text: row.store.id, to: cellId(row) },
        ...counts.map((metric) => count(row, metric)),
        ...times.map((metric) => formatMetric(metric, row.metrics[metric], true)),
      ]),
    };
  });
}
