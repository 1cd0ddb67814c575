// Statistics of a cell's rounds. The round is the independent sample: its pages are fresh.

import { mean } from "simple-statistics";
import { cached } from "../support/cache.ts";
import {
  type Estimate,
  estimateGeometric,
  estimateMean,
  isRough,
  mapEstimate,
  marginPercent,
  midmean,
} from "./estimate.ts";
import { type Prior, priorOf } from "./variance.ts";

/** One store's samples from one page, in microseconds. Rounds with the same index were taken together. */
export interface Round {
  index: number;
  /** Empty in a round of new pages. */
  slices: number[][];
  /** In a stored run whose method gave a round one time, which stands for all its slices. */
  oneTime?: number;
  early?: number[];
  frames?: number[];
  stream?: { latencies: number[] };
  slowdown?: number;
}

/** Rounds before an interval is trusted to stop on. */
const ROUNDS_BEFORE_STOPPING = 6;

/** Four steps of the timer. A smaller gap says more about V8's compiler tiers than about a store. */
const SMALLEST_GAP_MS = 0.02;

/** A sample can be 0 when an update is shorter than the timer's step. */
const toMs = (microseconds: number): number => Math.max(microseconds, 1) / 1000;

/** Every pair of stores needs these, so they are kept. A round is not changed once it has been stored. */
const kept = new WeakMap<Round, number[]>();

/** The microseconds of each turn on a warmed page. */
export const warmTurns = ({ slices, oneTime }: Round): number[] =>
  oneTime ? [oneTime] : slices.map(midmean);

export const isWarm = ({ slices }: Round): boolean => slices.length > 0;

const logsOfSlices = (round: Round): number[] =>
  cached(kept, round, () => warmTurns(round).map((time) => Math.log(toMs(time))));

const typical = (samples: readonly number[] = []): number | undefined =>
  samples.length > 0 ? toMs(midmean(samples)) : undefined;

/** What one round says about each figure. */
const FIGURES = {
  update: (round) => (isWarm(round) ? Math.exp(midmean(logsOfSlices(round))) : undefined),
  /** Garbage collection and all. */
  mean: (round) => (isWarm(round) ? toMs(mean(round.slices.flat())) : undefined),
  first: ({ early }) => typical(early?.slice(0, 1)),
  early: ({ early }) => typical(early?.slice(1)),
  frame: ({ frames }) => typical(frames),
  latency: ({ stream }) => typical(stream?.latencies),
  /** How many times slower the throttle really made the steps. */
  slowdown: ({ slowdown }) => slowdown,
} satisfies Record<string, (round: Round) => number | undefined>;

type Figure = keyof typeof FIGURES;
export type Priors = Partial<Record<Figure | "ratio", Prior>>;

const valuesOf = (figure: Figure, rounds: readonly Round[]): number[] =>
  rounds.flatMap((round) => FIGURES[figure](round) ?? []);

export function estimateOf(figure: Figure, rounds: readonly Round[], priors?: Priors): Estimate | undefined {
  const values = valuesOf(figure, rounds);
  return values.length > 0 ? estimateGeometric(values, priors?.[figure]) : undefined;
}

/** For each round that both took: one store's time over another's, from the turns that both took. */
function logRatios(rounds: readonly Round[], baseline: readonly Round[]): number[] {
  return rounds.filter(isWarm).flatMap((round) => {
    const other = baseline.find(({ index }) => index === round.index);
    if (!other) return [];
    const below = logsOfSlices(other);
    const above = logsOfSlices(round).slice(0, below.length);
    return midmean(above.map((log, turn) => log - (below[turn] as number)));
  });
}

export function pairedRatio(
  rounds: readonly Round[],
  baseline: readonly Round[],
  family = 1,
  prior?: Prior,
): Estimate | undefined {
  const logs = logRatios(rounds, baseline);
  return logs.length > 0 ? mapEstimate(estimateMean(logs, family, prior), Math.exp) : undefined;
}

/** What the stores of one comparison say about the variance of a ratio between any two, and of a drawn time. */
export function sharedPriors(all: readonly (readonly Round[])[]): Priors {
  // Drawn times are not paired, so they all share the machine's drift and tell less than their number.
  const drawn = (figure: Figure): Prior | undefined => {
    const prior = priorOf(
      all.map((rounds) => valuesOf(figure, rounds).map(Math.log)),
      all.length,
    );
    return prior && { ...prior, freedom: prior.freedom / 2 };
  };
  const pairs = all.flatMap((rounds, place) => all.slice(0, place).map((other) => logRatios(rounds, other)));
  return {
    ratio: priorOf(pairs, all.length),
    first: drawn("first"),
    early: drawn("early"),
    frame: drawn("frame"),
  };
}

/** The stopping rule. It looks at the interval's width, never at where the interval lies. */
export function isPrecise(estimate: Estimate | undefined, rounds: number, percent: number): boolean {
  return estimate !== undefined && rounds >= ROUNDS_BEFORE_STOPPING && marginPercent(estimate) <= percent;
}

export interface Standing {
  rank: number;
  /** What decided the rank: its paired interval against the store that it was held to, in that store's milliseconds. */
  paired?: Estimate;
}

/**
 * Ranks from 1 by the warmed time, fastest first. A store shares a rank unless it is surely slower than that
 * rank's fastest. It has none if that comparison is rough.
 */
export function standings<Entry extends { rounds: readonly Round[] }>(
  entries: readonly Entry[],
  prior?: Prior,
): Map<Entry, Standing> {
  const timed = entries
    .flatMap((entry) =>
      entry.rounds.filter(isWarm).length > 1
        ? { entry, ms: estimateOf("update", entry.rounds)?.value ?? 0 }
        : [],
    )
    .sort((a, b) => a.ms - b.ms);
  const all = new Map<Entry, Standing>();
  let leader: (typeof timed)[number] | undefined;
  for (const next of timed) {
    const leaderMs = leader?.ms ?? 0;
    const ratio = leader && pairedRatio(next.entry.rounds, leader.entry.rounds, 1, prior);
    if (ratio && isRough(ratio)) continue;
    if (!leader || (next.ms - leaderMs >= SMALLEST_GAP_MS && (ratio?.low ?? 0) > 1)) leader = next;
    all.set(next.entry, {
      rank: all.get(leader.entry)?.rank ?? all.size + 1,
      paired: ratio && mapEstimate(ratio, (times) => times * leaderMs),
    });
  }
  return all;
}
