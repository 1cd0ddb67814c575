// Says when a user's app has come to rest.
import { activity, nativeFrame, nativeTimeout, now, roots, touch, watchDocument } from "./activity.ts";
import { awaitsDatabase } from "./databases.ts";
import { awaitsReply, forgetExchanges, unanswered, unreadResponses } from "./peers.ts";
import type { Control, Stillness } from "./protocol.ts";
import { screen } from "./screen.ts";
import {
  awaitsDelay,
  beginSettling,
  beginStep,
  hasPendingTimers,
  noteRest,
  recurringTimers,
  release,
  tick,
} from "./timers.ts";

/** Longer than a frame, or the gap between a response and what is done with it. */
const QUIET_MS = 80;
const LOOK_EVERY_MS = 40;
const LONGEST_ANIMATION_MS = 2000;

let hasCommitted = false;
let wasStillBeforeReact = false;

/** Told from the DOM, since a timed page has no hook. */
function holdsReact(node: Node): boolean {
  const key = Object.keys(node).find((name) => name.startsWith("__reactContainer$"));
  // React 16 cannot be read, but must be seen to have started.
  const owner = key
    ? Reflect.get(node, key)?.stateNode
    : Reflect.get(node, "_reactRootContainer")?._internalRoot;
  return !!owner?.current?.child;
}

function hasStarted(): boolean {
  hasCommitted ||= roots().some((root) => [root, ...root.querySelectorAll("*")].some(holdsReact));
  if (hasCommitted && wasStillBeforeReact) activity.uses.add("a late start");
  return hasCommitted;
}

const isLate = document.scripts.length > 0;
const known = new WeakSet<Animation>();
let spins = false;

function isAnimating(): boolean {
  const running = roots()
    .flatMap((root) => root.getAnimations())
    .filter(({ playState }) => playState === "running")
    .map((animation) => ({ animation, end: Number(animation.effect?.getComputedTiming().endTime) }));
  spins = running.some(({ end }) => end === Number.POSITIVE_INFINITY);
  for (const { animation, end } of running) {
    if (end > LONGEST_ANIMATION_MS && Number.isFinite(end) && !known.has(animation))
      activity.doubts.add("it started an animation of over 2 s, which was not waited for");
    if (end > LONGEST_ANIMATION_MS / 2 && end <= LONGEST_ANIMATION_MS) activity.uses.add("a slow animation");
    known.add(animation);
  }
  return running.some(({ end }) => end <= LONGEST_ANIMATION_MS);
}

function busyWith(): Stillness["busyWith"] {
  if (now() - activity.at < QUIET_MS || document.readyState !== "complete") return "changes";
  if (hasPendingTimers()) return "timers";
  if (!isAnimating()) return awaitsReply() || awaitsDatabase() ? "reply" : undefined;
  // Its end may be what the app is waiting for.
  touch();
  return "animations";
}

const own = {
  busyWith,
  hasStarted,
  beginSettling,
  noteRest,
  release,
  tick,
  screen,
  acts: (): string => `${performance.timeOrigin} ${activity.acts}`,
  begin(): void {
    beginStep();
    forgetExchanges();
    activity.doubts.clear();
  },
  findings: (): Omit<Stillness, "busyWith" | "blockedMs"> => ({
    spins,
    unread: unreadResponses(),
    unanswered: unanswered(),
    recurring: recurringTimers(),
    awaitsDelay: awaitsDelay(),
    doubts: [...activity.doubts, ...(isLate ? ["a tab started before it could be watched"] : [])],
    uses: [...activity.uses],
  }),
};

type Watched = Window & { statebenchFrame?: typeof own };

/** This document and its frames of the same origin. */
function frames(frame: Watched = window): (typeof own)[] {
  try {
    const children = Array.from({ length: frame.length }, (_, index) => frame[index] as Watched);
    return [...(frame.statebenchFrame ? [frame.statebenchFrame] : []), ...children.flatMap(frames)];
  } catch {
    return [];
  }
}

const control: Control = {
  watchDocument,
  begin() {
    for (const frame of frames()) frame.begin();
  },
  release: () => frames().reduce((count, frame) => count + frame.release(), 0),
  tick: () => frames().reduce((count, frame) => count + frame.tick(), 0),
  screen: () => frames().map((frame) => frame.screen()),
  async acts(afterFrame) {
    if (afterFrame)
      await new Promise((resolve) => {
        nativeFrame(() => nativeTimeout(resolve));
        // A hidden tab has no frames.
        nativeTimeout(resolve, 100);
      });
    return frames()
      .map((frame) => frame.acts())
      .join();
  },
  async quiet(mostMs, startMs) {
    const start = now();
    watchDocument();
    const isStarting = (): boolean =>
      !frames().some((frame) => frame.hasStarted()) && document.scripts.length > 0 && now() < startMs;
    touch();
    for (let looks = 1; ; looks++) {
      // Until React has started, a timer may be what the app is waiting for.
      const awaitsReact = isStarting();
      if (!awaitsReact) for (const frame of frames()) frame.beginSettling();
      await new Promise((resolve) => nativeTimeout(resolve, LOOK_EVERY_MS));
      const busy = frames()
        .map((frame) => frame.busyWith())
        .find(Boolean);
      wasStillBeforeReact ||= awaitsReact && !busy;
      if ((busy || awaitsReact) && now() - start < mostMs) continue;
      if (!busy && !awaitsReact) for (const frame of frames()) frame.noteRest();
      const blockedMs = now() - start - looks * LOOK_EVERY_MS;
      return frames().map((frame) => ({
        ...frame.findings(),
        blockedMs,
        busyWith: awaitsReact ? "start" : busy,
      }));
    }
  },
};

Object.assign(window, { statebenchFrame: own, statebench: control });
