// From raw samples to the figures that every output shows.

import { median, quantile, sum } from "simple-statistics";
import type { Memo } from "../memo.ts";
import { memoOf } from "../memo.ts";
import { isCounted, METRIC_NAMES, METRICS, type Metric } from "../metrics.ts";
import { estimateMean, mapEstimate, marginPercent } from "../stats/estimate.ts";
import { driftOf } from "../stats/pairing.ts";
import { isPrecise, meanMs, TIMES, warmSamples } from "../stats/samples.ts";
import type { Prior } from "../stats/variance.ts";
import { once } from "../support/cache.ts";
import { estimatorOfMethod } from "./earlier/estimator.ts";
import { type Estimator, estimatorFor, type Standing } from "./estimator.ts";
import { comparisonName, groupBy } from "./keys.ts";
import type { Cell, Comparison, Counts, Estimate, Results, ScenarioInfo, StoreInfo } from "./schema.ts";

export type Metrics<Value = Estimate> = Partial<Record<Metric, Value>>;

/** The times by which stores can be compared. */
export type Basis = "input-ms" | "early-ms" | "frame-ms" | "update-ms";

export interface Row<Run extends Results = Results> extends Partial<Standing> {
  cell: Cell<Run>;
  store: StoreInfo<Run>;
  /** Empty unless the cell is ok. */
  metrics: Metrics;
  /** In milliseconds. */
  spread?: { median: number; mean: Estimate; p95: number };
  /** The margin of the figure that sampling aimed to narrow, and whether it reached --precision. */
  precision?: { margin: number; met: boolean; target: number };
}

export type Table<Run extends Results = Results> = Comparison<Run> &
  Omit<Estimator, "ms" | "ranks"> & {
    name: string;
    scenarioInfo: ScenarioInfo<Run>;
    operationInfo: ScenarioInfo["operations"][number];
    /** Best first, and failures last. */
    rows: Row<Run>[];
    /** The store that its ratios are over. */
    baseline?: string;
    /** The device that its times hold for. */
    device: string;
    /** Whether the run built its stores with React Compiler. */
    isCompiled: boolean;
    /** How they were memoized, unless their variant says. */
    memo: Memo;
  };

const exact = (value: number | undefined): Estimate | undefined =>
  value === undefined ? undefined : { value };
const fourDigits = (estimate: Estimate): Estimate =>
  mapEstimate(estimate, (value) => Number(value.toPrecision(4)));

function droppedFrames({ rounds }: Cell): Estimate | undefined {
  const shares = rounds.flatMap(({ stream }) => (stream ? stream.dropped / stream.frames : []));
  return shares.length > 0
    ? mapEstimate(estimateMean(shares), (share) => Math.min(1, Math.max(0, share)))
    : undefined;
}

const working = (cells: readonly Cell[]): Cell[] => cells.filter(({ status }) => status === "ok");

export function countsOf(counts: Counts): Metrics<number> {
  const { rendersBy, floorRenders, causes, callsBy = {} } = counts;
  const [renders, calls] = [sum(Object.values(rendersBy)), Object.values(callsBy)];
  const stored = Object.entries(METRICS).flatMap(([metric, { key }]) => (key ? [[metric, counts[key]]] : []));
  return {
    renders,
    "wasted-renders": floorRenders === undefined ? undefined : Math.max(0, renders - floorRenders),
    "idle-renders": causes && sum(causes.map(({ idle }) => idle)),
    calls: calls.length > 0 ? sum(calls) : undefined,
    ...Object.fromEntries(stored),
  };
}

function metricsOf(
  cell: Cell,
  store: StoreInfo,
  { ms, ratio }: Estimator,
  baseline = "",
  drift?: Prior,
): Metrics {
  if (cell.status !== "ok") return {};
  const { counts, memory } = cell;
  const counted = Object.entries(counts ? countsOf(counts) : {}).map(([metric, value]) => {
    const [low, high] = counts?.ranges?.[metric] ?? [];
    return [metric, value === undefined || low === undefined ? exact(value) : { value, low, high }];
  });
  const all: Metrics = {
    ...Object.fromEntries(counted),
    ...Object.fromEntries(TIMES.map((time) => [time, ms(time, store.id, drift)])),
    "update-ratio": ratio("update-ms", store.id, baseline),
    "early-ratio": ratio("early-ms", store.id, baseline),
    "dropped-frames": droppedFrames(cell),
    "heap-kb": exact(memory?.heapKb),
    "leak-kb": exact(memory?.leakKb),
    "update-leak-bytes": exact(memory?.updateLeakBytes),
    "bundle-bytes": exact(store.bundleBytes),
  };
  return Object.fromEntries(
    METRIC_NAMES.flatMap((name) =>
      all[name] ? [[name, isCounted(name) ? all[name] : fourDigits(all[name])]] : [],
    ),
  );
}

/**
 * The figure whose interval decides when a cell has been sampled enough: its ratio to the base commit's
 * version of itself, or else to the baseline, or else, when it is alone, its own time.
 * The other side of a ratio has no figure of its own.
 */
