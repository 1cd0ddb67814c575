// Statistics of a cell's rounds. The round is the independent sample: its pages are fresh.
import { mean } from "simple-statistics";
import {
  type Estimate,
  estimateGeometric,
  estimateMean,
  fastestQuarter,
  mapEstimate,
  marginPercent,
  midmean,
} from "./estimate.ts";
import { type Prior, priorOf } from "./variance.ts";

/** One store's samples from one page, in microseconds. Rounds with the same index were taken together. */
interface Round {
  index: number;
  slices: number[][];
  fastest?: boolean;
  copies?: number[][][];
  frames?: number[];
  loads?: { slices: number[]; copies?: number[][]; frames?: number[] };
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

/** Samples as they would be on a quiet core. */
const unloaded = (slices: readonly number[][], loads: readonly number[] = []): number[][] =>
  slices.map((slice, turn) => slice.map((time) => time / (loads[turn] ?? 1)));

export const samplesOf = ({ slices, loads }: Pick<Round, "slices" | "loads">): number[] =>
  unloaded(slices, loads?.slices).flat();

const logMs = (microseconds: number): number => Math.log(toMs(microseconds));
const sliceLogs = (slices: readonly number[][]): number[] => slices.map((slice) => logMs(midmean(slice)));

/** The log of each slice's time. A round of built-in code has one time instead, for all of its pages. */
function logsOfSlices(round: Round): number[] {
  const { slices, fastest, loads, copies = [] } = round;
  const pageLog = (page: number[][], place: number): number => {
    const scaled = unloaded(page, place === 0 ? loads?.slices : loads?.copies?.[place - 1]);
    return fastest ? logMs(fastestQuarter(scaled.flat())) : midmean(sliceLogs(scaled));
  };
  const logs =
    kept.get(round) ?? (loads || fastest ? [mean([slices, ...copies].map(pageLog))] : sliceLogs(slices));
  kept.set(round, logs);
  return logs;
}

function overRounds(
  rounds: readonly Round[],
  figure: (round: Round) => number | undefined,
): Estimate | undefined {
  const values = rounds.flatMap((round) => figure(round) ?? []);
  return values.length > 0 ? estimateGeometric(values) : undefined;
}

/** The typical time of an update. */
export const updateMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, (round) => Math.exp(midmean(logsOfSlices(round))));

/** The average time of an update, garbage collection and all. */
export const meanMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, (round) => toMs(mean(samplesOf(round))));

const frameLogs = (rounds: readonly Round[]): number[] =>
  rounds.flatMap(({ frames, loads }) =>
    frames ? logMs(midmean(frames.map((time, place) => time / (loads?.frames?.[place] ?? 1)))) : [],
  );

export function frameMs(rounds: readonly Round[], prior?: Prior): Estimate | undefined {
  const logs = frameLogs(rounds);
  return logs.length > 0 ? mapEstimate(estimateMean(logs, 1, prior), Math.exp) : undefined;
}

/** How many times slower the throttle really made the steps. */
export const slowdown = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, (round) => round.slowdown);

export const latencyMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, ({ stream }) => stream && toMs(midmean(stream.latencies)));

/** For each round that both took: one store's time over another's, from the slices of the same turns. */
function logRatios(rounds: readonly Round[], baseline: readonly Round[]): number[] {
  return rounds.flatMap((round) => {
    const other = baseline.find(({ index }) => index === round.index);
    const [above, below] = [logsOfSlices(round), other && logsOfSlices(other)];
    if (below?.length !== above.length) return [];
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

export interface Priors {
  ratio?: Prior;
  frame?: Prior;
}

/** What the stores of one comparison say about the variance of a ratio between any two, and of a drawn time. */
export function sharedPriors(all: readonly (readonly Round[])[]): Priors {
  const pairs = all.flatMap((rounds, place) => all.slice(0, place).map((other) => logRatios(rounds, other)));
  const frame = priorOf(all.map(frameLogs), all.length);
  // Drawn times are not paired, so they all share the machine's drift and tell less than their number.
  return { ratio: priorOf(pairs, all.length), frame: frame && { ...frame, freedom: frame.freedom / 2 } };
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

/** Ranks from 1, fastest first. A store shares a rank unless it is surely slower than that rank's fastest. */
export function standings<Entry extends { rounds: readonly Round[] }>(
  entries: readonly Entry[],
  prior?: Prior,
): Map<Entry, Standing> {
  const timed = entries
    .flatMap((entry) => (entry.rounds.length > 0 ? { entry, ms: updateMs(entry.rounds)?.value ?? 0 } : []))
    .sort((a, b) => a.ms - b.ms);
  const all = new Map<Entry, Standing>();
  let leader: (typeof timed)[number] | undefined;
  for (const [place, next] of timed.entries()) {
    const leaderMs = leader?.ms ?? 0;
    const ratio = leader && pairedRatio(next.entry.rounds, leader.entry.rounds, 1, prior);
    if (!leader || (next.ms - leaderMs >= SMALLEST_GAP_MS && (ratio?.low ?? 0) > 1)) leader = next;
    all.set(next.entry, {
      rank: all.get(leader.entry)?.rank ?? place + 1,
      paired: ratio && mapEstimate(ratio, (times) => times * leaderMs),
    });
  }
  return all;
}
