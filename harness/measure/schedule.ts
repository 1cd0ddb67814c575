// How timing spends its time. docs/method.md gives the reasons.
import type { Slice, WarmUp } from "../page/protocol.ts";
import type { Settings } from "../results/schema.ts";

const SECONDS_A_COMPARISON = 16;
const QUICK_SECONDS_A_COMPARISON = 1.5;

const DRAWN_ROUNDS = 3;
export const FEWEST_TURNS = 3;
/** For steps so long that each is a fair sample by itself. */
export const SLOW_STEP_MS = 250;

/** For all the operations of a page together. V8 takes about this long to finish optimizing React, whatever the store. */
export const WARM_UP: WarmUp = { leastSteps: 8, leastMs: 1200, mostMs: 2500 };

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function timingSeconds({ maxTime, quick }: Settings, comparisons: number): number {
  return (
    maxTime ??
    (quick
      ? Math.max(10, QUICK_SECONDS_A_COMPARISON * comparisons)
      : Math.max(60, SECONDS_A_COMPARISON * comparisons))
  );
}

/** Rounds that are taken even when time has run out. A wide quick run makes do with one fewer. */
export const FEWEST_ROUNDS = 3;

export const fewestRounds = ({ quick }: Settings, comparisons: number): number =>
  quick && comparisons > 4 ? FEWEST_ROUNDS - 1 : FEWEST_ROUNDS;

/** What one contender gets for one comparison in one round. */
export interface Budget {
  /** On the page's first lap, through all its operations. */
  warmUp: WarmUp;
  /** Just before the operation is timed. */
  refresh: WarmUp;
  slicesMs: number;
  frameSamples: number;
  /** Drawing waits for frames, which is slow. So a wide run draws and streams in its first rounds only. */
  drawnRounds: number;
  streamUpdates: number;
}

/** A page's operations share React's code, so they share its warm-up. A wide run needs its time for rounds. */
export function budgetFor(
  { quick, frames }: Settings,
  {
    operations,
    slicesMs,
    isWide,
    warmUps = 1,
  }: { operations: number; slicesMs: number; isWide: boolean; warmUps?: number },
): Budget {
  const usualMs = Math.max(80, (isWide ? 360 : WARM_UP.leastMs) / operations);
  const ms = warmUps * (quick ? Math.max(10, 40 / operations) : usualMs);
  return {
    warmUp: { leastSteps: warmUps * (quick ? 1 : 4), leastMs: ms, mostMs: 2 * ms },
    refresh: { leastSteps: 1, leastMs: quick ? 2 : 6, mostMs: 30 },
    slicesMs,
    frameSamples: frames ? 8 : quick ? 0 : 3,
    drawnRounds: isWide && !frames ? DRAWN_ROUNDS : Number.POSITIVE_INFINITY,
    streamUpdates: quick ? 6 : isWide && !frames ? 10 : 30,
  };
}

export interface Pace {
  /** The seconds that the next round will spend on opening, warming up, drawing and checking. */
  overhead: number;
}

const MOST_SLICES_MS = 300;

/**
 * How long each cell's slices get in the next round, or nothing if no other fits. Fresh pages are worth
 * more than further slices, so slices get only what is left once as many rounds as fit have their least.
 */
export function nextSlicesMs(
  { quick }: Settings,
  secondsLeft: number,
  cells: number,
  last?: Pace,
): number | undefined {
  const leastMs = quick ? 10 : clamp(1200 / cells, 100, MOST_SLICES_MS);
  if (!last) return leastMs;
  const rounds = Math.floor(secondsLeft / (last.overhead + (leastMs * cells) / 1000));
  if (rounds < 1) return secondsLeft > last.overhead + (leastMs * cells) / 2000 ? leastMs / 2 : undefined;
  return clamp(((secondsLeft / rounds - last.overhead) * 1000) / cells, leastMs, 2 * MOST_SLICES_MS);
}

const SLICE_MS = 6;
const MOST_STEPS = 16;
/** The throttle interrupts a page every fraction of a millisecond, so a sample must span many of those. */
const THROTTLED_SAMPLE_MS = 2;

/** A slice of about the same length for every contender, fixed before any of it is timed. */
export function sliceFor(stepMs: number, isThrottled: boolean, takesFastest: boolean): Slice {
  const stepsEach = isThrottled ? Math.ceil(THROTTLED_SAMPLE_MS / stepMs) : 1;
  const samples = clamp(Math.round(SLICE_MS / stepMs / stepsEach), stepMs < 12 ? 2 : 1, MOST_STEPS);
  // A long step warms the caches by itself, and a cold one is not among the fastest.
  return { leadIn: stepMs < 6 && !takesFastest, samples, stepsEach };
}
