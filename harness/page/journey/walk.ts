// Reads a commit from React's tree, beside the tree that it replaced: who rendered, why, and to what effect.
import { type Fiber, namesOf, PERFORMED_WORK, TAG } from "../fiber.ts";
import { changesDom } from "./dom-changes.ts";
import { effectsChangedDom } from "./effects.ts";
import type { CauseKind, Commit, Source, Tally } from "./protocol.ts";

interface Cause {
  kind: CauseKind;
  source: number;
}

interface Hook {
  memoizedState: { inst?: { getSnapshot?: unknown } } | null;
  queue: { getSnapshot?: unknown; lastRenderedReducer?: unknown } | null;
  next: Hook | null;
}

interface Context {
  displayName?: string;
  _context?: Context;
}

const RENDERING: number[] = [TAG.function, TAG.class, TAG.forwardRef, TAG.simpleMemo, TAG.consumer];
/** Enough to find a function in its script. */
const CODE_LENGTH = 1500;

const indexes = new Map<unknown, Map<string | undefined, number>>();
let sourceCount = 0;
let newSources: Source[] = [];

/** A function may serve several components, as those of styled elements do, so its display name counts too. */
function indexOf(key: unknown, displayName: string | undefined): number {
  const byName = indexes.get(key) ?? new Map<string | undefined, number>();
  if (!byName.has(displayName)) {
    indexes.set(key, byName.set(displayName, sourceCount++));
    const own = typeof key === "function" && {
      name: String(key.name),
      code: Function.prototype.toString.call(key).slice(0, CODE_LENGTH),
    };
    newSources.push({ displayName, ...own });
  }
  return byName.get(displayName) as number;
}

function componentOf(fiber: Fiber): number {
  if (fiber.tag === TAG.consumer) return indexOf(null, "Context.Consumer");
  const { inner, displayName } = namesOf(fiber);
  return indexOf(inner, displayName);
}

/** A hook that reads a store or holds state, and whose value is new. */
function changedHook(fiber: Fiber, before: Fiber): CauseKind | undefined {
  let kind: CauseKind | undefined;
  let old = before.memoizedState as Hook | null;
  for (let hook = fiber.memoizedState as Hook | null; hook && old; hook = hook.next, old = old.next) {
    if (!hook.queue || Object.is(hook.memoizedState, old.memoizedState)) continue;
    if (hook.queue.getSnapshot || isShimmedStore(hook.memoizedState)) return "store";
    if (hook.queue.lastRenderedReducer) kind = "state";
  }
  return kind;
}

/** On React 17, useSyncExternalStore is a shim that keeps this shape in a state. An app's own may be any proxy. */
const isShimmedStore = (state: Hook["memoizedState"]): boolean =>
  typeof state === "object" && !!state && Object.hasOwn(state, "inst") && !!state.inst?.getSnapshot;

function ownKind(fiber: Fiber, before: Fiber): CauseKind | undefined {
  if (fiber.tag === TAG.consumer) return undefined;
  if (fiber.tag !== TAG.class) return changedHook(fiber, before);
  const isDerived =
    fiber.memoizedProps !== before.memoizedProps && "getDerivedStateFromProps" in (fiber.type as object);
  return fiber.memoizedState !== before.memoizedState && !isDerived ? "state" : undefined;
}

/** A component that rendered in a commit. */
interface Render {
  /** The nearest one above it that did too. */
  above?: Render;
  /** Its tally, while it counts as idle. */
  idleIn?: Tally;
}

/** The corrections for a change to the DOM that came after the commit. */
function noLongerIdle(first: Render | undefined): Tally[] {
  const corrections: Tally[] = [];
  for (let render = first; render; render = render.above) {
    if (!render.idleIn) continue;
    const [component, kind, source] = render.idleIn;
    corrections.push([component, kind, source, 0, -1]);
    render.idleIn = undefined;
  }
  return corrections;
}

