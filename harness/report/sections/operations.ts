import { groupBy, slug, unique } from "../../results/keys.ts";
import type { Metric } from "../../results/metrics.ts";
import type { StoreInfo } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import type { Point } from "../../stats/scaling.ts";
import { type Bar, barChart } from "../charts.ts";
import { type Curve, scalingChart } from "../curve-charts.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatCount, formatEstimate, formatMetric, NONE } from "../format.ts";
import { basisOf, curvesOf } from "../judge.ts";
import { BREAK_EVEN_COLUMNS, breakEvens, breakEvenTables } from "./break-even.ts";
import { fullTable, remarksOn, samplingNote, tableTitle } from "./tables.ts";

type Colours = (id: string) => string;

/** Beyond this many stores, one list or one set of curves is hard to read. */
const MOST_UNGROUPED = 12;

/** The items by their store's family, in the order in which each first comes, if they need grouping. */
function byFamily<Item>(
  items: readonly Item[],
  storeOf: (item: Item) => StoreInfo,
): [string, Item[]][] | undefined {
  if (items.length <= MOST_UNGROUPED || !items.some((item) => storeOf(item).family)) return undefined;
  return [...groupBy(items, (item) => storeOf(item).family ?? "Your own")];
}

const WHISKERS =
  "A whisker is the interval that decided a store's rank: its time against the leading store of the rank that it tried to join, round by round. A store starts a new rank when its whisker lies wholly beyond that store's bar, and the gap is 0.02 ms or more. So the fastest has no whisker. Each time's own interval, which includes the machine's drift, is under Figures.";

function operationChart(table: Table, colourOf: Colours): ChartBlock {
  const isTimed = table.rows.some(({ metrics }) => metrics["update-ms"]);
  const title = tableTitle(table);
  const isRanked = table.rows.some(({ paired }) => paired);
  const barOf = ({ store, cell, metrics, rank, paired }: Row): Bar => {
    const shown = (metric: Metric): string => formatMetric(metric, metrics[metric]);
    const own = metrics[isTimed ? "update-ms" : "renders"];
    return {
      label: store.id,
      colour: colourOf(store.id),
      estimate: own && isRanked ? { ...paired, value: own.value } : own,
      note: cell.status === "ok" ? undefined : cell.status,
      columns: isTimed
        ? [String(rank ?? NONE), shown("update-ms"), shown("renders")]
        : [shown("renders"), shown(metrics.calls ? "calls" : "idle-renders")],
    };
  };
  const bars =
    byFamily(table.rows, ({ store }) => store)?.flatMap(([heading, rows]): Bar[] => [
      { label: "", colour: "none", heading, columns: [] },
      ...rows.map(barOf),
    ]) ?? table.rows.map(barOf);
  const note = samplingNote(table);
  return {
    type: "chart",
    id: `chart.${slug(table.name)}`,
    title,
    caption: `${table.operationInfo.title}.${note ? ` ${note}.` : ""}${remarksOn(table)
      .map((remark) => ` ${remark}`)
      .join("")}`,
    svg: barChart(
      title,
      isTimed ? `update-ms, ${isRanked ? "paired " : ""}95% interval` : "renders",
      isTimed ? ["rank", "ms", "renders"] : ["renders", table.scenarioInfo.isJourney ? "idle" : "calls"],
      bars,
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
  return tables.some(({ rows }) => rows.some(({ paired }) => paired)) ? [text(WHISKERS), ...groups] : groups;
}

export function scalingCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const charts = [...groupBy(tables, ({ scenario, operation }) => `${scenario}/${operation}`)].flatMap(
    ([name, group]): ChartBlock[] => {
      const metric = basisOf(group);
      const curves = [...curvesOf(group, ({ metrics }) => metrics[metric])];
      if (!curves.some(([, points]) => points.length > 1)) return [];
      const drawn = (shown: typeof curves): Curve[] =>
        shown.map(([{ id }, points]) => ({ label: id, colour: colourOf(id), points }));
      const { scenario, operation, scenarioInfo } = group[0] as Table;
      const title = `${scenario} ${operation}`;
      const sizes = unique(group.map(({ size }) => size)).sort((a, b) => a - b);
      const at = (points: Point[], size: number): string =>
        formatEstimate(points.find((point) => point.size === size));

      function chart(id: string, about: string, shown: typeof curves, listed = shown): ChartBlock {
        return {
          type: "chart",
          id,
          title: title + about,
          svg: scalingChart(
            `${title}${about} against size`,
            { x: scenarioInfo.sizeMeans, y: metric },
            drawn(shown),
            drawn(curves),
          ),
          table: {
            type: "table",
            id: `table.${id}`,
            title: `${title}${listed === shown ? about : ""}: ${metric} by size, and where it passes a frame and a good INP`,
            columns: [
              "store",
              ...BREAK_EVEN_COLUMNS,
              ...sizes.map((size) => `${formatCount(size)} ${scenarioInfo.sizeMeans}`),
            ],
            wordColumns: [0, 1, 2],
            rows: listed.map(([store, points]) => [
              store.id,
              ...breakEvens(points),
              ...sizes.map((size) => at(points, size)),
            ]),
          },
        };
      }

      const id = `scaling.${slug(name)}`;
      const families = byFamily(curves, ([store]) => store);
      if (!families) return [chart(id, "", curves)];
      const atLargest = ([, points]: (typeof curves)[number]): number =>
        points.find(({ size }) => size === sizes.at(-1))?.value ?? Number.MAX_VALUE;
      const fastest = families.flatMap(([, members]) =>
        members.toSorted((a, b) => atLargest(a) - atLargest(b)).slice(0, 1),
      );
      return [
        chart(id, ", the fastest of each family", fastest, curves),
        ...families.map(([family, members]) =>
          chart(`${id}.${slug(family.toLowerCase().replaceAll(" ", "-"))}`, `, ${family}`, members),
        ),
      ];
    },
  );
  if (charts.length === 0) return [];
  return [
    text(
      "Both axes are logarithmic. Break-even sizes are read between measured sizes. early-ms is a new page's time and frame-ms a warmed one's, both with layout and paint. update-ms is without them.",
    ),
    { type: "group", blocks: breakEvenTables(tables) },
    { type: "group", blocks: charts },
  ];
}
