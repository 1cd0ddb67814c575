// How timing spends its time. docs/method.md gives the reasons.

import { KEYS_APART_MS } from "../../core/metrics.ts";
import type { Limits, Slice } from "../page/protocol.ts";
import type { Results, Settings } from "../results.ts";

/** What one store gets for one comparison in one round, whatever else is selected. */
export interface Routine {
  /** Loops of untimed steps, one after the other. */
  warmUp: Limits[];
  turns: number;
  frameSamples: number;
  streamUpdates: number;
}

/** V8 optimizes by steps and not by time, so even a slow store gets the first loop's. */
export const WARM_UP: Limits[] = [
  { leastSteps: 25, mostMs: 750 },
  { leastSteps: 100, leastMs: 60, mostMs: 250 },
];

export function routineFor({ quick, frames }: Settings): Routine {
  const frameSamples = frames ? 8 : quick ? 0 : 3;
  return quick
    ? { warmUp: [{ leastSteps: 1, leastMs: 15, mostMs: 30 }], turns: 2, frameSamples, streamUpdates: 6 }
    : { warmUp: WARM_UP, turns: 8, frameSamples, streamUpdates: 12 };
}

/** A new page's first steps. It rests between them, as it would for a person, and stops early if they are very slow. */
export const EARLY = { steps: 10, fewestSteps: 3, mostMs: 2000, apartMs: 50 };

export const TYPING = { keys: 6, apartMs: KEYS_APART_MS };

/**
 * When the rounds of new pages should end, and when the run should, counted from its start. Timing gets what the
 * other passes leave of that, down to the least.
 */
const SECONDS = {
  forScreen: { whole: 17.5, least: 9 },
  forComparison: { whole: 14.5, least: 9, quick: 1.5 },
  fewest: 60,
};

/** The most of a time limit that new pages take. */
const NEW_PAGES_SHARE = 2 / 3;

const leftOf = (each: { whole: number; least: number }, count: number, results: Results): number =>
  Math.max(each.least * count, each.whole * count - Math.max(0, results.seconds - results.timingSeconds));

/** For all the rounds, those of new pages included. `weight` is that of the screens that have those. */
export function timingSeconds(
  { maxTime, quick }: Settings,
  results: Results,
  comparisons: number,
  weight: number,
): number {
  if (maxTime !== undefined) return maxTime;
  if (quick) return Math.max(10, SECONDS.forComparison.quick * comparisons);
  return Math.max(
    SECONDS.fewest,
    leftOf(SECONDS.forComparison, comparisons, results),
    leftOf(SECONDS.forScreen, weight, results) / NEW_PAGES_SHARE,
  );
}

/** How many plain screens' time a screen gets. A component library is slow to load and to mount, and typing keeps its pace. */
export const weightOf = ({ twinOf }: { twinOf?: string }, isTyping: boolean): number =>
  isTyping ? 2 : twinOf ? 4 : 1;

/** For the new pages of the first screens, whose weights come to `soFar` of `all`. */
export function newPageSeconds({ maxTime }: Settings, results: Results, soFar: number, all: number): number {
  const share = (NEW_PAGES_SHARE * soFar) / all;
  if (maxTime !== undefined) return share * maxTime;
  return Math.max(share * SECONDS.fewest, leftOf(SECONDS.forScreen, soFar, results));
}

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/** After another page's turn, the processor's caches take several steps to warm. */
const STEPS_A_SLICE = 12;
const SLICE_MS = { least: 5, most: 24 };
const MOST_SAMPLES = 40;
/** The throttle interrupts a page every fraction of a millisecond, so a sample must span many of those. */
const THROTTLED_SAMPLE_MS = 2;

/** A store's slice, fixed before any of it is timed. */
export function sliceFor(stepMs: number, isThrottled: boolean): Slice {
  const stepsEach = isThrottled ? Math.ceil(THROTTLED_SAMPLE_MS / stepMs) : 1;
  const ms = clamp(STEPS_A_SLICE * stepMs, SLICE_MS.least, SLICE_MS.most);
  const samples = clamp(Math.round(ms / stepMs / stepsEach), 1, MOST_SAMPLES);
  // A long step warms the caches by itself.
  return { leadIn: stepMs < 6, samples, stepsEach };
}

const MOST_MS_A_ROUND = 200;

/** A store whose steps are very slow takes only the first few turns: an even number, since steps may alternate. */
export const turnsFor = ({ turns }: Routine, stepMs: number): number =>
  clamp(2 * Math.round(MOST_MS_A_ROUND / stepMs / 2), 2, turns);
