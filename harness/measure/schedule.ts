// How timing spends its time. docs/method.md gives the reasons.
import type { Limits, Slice } from "../page/protocol.ts";
import type { Results, Settings } from "../results/schema.ts";

type WarmUp = Required<Limits>;

/** For the whole run. Timing gets what the other passes leave of it, down to the least. */
const SECONDS_A_COMPARISON = { whole: 22.5, least: 15 };
const QUICK_SECONDS_A_COMPARISON = 1.5;

const DRAWN_ROUNDS = 3;
/** For steps so long that each is a fair sample by itself. */
const SLOW_STEP_MS = 250;

/** Enough for V8 to finish optimizing React, whatever the store. */
export const WARM_UP: WarmUp = { leastSteps: 8, leastMs: 1200, mostMs: 2500 };

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

const isWide = ({ comparisons, stores }: Results): boolean =>
  comparisons.length > 4 || comparisons.length * stores.length > 40;

type KindOfRun = "quick" | "wide" | "narrow";

const kindOfRun = ({ quick }: Settings, results: Results): KindOfRun =>
  quick ? "quick" : isWide(results) ? "wide" : "narrow";

export function timingSeconds({ maxTime, quick }: Settings, results: Results): number {
  const { length } = results.comparisons;
  if (maxTime !== undefined) return maxTime;
  if (quick) return Math.max(10, QUICK_SECONDS_A_COMPARISON * length);
  const { whole, least } = SECONDS_A_COMPARISON;
  return Math.max(60, least * length, whole * length - Math.max(0, results.seconds - results.timingSeconds));
}

/** Rounds that are taken even when time has run out. */
export const FEWEST_ROUNDS = 3;

/** A fourth round more than halves a wide run's widest intervals, so only a limit of the user's own denies it that. */
export function fewestRounds({ quick, maxTime }: Settings, results: Results): number {
  if (!isWide(results)) return FEWEST_ROUNDS;
  return quick ? FEWEST_ROUNDS - 1 : maxTime === undefined ? FEWEST_ROUNDS + 1 : FEWEST_ROUNDS;
}

/** Drawing waits for frames, which is slow. So a wide run draws and streams in its first rounds only. */
export const drawnRounds = ({ frames }: Settings, results: Results): number =>
  isWide(results) && !frames ? DRAWN_ROUNDS : Number.POSITIVE_INFINITY;

/** The baseline's luck with its page is in every ratio, so it gets the square root of the others' number, as a control group does. */
export const baselinePages = ({ quick }: Settings, contenders: number): number =>
  quick ? 1 : Math.max(1, Math.floor(Math.sqrt(contenders - 1)));

/** What one contender gets for one comparison in one round. */
export interface Budget {
  /**
   * A page's operations share React's code, so the first pays for most of the warm-up. Mounts grow the heap for
   * twenty steps or more, and new memory can triple their time.
   */
  warmUp: Record<"first" | "later" | "mount", WarmUp>;
  turns: number;
  /** How many times as many turns it may get if they are short. */
  mostStretch: number;
  frameSamples: number;
  streamUpdates: number;
}

/** V8 optimizes by steps and not by time: a slow store that is cut off after 15 steps reads twice as slow as after 60. */
const WARM_UPS: Record<KindOfRun, Budget["warmUp"]> = {
  quick: {
    first: { leastSteps: 1, leastMs: 30, mostMs: 60 },
    later: { leastSteps: 1, leastMs: 8, mostMs: 16 },
    mount: { leastSteps: 1, leastMs: 30, mostMs: 60 },
  },
  wide: {
    first: { leastSteps: 100, leastMs: 120, mostMs: 1000 },
    later: { leastSteps: 60, leastMs: 40, mostMs: 180 },
    mount: { leastSteps: 30, leastMs: 40, mostMs: 700 },
  },
  narrow: {
    first: { leastSteps: 150, leastMs: 400, mostMs: 1500 },
    later: { leastSteps: 60, leastMs: 150, mostMs: 400 },
    mount: { leastSteps: 60, leastMs: 400, mostMs: 1200 },
  },
};

