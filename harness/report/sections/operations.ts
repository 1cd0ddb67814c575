import { groupBy, slug, unique } from "../../results/keys.ts";
import type { Table } from "../../results/summary.ts";
import type { Point } from "../../stats/scaling.ts";
import { curvesOf } from "../advice.ts";
import { areDrawn, timeOf } from "../budget.ts";
import { barChart, scalingChart } from "../charts.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatCount, formatEstimate, formatValue } from "../format.ts";
import { BREAK_EVEN_COLUMNS, breakEvens, breakEvenTables } from "./break-even.ts";
import { fullTable, remarksOn, samplingNote, tableTitle } from "./tables.ts";

type Colours = (id: string) => string;

function operationChart(table: Table, colourOf: Colours): ChartBlock {
  const isTimed = table.rows.some(({ metrics }) => metrics["update-ms"]);
  const title = tableTitle(table);
  const bars = table.rows.map(({ store, cell, metrics }) => ({
    label: store.id,
    colour: colourOf(store.id),
    estimate: metrics[isTimed ? "update-ms" : "renders"],
    note: cell.status === "ok" ? undefined : cell.status,
    columns: (isTimed
      ? [metrics["update-ms"], metrics.renders]
      : [metrics.renders, metrics.calls ?? metrics["idle-renders"]]
    ).map(formatValue),
  }));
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
      isTimed ? "update-ms, 95% interval" : "renders",
      isTimed ? ["ms", "renders"] : ["renders", table.scenarioInfo.isJourney ? "idle" : "calls"],
      bars,
    ),
    table: fullTable(table, colourOf),
  };
}

export function operationCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  return [...groupBy(tables, ({ scenario, size }) => `${scenario}/${size}`).values()].map((group): Block => {
    const { scenarioInfo, size } = group[0] as Table;
    const title = `${scenarioInfo.title}${scenarioInfo.isJourney ? "" : `, ${formatCount(size)} ${scenarioInfo.sizeMeans}`}`;
    return { type: "group", title, blocks: group.map((table) => operationChart(table, colourOf)) };
  });
}

export function scalingCharts(tables: readonly Table[], colourOf: Colours): Block[] {
  const charts = [...groupBy(tables, ({ scenario, operation }) => `${scenario}/${operation}`)].flatMap(
    ([name, group]): ChartBlock[] => {
      const isDrawn = areDrawn(group);
      const metric = isDrawn ? "frame-ms" : "update-ms";
      const curves = [...curvesOf(group, (row) => timeOf(row, isDrawn))];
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
          svg: scalingChart(`${title} against size`, { x: scenarioInfo.sizeMeans, y: metric }, drawn),
          table: {
            type: "table",
            id: `table.scaling.${slug(name)}`,
            title: `${title}: ${metric} by size, and where it passes a frame and a good INP`,
            columns: [
              "store",
              ...BREAK_EVEN_COLUMNS,
              ...sizes.map((size) => `${formatCount(size)} ${scenarioInfo.sizeMeans}`),
            ],
            wordColumns: [0, 1, 2],
            rows: drawn.map(({ label, points }) => [
              label,
              ...breakEvens(points),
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
      "Both axes are logarithmic. Break-even sizes are read between measured sizes. frame-ms includes layout and paint, and update-ms does not.",
    ),
    { type: "group", blocks: breakEvenTables(tables) },
    { type: "group", blocks: charts },
  ];
}
