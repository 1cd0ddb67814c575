// The sizes at which an update outgrows a frame, and starts to feel slow.

import { FRAME_MS } from "../../../core/metrics.ts";
import { groupBy, slug, unique } from "../../../core/results/keys.ts";
import { isCandidate } from "../../../core/results/summary.ts";
import type { Point } from "../../../core/stats/scaling.ts";
import { type TableBlock, tableOf } from "../../../report/document.ts";
import { formatCount, NONE } from "../../../report/format.ts";
import { mainOperation } from "../../plan/main-operation.ts";
import type { StoreInfo, Table } from "../../results.ts";
import { BASES, basisOf, curvesOf, fitOf, judge, SLOW_MS } from "../judge.ts";

export const BREAK_EVEN_COLUMNS = ["passes 16.7 ms", `passes ${SLOW_MS} ms`];

/** The measured sizes, and between them every size of two digits that is about a tenth above the last. */
function sizesToTry(measured: readonly number[]): number[] {
  const between: number[] = [];
  for (let size = Math.min(...measured); size < Math.max(...measured); size *= 1.1)
    between.push(Math.round(Number(size.toPrecision(2))));
  return unique([...measured, ...between]).sort((a, b) => a - b);
}

/** For the tables of one operation: from where each store is no longer surely within a limit, to where it is surely over. */
export function breakEvensIn(tables: readonly Table[]): (store: StoreInfo) => string[] {
  const judged = sizesToTry(tables.map(({ size }) => size)).flatMap((size) =>
    judge(tables, { ...(tables[0] as Table), size }).map((judgement) => ({ ...judgement, size })),
  );
  return (store) =>
    [FRAME_MS, SLOW_MS].map((limit) => {
      const fits = judged
        .filter((one) => one.store === store)
        .map(({ size, together, basis }) => ({
          size: formatCount(size),
          fit: fitOf(together, basis, limit),
        }));
      if (fits.length === 0) return NONE;
      const over = fits.find(({ fit }) => fit === "over");
      const within = fits.slice(0, over && fits.indexOf(over)).findLast(({ fit }) => fit === "within");
      if (within && over) return `between ${within.size} and ${over.size}`;
      if (over) return `${over === fits[0] ? "already at" : "by"} ${over.size}`;
      return within ? `not up to ${within.size}` : "cannot tell";
    });
}

/** At the largest size. A store that did not get that far comes last. */
export const fastestFirst = (curves: readonly [StoreInfo, Point[]][]): [StoreInfo, Point[]][] =>
  curves.toSorted(([, a], [, b]) => b.length - a.length || (a.at(-1)?.value ?? 0) - (b.at(-1)?.value ?? 0));

/** For the main operation of each scenario that was timed at several sizes. */
export function breakEvenTables(tables: readonly Table[]): TableBlock[] {
  return [...groupBy(tables, ({ scenario }) => scenario)].flatMap(([scenario, all]): TableBlock[] => {
    const main = mainOperation(unique(all.map(({ operationInfo }) => operationInfo)));
    const group = all.filter(({ operationInfo }) => operationInfo === main);
    const basis = basisOf(group);
    const curves = [...curvesOf(group, ({ metrics }) => metrics[basis])];
    if (!curves.some(([, points]) => points.length > 1)) return [];
    const breakEvens = breakEvensIn(group);
    const { scenarioInfo, operation } = group[0] as Table;
    const { kit } = scenarioInfo;
    const title = `${scenario} ${operation}: how many ${scenarioInfo.sizeMeans}${kit ? ` of ${kit}` : ""} fill a frame, and how many feel slow (${BASES[basis]})`;
    const rows = fastestFirst(curves).flatMap(([store]) =>
      isCandidate(store) ? [[store.id, ...breakEvens(store)]] : [],
    );
    return tableOf(
      `table.break-even.${slug(scenario)}`,
      title,
      ["store", ...BREAK_EVEN_COLUMNS],
      [0, 1, 2],
      rows,
    );
  });
}
