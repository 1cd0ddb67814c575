// Why one component rendered, from its fiber and the one that it replaced.
import { type Fiber, TAG } from "../../core/page/fiber.ts";
import { hookOf, stackOf } from "./call-sites.ts";
import type { Origin, OwnReason } from "./protocol.ts";
import { changedKeys, isCopy, isPlain } from "./same-data.ts";
import { identityOf, originAt } from "./sources.ts";

type Details = Omit<Origin, "components">;
type Props = Record<string, unknown>;

interface Hook {
  memoizedState: unknown;
  queue: { getSnapshot?(): unknown; value?: unknown; dispatch?: unknown } | null;
  /** The updates that are still to be settled. */
  baseQueue?: unknown;
  next: Hook | null;
}

export function comparesProps({ tag, stateNode, return: parent }: Fiber): boolean {
  const instance = (tag === TAG.class ? stateNode : {}) as Props;
  return (
    tag === TAG.simpleMemo ||
    parent?.tag === TAG.memo ||
    !!(instance.isPureReactComponent || instance.shouldComponentUpdate)
  );
}

/** Whether its parent would have rendered it in any case. */
export function hasNewProps(fiber: Fiber, before: Fiber): boolean {
  if (fiber.memoizedProps === before.memoizedProps) return false;
  return (
    !comparesProps(fiber) ||
    changedKeys(before.memoizedProps as Props, fiber.memoizedProps as Props).length > 0
  );
}

/** Until the commit's effects have run, a store's hook still holds the last render's selector and value. */
function hasStoreChanged({ getSnapshot, value }: NonNullable<Hook["queue"]>): boolean {
  try {
    return !Object.is(getSnapshot?.(), value);
  } catch {
    return true;
  }
}

/** On React 17, useSyncExternalStore is a shim that keeps this shape in a state. An app's own may be any proxy. */
const isShimmedStore = (state: unknown): boolean =>
  typeof state === "object" &&
  !!state &&
  Object.hasOwn(state, "inst") &&
  !!(state as { inst?: Props }).inst?.getSnapshot;

interface Change {
  hook: Hook;
  old: Hook;
  stores: number;
}

export function changedHooks(fiber: Fiber, before: Fiber): Change[] {
  if (fiber.tag === TAG.class || fiber.tag === TAG.consumer) return [];
  const changed: Change[] = [];
  let [old, stores] = [before.memoizedState as Hook | null, 0];
  for (let hook = fiber.memoizedState as Hook | null; hook && old; hook = hook.next, old = old.next) {
    if (isStore(hook)) stores++;
    if (!Object.is(hook.memoizedState, old.memoizedState)) changed.push({ hook, old, stores });
  }
  return changed;
}

const isStore = ({ queue, memoizedState }: Hook): boolean =>
  !!queue && (!!queue.getSnapshot || isShimmedStore(memoizedState));

/** With no action under way, an optimistic value only follows what it is given. */
const isOwnState = ({ hook, old }: Change): boolean =>
  !!hook.queue &&
  !isStore(hook) &&
  (hookOf(hook.queue.dispatch) !== "useOptimistic" || !!(hook.baseQueue ?? old.baseQueue));

const isOwnStore = ({ hook }: Change): boolean =>
  isStore(hook) && (!hook.queue?.getSnapshot || hasStoreChanged(hook.queue));

/** useActionState and useTransition are several hooks in a row, and only the last has what they return. */
const stackOfState = ({ queue, next }: Hook): string | undefined =>
  stackOf(
    [queue?.dispatch, next?.memoizedState, next?.queue?.dispatch, next?.next?.queue?.dispatch].find(hookOf),
  );

