// How timing spends its time. docs/method.md gives the reasons.
import type { Limits, Slice } from "../page/protocol.ts";
import type { Results, Settings } from "../results/schema.ts";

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
export const EARLY = { steps: 10, fewestSteps: 3, mostMs: 2000, apartMs: 100 };

/** For the whole run. Timing gets what the other passes leave of it, down to the least. */
const SECONDS_A_COMPARISON = { whole: 22.5, least: 15, quick: 1.5 };

export function timingSeconds({ maxTime, quick }: Settings, results: Results): number {
  const { length } = results.comparisons;
  if (maxTime !== undefined) return maxTime;
  if (quick) return Math.max(10, SECONDS_A_COMPARISON.quick * length);
  const { whole, least } = SECONDS_A_COMPARISON;
  return Math.max(60, least * length, whole * length - Math.max(0, results.seconds - results.timingSeconds));
}

/** Rounds that a screen's main operation takes even when time has run out. */
export const FEWEST_ROUNDS = 3;
/** Once everything has two rounds, the main operations get up to six before the rest get more. */
export const ROUNDS = { forAll: 2, forMain: 6 };

/** Whether a round takes all of a screen's operations, and draws them. A gate has no main operation. */
export const isFullRound = ({ against }: Settings, index: number): boolean =>
  against !== undefined || index < ROUNDS.forAll || index >= ROUNDS.forMain;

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

const MOST_MS_A_ROUND = 400;

/** A store whose steps are very slow takes only the first few turns: an even number, since steps may alternate. */
export const turnsFor = ({ turns }: Routine, stepMs: number): number =>
  clamp(2 * Math.round(MOST_MS_A_ROUND / stepMs / 2), 2, turns);