export function budgetFor(settings: Settings, results: Results, turns: number, warmUps = 1): Budget {
  const { quick, frames } = settings;
  const { first, later, mount } = WARM_UPS[kindOfRun(settings, results)];
  const lengthened = (warmUp: WarmUp): WarmUp => ({
    leastSteps: warmUps * warmUp.leastSteps,
    leastMs: warmUps * warmUp.leastMs,
    mostMs: warmUps * warmUp.mostMs,
  });
  return {
    warmUp: { first: lengthened(first), later: lengthened(later), mount: lengthened(mount) },
    turns,
    mostStretch: kindOfRun(settings, results) === "wide" ? 3 : 1,
    frameSamples: frames ? 8 : quick ? 0 : 3,
    streamUpdates: quick ? 6 : isWide(results) && !frames ? 10 : 30,
  };
}

/** What a round costs, in seconds. */
export interface Pace {
  /** Opening, warming up and checking. */
  overhead: number;
  drawing: number;
  turn: number;
}

/** A wide run needs its time for rounds. A narrow one can also outlast a page's slow spells of garbage collection. */
const TURNS = {
  quick: { least: 2, first: 2 },
  wide: { least: 4, first: 5 },
  narrow: { least: 24, first: 24 },
};
const MOST_TURNS = 40;
const TURN_SECONDS_A_CELL = 0.015;

/** Before any round has shown what one costs: at most a tenth of the time limit. */
export function firstTurns(settings: Settings, results: Results, cells: number): number {
  const fitting = Math.round(timingSeconds(settings, results) / 10 / cells / TURN_SECONDS_A_CELL);
  return clamp(fitting, 3, TURNS[kindOfRun(settings, results)].first);
}

/**
 * How many turns the next round gets, or nothing if no other fits. Fresh pages are worth more than further
 * turns, so as many rounds are planned as fit with the least turns, and they share what is left.
 */
export function nextTurns(
  settings: Settings,
  results: Results,
  { secondsLeft, roundsDone }: { secondsLeft: number; roundsDone: number },
  { overhead, drawing, turn }: Pace,
): number | undefined {
  const { least } = TURNS[kindOfRun(settings, results)];
  const drawnLeft = Math.max(0, drawnRounds(settings, results) - roundsDone);
  const turnsIn = (rounds: number): number =>
    (secondsLeft - rounds * overhead - Math.min(rounds, drawnLeft) * drawing) / rounds / Math.max(turn, 1e-3);
  let rounds = Math.max(1, fewestRounds(settings, results) - roundsDone);
  while (rounds < 1000 && turnsIn(rounds + 1) >= least) rounds++;
  return turnsIn(rounds) < 0.7 * least ? undefined : Math.min(MOST_TURNS, Math.round(turnsIn(rounds)));
}

/** After another page's turn, the processor's caches take several steps to warm. */
const STEPS_A_SLICE = 12;
const SLICE_MS = { least: 5, most: 24 };
const MOST_SAMPLES = 40;
/** The throttle interrupts a page every fraction of a millisecond, so a sample must span many of those. */
const THROTTLED_SAMPLE_MS = 2;

/** A contender's slice, fixed before any of it is timed. */
export function sliceFor(stepMs: number, isThrottled: boolean): Slice {
  const stepsEach = isThrottled ? Math.ceil(THROTTLED_SAMPLE_MS / stepMs) : 1;
  const ms = clamp(STEPS_A_SLICE * stepMs, SLICE_MS.least, SLICE_MS.most);
  const samples = clamp(Math.round(ms / stepMs / stepsEach), 1, MOST_SAMPLES);
  // A long step warms the caches by itself.
  return { leadIn: stepMs < 6, samples, stepsEach };
}

/** Short turns cost little, and a few of them can all fall in one odd moment. So they get more. */
export function turnsWith({ turns, mostStretch }: Budget, sliceMs: number): number {
  return Math.round(turns * clamp(SLICE_MS.most / 2 / sliceMs, 1, mostStretch));
}

/** A contender whose one step outlasts a slice sits out some of the turns, evenly, to keep to its share. */
export function takesTurn(turn: number, turns: number, stepMs: number): boolean {
  const fewest = stepMs > SLOW_STEP_MS ? 2 : 4;
  const taken = Math.min(turns, Math.max(fewest, Math.round((turns * 2 * SLICE_MS.most) / stepMs)));
  return Math.floor(((turn + 1) * taken) / turns) > Math.floor((turn * taken) / turns);
}
