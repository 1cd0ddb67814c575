import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Table } from "../../results/summary.ts";
import { type Point, sizePassing } from "../../stats/scaling.ts";
import { curvesOf } from "../advice.ts";
import { barChart, scalingChart } from "../charts.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatCount, formatEstimate, formatValue } from "../format.ts";
import { fullTable, samplingNote, tableTitle } from "./tables.ts";

type Colours = (id: string) => string;

function operationChart(table: Table, colourOf: Colours): ChartBlock {
  const isTimed = table.rows.some(({ metrics }) => metrics["update-ms"]);
  const title = tableTitle(table);
  const bars = table.rows.map(({ store, cell, metrics }) => ({
    label: store.id,
    colour: colourOf(store.id),
    estimate: metrics[isTimed ? "update-ms" : "renders"],
    note: cell.status === "ok" ? undefined : cell.status,
    columns: (isTimed ? [metrics["update-ms"], metrics.renders] : [metrics.renders, metrics.calls]).map(
      formatValue,
    ),
  }));
  const note = samplingNote(table);
  return {
    type: "chart",
    id: `chart.${slug(table.name)}`,
    title,
    caption: `${table.operationInfo.title}.${note ? ` ${note}.` : ""}`,
    svg: barChart(
      title,
      isTimed ? "update-ms, 95% interval" : "renders",
      isTimed ? ["ms", "renders"] : ["renders", "calls"],
      bars,
    ),
    table: fullTable(table, colourOf),
  };
}

export function operationCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  return [...groupBy(tables, ({ scenario, size }) => `${scenario}/${size}`).values()].map((group): Block => {
    const { scenarioInfo, size } = group[0] as Table;
    const title = `${scenarioInfo.title}, ${formatCount(size)} ${scenarioInfo.sizeMeans}`;
    return { type: "group", title, blocks: group.map((table) => operationChart(table, colourOf)) };
  });
}

function passesFrameAt(points: readonly Point[]): string {
  const size = sizePassing(points, FRAME_MS);
  if (size === "never") return `not up to ${formatCount(points.at(-1)?.size ?? 0)}`;
  return size === "before"
    ? `already at ${formatCount(points[0]?.size ?? 0)}`
    : `about ${formatCount(Number(size.toPrecision(2)))}`;
}

export function scalingCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const charts = [...groupBy(tables, ({ scenario, operation }) => `${scenario}/${operation}`)].flatMap(
    ([name, group]): ChartBlock[] => {
      const curves = [...curvesOf(group, ({ metrics }) => metrics["update-ms"])];
      if (!curves.some(([, points]) => points.length > 1)) return [];
      const { scenario, operation, scenarioInfo } = group[0] as Table;
      const title = `${scenario} ${operation}`;
      const sizes = unique(group.map(({ size }) => size)).sort((a, b) => a - b);
      const drawn = curves.map(([{ id }, points]) => ({ label: id, colour: colourOf(id), points }));
      const at = (points: Point[], size: number): string =>
        formatEstimate(points.find((point) => point.size === size));
      return [
        {
          type: "chart",
          id: `scaling.${slug(name)}`,
          title,
          svg: scalingChart(`${title} against size`, scenarioInfo.sizeMeans, drawn),
          table: {
            type: "table",
            id: `table.scaling.${slug(name)}`,
            title: `${title}: update-ms by size, and where it passes a frame`,
            columns: [
              "store",
              "passes 16.7 ms",
              ...sizes.map((size) => `${formatCount(size)} ${scenarioInfo.sizeMeans}`),
            ],
            wordColumns: [0, 1],
            rows: drawn.map(({ label, points }) => [
              label,
              passesFrameAt(points),
              ...sizes.map((size) => at(points, size)),
            ]),
          },
        },
      ];
    },
  );
  if (charts.length === 0) return [];
  return [
    text(
      "Both axes are logarithmic. The figures under each chart give the size at which a store's update alone fills a frame, read between measured sizes. Layout and paint come on top.",
    ),
    { type: "group", blocks: charts },
  ];
}
