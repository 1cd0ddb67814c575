// React puts a table of hooks in one shared place before each call of a function component, in every build.
// Watching that place counts the calls that leave no trace in a commit, and times each.
import type { Dispatcher } from "../../core/page/fiber.ts";
import { now } from "./activity.ts";
import { watchCallSites } from "./call-sites.ts";
import { currentCall, nextCall } from "./calls.ts";
import { watchEffects } from "./effects.ts";
import { stopWatchingKeys, watchKeys } from "./key-reads.ts";

/** Between components, every hook is the same function, which throws. */
const isIdle = (table: Dispatcher | null): boolean => !table || table.useState === table.useEffect;

const watched = new WeakSet<object>();
/** While React renders, when it last changed the table. A transition has several such stretches. */
let lastChange: number | undefined;

export function endStretch(): void {
  lastChange = undefined;
  stopWatchingKeys();
}

/** Gives the time since the last change to the call that was then the latest. */
function addTime(): void {
  const [time, call] = [now(), currentCall()];
  if (lastChange === undefined) queueMicrotask(endStretch);
  else if (call) call.ms += time - lastChange;
  lastChange = time;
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
      addTime();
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
