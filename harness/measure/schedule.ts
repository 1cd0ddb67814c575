// How timing spends its time. docs/method.md gives the reasons.
import type { WarmUp } from "../page/protocol.ts";
import type { Settings } from "../results/schema.ts";

export const FEWEST_TURNS = 3;
export const FRAME_SAMPLES = 3;

/**
 * A step at size 1,000 reaches its steady time after 50 to 120 steps. With fewer, a library that has more
 * code looks slower than it is. So a warm-up does not shrink with the time limit, except in a quick run.
 */
export const WARM_UP: WarmUp = { leastSteps: 150, leastMs: 40, mostMs: 300 };
const QUICK_WARM_UP: WarmUp = { leastSteps: 30, leastMs: 10, mostMs: 80 };

const SECONDS_A_COMPARISON = 19;
const QUICK_SECONDS_A_COMPARISON = 4;
/** Slices get about this share of the time limit in each round. Many short rounds beat a few long ones. */
const SLICES_SHARE = 1 / 20;
const SLICE_MS = 4;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function timingSeconds({ maxTime, quick }: Settings, comparisons: number): number {
  return (
    maxTime ??
    (quick
      ? Math.max(10, QUICK_SECONDS_A_COMPARISON * comparisons)
      : Math.max(60, SECONDS_A_COMPARISON * comparisons))
  );
}

/** What one contender gets for one comparison in one round. */
export interface Budget {
  warmUp: WarmUp;
  slicesMs: number;
  streamUpdates: number;
}

export function roundBudget(settings: Settings, comparisons: number, contenders: number): Budget {
  const ms = (timingSeconds(settings, comparisons) * 1000 * SLICES_SHARE) / comparisons / contenders;
  return {
    warmUp: settings.quick ? QUICK_WARM_UP : WARM_UP,
    slicesMs: clamp(ms, settings.quick ? 30 : 80, 300),
    streamUpdates: settings.quick ? 12 : 30,
  };
}

export interface Slice {
  leadIn: boolean;
  timed: number;
}

/** A slice of about the same length for every contender, fixed before any of it is timed. */
export function sliceFor(stepMs: number): Slice {
  // A step this long warms the caches by itself.
  return { leadIn: stepMs < 12, timed: clamp(Math.round(SLICE_MS / stepMs), 1, 10) };
}
