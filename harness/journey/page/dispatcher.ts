// React puts a table of hooks in one shared place before each call of a function component, in every build.
// Watching that place counts the calls that leave no trace in a commit, and times the render phase.
import type { Dispatcher } from "../../core/page/fiber.ts";
import { now } from "./activity.ts";
import { watchCallSites } from "./call-sites.ts";
import { watchEffects } from "./effects.ts";
import { nextCall, stopWatchingKeys, watchKeys } from "./key-reads.ts";

/** Between components, every hook is the same function, which throws. */
const isIdle = (table: Dispatcher | null): boolean => !table || table.useState === table.useEffect;

const watched = new WeakSet<object>();
/** The stretch of rendering that is under way. A transition has several. */
let stretch: { start: number; end: number } | undefined;
let renderMs = 0;

function endStretch(): void {
  renderMs += stretch ? stretch.end - stretch.start : 0;
  stretch = undefined;
  stopWatchingKeys();
}

/** At a commit: how long React has rendered since the last. */
export function endRenderPhase(): number {
  endStretch();
  const ms = renderMs;
  renderMs = 0;
  return ms;
}

export function watchDispatcher(
  place: object | undefined,
  isDevelopment: boolean,
  onCall: (isRepeat: boolean, table: Dispatcher) => void,
): void {
  if (!place || watched.has(place)) return;
  watched.add(place);
  const key = "H" in place ? "H" : "current";
  const before = Object.getOwnPropertyDescriptor(place, key);
  let current: Dispatcher | null = Reflect.get(place, key);
  /** Those for a first call. Any other is for calling a component again, after it set its own state. */
  const opening = new WeakSet<Dispatcher>();
  Object.defineProperty(place, key, {
    configurable: true,
    enumerable: true,
    get: before?.get ?? ((): Dispatcher | null => current),
    set(next: Dispatcher | null) {
      if (!stretch) queueMicrotask(endStretch);
      stretch ??= { start: now(), end: 0 };
      stretch.end = now();
      if (next && !isIdle(next)) {
        // A development build also swaps tables inside hooks.
        if (isIdle(current) || !(isDevelopment || opening.has(next))) onCall(!isIdle(current), next);
        if (isIdle(current)) {
          opening.add(next);
          nextCall();
        }
        if (!watched.has(next)) for (const watch of [watchEffects, watchKeys, watchCallSites]) watch(next);
        watched.add(next);
      }
      current = next;
      before?.set?.call(place, next);
    },
  });
}
