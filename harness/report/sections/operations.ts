import { groupBy, slug, unique } from "../../results/keys.ts";
import type { Metric } from "../../results/metrics.ts";
import type { StoreInfo } from "../../results/schema.ts";
import { isTimed, type Row, type Table } from "../../results/summary.ts";
import type { Point } from "../../stats/scaling.ts";
import { type Bar, barChart, drawable } from "../charts.ts";
import { FEW_STORES } from "../choice.ts";
import { type Curve, scalingChart } from "../curve-charts.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatCount, formatMetric, NONE, ROUGH } from "../format.ts";
import { basisOf, curvesOf, SLOW_MS } from "../judge.ts";
import { metricLabel } from "../metric-labels.ts";
import { labelOf, operationWords, screenTitle } from "../names.ts";
import { BREAK_EVEN_COLUMNS, breakEvensIn, breakEvenTables, fastestFirst } from "./break-even.ts";
import { fullTable, remarksOn, samplingNote, tableTitle } from "./tables.ts";

type Colours = (id: string) => string;

/** The items by their store's family, in the order in which each first comes, if they need grouping. */
function byFamily<Item>(
  items: readonly Item[],
  storeOf: (item: Item) => StoreInfo,
): [string, Item[]][] | undefined {
  if (items.length <= FEW_STORES || !items.some((item) => storeOf(item).family)) return undefined;
  return [...groupBy(items, (item) => storeOf(item).family ?? "Your own")];
}

const WHISKERS = `Each axis says which time its chart shows: the script alone on a warmed page takes far less than a drawn update. A whisker is the interval that decided a store's rank: its time against the leading store of the rank that it tried to join, round by round. So the fastest has none. On a new page, a store starts a new rank when it surely takes over 20% longer than that store. On a warmed page, any sure gap of 0.02 ms or more does. Each time's own interval, which includes the machine's drift, is under Figures. ${ROUGH} It has no rank.`;

function operationChart(table: Table, colourOf: Colours): ChartBlock {
  const { rankedBy } = table;
  const hasTimes = table.rows.some(isTimed);
  const title = table.scenarioInfo.isJourney
    ? tableTitle(table)
    : `${screenTitle(table)}: ${operationWords(table)}`;
  const isRanked = table.rows.some(({ paired }) => paired);
  const barOf = ({ store, cell, metrics, rank, paired }: Row): Bar => {
    const shown = (metric: Metric): string => formatMetric(metric, metrics[metric]);
    const own = metrics[hasTimes ? rankedBy : "renders"];
    return {
      label: labelOf(store),
      colour: colourOf(store.id),
      estimate: own && hasTimes ? drawable(isRanked ? { ...paired, value: own.value } : own) : own,
      note: cell.status === "ok" ? undefined : cell.status,
      columns: hasTimes
        ? [String(rank ?? NONE), shown(rankedBy), shown("renders")]
        : [shown("renders"), shown(metrics.calls ? "calls" : "idle-renders")],
    };
  };
  const note = samplingNote(table);
  return {
    type: "chart",
    id: `chart.${slug(table.name)}`,
    title,
    caption: [note && `${note}.`, ...remarksOn(table)].filter(Boolean).join(" "),
    draw: () =>
      barChart(
        title,
        metricLabel(hasTimes ? rankedBy : "renders", table),
        hasTimes ? ["rank", "ms", "renders"] : ["renders", table.scenarioInfo.isJourney ? "idle" : "calls"],
        table.rows.map(barOf),
      ),
    table: fullTable(table, colourOf),
  };
}

export function operationCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const groups = [...groupBy(tables, ({ scenario, size }) => `${scenario}/${size}`).values()].map(
    (group): Block => {
      const { scenarioInfo, size } = group[0] as Table;
      const title = `${scenarioInfo.title}${scenarioInfo.isJourney ? "" : `, ${formatCount(size)} ${scenarioInfo.sizeMeans}`}`;
      return { type: "group", title, blocks: group.map((table) => operationChart(table, colourOf)) };
    },
  );
  return tables.some(({ rows }) => rows.some(({ paired }) => paired))
    ? [text(WHISKERS), ...groups]
    : [...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(ROUGH)] : []), ...groups];
}

export function scalingCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const charts = [...groupBy(tables, ({ scenario, operation }) => `${scenario}/${operation}`)].flatMap(
    ([name, group]): Block[] => {
      const metric = basisOf(group);
      const curves = fastestFirst([...curvesOf(group, ({ metrics }) => metrics[metric])]);
      if (!curves.some(([, points]) => points.length > 1)) return [];
      const drawn = (shown: typeof curves): Curve[] =>
        shown.map(([store, points]) => ({
          label: labelOf(store),
          colour: colourOf(store.id),
          points: points.map(drawable),
        }));
      const { scenarioInfo } = group[0] as Table;
      const title = `${scenarioInfo.title}: ${operationWords(group[0] as Table)}`;
      const breakEvens = breakEvensIn(group);
      const sizes = unique(group.map(({ size }) => size)).sort((a, b) => a - b);
      const at = (points: Point[], size: number): string =>
        formatMetric(
          metric,
          points.find((point) => point.size === size),
          true,
        );

      function chart(id: string, about: string, shown: typeof curves, listed = shown): ChartBlock {
        return {
          type: "chart",
          id,
          title: title + about,
          draw: () =>
            scalingChart(
              `${title}${about} against size`,
              { x: scenarioInfo.sizeMeans, y: metricLabel(metric) },
              drawn(shown),
            ),
          table: {
            type: "table",
            id: `table.${id}`,
            title: `${title}${listed === shown ? about : ""}, by size: ${metricLabel(metric)}`,
            columns: [
              "store",
              ...BREAK_EVEN_COLUMNS,
              ...sizes.map((size) => `${formatCount(size)} ${scenarioInfo.sizeMeans}`),
            ],
            wordColumns: [0, 1, 2],
            rows: listed.map(([store, points]) => [
              store.id,
              ...breakEvens(store),
              ...sizes.map((size) => at(points, size)),
            ]),
          },
        };
      }

      const id = `scaling.${slug(name)}`;
      const families = byFamily(curves, ([store]) => store);
      const fastest = families?.flatMap(([, members]) => members.slice(0, 1));
      const blocks = [
        fastest ? chart(id, ", the fastest of each family", fastest, curves) : chart(id, "", curves),
        ...(families ?? []).map(([family, members]) =>
          chart(`${id}.${slug(family.toLowerCase().replaceAll(" ", "-"))}`, `, ${family}`, members),
        ),
      ];
      return families ? [{ type: "group", title, blocks }] : blocks;
    },
  );
  if (charts.length === 0) return [];
  return [
    text(
      `Both axes are logarithmic. A frame is 16.7 ms, and a response of over ${SLOW_MS} ms feels slow. The size at which an update passes a limit is a range: below it the update is surely within the limit, and above it surely over. Stores that cannot be told apart share theirs.`,
    ),
    { type: "group", blocks: breakEvenTables(tables) },
    ...(charts.some(({ type }) => type === "group") ? charts : [{ type: "group" as const, blocks: charts }]),
  ];
}
