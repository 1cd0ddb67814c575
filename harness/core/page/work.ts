// What a commit cost that its renders do not show. It allocates next to nothing, since a scenario's bytes are counted.
import { type Fiber, PERFORMED_WORK, TAG } from "./fiber.ts";

/** React's own record of a root. */
export interface Root {
  current: Fiber;
  containerInfo: Node;
  pendingLanes: number;
  /** In React 17. */
  hydrate?: boolean;
}

interface Watched {
  /** The lanes that were taken off since the last commit, and those that were pending just before. */
  cleared: number;
  before: number;
  /** Only for a root that hydrates. */
  removals?: MutationObserver;
  records?: MutationRecord[];
  patchesUp?: boolean;
}

const roots = new WeakMap<Root, Watched>();

const isDehydrated = (top: Fiber | null): boolean =>
  !!(top?.memoizedState as { isDehydrated?: boolean } | null)?.isDehydrated;

/** A root that is first met in a commit is taken to have blocked in that one, and to hydrate nothing. */
export function watchRoot(root: Root): Watched {
  const known = roots.get(root);
  return known ?? startWatching(root);
}

function startWatching(root: Root): Watched {
  const watched: Watched = { cleared: 0, before: 0, patchesUp: root.hydrate };
  roots.set(root, watched);
  let lanes = root.pendingLanes;
  Object.defineProperty(root, "pendingLanes", {
    get: () => lanes,
    set(next: number) {
      watched.cleared |= lanes & ~next;
      watched.before = lanes;
      lanes = next;
    },
  });
  if (root.hydrate || isDehydrated(root.current)) {
    // What is removed in other tasks, as by streaming's own scripts, goes to this callback and is forgotten.
    watched.removals = new MutationObserver(() => {});
    watched.removals.observe(root.containerInfo, { childList: true, subtree: true });
  }
  return watched;
}

/** Call it once for each commit, before `discardedAt`. Gives whether React could not have interrupted its render. */
export function beginCommit(top: Fiber, reactMajor: number): boolean {
  const watched = watchRoot(top.stateNode as Root);
  // A lane that was asked for again as it rendered stays pending.
  const lanes = watched.cleared || watched.before;
  watched.cleared = 0;
  watched.records = watched.removals?.takeRecords();
  // Those below it are for input and ordinary updates, and the rest for transitions, retries and what is hidden.
  const firstTransitionLane = reactMajor === 18 ? 32 : 64;
  return reactMajor < 18 || (lanes & -lanes) < firstTransitionLane;
}

type SuspenseState = { dehydrated: Comment | null } | null;

/** The comment that opens a boundary's finished HTML, until that is hydrated. One that is still to come has another. */
function serverHtmlOf(boundary: Fiber): Comment | undefined {
  const start = (boundary.memoizedState as SuspenseState)?.dehydrated;
  return start?.data === "$" ? start : undefined;
}

/** Whether a fallback has taken the place of content. */
export function fellBack({ tag, memoizedState, alternate }: Fiber): boolean {
  if (tag !== TAG.suspense || !alternate || !memoizedState) return false;
  return (
    !(memoizedState as SuspenseState)?.dehydrated && (!alternate.memoizedState || !!serverHtmlOf(alternate))
  );
}

const FORCE_CLIENT_RENDER = 256;

const elementsIn = (nodes: readonly Node[]): number =>
  nodes.reduce((count, node) => count + ((node as Element).querySelectorAll?.("*").length ?? -1) + 1, 0);

/** React takes a boundary's nodes out one by one, from its opening comment to its closing one. */
function withinBoundary(removed: readonly Node[], start: Comment): Node[] {
  const from = removed.indexOf(start);
  let depth = 0;
  for (let place = from; from >= 0 && place < removed.length; place++) {
    const { data = "" } = removed[place]?.nodeType === Node.COMMENT_NODE ? (removed[place] as Comment) : {};
    if (data.startsWith("$")) depth++;
    if (data === "/$" && --depth === 0) return removed.slice(from, place);
  }
  return [];
}

/** The elements of the server's HTML that were thrown away at the root, or at a boundary, to be made again. */
export function discardedAt(fiber: Fiber, top: Fiber): number {
  const before = fiber.alternate;
  if (!before || (fiber !== top && fiber.tag !== TAG.suspense)) return 0;
  const { records, patchesUp } = watchRoot(top.stateNode as Root);
  const start = fiber === top ? undefined : serverHtmlOf(before);
  const didStartOver = patchesUp ? !before.child : isDehydrated(before) && fiber.flags & FORCE_CLIENT_RENDER;
  if (!records || !(fiber === top ? didStartOver : start)) return 0;
  const removed = records.flatMap(({ removedNodes }) => [...removedNodes]);
  return elementsIn(start ? withinBoundary(removed, start) : removed);
}

interface Effect {
  tag: number;
  deps: unknown[] | null;
  next: Effect;
}

const WILL_RUN = 1;

/** Effects with a dependency list that run again. A store's subscription is one. */
export function rerunsIn({ tag, flags, alternate, updateQueue }: Fiber): number {
  const hasHooks = tag === TAG.function || tag === TAG.forwardRef || tag === TAG.simpleMemo;
  if (!hasHooks || !alternate || !(flags & PERFORMED_WORK)) return 0;
  const last = (updateQueue as { lastEffect?: Effect } | null)?.lastEffect;
  let count = 0;
  for (let effect = last?.next; effect; effect = effect === last ? undefined : effect.next)
    if (effect.deps && effect.tag & WILL_RUN) count++;
  return count;
}

const COMPONENTS: number[] = [TAG.function, TAG.class, TAG.indeterminate, TAG.forwardRef, TAG.simpleMemo];

/** The component that a fiber is, or is in. For the top of a tree, its first. */
export function componentAround(fiber: Fiber): Fiber | undefined {
  const way = fiber.return ? "return" : "child";
  let next: Fiber | null = fiber;
  while (next && !COMPONENTS.includes(next.tag)) next = next[way];
  return next ?? undefined;
}
