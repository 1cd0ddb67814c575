// Which keys of a context's new value, or a store's, each call of a component uses. A proxy would have another identity, so the
// value's own properties become getters, and only while React renders.
import type { Dispatcher } from "../../core/page/fiber.ts";
import { type Call, currentCall } from "./calls.ts";
import type { NewValue } from "./protocol.ts";
import { isPlain } from "./same-data.ts";

const MOST_KEYS = 100;

/** The contexts, stores and values that earlier commits read. A store that is handed down in one is never touched. */
const old = new WeakSet<object>();
const met = new Set<object>();
/** A value that cannot be watched has none. */
const undoings = new Map<object, (() => void) | undefined>();

function keysOfCall(value: object): Set<string> {
  const call = currentCall() ?? { ms: 0 };
  call.keys ??= new Map();
  return call.keys.get(value) ?? (call.keys.set(value, new Set()).get(value) as Set<string>);
}

function watch(value: object): (() => void) | undefined {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
  if (properties.length > MOST_KEYS || properties.some(([, own]) => !own.configurable || !own.writable))
    return undefined;
  for (const [key, own] of properties)
    Object.defineProperty(value, key, {
      get: () => keysOfCall(value).add(key) && own.value,
      set: (next) => Object.assign(own, { value: next }),
    });
  return () => {
    for (const [key, own] of properties) if (key in value) Reflect.defineProperty(value, key, own);
  };
}

export function stopWatchingKeys(): void {
  for (const undo of undoings.values()) undo?.();
  undoings.clear();
}

export function watchKeys(table: Dispatcher): void {
  for (const name of ["useContext", "use", "useSyncExternalStore"]) {
    const hook = table[name];
    if (!hook) continue;
    table[name] = (...args) => {
      // A context, a promise, or the function that subscribes to a store.
      const [source, value] = [Object(args[0]), hook(...args)];
      met.add(source).add(Object(value));
      if (!old.has(source) || old.has(Object(value)) || "then" in source || !isPlain(value)) return value;
      if (typeof source === "function" && Array.isArray(value)) return value;
      if (!undoings.has(value)) undoings.set(value, watch(value));
      if (undoings.get(value)) keysOfCall(value);
      return value;
    };
  }
}

/** A call that used no key may have kept the whole value for later. */
export function keysUsed(all: readonly Call[], value: unknown, changed: readonly string[]): NewValue["keys"] {
  const calls = all.flatMap(({ keys }) =>
    keys?.has(value as object) ? [[...(keys.get(value as object) ?? [])]] : [],
  );
  const spared = calls.filter((keys) => keys.length > 0 && !keys.some((key) => changed.includes(key)));
  return spared.length > 0
    ? { exposed: calls.length - spared.length, steady: [...new Set(spared.flat())] }
    : undefined;
}

/** After each commit. */
export function forgetKeys(): void {
  for (const each of met) old.add(each);
  met.clear();
}
