// Whether a commit changed the DOM at one node of React's tree. This is read from the tree, since some
// changes, such as a box being ticked, leave no mutation record.
import { type Fiber, TAG } from "../../core/page/fiber.ts";

type Props = Record<string, unknown>;

const HOSTS: number[] = [TAG.element, TAG.text, TAG.hoisted, TAG.singleton];

const HIDING: number[] = [TAG.suspense, TAG.offscreen];

const isHost = ({ tag }: Fiber): boolean => HOSTS.includes(tag);

function holdsDom(fiber: Fiber): boolean {
  // React 17 has already emptied a fiber that it deleted, so what that held is not known.
  if (isHost(fiber) || fiber.memoizedProps === null) return true;
  for (let child = fiber.child; child; child = child.sibling) if (holdsDom(child)) return true;
  return false;
}

const textIn = (children: unknown): string | undefined =>
  typeof children === "string" || typeof children === "number" ? String(children) : undefined;

function differ(
  before: Props,
  after: Props,
  isSame: (key: string, a: unknown, b: unknown) => boolean,
): boolean {
  return Object.keys({ ...before, ...after }).some(
    (key) => !Object.is(before[key], after[key]) && !isSame(key, before[key], after[key]),
  );
}

function looksTheSame(key: string, a: unknown, b: unknown): boolean {
  if (key === "children") return textIn(a) === textIn(b);
  if (key === "style" || key === "dangerouslySetInnerHTML")
    return !differ((a ?? {}) as Props, (b ?? {}) as Props, () => false);
  return key === "ref" || /^on[A-Z]/.test(key) || typeof a === "function" || (a ?? null) === (b ?? null);
}

/** Whether a child that holds DOM went away or moved. */
function childrenChanged(fiber: Fiber, before: Fiber): boolean {
  const kept = new Set<Fiber>();
  let lastIndex = -1;
  for (let child = fiber.child; child; child = child.sibling) {
    if (!child.alternate) continue;
    if (child.alternate.index < lastIndex && holdsDom(child)) return true;
    lastIndex = Math.max(lastIndex, child.alternate.index);
    kept.add(child.alternate);
  }
  for (let old = before.child; old; old = old.sibling) if (!kept.has(old) && holdsDom(old)) return true;
  return false;
}

/** Whether two fibers of one type put the same in the DOM, their children aside. */
export function drawAlike(a: Fiber, b: Fiber): boolean {
  if (a.tag === TAG.text) return a.memoizedProps === b.memoizedProps;
  // React 17 has already emptied a fiber that it deleted.
  return (
    a.memoizedProps !== null &&
    !(isHost(a) && differ(a.memoizedProps as Props, b.memoizedProps as Props, looksTheSame))
  );
}

export function changesDom(fiber: Fiber): boolean {
  const before = fiber.alternate;
  if (!before) return isHost(fiber);
  if (fiber.tag === TAG.text) return before.memoizedProps !== fiber.memoizedProps;
  const isHiddenOrShown = HIDING.includes(fiber.tag) && !before.memoizedState !== !fiber.memoizedState;
  if (isHiddenOrShown && (fiber.tag === TAG.suspense || holdsDom(fiber))) return true;
  if (isHost(fiber) && before.memoizedProps !== fiber.memoizedProps)
    if (differ(before.memoizedProps as Props, fiber.memoizedProps as Props, looksTheSame)) return true;
  return fiber.child !== before.child && childrenChanged(fiber, before);
}
