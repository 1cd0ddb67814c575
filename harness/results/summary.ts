// From raw samples to the figures that every output shows.

import { median, quantile, sum } from "simple-statistics";
import { isCounted, METRIC_NAMES, type Metric } from "../../contracts/metrics.ts";
import { estimateMean, mapEstimate, marginPercent } from "../stats/estimate.ts";
import { driftOf, type Pairing, pairingOf } from "../stats/pairing.ts";
import { tiesAmong } from "../stats/ties.ts";
import {
  estimateOf,
  isPrecise,
  isWarm,
  type Priors,
  pairedRatio,
  type Standing,
  sharedPriors,
  standings,
  warmTurns,
} from "../stats/timing.ts";
import type { Prior } from "../stats/variance.ts";
import { cached, once } from "../support/cache.ts";
import { firstKitOf } from "./earlier-words.ts";
import { comparisonName, groupBy } from "./keys.ts";
import { upToDate } from "./methods.ts";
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

export type Metrics<Value = Estimate> = Partial<Record<Metric, Value>>;

/** The times by which stores can be compared, best first, and a round's microseconds of each by turn. */
const TURNS = {
  "early-ms": ({ early }) => early?.slice(1),
  "frame-ms": ({ frames }) => frames,
  "update-ms": warmTurns,
} satisfies Partial<Record<Metric, (round: Round) => number[] | undefined>>;

export type Basis = keyof typeof TURNS;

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
  /** Whether the run built its stores with React Compiler. */
  isCompiled: boolean;
  /** The time that its ranks and the order of its rows are by. */
  rankedBy: "early-ms" | "update-ms";
  /** Compares any of its working stores, by their ids. */
  pairing(basis: Basis): Pairing<string> | undefined;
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

const working = (cells: readonly Cell[]): Cell[] => cells.filter(({ status }) => status === "ok");

/** What the cells of one comparison share. */
export const priorsFor = (cells: readonly Cell[]): Priors =>
  sharedPriors(working(cells).flatMap(({ rounds }) => (rounds.length > 1 ? [rounds] : [])));

/** One cell's warmed time over another's. `family` such intervals hold together. */
export const ratioOf = (cell: Cell, other: Cell, priors: Priors = {}, family = 1): Estimate | undefined =>
  pairedRatio(cell.rounds, other.rounds, family, cell === other ? undefined : priors.ratio);

function pairingFor(cells: readonly Cell[], basis: Basis): Pairing<string> | undefined {
  const turnsOf = (round: Round): [number, number[]][] => {
    const turns = TURNS[basis](round);
    return turns?.length ? [[round.index, turns]] : [];
  };
  return pairingOf(
    new Map(working(cells).map(({ store, rounds }) => [store, new Map(rounds.flatMap(turnsOf))])),
  );
}

/** What a cell's figures take from the rest of its comparison. */
interface Peers {
  baseline?: Cell;
  priors?: Priors;
  /** Of new pages, in a run whose method pairs them. */
  early?: Pairing<string>;
  drift?: Prior;
}

export function countsOf({
  rendersBy,
  causes,
  mounts,
  componentCalls,
  commits,
  domMutations,
}: Counts): Metrics<number> {
  const idle = causes && sum(causes.map((cause) => cause.idle));
  return {
    renders: sum(Object.values(rendersBy)),
    mounts,
    "idle-renders": idle,
    "component-calls": componentCalls,
    commits,
    "dom-mutations": domMutations,
  };
}

function metricsOf(cell: Cell, store: StoreInfo, { baseline, priors, early, drift }: Peers = {}): Metrics {
  if (cell.status !== "ok") return {};
  const { counts, memory, rounds } = cell;
  const isPaired = (some: Cell | undefined): some is Cell => !!some && !!early?.stores.includes(some.store);
  const calls = Object.values(counts?.callsBy ?? {});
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
    mounts: counted("mounts"),
    "idle-renders": counted("idle-renders"),
    "component-calls": counted("component-calls"),
    commits: counted("commits"),
    "dom-mutations": counted("dom-mutations"),
    calls: exact(calls.length > 0 ? sum(calls) : undefined),
    "allocated-bytes": exact(counts?.allocatedBytes),
    "styled-elements": exact(counts?.styledElements),
    "update-ms": estimateOf("update", rounds),
    "update-ratio": baseline?.status === "ok" ? ratioOf(cell, baseline, priors) : undefined,
    "first-ms": estimateOf("first", rounds, priors),
    "early-ms": isPaired(cell) ? early?.ms(cell.store, drift) : estimateOf("early", rounds, priors),
    "early-ratio":
      isPaired(cell) && isPaired(baseline) ? early?.ratio([cell.store], [baseline.store]) : undefined,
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
  cell: Cell,
  cells: readonly Cell[],
  { stores, settings }: Results,
  { priors, early }: Peers,
): Row["precision"] {
  const info = stores.find(({ id }) => id === cell.store);
  if (cell.status !== "ok" || info?.baseOf || !settings) return undefined;
  const all = working(cells);
  const find = (id: string | undefined): Cell | undefined => all.find(({ store }) => store === id);
  const partner =
    find(stores.find(({ baseOf }) => baseOf === cell.store)?.id) ??
    find(settings.baseline) ??
    (all[0] as Cell);
  if (partner === cell && all.length > 1) return undefined;
  const estimate =
    partner === cell
      ? (early?.ms(cell.store) ?? estimateOf("update", cell.rounds))
      : (early?.ratio([cell.store], [partner.store]) ?? ratioOf(cell, partner, priors));
  return {
    margin: estimate ? marginPercent(estimate) : Number.POSITIVE_INFINITY,
    target: settings.precision,
    met: isPrecise(estimate, early?.levels.length ?? cell.rounds.filter(isWarm).length, settings.precision),
  };
}

