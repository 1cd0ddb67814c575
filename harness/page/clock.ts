// Measures the main-thread time of an update as the sum of the tasks that it causes. Waits between
// those tasks, and any frame that the browser draws in them, are left out.
//
// This module must load before React, whose scheduler keeps the timers that it finds.

/** A timer further off than this is housekeeping, such as cache expiry, and is not waited for. */
const HORIZON_MS = 250;

/** The browser's own functions, for waits that belong to the harness. */
export const native = {
  MessageChannel,
  setTimeout: window.setTimeout.bind(window),
  requestAnimationFrame: window.requestAnimationFrame.bind(window),
};

let busy = 0;
let pending = 0;
let startedAt: number | undefined;
let waiting: (() => void)[] = [];

function begin(): void {
  startedAt = performance.now();
}

function end(): void {
  busy += performance.now() - (startedAt as number);
  startedAt = undefined;
  if (--pending > 0) return;
  const settled = waiting;
  waiting = [];
  for (const resolve of settled) resolve();
}

// The browser empties the microtask queue between two listeners of one event. So a listener before the
// work and another after it enclose every microtask that the work started, however long the chain.
function timeMessages(from: MessagePort, to: MessagePort): void {
  const post = from.postMessage.bind(from) as (...args: unknown[]) => void;
  to.addEventListener("message", begin);
  from.postMessage = (...args: unknown[]) => {
    // Added only now, so that it comes after the owner's listener. Adding it again does nothing.
    to.addEventListener("message", end);
    pending++;
    post(...args);
  };
}

window.MessageChannel = class extends native.MessageChannel {
  constructor() {
    super();
    timeMessages(this.port1, this.port2);
    timeMessages(this.port2, this.port1);
  }
};

const tasks: (() => void)[] = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => tasks.shift()?.();

/** Runs `work` in a task of its own, on the clock. */
export function runTask(work: () => void): void {
  tasks.push(work);
  channel.port2.postMessage(null);
}

/** Resolves when no work is pending. */
export function settled(): Promise<void> {
  return pending === 0 ? Promise.resolve() : new Promise((resolve) => waiting.push(resolve));
}

/** Milliseconds on the clock since the page loaded. */
export function busyMs(): number {
  return busy;
}

/** Runs `work`, waits for all that it sets off, and gives the milliseconds that those tasks took. */
export async function timeTask(work: () => void): Promise<number> {
  const before = busy;
  runTask(work);
  await settled();
  return busy - before;
}

type Callback = (...args: unknown[]) => unknown;
type Schedule = (callback: Callback, ...rest: unknown[]) => number;
const globals = window as unknown as Record<string, unknown>;

/** Puts a timer's callbacks on the clock. A timer that is `awaited` also keeps the update open. */
function timeTimers(setName: string, clearName: string, awaited: (delay: unknown) => boolean): void {
  const set = (globals[setName] as Schedule).bind(window);
  const clear = (globals[clearName] as (id: number) => void).bind(window);
  const live = new Set<number>();
  const holding = new Set<number>();

  globals[setName] = (callback: Callback, ...rest: unknown[]): number => {
    const id = set(
      (...args) =>
        runTask(() => {
          if (holding.delete(id)) pending--;
          if (setName === "setInterval" ? live.has(id) : live.delete(id)) callback(...args);
        }),
      ...rest,
    );
    live.add(id);
    if (awaited(rest[0])) {
      holding.add(id);
      pending++;
    }
    return id;
  };
  globals[clearName] = (id: number): void => {
    clear(id);
    live.delete(id);
    if (!holding.delete(id)) return;
    pending--;
    if (startedAt === undefined) runTask(() => {});
  };
}

timeTimers("setTimeout", "clearTimeout", (delay) => !(Number(delay) > HORIZON_MS));
timeTimers("setInterval", "clearInterval", () => false);
timeTimers("requestAnimationFrame", "cancelAnimationFrame", () => true);
timeTimers("requestIdleCallback", "cancelIdleCallback", () => true);

const scheduler = globals.scheduler as
  | { postTask(work: Callback, options?: object): Promise<unknown> }
  | undefined;
if (scheduler) {
  const postTask = scheduler.postTask.bind(scheduler);
  scheduler.postTask = (work, options) => {
    pending++;
    const onTheClock = () => new Promise<void>((resolve) => runTask(resolve)).then(() => work());
    return postTask(onTheClock, options).finally(() => runTask(() => pending--));
  };
}

/** The smallest step of this page's timer, in microseconds. */
export function timerStepUs(): number {
  let smallest = Number.POSITIVE_INFINITY;
  for (let i = 0; i < 20; i++) {
    const start = performance.now();
    let now = start;
    while (now === start) now = performance.now();
    smallest = Math.min(smallest, now - start);
  }
  return Math.round(smallest * 1000);
}
