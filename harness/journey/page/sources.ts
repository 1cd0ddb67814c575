// Components, and the origins of renders, as far as the page can describe them. Each is sent once, and
// then goes by its index.
import { type Fiber, namesOf, TAG } from "../../core/page/fiber.ts";
import type { Commit, Origin, Source } from "./protocol.ts";

export const RENDERING: number[] = [TAG.function, TAG.class, TAG.forwardRef, TAG.simpleMemo, TAG.consumer];
/** Enough to find a function in its script. */
const CODE_LENGTH = 1500;

/** By a source's index. Node looks into the closures of some. */
export const functions: unknown[] = [];
Object.assign(window, { statebenchFunctions: functions });

const indexes = new Map<unknown, Map<string | undefined, number>>();
const origins = new Map<string, number>();
let unsent: Pick<Commit, "newSources" | "newOrigins"> = { newSources: [], newOrigins: [] };

const describe = (key: unknown): Source =>
  typeof key === "function"
    ? { name: String(key.name), code: Function.prototype.toString.call(key).slice(0, CODE_LENGTH) }
    : {};

const CACHE = Symbol.for("react.memo_cache_sentinel");

/** React 19 keeps a compiled component's cache. For older ones, the compiler's runtime keeps it in the first hook. */
function isCompiled({ tag, updateQueue, memoizedState }: Fiber): boolean {
  const first =
    tag === TAG.class ? undefined : (memoizedState as { memoizedState?: unknown } | null)?.memoizedState;
  const cache = Array.isArray(first) && Array.isArray(first[0]) && Object.hasOwn(first[0], CACHE);
  return cache || !!(updateQueue as { memoCache?: unknown } | null)?.memoCache;
}

export function componentOf(fiber: Fiber): number {
  const { inner, displayName } =
    fiber.tag === TAG.consumer ? { inner: null, displayName: "Context.Consumer" } : namesOf(fiber);
  // A function may serve several components, as those of styled elements do, so its display name counts too.
  const byName = indexes.get(inner) ?? new Map<string | undefined, number>();
  if (!byName.has(displayName)) {
    indexes.set(inner, byName.set(displayName, functions.push(inner) - 1));
    const connected = (fiber.elementType as { WrappedComponent?: unknown } | null)?.WrappedComponent;
    const wraps = typeof connected === "function" ? describe(connected) : undefined;
    unsent.newSources.push({
      displayName,
      ...describe(inner),
      wraps,
      isCompiled: isCompiled(fiber) || undefined,
    });
  }
  return byName.get(displayName) as number;
}

/** The components at and above a fiber, nearest first. */
function componentsFrom(start: Fiber): number[] {
  const components = new Set<number>();
  for (let fiber: Fiber | null = start; fiber; fiber = fiber.return)
    if (RENDERING.includes(fiber.tag) && fiber.tag !== TAG.consumer) components.add(componentOf(fiber));
  return [...components];
}

export function originAt(fiber: Fiber, details: Omit<Origin, "components">): number {
  const origin: Origin = { ...details, components: componentsFrom(fiber) };
  const key = JSON.stringify(origin);
  if (!origins.has(key)) {
    origins.set(key, origins.size);
    unsent.newOrigins.push(origin);
  }
  return origins.get(key) as number;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

export function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, identityCount++);
  return identities.get(thing) as number;
}

export function takeUnsent(): typeof unsent {
  const taken = unsent;
  unsent = { newSources: [], newOrigins: [] };
  return taken;
}
