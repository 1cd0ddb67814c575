// From raw samples to the figures that every output shows.
import { median, quantile, sum } from "simple-statistics";
import { estimateMean, mapEstimate, marginPercent } from "../stats/estimate.ts";
import {
  estimateOf,
  isPrecise,
  type Priors,
  pairedRatio,
  type Standing,
  sharedPriors,
  standings,
} from "../stats/timing.ts";
import { scaled, sharesVariance, timed } from "./earlier-methods.ts";
import { comparisonName, groupBy, isJourneyIn } from "./keys.ts";
import { METRIC_NAMES, METRICS, type Metric } from "./metrics.ts";
import type {
  Cell,
  Comparison,
  Counts,
  Estimate,
  Results,
  Round,
  ScenarioInfo,
  StoreInfo,
} from "./schema.ts";

export type Metrics = Partial<Record<Metric, Estimate>>;

export interface Row extends Partial<Standing> {
  cell: Cell;
  store: StoreInfo;
  /** Empty unless the cell is ok. */
  metrics: Metrics;
  /** In milliseconds. */
  spread?: { median: number; mean: Estimate; p95: number };
  /** The margin of the figure that sampling aimed to narrow, and whether it reached --precision. */
  precision?: { margin: number; met: boolean; target: number };
}

export interface Table extends Comparison {
  name: string;
  scenarioInfo: ScenarioInfo;
  operationInfo: ScenarioInfo["operations"][number];
  /** Best first, and failures last. */
  rows: Row[];
  /** What its screen is drawn with, for a built-in scenario. */
  kit?: string;
  /** The store that its ratios are over. */
  baseline?: string;
  /** The device that its times hold for. */
  device: string;
}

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

const roundsOf = ({ rounds }: Cell): Round[] => rounds.map(timed);

/** What the cells of one comparison share. */
export function priorsFor(cells: readonly Cell[], results: Results): Priors {
  const all = cells.filter(({ status, rounds }) => status === "ok" && rounds.length > 1).map(roundsOf);
  return sharesVariance(results, "report") ? sharedPriors(all) : {};
}

/** One cell's time over another's. `family` such intervals hold together. */
export const ratioOf = (cell: Cell, other: Cell, priors: Priors = {}, family = 1): Estimate | undefined =>
  pairedRatio(roundsOf(cell), roundsOf(other), family, cell === other ? undefined : priors.ratio);

export const samplesOf = (round: Round): number[] => scaled(round).slices.flat();

export function countsOf({
  rendersBy,
  causes,
  componentCalls,
  commits,
  domMutations,
}: Counts): Partial<
  Record<"renders" | "idle-renders" | "component-calls" | "commits" | "dom-mutations", number>
> {
  const idle = causes && sum(causes.map((cause) => cause.idle));
  return {
    renders: sum(Object.values(rendersBy)),
    "idle-renders": idle,
    "component-calls": componentCalls,
    commits,
    "dom-mutations": domMutations,
  };
}

export function metricsOf(
  results: Results,
  cell: Cell,
  store: StoreInfo,
  baseline?: Cell,
  priors: Priors = {},
): Metrics {
  if (cell.status !== "ok") return {};
  const { counts, memory } = cell;
  const rounds = roundsOf(cell);
  const figures = counts ? countsOf(counts) : {};
  const counted = (metric: keyof typeof figures): Estimate | undefined => {
    const [value, [low, high] = []] = [figures[metric], counts?.ranges?.[metric]];
    return value === undefined || low === undefined ? exact(value) : { value, low, high };
  };
  const all: Record<Metric, Estimate | undefined> = {
    renders: counted("renders"),
    "wasted-renders": exact(
      counts?.floorRenders === undefined
        ? undefined
        : Math.max(0, (figures.renders ?? 0) - counts.floorRenders),
    ),
    "idle-renders": counted("idle-renders"),
    "component-calls": counted("component-calls"),
    commits: counted("commits"),
    "dom-mutations": counted("dom-mutations"),
    calls: exact(
      counts && !isJourneyIn(results, cell.scenario) ? sum(Object.values(counts.callsBy)) : undefined,
    ),
    "update-ms": estimateOf("update", rounds),
    "update-ratio": baseline?.status === "ok" ? ratioOf(cell, baseline, priors) : undefined,
    "first-ms": estimateOf("first", rounds, priors),
    "early-ms": estimateOf("early", rounds, priors),
    "frame-ms": estimateOf("frame", rounds, priors),
    "dropped-frames": droppedFrames(cell),
    "latency-ms": estimateOf("latency", rounds),
    "heap-kb": exact(memory?.heapKb),
    "leak-kb": exact(memory?.leakKb),
    "update-leak-bytes": exact(memory?.updateLeakBytes),
    "bundle-bytes": exact(store.bundleBytes),
  };
  return Object.fromEntries(
    METRIC_NAMES.flatMap((name) =>
      all[name] ? [[name, METRICS[name].exact ? all[name] : fourDigits(all[name])]] : [],
    ),
  );
}

