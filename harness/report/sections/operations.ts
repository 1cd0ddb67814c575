import { groupBy, slug, unique } from "../../results/keys.ts";
import type { Metric } from "../../results/metrics.ts";
import type { Estimate, StoreInfo } from "../../results/schema.ts";
import { isTimed, type Row, type Table } from "../../results/summary.ts";
import { isRough } from "../../stats/estimate.ts";
import type { Point } from "../../stats/scaling.ts";
import { type Bar, barChart } from "../charts.ts";
import { type Curve, scalingChart } from "../curve-charts.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatCount, formatMetric, NONE, ROUGH } from "../format.ts";
import { AXES, basisOf, curvesOf } from "../judge.ts";
import { BREAK_EVEN_COLUMNS, breakEvensIn, breakEvenTables } from "./break-even.ts";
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

const WHISKERS = `A whisker is the interval that decided a store's rank: its time against the leading store of the rank that it tried to join, round by round. So the fastest has none. On a new page, a store starts a new rank when it surely takes over 20% longer than that store. On a warmed page, any sure gap of 0.02 ms or more does. Each time's own interval, which includes the machine's drift, is under Figures. ${ROUGH} It has no rank.`;

/** A rough figure is drawn without its interval. */
const drawable = <Figure extends Estimate>(figure: Figure): Figure =>
  isRough(figure) ? { ...figure, low: undefined, high: undefined } : figure;

function operationChart(table: Table, colourOf: Colours): ChartBlock {
  const { rankedBy } = table;
  const hasTimes = table.rows.some(isTimed);
  const title = tableTitle(table);
  const isRanked = table.rows.some(({ paired }) => paired);
  const barOf = ({ store, cell, metrics, rank, paired }: Row): Bar => {
    const shown = (metric: Metric): string => formatMetric(metric, metrics[metric]);
    const own = metrics[hasTimes ? rankedBy : "renders"];
    return {
      label: store.id,
      colour: colourOf(store.id),
      estimate: own && hasTimes ? drawable(isRanked ? { ...paired, value: own.value } : own) : own,
      note: cell.status === "ok" ? undefined : cell.status,
      columns: hasTimes
        ? [String(rank ?? NONE), shown(rankedBy), shown("renders")]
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
      hasTimes ? AXES[rankedBy] : "renders",
      hasTimes ? ["rank", "ms", "renders"] : ["renders", table.scenarioInfo.isJourney ? "idle" : "calls"],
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
  return tables.some(({ rows }) => rows.some(({ paired }) => paired))
    ? [text(WHISKERS), ...groups]
    : [...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(ROUGH)] : []), ...groups];
}

export function scalingCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const charts = [...groupBy(tables, ({ scenario, operation }) => `${scenario}/${operation}`)].flatMap(
    ([name, group]): ChartBlock[] => {
      const metric = basisOf(group);
      const curves = [...curvesOf(group, ({ metrics }) => metrics[metric])];
      if (!curves.some(([, points]) => points.length > 1)) return [];
      const drawn = (shown: typeof curves): Curve[] =>
        shown.map(([{ id }, points]) => ({ label: id, colour: colourOf(id), points: points.map(drawable) }));
      const { scenario, operation, scenarioInfo } = group[0] as Table;
      const title = `${scenario} ${operation}`;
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
              ...breakEvens(store),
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
      "Both axes are logarithmic. A break-even size is a range: below it an update is surely within the limit, and above it surely over. Stores that cannot be told apart share theirs. early-ms is a new page's time and frame-ms a warmed one's, both with layout and paint. update-ms is without them.",
    ),
    { type: "group", blocks: breakEvenTables(tables) },
    { type: "group", blocks: charts },
  ];
}