function precisionOf(
  { store }: Cell,
  cells: readonly Cell[],
  { stores, settings }: Results,
  { ms, ratio, pairing }: Estimator,
  on: Table["rankedBy"],
): Row["precision"] {
  const ids = working(cells).map((cell) => cell.store);
  if (!ids.includes(store) || stores.some(({ id, baseOf }) => id === store && baseOf) || !settings)
    return undefined;
  const twin = stores.find(({ baseOf }) => baseOf === store)?.id;
  const partner = [twin, settings.baseline, ...ids].find(
    (id) => id !== undefined && ids.includes(id),
  ) as string;
  if (partner === store && ids.length > 1) return undefined;
  const estimate = partner === store ? ms(on, store) : ratio(on, store, partner);
  return {
    margin: estimate ? marginPercent(estimate) : Number.POSITIVE_INFINITY,
    target: settings.precision,
    met: isPrecise(estimate, pairing(on)?.levels.length ?? 0, settings.precision),
  };
}

/** Whether the cells of one comparison have been sampled enough, on new pages or on warmed ones. */
export function isSettled(cells: readonly Cell[], results: Results, on: Table["rankedBy"]): boolean {
  const estimator = estimatorFor(working(cells));
  return cells.every((cell) => precisionOf(cell, cells, results, estimator, on)?.met ?? true);
}

function spreadOf({ rounds, status }: Cell): Row["spread"] {
  const mean = status === "ok" && meanMs(rounds);
  if (!mean) return undefined;
  const samples = rounds.flatMap(warmSamples);
  return { median: median(samples) / 1000, mean: fourDigits(mean), p95: quantile(samples, 0.95) / 1000 };
}

export const isTimed = ({ metrics }: Row): boolean =>
  !!(metrics["input-ms"] ?? metrics["early-ms"] ?? metrics["update-ms"]);

export const isCandidate = ({ floor, baseOf, listing }: StoreInfo): boolean =>
  !floor && !baseOf && !listing?.isMistake;

const deviceOf = ({ environment, settings }: Results): string =>
  `${environment.cpu}${settings && settings.cpuThrottle > 1 ? ` slowed ${settings.cpuThrottle}×` : ""}`;

/** `chosen` are the stores that get rows and are ranked among each other. Their figures are the same whoever is chosen. */
export function summarize<Run extends Results>(
  results: Run,
  baseline = results.settings?.baseline,
  chosen: readonly string[] = results.stores.map(({ id }) => id),
): Table<Run>[] {
  const stores = new Map<string, StoreInfo>(results.stores.map((store) => [store.id, store]));
  const grouped = groupBy<Cell>(results.cells, comparisonName);
  const estimators = new Map(
    [...grouped].map(([name, cells]) => [name, estimatorOfMethod(results.method.statistics, working(cells))]),
  );
  const drift = driftOf([...estimators.values()].flatMap(({ pairing }) => pairing("early-ms") ?? []));
  return results.comparisons.flatMap((comparison): Table | [] => {
    const name = comparisonName(comparison);
    const [cells = [], estimator] = [grouped.get(name), estimators.get(name)];
    const shown = cells.filter(({ store }) => chosen.includes(store));
    if (!estimator || shown.length === 0) return [];
    const storeOf = (cell: Cell): StoreInfo => stores.get(cell.store) as StoreInfo;
    const cost = ({ metrics }: Row): number =>
      (metrics[estimator.rankedBy] ?? metrics.renders)?.value ?? Number.MAX_VALUE;
    // A page opens with only a few of a large run's tables.
    const rows = once((): Row[] => {
      const ranks = estimator.ranks(
        shown
          .map(storeOf)
          .filter(isCandidate)
          .map(({ id }) => id),
      );
      return shown
        .map((cell) => ({
          cell,
          store: storeOf(cell),
          metrics: metricsOf(cell, storeOf(cell), estimator, baseline, drift),
          ...ranks.get(cell.store),
          spread: spreadOf(cell),
          precision:
            cell.rounds.length > 0
              ? precisionOf(cell, cells, results, estimator, estimator.rankedBy)
              : undefined,
        }))
        .sort((a, b) => cost(a) - cost(b));
    });
    const scenarioInfo = results.scenarios.find(({ id }) => id === comparison.scenario) as ScenarioInfo;
    return {
      ...comparison,
      ...estimator,
      name,
      scenarioInfo,
      operationInfo: scenarioInfo.operations.find(
        ({ id }) => id === comparison.operation,
      ) as Table["operationInfo"],
      baseline,
      device: deviceOf(results),
      isCompiled: !!results.settings?.compiler,
      memo: memoOf(results.settings),
      get rows() {
        return rows();
      },
    };
  }) as Table<Run>[];
}

/** An incompatible store, or a known fault of a library, is a finding and not a failure. */
export const isBroken = ({ status, failure }: Pick<Cell, "status" | "failure">): boolean =>
  status !== "ok" && status !== "incompatible" && !failure?.isKnown;

/** A fault of the base commit is not this commit's. */
export function hasFailures({ cells, stores, concurrent = [], hydration = [] }: Results): boolean {
  const isBase = (id: string): boolean => stores.some((store) => store.id === id && store.baseOf);
  return [...cells, ...concurrent, ...hydration].some((cell) => isBroken(cell) && !isBase(cell.store));
}

export const byScenario = <Item extends Table>(tables: readonly Item[]): Item[][] => [
  ...groupBy(tables, ({ scenario }) => scenario).values(),
];
