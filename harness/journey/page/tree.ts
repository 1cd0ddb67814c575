// React's tree, reached from the DOM, since a timed page has no hook.
import type { Fiber } from "../../page/fiber.ts";
import { roots } from "./activity.ts";

/** The current root of each React app in this document, in the order of their containers. */
export function* reactRoots(): Generator<Fiber> {
  for (const root of roots()) {
    for (const node of [root, ...root.querySelectorAll("*")]) {
      const key = Object.keys(node).find((name) => name.startsWith("__reactContainer$"));
      // React 16 cannot be read, but must be seen to have started.
      const owner = key
        ? Reflect.get(node, key)?.stateNode
        : Reflect.get(node, "_reactRootContainer")?._internalRoot;
      if (owner?.current?.child) yield owner.current;
    }
  }
}

/** Every fiber, in an order that is the same in each visit to the same screen. */
export function allFibers(): Fiber[] {
  const all: Fiber[] = [];
  const waiting = [...reactRoots()];
  for (let fiber = waiting.pop(); fiber; fiber = waiting.pop()) {
    all.push(fiber);
    if (fiber.sibling) waiting.push(fiber.sibling);
    if (fiber.child) waiting.push(fiber.child);
  }
  return all;
}
