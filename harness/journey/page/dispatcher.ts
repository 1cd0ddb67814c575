// React puts a table of hooks in one shared place before each call of a function component, in every build.
// Watching that place counts the calls that leave no trace in a commit.
import type { Dispatcher } from "../../page/fiber.ts";
import { watchCallSites } from "./call-sites.ts";
import { watchEffects } from "./effects.ts";

/** Between components, every hook is the same function, which throws. */
const isIdle = (table: Dispatcher | null): boolean => !table || table.useState === table.useEffect;

const watched = new WeakSet<object>();

export function watchDispatcher(
  place: object | undefined,
  isDevelopment: boolean,
  onCall: (isRepeat: boolean) => void,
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
      if (next && !isIdle(next)) {
        // A development build also swaps tables inside hooks.
        if (isIdle(current) || !(isDevelopment || opening.has(next))) onCall(!isIdle(current));
        if (isIdle(current)) opening.add(next);
        watchEffects(next);
        watchCallSites(next);
      }
      current = next;
      before?.set?.call(place, next);
    },
  });
}
