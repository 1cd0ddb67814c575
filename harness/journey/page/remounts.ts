// Finds the subtrees that one commit threw away and mounted again.
import { type Fiber, namesOf, TAG } from "../../core/page/fiber.ts";
import { drawAlike } from "./dom-changes.ts";
import type { Remount } from "./protocol.ts";
import { RENDERING } from "./sources.ts";

function codeOf(fiber: Fiber): string | undefined {
  if (fiber.tag === TAG.memo) return fiber.child ? codeOf(fiber.child) : undefined;
  return RENDERING.includes(fiber.tag) && fiber.tag !== TAG.consumer
    ? String(namesOf(fiber).inner)
    : undefined;
}

const kindsAgree = (a: Fiber, b: Fiber): boolean =>
  a.type === b.type || (codeOf(a) !== undefined && codeOf(a) === codeOf(b));

/** The same components and elements, and with `isExact`, the same texts and attributes. */
function areAlike(old: Fiber, fresh: Fiber, isExact: boolean): boolean {
  if (old.tag !== fresh.tag || !kindsAgree(old, fresh) || (isExact && !drawAlike(old, fresh))) return false;
  let [a, b] = [old.child, fresh.child];
  for (; a && b; [a, b] = [a.sibling, b.sibling]) if (!areAlike(a, b, isExact)) return false;
  // The old tree may have grown since it was mounted, as a button does its ripple.
  return !b && !(a && isExact);
}

function reasonFor(old: Fiber, fresh: Fiber): Remount | undefined {
  // The next page of a list has new keys too, but shows other things.
  if (old.key !== fresh.key) return old.type === fresh.type && areAlike(old, fresh, true) ? "key" : undefined;
  // Two styled elements, or two wrappers, share their code, so the trees must agree as well.
  return old.type !== fresh.type && areAlike(old, fresh, false) ? "type" : undefined;
}

/** For a fiber whose children were worked out again. */
export function remountsUnder({ child: first, alternate }: Fiber): Map<Fiber, Remount> | undefined {
  if (!alternate) return undefined;
  const children: Fiber[] = [];
  for (let child = first; child; child = child.sibling) children.push(child);
  if (children.every((child) => child.alternate)) return undefined;
  const kept = new Set(children.map((child) => child.alternate));
  const gone = new Map<number, Fiber>();
  for (let old = alternate.child; old; old = old.sibling) if (!kept.has(old)) gone.set(old.index, old);
  return new Map(
    children.flatMap((child): [Fiber, Remount][] => {
      const old = child.alternate ? undefined : gone.get(child.index);
      const reason = old && reasonFor(old, child);
      return reason ? [[child, reason]] : [];
    }),
  );
}

/** Whether a fiber and its children draw just what they did, though some of those were mounted again. */
export function remountsForNothing(fiber: Fiber, remounts: ReadonlyMap<Fiber, Remount> | undefined): boolean {
  if (!fiber.alternate || !remounts?.size || !drawAlike(fiber.alternate, fiber)) return false;
  let [old, fresh] = [fiber.alternate.child, fiber.child];
  for (; old && fresh; [old, fresh] = [old.sibling, fresh.sibling])
    if (remounts.has(fresh) ? !areAlike(old, fresh, true) : fresh.alternate !== old) return false;
  return !old && !fresh;
}