/**
 * The figure whose interval decides when a cell has been sampled enough: its ratio to the base commit's
 * version of itself, or else to the baseline, or else, when it is alone, its own time.
 * The other side of a ratio has no figure of its own.
 */
export function precisionOf(
  cell: Cell,
  cells: readonly Cell[],
  results: Results,
  priors = priorsFor(cells, results),
): Row["precision"] {
  const { stores, settings } = results;
  const info = stores.find(({ id }) => id === cell.store);
  if (cell.status !== "ok" || info?.baseOf || !settings) return undefined;
  const working = cells.filter(({ status }) => status === "ok");
  const find = (id: string | undefined): Cell | undefined => working.find(({ store }) => store === id);
  const partner =
    find(stores.find(({ baseOf }) => baseOf === cell.store)?.id) ?? find(settings.baseline) ?? working[0];
  if (partner === cell && working.length > 1) return undefined;
  const estimate =
    partner && partner !== cell ? ratioOf(cell, partner, priors) : estimateOf("update", roundsOf(cell));
  return {
    margin: estimate ? marginPercent(estimate) : Number.POSITIVE_INFINITY,
    target: settings.precision,
    met: isPrecise(estimate, cell.rounds.length, settings.precision),
  };
}

/** Whether the cells of one comparison have been sampled enough. */
export const isSettled = (cells: readonly Cell[], results: Results): boolean =>
  cells.every((cell) => precisionOf(cell, cells, results)?.met ?? true);

function spreadOf({ rounds, status }: Cell): Row["spread"] {
  const mean = status === "ok" && estimateOf("mean", rounds.map(scaled));
  if (!mean) return undefined;
  const samples = rounds.flatMap(samplesOf);
  return { median: median(samples) / 1000, mean: fourDigits(mean), p95: quantile(samples, 0.95) / 1000 };
}

function compareRows(a: Row, b: Row): number {
  const cost = ({ metrics }: Row): number =>
    (metrics["update-ms"] ?? metrics.renders)?.value ?? Number.MAX_VALUE;
  return cost(a) - cost(b);
}

/** Runs from before kits name a built-in scenario by its id, and drew all of those in plain markup. */
const kitOf = ({ id, kit, isJourney }: ScenarioInfo, { settings }: Results): string | undefined =>
  kit ?? (!isJourney && settings?.scenarios.includes(id) ? "plain markup" : undefined);

const deviceOf = ({ environment, settings }: Results): string =>
  `${environment.cpu}${settings && settings.cpuThrottle > 1 ? ` slowed ${settings.cpuThrottle}×` : ""}`;

export function summarize(results: Results, baseline = results.settings?.baseline): Table[] {
  const stores = new Map(results.stores.map((store) => [store.id, store]));
  const grouped = groupBy(results.cells, comparisonName);
  return results.comparisons.flatMap((comparison) => {
    const name = comparisonName(comparison);
    const cells = grouped.get(name);
    if (!cells) return [];
    const storeOf = (cell: Cell): StoreInfo => stores.get(cell.store) as StoreInfo;
    const priors = priorsFor(cells, results);
    const rivals = cells
      .filter((cell) => cell.status === "ok" && !storeOf(cell).floor && !storeOf(cell).baseOf)
      .map((cell) => ({ cell, rounds: roundsOf(cell) }));
    const ranks = new Map(
      [...standings(rivals, priors.ratio)].map(([{ cell }, standing]) => [cell, standing]),
    );
    const baselineCell = cells.find(({ store }) => store === baseline);
    const rows = cells.map(
      (cell): Row => ({
        cell,
        store: storeOf(cell),
        metrics: metricsOf(results, cell, storeOf(cell), baselineCell, priors),
        ...ranks.get(cell),
        spread: spreadOf(cell),
        precision: cell.rounds.length > 0 ? precisionOf(cell, cells, results, priors) : undefined,
      }),
    );
    const scenarioInfo = results.scenarios.find(({ id }) => id === comparison.scenario) as ScenarioInfo;
    const operationInfo = scenarioInfo.operations.find(
      ({ id }) => id === comparison.operation,
    ) as Table["operationInfo"];
    return {
      ...comparison,
      name,
      scenarioInfo,
      operationInfo,
      kit: kitOf(scenarioInfo, results),
      baseline,
      device: deviceOf(results),
      rows: rows.sort(compareRows),
    };
  });
}

/** An incompatible store, or a known fault of a library, is a finding and not a failure. */
export const isBroken = ({ status, failure }: Pick<Cell, "status" | "failure">): boolean =>
  status !== "ok" && status !== "incompatible" && !failure?.isKnown;

/** A fault of the base commit is not this commit's. */
export function hasFailures({ cells, stores, concurrent = [] }: Results): boolean {
  const isBase = (id: string): boolean => stores.some((store) => store.id === id && store.baseOf);
  return [...cells, ...concurrent].some((cell) => isBroken(cell) && !isBase(cell.store));
}
