// Timeouts and intervals. When an update has nothing left but to wait for one, the page's time jumps
// to it: a debounce or a Suspense throttle runs in its proper order, and takes no real time.
import { outsiders } from "./outsiders.ts";
import { native, runTask, whenIdle } from "./tasks.ts";

/** A timer this short is always waited for. So is the next tick of such an interval. */
const SHORT_MS = 250;
/** A longer one is waited for if it falls due this soon after the update began. The rest is housekeeping. */
export const HORIZON_MS = 2000;
/** The browser's own least period, without which an interval of 0 would leave no time to pass. */
const LEAST_PERIOD_MS = 4;

interface Timer {
  id: number;
  due: number;
  delay: number;
  /** For an interval: until when its ticks are waited for. */
  repeatsUntil?: number;
  isAwaited: boolean;
  run(): void;
}

/** In the order in which they fall due. */
const queue: Timer[] = [];
const byId = new Map<number, Timer>();
const intervals = new Set<Timer>();
let lastId = 0;
let awaited = 0;
let skipped = 0;
let horizon = 0;
let isRealTime = false;
let alarm: { id: number; due: number } | undefined;
let idBeforeUpdate: number | undefined;

export const pageNow = (): number => native.now() + skipped;
export const skippedMs = (): number => skipped;

function setAwaited(timer: Timer, isAwaited: boolean): void {
  awaited += Number(isAwaited) - Number(timer.isAwaited);
  timer.isAwaited = isAwaited;
}

/** Where the timers that fall due after `due` start. */
function placeAfter(due: number): number {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((queue[middle] as Timer).due <= due) low = middle + 1;
    else high = middle;
  }
  return low;
}

function setAlarm(): void {
  const due = queue[0]?.due;
  if (due === undefined || (alarm && alarm.due <= due - skipped)) return;
  native.clearTimeout(alarm?.id);
  const ring = (): void => {
    alarm = undefined;
    while (queue[0] && queue[0].due <= pageNow()) fireNext();
    setAlarm();
  };
  alarm = { due: due - skipped, id: native.setTimeout(ring, Math.ceil(due - pageNow())) };
}

function enqueue(timer: Timer): void {
  queue.splice(placeAfter(timer.due), 0, timer);
  setAlarm();
}

function clear(id: unknown): void {
  const timer = byId.get(Number(id));
  if (!timer) return;
  byId.delete(timer.id);
  intervals.delete(timer);
  setAwaited(timer, false);
  const place = queue.lastIndexOf(timer, placeAfter(timer.due));
  if (place >= 0) queue.splice(place, 1);
}

function fireNext(): void {
  const timer = queue.shift() as Timer;
  runTask(() => {
    if (!byId.has(timer.id)) return;
    if (timer.repeatsUntil === undefined) {
      byId.delete(timer.id);
      setAwaited(timer, false);
    } else {
      timer.due = pageNow() + Math.max(timer.delay, LEAST_PERIOD_MS);
      setAwaited(timer, timer.due <= timer.repeatsUntil);
      enqueue(timer);
    }
    timer.run();
  });
}

function setter(repeats: boolean): (callback: TimerHandler, delay?: number, ...args: unknown[]) => number {
  return (callback, given, ...args) => {
    const delay = Math.max(0, Number(given) | 0);
    const now = pageNow();
    const work = typeof callback === "function" ? callback : new Function(callback);
    const timer: Timer = {
      id: ++lastId,
      due: now + delay,
      delay,
      repeatsUntil: repeats ? now + SHORT_MS : undefined,
      isAwaited: false,
      run: () => work.apply(window, args),
    };
    byId.set(timer.id, timer);
    if (repeats) intervals.add(timer);
    setAwaited(timer, delay <= SHORT_MS || (!isRealTime && timer.due < horizon));
    enqueue(timer);
    return timer.id;
  };
}

/** Moves the page's time on to its next timer, if that is within `mostMs`, and runs it. */
export function skipToNextTimer(mostMs = Number.POSITIVE_INFINITY): boolean {
  const wait = (queue[0]?.due ?? Number.NaN) - pageNow();
  if (!(wait <= mostMs) || (wait > 0 && !skipsTime())) return false;
  skipped += Math.max(0, wait);
  fireNext();
  setAlarm();
  return true;
}

whenIdle(() => {
  if (awaited === 0) return false;
  skipToNextTimer();
  return true;
});

/** Called as an update begins. A running interval may be what carries its work out, so it gets a tick. */
export function openHorizon(): void {
  horizon = pageNow() + HORIZON_MS;
  idBeforeUpdate = lastId;
  for (const timer of intervals) if (timer.delay <= SHORT_MS) setAwaited(timer, true);
}

/** The delay of the first timer that the last update set and left running. */
export const laterTimerMs = (): number | undefined =>
  queue.find(({ id }) => id > (idBeforeUpdate ?? lastId))?.delay;

/** A stream keeps to a schedule, so while one plays no time is skipped. */
export function keepRealTime(isOn: boolean): void {
  isRealTime = isOn;
}

/** A worker or a socket keeps real time, so a timeout that guards its reply must too. */
export const skipsTime = (): boolean => !isRealTime && !outsiders.exist;

Object.assign(window, {
  setTimeout: setter(false),
  setInterval: setter(true),
  clearTimeout: clear,
  clearInterval: clear,
});

performance.now = pageNow;
const dateNow = Date.now;
Date.now = () => dateNow() + Math.floor(skipped);
window.Date = new Proxy(Date, {
  construct: (target, args, kind) => Reflect.construct(target, args.length > 0 ? args : [Date.now()], kind),
});
window.Date.prototype.constructor = window.Date;

AbortSignal.timeout = (ms) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("signal timed out", "TimeoutError")), ms);
  return controller.signal;
};
