// Finds the subtrees that one commit threw away and mounted again.
import { type Fiber, namesOf, TAG } from "../../core/page/fiber.ts";
import { drawAlike } from "./dom-changes.ts";
import type { Remount } from "./protocol.ts";
import { changedKeys, holdsElement } from "./same-data.ts";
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

/** Whether both were made from one element, or wrap one. */
function shareElement({ memoizedProps: a }: Fiber, { memoizedProps: b }: Fiber): boolean {
  const [before, after] = [a, b].map((props) => (props as { children?: unknown } | null)?.children);
  return a === b || (before === after && holdsElement(after));
}

/** How far below a wrapper that came or went its content is looked for. */
const WRAPPER_DEPTH = 8;

function firstBelow(
  top: Fiber,
  isSought: (fiber: Fiber) => boolean,
  depth = WRAPPER_DEPTH,
): Fiber | undefined {
  for (let child = top.child, seen = 0; child && seen < 3 && depth > 0; child = child.sibling, seen++) {
    const found = isSought(child) ? child : firstBelow(child, isSought, depth - 1);
    if (found) return found;
  }
  return undefined;
}

export interface Remounting {
  why: Remount;
  top: Fiber;
  /** The component that has it in its code. */
  writer?: Fiber;
  /** What would spare its renders once it keeps its place: nothing more, or `memo`. Neither, if it has new data. */
  spared?: "as it is" | "with memo";
}

function remounting(why: Remount, old: Fiber, fresh: Fiber): Remounting {
  const [before, after] = [old.memoizedProps, fresh.memoizedProps] as [object | null, object];
  if (shareElement(old, fresh)) return { why, top: fresh, spared: "as it is" };
  const hasSameProps = !!before && codeOf(fresh) !== undefined && changedKeys(before, after).length === 0;
  // An inner component also gets data from the function around it, which shows in what it draws.
  return { why, top: fresh, spared: hasSameProps && areAlike(old, fresh, true) ? "with memo" : undefined };
}

/** What was mounted again in place of `old`: `fresh` itself, or a fiber inside it. */
function remountOf(old: Fiber, fresh: Fiber): Remounting | undefined {
  if (old.type === fresh.type) {
    // The next page of a list has new keys too, but shows other things.
    const isSame = old.key !== fresh.key && (shareElement(old, fresh) || areAlike(old, fresh, true));
    return isSame ? remounting("key", old, fresh) : undefined;
  }
  // Two styled elements, or two wrappers, share their code, so the trees must agree as well.
  if (old.key === fresh.key && areAlike(old, fresh, false)) return remounting("type", old, fresh);
  const areTwins = (a: Fiber, b: Fiber): boolean =>
    a.type === b.type &&
    codeOf(a) !== undefined &&
    (a.memoizedProps === b.memoizedProps || areAlike(a, b, true));
  const wrapped = firstBelow(fresh, (below) => areTwins(old, below));
  const unwrapped = wrapped ? undefined : firstBelow(old, (below) => areTwins(below, fresh));
  return wrapped || unwrapped ? remounting("wrapper", unwrapped ?? old, wrapped ?? fresh) : undefined;
}

/** For a fiber whose children were worked out again. */
export function remountsUnder({ child: first, alternate }: Fiber): Map<Fiber, Remounting> | undefined {
  if (!alternate) return undefined;
  const children: Fiber[] = [];
  for (let child = first; child; child = child.sibling) children.push(child);
  if (children.every((child) => child.alternate)) return undefined;
  const kept = new Set(children.map((child) => child.alternate));
  const gone = new Map<number, Fiber>();
  for (let old = alternate.child; old; old = old.sibling) if (!kept.has(old)) gone.set(old.index, old);
  return new Map(
    children.flatMap((child): [Fiber, Remounting][] => {
      const old = child.alternate ? undefined : gone.get(child.index);
      const found = old && remountOf(old, child);
      return found ? [[found.top, found]] : [];
    }),
  );
}

/** Whether a fiber and its children draw just what they did, though some of those were mounted again. */
export function remountsForNothing(
  fiber: Fiber,
  remounts: ReadonlyMap<Fiber, Remounting> | undefined,
): boolean {
  if (!fiber.alternate || !remounts?.size || !drawAlike(fiber.alternate, fiber)) return false;
  let [old, fresh] = [fiber.alternate.child, fiber.child];
  for (; old && fresh; [old, fresh] = [old.sibling, fresh.sibling])
    if (remounts.has(fresh) ? !areAlike(old, fresh, true) : fresh.alternate !== old) return false;
  return !old && !fresh;
}
