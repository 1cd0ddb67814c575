// Whether a screen is still waiting for something, read from React's own tree. Timed pages have no hook.
import { type Fiber, TAG } from "../../core/page/fiber.ts";

function showsFallback(root: Fiber): boolean {
  const stack = [root];
  for (let fiber = stack.pop(); fiber; fiber = stack.pop()) {
    if (fiber.tag === TAG.suspense && fiber.memoizedState !== null) return true;
    if (fiber.sibling) stack.push(fiber.sibling);
    if (fiber.child) stack.push(fiber.child);
  }
  return false;
}

/** A transition that suspends shows no fallback, and neither does a screen with no boundary. */
export function isSuspended(container: Element): boolean {
  const key = Object.keys(container).find((name) => name.startsWith("__reactContainer$"));
  const root = (key && (Reflect.get(container, key) as Fiber | null)?.stateNode) as
    | { current: Fiber; pendingLanes: number; suspendedLanes: number }
    | undefined;
  return !!root && ((root.pendingLanes & root.suspendedLanes) !== 0 || showsFallback(root.current));
}
