// Whether a store's update fits in a frame. Every verdict and all advice come from here.

import { median } from "simple-statistics";
import { FRAME_MS } from "../../core/metrics.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { type Basis, isCandidate, isTimed } from "../../core/results/summary.ts";
import { isRough, mapEstimate } from "../../core/stats/estimate.ts";
import { costAt, type Point } from "../../core/stats/scaling.ts";
import { tiesAmong } from "../../core/stats/ties.ts";
import { cached } from "../../core/support/cache.ts";
import type { ComparisonKey, Row, StoreInfo, Table } from "../results.ts";

export const LONG_TASK_MS = 50;
/** Where a response starts to feel slow: the limit of a good Interaction to Next Paint. */
export const SLOW_MS = 200;

/** The times that can be judged, best first, and what each is the time of. */
export const BASES = {
  "input-ms": "from a key to its paint",
  "early-ms": "on a new page, with layout and paint",
  "frame-ms": "on a warmed page, with layout and paint",
  "update-ms": "on a warmed page, before layout and paint",
} satisfies Record<Basis, string>;

export type Fit = "within" | "too-close" | "over";

export interface Judgement {
  store: StoreInfo;
  basis: Basis;
  ms: Estimate;
  /** Beside early-ms. */
  firstMs?: Estimate;
  /** The stores that its ratios cannot tell it from, itself included. */
  ties: StoreInfo[];
  /** The interval that holds all of theirs, by which they are judged together. A rough time has none, unless it surely fits. */
  together?: Estimate;
  fit: Fit;
}

/** The tables of one operation, at each of its sizes. */
export const sizesOf = (all: readonly Table[], key: Omit<ComparisonKey, "size">): Table[] =>
  all
    .filter(({ scenario, operation }) => scenario === key.scenario && operation === key.operation)
    .sort((a, b) => a.size - b.size);

/** The best time that every timed cell of an operation has. */
export function basisOf(sizes: readonly Table[]): Basis {
  const timed = sizes.flatMap(({ rows }) => rows).filter(isTimed);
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

/** Only a whole interval decides. */
export function fitWithin({ low, high }: Partial<Estimate> = {}, limit: number): Fit {
  if (low === undefined || high === undefined) return "too-close";
  return low > limit ? "over" : high <= limit ? "within" : "too-close";
}

/** Where layout and paint were not measured, half of the limit is left for them. */
export function fitOf(time: Estimate | undefined, basis: Basis, limit = FRAME_MS): Fit {
  const fit = fitWithin(time, limit);
  return fit === "within" && basis === "update-ms" && fitWithin(time, limit / 2) !== "within"
    ? "too-close"
    : fit;
}

const knownTies = new WeakMap<Table, Map<Basis, string[][]>>();

/** The ids of a table's approaches, in the groups that cannot be told apart. Fastest first. */
export function tiesIn(table: Table, basis: Basis): string[][] {
  const pairing = table.pairing(basis);
  if (!pairing) return [];
  const isRanked = (id: string): boolean =>
    table.rows.some(({ store }) => store.id === id && isCandidate(store));
  return cached(
    cached(knownTies, table, () => new Map()),
    basis,
    () => tiesAmong(pairing, pairing.stores.filter(isRanked)),
  );
}

function envelopeOf(times: readonly Estimate[]): Estimate | undefined {
  if (times.filter(isRough).length > times.length / 2) return undefined;
  return {
    value: median(times.map(({ value }) => value)),
    low: Math.min(...times.map(({ value, low = value }) => low)),
    high: Math.max(...times.map(({ value, high = value }) => high)),
  };
}

/** On a slowed processor, drawn times have been measured at up to this many times the estimate. */
export const SLOWDOWN_MISS = 2;

/** Every approach that has a time at this size, which may lie between measured ones. Fastest first. */
export function judge(all: readonly Table[], key: ComparisonKey, slowdown = 1): Judgement[] {
  const sizes = sizesOf(all, key);
  const basis = basisOf(sizes);
  const timesOf = (metric: Basis | "first-ms"): Map<StoreInfo, Estimate> =>
    new Map(
      [...curvesOf(sizes, ({ metrics }) => metrics[metric])].flatMap(([store, points]) => {
        const didFail = sizes.some(
          ({ size, rows }) => size === key.size && rows.some((row) => row.store === store && !isTimed(row)),
        );
        const time = isCandidate(store) && !didFail && costAt(points, key.size);
        return time ? [[store, mapEstimate(time, (ms) => ms * slowdown)]] : [];
      }),
    );
  const [times, firsts] = [timesOf(basis), timesOf("first-ms")];
  // Between two measured sizes, stores tie if they do at both.
  const around = [sizes.findLast(({ size }) => size <= key.size), sizes.find(({ size }) => size >= key.size)];
  const areTied = (a: StoreInfo, b: StoreInfo): boolean =>
    around.every(
      (table) => table && tiesIn(table, basis).some((ids) => ids.includes(a.id) && ids.includes(b.id)),
    );
  return [...times]
    .map(([store, ms]): Judgement => {
      const ties = [...times.keys()].filter((other) => areTied(store, other));
      const widened = (time?: Estimate): Estimate | undefined =>
        time?.high && slowdown > 1 ? { ...time, high: SLOWDOWN_MISS * time.high } : time;
      const spanned =
        ties.length > 0 ? envelopeOf(ties.map((other) => times.get(other) as Estimate)) : undefined;
      // However rough a time is, it fits if all of its interval does.
      const together = widened(spanned ?? (fitOf(widened(ms), basis) === "within" ? ms : undefined));
      return {
        store,
        basis,
        ms,
        firstMs: basis === "early-ms" ? firsts.get(store) : undefined,
        ties: ties.length > 0 ? ties : [store],
        together,
        fit: fitOf(together, basis),
      };
    })
    .sort((a, b) => a.ms.value - b.ms.value);
}
