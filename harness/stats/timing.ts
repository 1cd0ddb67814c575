// Statistics of a cell's rounds. The round is the independent sample: its pages are fresh.
import { mean } from "simple-statistics";
import type { Estimate, Round } from "../results/schema.ts";
import { estimateGeometric, marginPercent, midmean } from "./estimate.ts";

/** Rounds that are taken even when time has run out. */
export const FEWEST_ROUNDS = 3;
/** Rounds before an interval is trusted to stop on. */
export const ROUNDS_BEFORE_STOPPING = 6;

/** Four steps of the timer. A smaller gap says more about V8's compiler tiers than about a store. */
const SMALLEST_GAP_MS = 0.02;

/** A sample can be 0 when an update is shorter than the timer's step. */
const toMs = (microseconds: number): number => Math.max(microseconds, 1) / 1000;

const logsOfSlices = (round: Round): number[] => round.slices.map((slice) => Math.log(toMs(midmean(slice))));

function overRounds(
  rounds: readonly Round[],
  figure: (round: Round) => number | undefined,
  family = 1,
): Estimate | undefined {
  const values = rounds.flatMap((round) => figure(round) ?? []);
  return values.length > 0 ? estimateGeometric(values, family) : undefined;
}

/** The typical time of an update. */
export const updateMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, (round) => Math.exp(midmean(logsOfSlices(round))));

/** The average time of an update, garbage collection and all. */
export const meanMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, (round) => toMs(mean(round.slices.flat())));

export const frameMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, ({ frames }) => frames && toMs(midmean(frames)));

export const latencyMs = (rounds: readonly Round[]): Estimate | undefined =>
  overRounds(rounds, ({ stream }) => stream && toMs(midmean(stream.latencies)));

/** One store's time over another's, from the slices that they took in the same turn. */
export function pairedRatio(
  rounds: readonly Round[],
  baseline: readonly Round[],
  family = 1,
): Estimate | undefined {
  return overRounds(
    rounds,
    (round) => {
      const other = baseline.find(({ index }) => index === round.index);
      if (other?.slices.length !== round.slices.length) return undefined;
      const below = logsOfSlices(other);
      return Math.exp(midmean(logsOfSlices(round).map((log, turn) => log - (below[turn] as number))));
    },
    family,
  );
}

/** The stopping rule. It looks at the interval's width, never at where the interval lies. */
export function isPrecise(estimate: Estimate | undefined, rounds: number, percent: number): boolean {
  return estimate !== undefined && rounds >= ROUNDS_BEFORE_STOPPING && marginPercent(estimate) <= percent;
}

/** Ranks from 1, fastest first. A store shares a rank unless it is surely slower than that rank's fastest. */
export function rank<Entry extends { rounds: readonly Round[] }>(
  entries: readonly Entry[],
): Map<Entry, number> {
  const timed = entries
    .flatMap((entry) => (entry.rounds.length > 0 ? { entry, ms: updateMs(entry.rounds)?.value ?? 0 } : []))
    .sort((a, b) => a.ms - b.ms);
  const ranks = new Map<Entry, number>();
  let leader: (typeof timed)[number] | undefined;
  for (const [place, next] of timed.entries()) {
    const isSlower =
      leader &&
      next.ms - leader.ms >= SMALLEST_GAP_MS &&
      (pairedRatio(next.entry.rounds, leader.entry.rounds)?.low ?? 0) > 1;
    if (!leader || isSlower) leader = next;
    ranks.set(next.entry, ranks.get(leader.entry) ?? place + 1);
  }
  return ranks;
}
