// What a journey found: what made the app render, and how apps compare.
import { groupBy, slug } from "../../results/keys.ts";
import type { Cause } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import type { Block, TableBlock } from "../document.ts";
import { formatCount, formatMetric, listOf, NONE, plural, roughly } from "../format.ts";
import { cellId } from "./tables.ts";

export const isJourney = ({ scenarioInfo }: Table): boolean => !!scenarioInfo.isJourney;

const rendersOf = ({ metrics }: Row): number => metrics.renders?.value ?? 0;
const counted = (tables: readonly Table[]): { row: Row; table: Table }[] =>
  tables.flatMap((table) =>
    table.rows
      .filter(({ metrics, store }) => metrics.renders && !store.baseOf)
      .map((row) => ({ row, table })),
  );

function subjectOf({ kind, source }: Cause): string {
  return {
    context: `A new value of the context ${source}`,
    store: `A store that ${source} reads`,
    state: `The state of ${source}`,
    mount: `Mounting ${source}`,
    other: `A forced or outside render of ${source}`,
  }[kind];
}

/** The step where an app has the most to gain: that with the most idle renders, or else the most renders. */
function headline(steps: { row: Row; table: Table }[]): string {
  const idle = ({ metrics }: Row): number => metrics["idle-renders"]?.value ?? 0;
  const actions = steps.filter(({ table }) => table.operationInfo.kind !== "mount");
  const [worst] = (actions.length > 0 ? actions : steps).toSorted(
    (a, b) => idle(b.row) - idle(a.row) || rendersOf(b.row) - rendersOf(a.row),
  );
  if (!worst) return "";
  const { row, table } = worst;
  const [cause] = row.cell.counts?.causes ?? [];
  const took = `In ${row.store.id}, "${table.operation}" took ${row.cell.counts?.ranges?.renders ? "about " : ""}${plural(rendersOf(row), "render")}.`;
  if (!cause) return took;
  const share = cause.renders === rendersOf(row) ? "all" : formatCount(cause.renders);
  return `${took} ${subjectOf(cause)} caused ${share} of them, and ${idle(row) === 0 ? "none was idle" : `${formatCount(idle(row))} changed no DOM`}.`;
}

/** For each other app, the steps in which it surely differs from the baseline. */
function timeFindings(tables: readonly Table[]): string[] {
  const rows = tables.flatMap((table) =>
    table.rows.map((row) => ({ row, table, ratio: row.metrics["update-ratio"] })),
  );
  const isBaseline = ({ ratio }: (typeof rows)[number]): boolean =>
    ratio?.value === 1 && (ratio.low ?? 1) === 1;
  const baseline = rows.find(isBaseline)?.row.store.id;
  const others = rows.filter(
    (entry) => entry.ratio && entry.row.store.id !== baseline && !entry.row.store.baseOf,
  );
  return [...groupBy(others, ({ row }) => row.store.id)].map(([app, steps]) => {
    const differing = steps.flatMap(
      ({ table, ratio: { value = 1, low = 0, high = Number.POSITIVE_INFINITY } = {} }) =>
        low > 1 || high < 1
          ? `${roughly(Math.max(1, Math.round(Math.abs(value - 1) * 100)))}% ${value > 1 ? "more" : "less"} time for "${table.operation}"`
          : [],
    );
    return differing.length > 0
      ? `Against ${baseline}, ${app} takes ${listOf(differing, 5)}.`
      : `No step's time differs surely between ${app} and ${baseline}.`;
  });
}

export function journeyFinding(tables: readonly Table[]): Block {
  const { scenario, scenarioInfo } = tables[0] as Table;
  const [first, ...more] = [...groupBy(counted(tables), ({ row }) => row.store.id).values()].map(headline);
  return {
    type: "finding",
    id: `finding.${slug(scenario)}`,
    title: scenarioInfo.title,
    verdict: first ?? "No step could be counted.",
    text: [...more, ...timeFindings(tables)].join("\n"),
  };
}

/** Every step of each journey, a row for each app. */
export function stepTables(tables: readonly Table[]): TableBlock[] {
  return [...groupBy(tables.filter(isJourney), ({ scenario }) => scenario)].map(([scenario, steps]) => {
    const all = steps.flatMap((table) => table.rows.map((row) => ({ row, table })));
    const hasRatio = new Set(all.map(({ row }) => row.store.id)).size > 1;
    const times = (
      hasRatio ? (["update-ms", "update-ratio"] as const) : (["update-ms", "frame-ms"] as const)
    ).filter((metric) => all.some(({ row }) => row.metrics[metric]));
    const counts = ["renders", "idle-renders", "commits"] as const;
    const count = ({ metrics, cell }: Row, metric: (typeof counts)[number]): string => {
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
      title: `The steps of ${scenario}${isInexact ? " (~ marks an inexact count, with its range over the visits)" : ""}`,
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

/** The largest causes of each step. causes.csv has them all. */
export function causeTables(tables: readonly Table[], most: number): TableBlock[] {
  const byApp = groupBy(
    counted(tables.filter(isJourney)),
    ({ row, table }) => `${table.scenario}/${row.store.id}`,
  );
  return [...byApp].map(([name, steps]) => ({
    type: "table",
    id: `table.causes.${slug(name)}`,
    title: `What started the renders in ${name.replace("/", ", ")}`,
    columns: ["step", "kind", "source", "renders", "idle-renders"],
    wordColumns: [0, 1, 2],
    rows: steps.flatMap(({ row, table }) => {
      const causes = row.cell.counts?.causes ?? [];
      const rest = causes.slice(most);
      const total = (key: "renders" | "idle"): number => rest.reduce((sum, cause) => sum + cause[key], 0);
      const others = {
        kind: NONE,
        source: plural(rest.length, "other"),
        renders: total("renders"),
        idle: total("idle"),
      };
      return [...causes.slice(0, most), ...(rest.length > 0 ? [others] : [])].map(
        ({ kind, source, renders, idle }, place) => [
          place === 0 ? table.operation : "",
          kind,
          source,
          formatCount(renders),
          formatCount(idle),
        ],
      );
    }),
  }));
}
