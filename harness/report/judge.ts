// Whether a store's update fits in a frame. Every verdict and all advice come from here.
import { FRAME_MS } from "../results/metrics.ts";
import type { ComparisonKey, Estimate, StoreInfo } from "../results/schema.ts";
import type { Row, Table } from "../results/summary.ts";
import { mapEstimate } from "../stats/estimate.ts";
import { costAt, type Point } from "../stats/scaling.ts";

export const LONG_TASK_MS = 50;
/** Where Interaction to Next Paint stops being good. */
export const INP_MS = 200;

/** The times that can be judged, best first, and what each is the time of. */
export const BASES = {
  "early-ms": "on a new page, with layout and paint",
  "frame-ms": "on a warmed page, with layout and paint",
  "update-ms": "on a warmed page, before layout and paint",
} as const;

export type Basis = keyof typeof BASES;
export type Fit = "within" | "too-close" | "over";

export interface Judgement {
  store: StoreInfo;
  basis: Basis;
  ms: Estimate;
  /** Beside early-ms. */
  firstMs?: Estimate;
  fit: Fit;
}

export const isCandidate = ({ floor, baseOf }: StoreInfo): boolean => !floor && !baseOf;

/** The tables of one operation, at each of its sizes. */
export const sizesOf = (all: readonly Table[], key: Omit<ComparisonKey, "size">): Table[] =>
  all
    .filter(({ scenario, operation }) => scenario === key.scenario && operation === key.operation)
    .sort((a, b) => a.size - b.size);

/** The best time that every timed cell of an operation has. */
export function basisOf(sizes: readonly Table[]): Basis {
  const timed = sizes.flatMap(({ rows }) => rows).filter(({ spread }) => spread);
  const isEverywhere = (basis: Basis): boolean =>
    timed.length > 0 && timed.every(({ metrics }) => metrics[basis]);
  return (Object.keys(BASES) as Basis[]).find(isEverywhere) ?? "update-ms";
}

/** Each store's figure at each size, from the tables of one operation. */
export function curvesOf(
  tables: readonly Table[],
  figure: (row: Row) => Estimate | undefined,
): Map<StoreInfo, Point[]> {
  const curves = new Map<StoreInfo, Point[]>();
  for (const { size, rows } of tables.toSorted((a, b) => a.size - b.size)) {
    for (const row of rows) {
      const estimate = figure(row);
      if (estimate) curves.set(row.store, [...(curves.get(row.store) ?? []), { ...estimate, size }]);
    }
  }
  return curves;
}

/** Only a whole interval decides. One round gives none, and is trusted to within a factor of two. */
export function against({ value, low = value / 2, high = value * 2 }: Estimate, limit: number): Fit {
  return low > limit ? "over" : high <= limit ? "within" : "too-close";
}

/** Every approach that has a time at this size, which may lie between measured ones. Fastest first. */
export function judge(all: readonly Table[], key: ComparisonKey, slowdown = 1): Judgement[] {
  const sizes = sizesOf(all, key);
  const basis = basisOf(sizes);
  const timesOf = (metric: Basis | "first-ms"): Map<StoreInfo, Estimate> =>
    new Map(
      [...curvesOf(sizes, ({ metrics }) => metrics[metric])].flatMap(([store, points]) => {
        const didFail = sizes.some(
          ({ size, rows }) => size === key.size && rows.some((row) => row.store === store && !row.spread),
        );
        const time = isCandidate(store) && !didFail && costAt(points, key.size);
        return time ? [[store, mapEstimate(time, (ms) => ms * slowdown)]] : [];
      }),
    );
  const [firsts, undrawn] = [timesOf("first-ms"), timesOf("update-ms")];
  return [...timesOf(basis)]
    .map(([store, ms]): Judgement => {
      // Drawing only adds to an update, so the narrower interval of the undrawn time can settle a miss too.
      const isOver = [ms, undrawn.get(store) ?? ms].some((time) => against(time, FRAME_MS) === "over");
      // Where layout and paint were not measured, half of the frame is left for them.
      const isWithin = against(ms, basis === "update-ms" ? FRAME_MS / 2 : FRAME_MS) === "within";
      const fit = isOver ? "over" : isWithin ? "within" : "too-close";
      return { store, basis, ms, firstMs: basis === "early-ms" ? firsts.get(store) : undefined, fit };
    })
    .sort((a, b) => a.ms.value - b.ms.value);
}
