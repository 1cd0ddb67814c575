// Where each hook was called. A state, a store and a context have no name at run time, but that line has one.
import type { Dispatcher } from "../../core/page/fiber.ts";

/** A library's hook may lie this far below the app's call of it. */
const FRAMES = 14;

/** By a state's setter, a store's `getSnapshot`, or a context. */
const sites = new WeakMap<object, { stack?: string }>();

function record(key: unknown): void {
  if (Object(key) !== key || sites.has(key as object)) return;
  const [site, limit] = [{}, Error.stackTraceLimit];
  Error.stackTraceLimit = FRAMES;
  // V8 writes the text only when it is asked for.
  Error.captureStackTrace(site, record);
  Error.stackTraceLimit = limit;
  sites.set(key as object, site);
}

const setter = (_args: unknown[], result: unknown): unknown => (result as unknown[])[1];
const context = ([given]: unknown[]): unknown => (Object(given).$$typeof ? given : undefined);

const KEYS: Record<string, (args: unknown[], result: unknown) => unknown> = {
  useState: setter,
  useReducer: setter,
  useOptimistic: setter,
  useSyncExternalStore: (args) => args[1],
  useContext: context,
  use: context,
};

export function watchCallSites(table: Dispatcher): void {
  for (const [name, keyOf] of Object.entries(KEYS)) {
    const hook = table[name];
    if (!hook) continue;
    table[name] = (...args) => {
      const result = hook(...args);
      record(keyOf(args, result));
      return result;
    };
  }
}

export const stackOf = (key: unknown): string | undefined => sites.get(key as object)?.stack?.toString();
