// How timing spends its time. docs/method.md gives the reasons.
import type { Schedule, Settings } from "../results/schema.ts";

export const MOST_WARM_UP_STEPS = 200;
export const STREAM_UPDATES = 30;
export const FRAME_SAMPLES = 3;

const SECONDS_A_COMPARISON = 15;
const QUICK_SECONDS_A_COMPARISON = 3;
/** Differences between pages outweigh those between slices, so many short rounds beat a few long ones. */
const ROUNDS_TO_AIM_FOR = 10;
const WARM_UP_SHARE = 0.4;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function timingSeconds({ maxTime, quick }: Settings, comparisons: number): number {
  return (
    maxTime ??
    (quick
      ? Math.max(10, QUICK_SECONDS_A_COMPARISON * comparisons)
      : Math.max(60, SECONDS_A_COMPARISON * comparisons))
  );
}

/** The milliseconds that one contender gets for one comparison in one round. */
export function turnBudget(
  seconds: number,
  comparisons: number,
  contenders: number,
): { warmUpMs: number; slicesMs: number } {
  const ms = clamp((seconds * 1000) / comparisons / contenders / ROUNDS_TO_AIM_FOR, 60, 600);
  return { warmUpMs: ms * WARM_UP_SHARE, slicesMs: ms * (1 - WARM_UP_SHARE) };
}

/** The work that every contender does in every round, given what a step takes on average. */
export function chooseSchedule(slicesMs: number, stepMs: number): Schedule {
  const steps = slicesMs / stepMs;
  const timed = clamp(Math.floor(steps / 8), 1, 5);
  // A step this long warms the caches by itself.
  const leadIn = stepMs < 15;
  return { slices: clamp(Math.round(steps / (timed + (leadIn ? 2 : 0))), 2, 24), leadIn, timed };
}