/** A call makes a new list of hooks, even if React then keeps nothing else of it. */
const bailedOut = ({ tag, flags, memoizedState, alternate }: Fiber): boolean =>
  tag !== TAG.class && !(flags & PERFORMED_WORK) && !!alternate && memoizedState !== alternate.memoizedState;

let commits = 0;

export function readCommit(root: Fiber, onEffects: (corrections: Tally[]) => void): Commit {
  const commit = ++commits;
  const tallies = new Map<string, Tally>();
  const bailOuts: number[] = [];
  let otherCalls = 0;
  /** The contexts whose nearest provider has a new value. */
  const changed = new Map<unknown, Cause | undefined>();

  function causeOf(fiber: Fiber, component: number, inherited: Cause | undefined): Cause {
    const before = fiber.alternate;
    if (!before) return inherited?.kind === "mount" ? inherited : { kind: "mount", source: component };
    for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
      const cause = changed.get(read.context);
      if (cause) return cause;
    }
    const kind = ownKind(fiber, before);
    if (kind) return { kind, source: component };
    return (
      (fiber.memoizedProps !== before.memoizedProps && inherited) || { kind: "other", source: component }
    );
  }

  function providerCause(fiber: Fiber, context: Context, holder: Fiber | undefined): Cause | undefined {
    const provided = ({ memoizedProps }: Fiber): unknown => (memoizedProps as { value: unknown }).value;
    if (!fiber.alternate || Object.is(provided(fiber), provided(fiber.alternate))) return undefined;
    const source =
      context.displayName || !holder
        ? indexOf(null, String(context.displayName ?? "Context"))
        : componentOf(holder);
    return { kind: "context", source };
  }

  /** Gives whether the DOM changed at or below the fiber. `holder` is the nearest component above it. */
  function visit(
    fiber: Fiber,
    inherited: Cause | undefined,
    holder: Fiber | undefined,
    above?: Render,
  ): boolean {
    const isComponent = RENDERING.includes(fiber.tag);
    const component = isComponent && fiber.flags & PERFORMED_WORK ? componentOf(fiber) : undefined;
    const cause = component === undefined ? inherited : causeOf(fiber, component, inherited);
    const render: Render | undefined = component === undefined ? undefined : { above };
    if (isComponent && bailedOut(fiber)) bailOuts.push(componentOf(fiber));

    const context =
      fiber.tag === TAG.provider && ((fiber.type as Context)._context ?? (fiber.type as Context));
    const outer = changed.get(context);
    if (context) changed.set(context, providerCause(fiber, context, holder));
    let hasChanged = changesDom(fiber);
    // Below a child that React reused, the flags are those of an earlier render.
    if (fiber.child !== fiber.alternate?.child) {
      const nearest = isComponent && fiber.tag !== TAG.consumer ? fiber : holder;
      for (let child = fiber.child; child; child = child.sibling)
        hasChanged = visit(child, cause, nearest, render ?? above) || hasChanged;
    }
    if (context) changed.set(context, outer);

    if (component !== undefined && cause && render) {
      // The clean-up of a component that a later commit removes says nothing about this render.
      const onLateChange = (): unknown => commit === commits && onEffects(noLongerIdle(render));
      hasChanged = effectsChangedDom(fiber, onLateChange) || hasChanged;
      if (fiber.tag === TAG.class || fiber.tag === TAG.consumer) otherCalls++;
      const key = `${component} ${cause.kind} ${cause.source}`;
      const tally = tallies.get(key) ?? [component, cause.kind, cause.source, 0, 0];
      tally[3]++;
      if (fiber.alternate && !hasChanged) {
        tally[4]++;
        render.idleIn = tally;
      }
      tallies.set(key, tally);
    }
    return hasChanged;
  }

  visit(root, undefined, undefined);
  const read: Commit = { type: "commit", newSources, tallies: [...tallies.values()], bailOuts, otherCalls };
  newSources = [];
  return read;
}
