import { labelOfMetric } from "../../../core/metrics.ts";
import { groupBy, slug, unique } from "../../../core/results/keys.ts";
import type { Point } from "../../../core/stats/scaling.ts";
import { drawable } from "../../../report/charts.ts";
import { colourOf } from "../../../report/colours.ts";
import { type Block, type ChartBlock, text } from "../../../report/document.ts";
import { formatCount, formatMetric } from "../../../report/format.ts";
import { labelOf } from "../../../report/names.ts";
import type { Table } from "../../results.ts";
import { FEW_STORES } from "../choice.ts";
import { type Curve, scalingChart } from "../curve-charts.ts";
import { basisOf, curvesOf, SLOW_MS } from "../judge.ts";
import { operationWords } from "../names.ts";
import { BREAK_EVEN_COLUMNS, breakEvensIn, breakEvenTables, fastestFirst } from "./break-even.ts";

export function scalingCharts(tables: readonly Table[]): Block[] {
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
              { x: scenarioInfo.sizeMeans, y: labelOfMetric(metric) },
              drawn(shown),
            ),
          table: {
            type: "table",
            id: `table.${id}`,
            title: `${title}${listed === shown ? about : ""}, by size: ${labelOfMetric(metric)}`,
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
      const isCrowded = curves.length > FEW_STORES && curves.some(([store]) => store.family);
      const families = isCrowded ? [...groupBy(curves, ([store]) => store.family ?? "Your own")] : undefined;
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
