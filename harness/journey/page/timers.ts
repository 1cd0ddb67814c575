// A step waits for its short timers. A poll, or any long timer, is held back until the step is over, so that
// what it renders is charged to no step.
import { patchMethod } from "../../core/page/patch.ts";
import { activity, nativeTimeout, now, touch } from "./activity.ts";

/** Debounces are shorter than this. What is longer is no part of a step. */
const LONGEST_WAIT_MS = 1000;
/** A timer up to this long may still be the step's answer. */
const LONGEST_DOUBTED_MS = 5000;
/** An interval this short may be how the app gets its work done, so every step waits for a tick of it. */
const WORKING_INTERVAL_MS = 250;
/** A step that is still waiting after this may be waiting for the timer. */
const MOST_HELD_MS = 2000;
/** A mocked server's delays follow one another too, as requests do. A poll goes on for longer. */
const LONGEST_WATERFALL = 5;

interface Timer {
  delay: number;
  repeats: boolean;
  /** The same for each timer that one piece of code sets. */
  key: string;
  /** Whether it runs by itself. */
  isBackground: boolean;
  step: number;
  /** How many with its key had run, one after another, when it was set. */
  follows: number;
  ranAt: number;
  run(): void;
}

/** The keys of short timers that an earlier visit found to go on and on. */
const polls: string[] = Reflect.get(window, "statebenchPolls") ?? [];
const timers = new Map<unknown, Timer>();
const held = new Map<unknown, () => void>();
/** By key, the longest series of timers in this step that each followed the last. */
const runs = new Map<string, number>();
let step = 0;
let phase: "acting" | "waiting for a timer" | "settling" = "acting";

/** Each in a task of its own, and not if one before it has cancelled it. */
export function release(): number {
  for (const id of held.keys()) nativeTimeout(() => held.get(id)?.());
  return held.size;
}

/** What waits for longer, such as the end of a session, is no part of the app at rest. */
const LONGEST_TICK_MS = 60_000;

export function tick(): number {
  const waiting = [...timers].filter(
    ([, { isBackground, delay }]) => isBackground && delay <= LONGEST_TICK_MS,
  );
  for (const [id, timer] of waiting) {
    nativeTimeout(() => {
      if (!timers.has(id)) return;
      if (!timer.repeats) clearTimeout(id as number);
      timer.run();
    });
  }
  return waiting.length;
}

function letGoIfStillWaiting(id: unknown): void {
  if (phase !== "acting" || !held.has(id)) return;
  phase = "waiting for a timer";
  activity.doubts.add("it waited so long that a timer which runs by itself had to be let in");
  release();
}

function start(set: (...args: unknown[]) => unknown, given: unknown[], repeats: boolean): unknown {
  const [callback, ms, ...rest] = given;
  if (typeof callback !== "function") return set(...given);
  const delay = Number(ms) || 0;
  const mayBePoll = delay > WORKING_INTERVAL_MS && delay <= LONGEST_WAIT_MS;
  const key = mayBePoll ? `${delay} ${Function.prototype.toString.call(callback).slice(0, 200)}` : "";
  const timer = {
    delay,
    repeats,
    key,
    isBackground: delay > LONGEST_WAIT_MS || polls.includes(key),
    step,
    follows: runs.get(key) ?? 0,
    ranAt: 0,
    run: () => run(),
  };

  const run = (): void => {
    held.delete(id);
    if (!repeats) timers.delete(id);
    if (!repeats) touch();
    activity.acts++;
    timer.ranAt = now();
    if (key) runs.set(key, Math.max(runs.get(key) ?? 0, ++timer.follows));
    callback.apply(window, rest);
  };
  const id = set(() => {
    const isAwaited = phase === "waiting for a timer" || (phase === "acting" && isStepsOwn(timer));
    if (!timer.isBackground || isAwaited) return run();
    if (!held.has(id)) nativeTimeout(() => letGoIfStillWaiting(id), MOST_HELD_MS);
    held.set(id, run);
  }, ms);
  timers.set(id, timer);
  return id;
}

const isStepsOwn = (timer: Timer): boolean => timer.step === step && !timer.repeats && !timer.key;

patchMethod(window, "setTimeout", (set, args) => start(set, args, false));
patchMethod(window, "setInterval", (set, args) => start(set, args, true));

for (const name of ["clearTimeout", "clearInterval"]) {
  patchMethod(window, name, (clear, [id]) => {
    timers.delete(id);
    held.delete(id);
    clear(id);
  });
}

export function beginStep(): void {
  step++;
  phase = "acting";
  runs.clear();
}

export function beginSettling(): void {
  phase = "settling";
}

export const hasPendingTimers = (): boolean =>
  [...timers.values()].some(
    ({ isBackground, repeats, ranAt }) => !isBackground && (!repeats || ranAt <= activity.at),
  );

/** The short timers that have run again and again in this step. */
export const recurringTimers = (): string[] =>
  [...runs].flatMap(([key, count]) => (count > LONGEST_WATERFALL ? key : []));

/** Whether a timer is pending that may yet turn out to be the last of its series. */
export const awaitsDelay = (): boolean =>
  [...timers.values()].some(
    ({ key, isBackground, repeats, follows }) =>
      key && !isBackground && !repeats && follows < LONGEST_WATERFALL,
  );

/** The app is at rest, so an interval that is still going runs by itself. */
export function noteRest(): void {
  for (const timer of timers.values()) {
    if (timer.repeats && timer.delay > WORKING_INTERVAL_MS) timer.isBackground = true;
    if (timer.isBackground && isStepsOwn(timer) && timer.delay <= LONGEST_DOUBTED_MS)
      activity.doubts.add("it set a timer for over a second later, which was not waited for");
  }
}