/** Whether the cells of one comparison have been sampled enough, on new pages or on warmed ones. */
export function isSettled(cells: readonly Cell[], results: Results, on: Table["rankedBy"]): boolean {
  const peers = on === "early-ms" ? { early: pairingFor(cells, on) } : { priors: priorsFor(cells) };
  if (on === "early-ms" && !peers.early) return working(cells).length === 0;
  return cells.every((cell) => precisionOf(cell, cells, results, peers)?.met ?? true);
}

function spreadOf({ rounds, status }: Cell): Row["spread"] {
  const mean = status === "ok" && estimateOf("mean", rounds);
  if (!mean) return undefined;
  const samples = rounds.flatMap(({ slices }) => slices.flat());
  return { median: median(samples) / 1000, mean: fourDigits(mean), p95: quantile(samples, 0.95) / 1000 };
}

export const isTimed = ({ metrics }: Row): boolean => !!(metrics["early-ms"] ?? metrics["update-ms"]);

export const isCandidate = ({ floor, baseOf }: StoreInfo): boolean => !floor && !baseOf;

/** By store. */
function ranksOf(rivals: readonly Cell[], { priors, early }: Peers): Map<string, Standing> {
  if (!early) return new Map([...standings(rivals, priors?.ratio)].map(([{ store }, rank]) => [store, rank]));
  const ranks = new Map<string, Standing>();
  const ids = early.stores.filter((id) => rivals.some(({ store }) => store === id));
  let leader: string | undefined;
  for (const group of tiesAmong(early, ids)) {
    const rank = ranks.size + 1;
    for (const id of group) {
      const leaderMs = leader === undefined ? 0 : early.ms(leader).value;
      const ratio = leader === undefined ? undefined : early.ratio([id], [leader]);
      ranks.set(id, { rank, paired: ratio && mapEstimate(ratio, (times) => times * leaderMs) });
      leader = group[0];
    }
  }
  return ranks;
}

const deviceOf = ({ environment, settings }: Results): string =>
  `${environment.cpu}${settings && settings.cpuThrottle > 1 ? ` slowed ${settings.cpuThrottle}×` : ""}`;

/** `chosen` are the stores that get rows and are ranked among each other. Their figures are the same whoever is chosen. */
export function summarize(
  stored: Results,
  baseline = stored.settings?.baseline,
  chosen: readonly string[] = stored.stores.map(({ id }) => id),
): Table[] {
  const results = upToDate(stored);
  const stores = new Map(results.stores.map((store) => [store.id, store]));
  const grouped = groupBy(results.cells, comparisonName);
  const earlies = new Map([...grouped].map(([name, cells]) => [name, pairingFor(cells, "early-ms")]));
  const drift = driftOf([...earlies.values()].flatMap((early) => early ?? []));
  return results.comparisons.flatMap((comparison) => {
    const name = comparisonName(comparison);
    const cells = grouped.get(name);
    const shown = cells?.filter(({ store }) => chosen.includes(store));
    if (!cells || !shown?.length) return [];
    const storeOf = (cell: Cell): StoreInfo => stores.get(cell.store) as StoreInfo;
    const pairings = new Map<Basis, Pairing<string> | undefined>([["early-ms", earlies.get(name)]]);
    const pairing: Table["pairing"] = (basis) => cached(pairings, basis, () => pairingFor(cells, basis));
    const early = results.pairsNewPages ? pairing("early-ms") : undefined;
    const rankedBy: Table["rankedBy"] = early ? "early-ms" : "update-ms";
    const cost = ({ metrics }: Row): number =>
      (metrics[rankedBy] ?? metrics.renders)?.value ?? Number.MAX_VALUE;
    // A page opens with only a few of a large run's tables.
    const rows = once((): Row[] => {
      const peers: Peers = {
        baseline: cells.find(({ store }) => store === baseline),
        priors: results.sharesVariance.report ? priorsFor(cells) : {},
        early,
        drift,
      };
      const ranks = ranksOf(
        working(shown).filter((cell) => isCandidate(storeOf(cell))),
        peers,
      );
      return shown
        .map((cell) => ({
          cell,
          store: storeOf(cell),
          metrics: metricsOf(cell, storeOf(cell), peers),
          ...ranks.get(cell.store),
          spread: spreadOf(cell),
          precision: cell.rounds.length > 0 ? precisionOf(cell, cells, results, peers) : undefined,
        }))
        .sort((a, b) => cost(a) - cost(b));
    });
    const scenarioInfo = results.scenarios.find(({ id }) => id === comparison.scenario) as ScenarioInfo;
    const operationInfo = scenarioInfo.operations.find(
      ({ id }) => id === comparison.operation,
    ) as Table["operationInfo"];
    return {
      ...comparison,
      name,
      scenarioInfo,
      operationInfo,
      kit:
        scenarioInfo.kit ??
        (results.settings?.scenarios.includes(scenarioInfo.id) ? firstKitOf(scenarioInfo) : undefined),
      baseline,
      device: deviceOf(results),
      isCompiled: !!results.settings?.compiler,
      rankedBy,
      pairing,
      get rows() {
        return rows();
      },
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
