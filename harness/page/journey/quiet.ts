// Says when a user's app has come to rest. It only watches: every callback runs when it would have.
import { patchMethod } from "../clock/patch.ts";
import type { Stillness } from "./protocol.ts";

/** Longer than a frame, or the gap between a response and what is done with it. */
const QUIET_MS = 80;
const LOOK_EVERY_MS = 40;
/** Debounces and transitions are shorter than this. What is longer is no part of a step. */
const LONGEST_WAIT_MS = 1000;
/** An interval this short may be how the app gets its work done, so every step waits for a tick of it. */
const WORKING_INTERVAL_MS = 250;

const { setTimeout: nativeTimeout } = window;
const now = performance.now.bind(performance);
let activeAt = now();
const timeouts = new Set<unknown>();
const intervals = new Map<unknown, { delay: number; tickedAt: number; isHarmless: boolean }>();

function touch(): void {
  activeAt = now();
}

/** Starts a timer whose callback is preceded by `onRun`. */
function watched(
  start: (...args: unknown[]) => unknown,
  [callback, ...rest]: unknown[],
  onRun: () => void,
): unknown {
  if (typeof callback !== "function") return start(callback, ...rest);
  return start(
    (...args: unknown[]) => {
      onRun();
      callback.apply(window, args);
    },
    ...rest,
  );
}

patchMethod(window, "setTimeout", (start, args) => {
  const id = watched(start, args, () => timeouts.delete(id) && touch());
  if (typeof args[0] === "function" && !(Number(args[1]) > LONGEST_WAIT_MS)) timeouts.add(id);
  return id;
});

patchMethod(window, "setInterval", (start, args) => {
  const interval = { delay: Number(args[1]) || 0, tickedAt: 0, isHarmless: false };
  const id = watched(start, args, () => {
    interval.tickedAt = now();
  });
  if (interval.delay <= LONGEST_WAIT_MS) intervals.set(id, interval);
  return id;
});

for (const name of ["clearTimeout", "clearInterval"]) {
  patchMethod(window, name, (clear, [id]) => {
    timeouts.delete(id);
    intervals.delete(id);
    clear(id);
  });
}

// React posts a message for each piece of a long render, during which the DOM stands still.
for (const [owner, name] of [
  [MessagePort.prototype, "postMessage"],
  [window, "requestAnimationFrame"],
  [window, "requestIdleCallback"],
] as const) {
  patchMethod<object>(owner, name, (original, args) => {
    touch();
    return original(...args);
  });
}

export const mutationListeners: ((count: number) => void)[] = [];

new MutationObserver((records) => {
  touch();
  for (const listener of mutationListeners) listener(records.length);
}).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });

function look(): Stillness {
  const unticked = [...intervals.values()].some(
    ({ tickedAt, isHarmless }) => !isHarmless && tickedAt <= activeAt,
  );
  if (now() - activeAt < QUIET_MS || document.readyState !== "complete")
    return { busyWith: "changes", spins: false };
  if (timeouts.size > 0 || unticked) return { busyWith: "timers", spins: false };
  const ends = document
    .getAnimations()
    .filter(({ playState }) => playState === "running")
    .map(({ effect }) => Number(effect?.getComputedTiming().endTime));
  const spins = ends.includes(Number.POSITIVE_INFINITY);
  if (!ends.some((end) => end <= LONGEST_WAIT_MS)) return { spins };
  // Its end may be what the app is waiting for.
  touch();
  return { busyWith: "animations", spins };
}

type Watched = Window & { statebenchLook?: typeof look; statebenchQuiet?: typeof quiet };

/** This document and its frames of the same origin. */
function lookEverywhere(frame: Watched): Stillness[] {
  try {
    const children = Array.from({ length: frame.length }, (_, index) => frame[index] as Watched);
    return [...(frame.statebenchLook ? [frame.statebenchLook()] : []), ...children.flatMap(lookEverywhere)];
  } catch {
    return [];
  }
}

/** Waits for the page to be still, for at most `mostMs`. */
async function quiet(mostMs: number): Promise<Stillness> {
  const start = now();
  touch();
  for (;;) {
    await new Promise((resolve) => nativeTimeout(resolve, LOOK_EVERY_MS));
    const all = lookEverywhere(window);
    const busy = all.find(({ busyWith }) => busyWith);
    if (busy && now() - start < mostMs) continue;
    if (!busy)
      for (const interval of intervals.values()) interval.isHarmless = interval.delay > WORKING_INTERVAL_MS;
    return busy ?? { spins: all.some(({ spins }) => spins) };
  }
}

Object.assign(window, { statebenchLook: look, statebenchQuiet: quiet });