/** Its own state, or else a store that really changed. */
export function ownReason(fiber: Fiber, before: Fiber): Details | undefined {
  if (fiber.tag === TAG.class) {
    const isDerived =
      fiber.memoizedProps !== before.memoizedProps && "getDerivedStateFromProps" in (fiber.type as object);
    return fiber.memoizedState !== before.memoizedState && !isDerived ? { kind: "state" } : undefined;
  }
  const changed = changedHooks(fiber, before);
  const state = changed.find(isOwnState)?.hook;
  if (state) return { kind: "state", stack: stackOfState(state) };
  const store = changed.find(isOwnStore);
  if (!store) return undefined;
  const { queue, next } = store.hook;
  // The effect that subscribes comes next.
  const subscribe = (next?.memoizedState as { deps?: unknown[] } | undefined)?.deps?.[0];
  return {
    kind: "store",
    stack: stackOf(queue?.getSnapshot ?? queue?.dispatch),
    identity: typeof subscribe === "function" ? identityOf(subscribe) : undefined,
    nth: store.stores,
    // Only that nothing changed is told: the keys of a selector's result may be data.
    changed:
      whatChanged(store.old.memoizedState, store.hook.memoizedState).changed?.length === 0 &&
      queue?.getSnapshot
        ? []
        : undefined,
  };
}

/** That reason, with what a fix depends on. */
export function describeOwnReason(fiber: Fiber, before: Fiber): OwnReason | undefined {
  const reason = ownReason(fiber, before);
  if (!reason) return undefined;
  const changes = changedHooks(fiber, before).filter((one) => isOwnState(one) || isOwnStore(one));
  const { hook, old } = changes.find(isOwnState) ?? changes[0] ?? { hook: fiber, old: before };
  return {
    origin: originAt(fiber, reason),
    isAlone: changes.length < 2 || undefined,
    isEqual:
      (!isShimmedStore(hook.memoizedState) && isCopy(old.memoizedState, hook.memoizedState)) || undefined,
    changed: reason.kind === "store" ? whatChanged(old.memoizedState, hook.memoizedState).changed : undefined,
  };
}

/** A deferred value has no queue, and is neither an effect nor a memo's pair of value and dependencies. */
export function hasDeferredValue(fiber: Fiber, before: Fiber): boolean {
  return changedHooks(fiber, before).some(({ hook: { queue, memoizedState: state } }) => {
    const isMemo =
      Array.isArray(state) && state.length === 2 && (state[1] === null || Array.isArray(state[1]));
    return (
      !queue && !isMemo && !(Object.hasOwn(Object(state), "create") && Object.hasOwn(Object(state), "deps"))
    );
  });
}

/** The contexts whose value is not the one that it last read. React 17 does not keep that. */
export function staleReads(fiber: Fiber, before: Fiber): unknown[] {
  const last = new Map<unknown, unknown>();
  for (let read = before.dependencies?.firstContext; read; read = read.next)
    last.set(read.context, read.memoizedValue);
  const stale: unknown[] = [];
  for (let read = fiber.dependencies?.firstContext; read; read = read.next)
    if (last.has(read.context) && !Object.is(last.get(read.context), read.memoizedValue))
      stale.push(read.context);
  return stale;
}

/** Many readers of a store are given the same pair, which may be large. */
const lastChanges = new WeakMap<object, { after: object; keys: Keys }>();

type Keys = Pick<Origin, "changed" | "unchanged">;

/** Keys only, never values. */
export function whatChanged(before: unknown, after: unknown): Keys {
  if (!isPlain(before) || !isPlain(after)) return {};
  if (lastChanges.get(before)?.after !== after)
    lastChanges.set(before, { after, keys: keysOf(before, after) });
  return lastChanges.get(before)?.keys ?? {};
}

function keysOf(before: object, after: object): Keys {
  const changed = changedKeys(before, after);
  if (Array.isArray(after)) return changed.length === 0 ? { changed } : {};
  const unchanged = Object.keys(after).filter((key) => !changed.includes(key));
  return { changed: changed.slice(0, MOST_KEYS), unchanged: unchanged.slice(0, MOST_KEYS) };
}

export const MOST_KEYS = 40;
