// The sizes at which an update outgrows a frame, and a good INP.
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Table } from "../../results/summary.ts";
import { type Point, sizePassing } from "../../stats/scaling.ts";
import { mainOperation } from "../advice.ts";
import type { TableBlock } from "../document.ts";
import { formatCount } from "../format.ts";
import { BASES, basisOf, curvesOf, INP_MS } from "../judge.ts";

export const BREAK_EVEN_COLUMNS = ["passes 16.7 ms", `passes ${INP_MS} ms`];

export function breakEvens(points: readonly Point[]): string[] {
  return [FRAME_MS, INP_MS].map((limit) => {
    const size = sizePassing(points, limit);
    if (size === "never") return `not up to ${formatCount(points.at(-1)?.size ?? 0)}`;
    return size === "before"
      ? `already at ${formatCount(points[0]?.size ?? 0)}`
      : `about ${formatCount(Number(size.toPrecision(2)))}`;
  });
}

/** For the main operation of each scenario that was timed at several sizes. */
export function breakEvenTables(tables: readonly Table[]): TableBlock[] {
  return [...groupBy(tables, ({ scenario }) => scenario)].flatMap(([scenario, all]): TableBlock[] => {
    const main = mainOperation(unique(all.map(({ operationInfo }) => operationInfo)));
    const group = all.filter(({ operationInfo }) => operationInfo === main);
    const basis = basisOf(group);
    const curves = [...curvesOf(group, ({ metrics }) => metrics[basis])];
    if (!curves.some(([, points]) => points.length > 1)) return [];
    const { scenarioInfo, kit, operation } = group[0] as Table;
    return [
      {
        type: "table",
        id: `table.break-even.${slug(scenario)}`,
        title: `${scenario} ${operation}: how many ${scenarioInfo.sizeMeans}${kit ? ` of ${kit}` : ""} fill a frame, and a good INP (${BASES[basis]})`,
        columns: ["store", ...BREAK_EVEN_COLUMNS],
        wordColumns: [0, 1, 2],
        rows: curves.map(([{ id }, points]) => [id, ...breakEvens(points)]),
      },
    ];
  });
}
